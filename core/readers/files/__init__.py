"""From a path to text, or to rows of cells."""
