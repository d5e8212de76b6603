"""The fixed formats. Each text format is a module with ``matches(head)`` and ``parse(text)``."""

from __future__ import annotations

from types import ModuleType

from ..boreholes import japanese
from . import diggs, dov, ngl, sgf
from .ags import soundings as ags
from .dutch import bro, gef

FORMATS = (japanese, diggs, dov, bro, gef, ngl, ags, sgf)
"""Tried in this order. What none matches is read as a table."""


def reader_of(text: str) -> ModuleType | None:
    """Return the format that the start of a text shows; None for a table."""
    head = text[:20_000]
    return next((reader for reader in FORMATS if reader.matches(head)), None)
