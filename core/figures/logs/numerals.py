"""The numbers of a figure's scales as one outline. A matplotlib text for each takes several times as long to draw."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from ...errors import require
from ..fonts import DEFAULT

_SHIFT = {"left": 0.0, "center": 0.5, "right": 1.0}


@lru_cache(maxsize=4096)
def _outline(text: str, size: float) -> tuple[Any, Any, float]:
    """Return the vertices and codes of a word in points, and its width."""
    font = require("matplotlib.font_manager", "Drawing").FontProperties(family=DEFAULT)
    path = require("matplotlib.textpath", "Drawing").TextPath((0, 0), text, size, font)
    return path.vertices, path.codes, float(path.vertices[:, 0].max())


class Numerals:
    """Collects the numbers of a figure's scales, which are never a user's text."""

    def __init__(self, axes: Any) -> None:
        self._axes = axes
        self.placed: list[tuple[float, float, str, float, str]] = []

    def add(self, x: float, y: float, text: str, size: float, side: str) -> None:
        """Put a number's baseline at a place in the data."""
        self.placed.append((x, y, text, size, side))

    def finish(self, colour: str) -> None:
        """Draw them as one outline. The limits of the axes must be final."""
        figure = self._axes.figure
        vertices = []
        codes = []
        places = self._axes.transData.transform([item[:2] for item in self.placed]) / figure.dpi
        for place, (_, _, text, size, side) in zip(places, self.placed):
            outline, kinds, width = _outline(text, size)
            vertices.append(place + (outline - (_SHIFT[side] * width, 0.0)) / 72.0)
            codes.append(kinds)
        path = require("matplotlib.path", "Drawing").Path(np.concatenate(vertices), np.concatenate(codes))
        style = {"facecolor": colour, "linewidth": 0, "clip_on": False, "snap": False, "zorder": 6}
        patch = require("matplotlib.patches", "Drawing").PathPatch(path, transform=figure.dpi_scale_trans, **style)
        self._axes.add_artist(patch)
