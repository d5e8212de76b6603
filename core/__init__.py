"""Arrays in, arrays out. Nothing in this package imports QGIS or Qt."""
