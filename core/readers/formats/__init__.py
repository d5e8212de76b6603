"""The fixed formats. Each text format is a module with ``matches(head)`` and ``parse(text)``."""

from . import diggs, dov, ngl, sgf
from .ags import soundings as ags
from .dutch import bro, gef

FORMATS = (diggs, dov, bro, gef, ngl, ags, sgf)
"""Tried in this order. What none matches is read as a table."""
