"""Points, lines, masks and terrain, in metres on a plane."""
