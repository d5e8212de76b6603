"""GEF, and the XML and GeoPackage of the Dutch subsurface register."""
