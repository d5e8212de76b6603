"""The design case: soil, samples, layers, water and earthquakes."""
