"""Where is each sounding? A table of positions, its rows matched to the soundings, and what they then state."""
