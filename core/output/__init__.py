"""The field table, rows, classes and palettes, and the map of a column."""
