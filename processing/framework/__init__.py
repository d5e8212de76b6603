"""The base class, parameter declarations, feedback, and the differences between QGIS versions."""
