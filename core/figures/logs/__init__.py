"""The log of one sounding."""
