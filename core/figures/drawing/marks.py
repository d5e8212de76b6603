"""What a drawing is made of. Places and sizes are in points, from the top left corner of the page."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple, Union

import numpy as np

from ...arrays import Array
from ..canvas import INK, SMALL

INCH = 72.0
DASHES = {"-": (), "--": (3.7, 1.6), ":": (1.0, 1.65), "-.": (6.4, 1.6, 1.0, 1.6)}
"""In line widths."""


class Box(NamedTuple):
    """A rectangle on the page."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        """From left to right."""
        return self.right - self.left

    @property
    def height(self) -> float:
        """From top to bottom."""
        return self.bottom - self.top


class Line(NamedTuple):
    """Lines that NaN separates. Marks of a higher ``order`` lie on top."""

    x: Any
    y: Any
    colour: str = INK
    width: float = 0.6
    style: str = "-"
    order: float = 3.0


class Area(NamedTuple):
    """Outlines that NaN separates: filled with a colour, or hatched in it."""

    x: Any
    y: Any
    colour: str
    is_hatched: bool = False
    order: float = 1.0


class Dots(NamedTuple):
    """Symbols with a dark edge. The shapes are matplotlib's ``o``, ``s``, ``^``, ``>`` and ``X``."""

    x: Any
    y: Any
    colour: str
    shape: str = "o"
    size: float = 5.0
    order: float = 6.0


class Label(NamedTuple):
    """One line of text, which may be a user's. ``y`` is its baseline."""

    x: float
    y: float
    text: str
    size: float = SMALL
    side: str = "left"
    """Which of its ``left``, ``center`` and ``right`` lies at the place."""
    is_bold: bool = False
    is_upright: bool = False
    """True to read from the bottom up."""
    has_halo: bool = False
    """True for a white rim, in SVG, so that it reads on any colour."""
    order: float = 7.0


class Backdrop(NamedTuple):
    """A picture, of which only the part within a frame shows."""

    png: bytes
    box: Box
    frame: Box


Shape = Union[Line, Area, Dots]
Mark = Union[Shape, Label]


@dataclass
class Drawing:
    """A page with its marks."""

    width: float
    height: float
    marks: list[Mark] = field(default_factory=list)
    frame: Box | None = None
    framed: list[Shape] = field(default_factory=list)
    """These are cut at the frame."""
    backdrops: list[Backdrop] = field(default_factory=list)
    """Only SVG shows them."""

    @property
    def texts(self) -> list[str]:
        """Those of its labels."""
        return [mark.text for mark in self.marks if isinstance(mark, Label)]


def rectangles(left: Any, top: Any, right: Any, bottom: Any) -> tuple[Array, Array]:
    """Return x and y of the closed outlines of some rectangles."""
    left, top, right, bottom, gap = np.broadcast_arrays(left, top, right, bottom, np.nan)
    x, y = (left, right, right, left, left, gap), (top, top, bottom, bottom, top, gap)
    return np.stack(x, axis=-1).ravel(), np.stack(y, axis=-1).ravel()


def strokes(x1: Any, y1: Any, x2: Any, y2: Any) -> tuple[Array, Array]:
    """Return x and y of some straight lines."""
    x1, y1, x2, y2, gap = np.broadcast_arrays(x1, y1, x2, y2, np.nan)
    return np.stack((x1, x2, gap), axis=-1).ravel(), np.stack((y1, y2, gap), axis=-1).ravel()


def text_width(text: str, size: float) -> float:
    """Return about the width of a text in DejaVu Sans, which is wider than the usual fonts."""
    widths = (
        1.02 if ord(letter) >= 0x1100 else 0.34 if letter in " .,:;'()fijlrtI" else 0.95 if letter in "mwMW%" else 0.65
        for letter in text
    )
    return size * sum(widths)
