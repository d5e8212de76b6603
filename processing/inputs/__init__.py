"""Layers, tables and parameters, as settings and soundings."""
