"""The field table, rows, palettes, and the safe replacing of files."""
