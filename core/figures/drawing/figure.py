"""A drawing as a matplotlib figure."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ...errors import require
from ..canvas import INK, new_figure, plain
from ..fonts import DEFAULT, lettering
from .marks import INCH, Area, Box, Dots, Drawing, Label, Shape

_NUMBER = re.compile(r"[-−]?[\d.]+", re.ASCII)
_SHIFT = {"left": 0.0, "center": 0.5, "right": 1.0}


def as_figure(drawing: Drawing, x_limits: Sequence[float], y_limits: Sequence[float]) -> Any:
    """Return the figure. Its one Axes is the frame, with the given limits, so that a script can draw more in it."""
    width, height = drawing.width, drawing.height
    figure = new_figure(width / INCH, height / INCH)
    frame = drawing.frame or Box(0, 0, width, height)
    box = (frame.left / width, 1 - frame.bottom / height, frame.width / width, frame.height / height)
    axes = figure.add_axes(box, xlim=x_limits, ylim=y_limits)
    axes.set_axis_off()
    flip = require("matplotlib.transforms", "Drawing").Affine2D().scale(1 / width, -1 / height).translate(0, 1)
    page = flip + figure.transFigure
    for shape in drawing.framed:
        axes.add_artist(_artist(shape, transform=page))
    numbers = []
    for mark in drawing.marks:
        if not isinstance(mark, Label):
            axes.add_artist(_artist(mark, transform=page, clip_on=False))
        elif _NUMBER.fullmatch(mark.text) and not (mark.is_bold or mark.is_upright):
            numbers.append(mark)
        else:
            look = {"size": mark.size, "ha": mark.side, "weight": "bold" if mark.is_bold else "normal", "color": INK}
            turn = {"rotation": 90 * mark.is_upright, "rotation_mode": "anchor"}
            figure.text(
                mark.x, mark.y, plain(mark.text), transform=page, usetex=False, **look, **turn, **lettering(mark.text)
            )
    if numbers:
        axes.add_artist(_numerals(numbers, transform=page, clip_on=False))
    return figure


def _artist(shape: Shape, **more: Any) -> Any:
    """``Axes.plot`` and ``Axes.fill`` would walk every vertex to update the limits."""
    x, y = np.ravel(shape.x), np.ravel(shape.y)
    if isinstance(shape, Area):
        look = {"facecolor": "none", "hatch": "////"} if shape.is_hatched else {"facecolor": shape.colour}
        polygon = require("matplotlib.patches", "Drawing").Polygon
        return polygon(
            np.column_stack((x, y)), closed=False, edgecolor=shape.colour, lw=0, zorder=shape.order, **look, **more
        )
    line = require("matplotlib.lines", "Drawing").Line2D
    if isinstance(shape, Dots):
        symbol = {"marker": shape.shape, "ms": shape.size, "mfc": shape.colour, "mec": INK, "mew": 0.5}
        return line(x, y, ls="", zorder=shape.order, **symbol, **more)
    stroke = {"color": shape.colour, "lw": shape.width, "ls": shape.style, "solid_capstyle": "butt"}
    return line(x, y, zorder=shape.order, **stroke, **more)


def _numerals(numbers: Sequence[Label], **more: Any) -> Any:
    """Return the numbers of the scales as one outline. A text for each takes several times as long to draw."""
    vertices, codes = [], []
    for number in numbers:
        outline, kinds, width = _outline(number.text, number.size)
        vertices.append(outline * (1, -1) + (number.x - _SHIFT[number.side] * width, number.y))
        codes.append(kinds)
    path = require("matplotlib.path", "Drawing").Path(np.concatenate(vertices), np.concatenate(codes))
    return require("matplotlib.patches", "Drawing").PathPatch(path, facecolor=INK, lw=0, snap=False, zorder=7, **more)


@lru_cache(maxsize=4096)
def _outline(text: str, size: float) -> tuple[Any, Any, float]:
    """Return the vertices and codes of a word in points, and its width."""
    font = require("matplotlib.font_manager", "Drawing").FontProperties(family=DEFAULT)
    path = require("matplotlib.textpath", "Drawing").TextPath((0, 0), text, size, font)
    return path.vertices, path.codes, float(path.vertices[:, 0].max())
