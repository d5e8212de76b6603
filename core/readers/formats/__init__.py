"""The fixed formats. Each is a module with ``matches(head)`` and ``parse(text)``."""

from . import ags, bro, gef, sgf

FORMATS = (bro, gef, ags, sgf)
"""Tried in this order. What none matches is read as a table."""
