"""One thin algorithm a file. The soil mechanics live in ``core``."""
