"""A drawing as a list of marks. It is laid out once, and then written as SVG or as a matplotlib figure."""
