"""Settings, their stored form, and the path from a sounding to its result."""
