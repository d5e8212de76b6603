"""matplotlib ``Figure`` objects. pyplot is never used, so figures can be made in any thread."""
