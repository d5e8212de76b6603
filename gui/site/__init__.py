"""The short dialog that screens a site."""
