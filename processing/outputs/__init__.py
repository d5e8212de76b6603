"""Results as sinks, rasters, styles, a project and a print layout."""
