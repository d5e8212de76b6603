"""What the names of columns, facts and coordinate systems mean."""
