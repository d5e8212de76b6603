"""What all figures share: the canvas, plain text, and saving."""

from __future__ import annotations

import io
import math
from collections.abc import Mapping
from typing import Any

from ..arrays import round_up
from ..errors import require
from .fonts import lettering

INK = "#1a1a1a"
GRID = "#d9d9d9"
BLUE = "#2166ac"
RED = "#b2182b"
SMALL = 7.5

REPORT_DPI = 120.0
_FAST_OCTREE = 2

Pixels = tuple[bytes, tuple[int, int]]
"""RGBA, with the width and height."""


def new_figure(width: float, height: float) -> Any:
    """Return a white figure, sized in inches, that can be saved without a screen."""
    figure = require("matplotlib.figure", "Drawing").Figure(figsize=(width, height), facecolor="white")
    require("matplotlib.backends.backend_agg", "Drawing").FigureCanvasAgg(figure)
    return figure


def plain(text: str) -> str:
    """Return text that matplotlib will not take for mathematics."""
    return text.replace("$", r"\$")


def write(figure: Any, x: float, y: float, text: str, size: float = 9.0, weight: str = "normal") -> Any:
    """Write a user's text as it stands, from its top left corner in figure coordinates."""
    return figure.text(
        x, y, plain(text), size=size, weight=weight, va="top", color=INK, usetex=False, **lettering(text)
    )


def label_axes(axes: Any, x: str, y: str, title: str = "") -> None:
    """Label and lightly rule a plot."""
    axes.set_xlabel(plain(x), size=9, **lettering(x))
    axes.set_ylabel(plain(y), size=9, **lettering(y))
    axes.set_title(title, size=10)
    axes.tick_params(labelsize=8)
    axes.grid(color=GRID, linewidth=0.5)
    axes.set_axisbelow(True)


def round_ticks(low: float, high: float, most: int) -> list[float]:
    """Return at most about so many round numbers between two."""
    step = round_up((high - low) / most)
    step = 2 * step if f"{step:e}".startswith("2.5") else step
    return [
        round(step * count, 9) + 0.0
        for count in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    ]


def add_key(figure: Any, entries: Mapping[str, Any], columns: int) -> None:
    """Add a legend along the bottom. Its labels may be a user's text."""
    blank = [""] * len(entries)  # matplotlib would drop a label that starts with an underscore
    legend = figure.legend(
        entries.values(),
        blank,
        loc="lower center",
        ncol=columns,
        fontsize=SMALL,
        frameon=False,
        labelspacing=0.25,
        columnspacing=1.2,
    )
    for text, label in zip(legend.get_texts(), entries):
        text.set(text=plain(label), **lettering(label))


def as_pixels(figure: Any) -> Pixels:
    """Draw a figure for a report."""
    figure.set_dpi(REPORT_DPI)
    return figure.canvas.print_to_buffer()


def as_png(drawn: Pixels) -> bytes:
    """Return a PNG image of 256 colours, which keeps a report with many logs small. Any thread may call it."""
    pixels, size = drawn
    image = require("PIL.Image", "Drawing").frombuffer("RGBA", size, pixels, "raw", "RGBA", 0, 1).convert("RGB")
    image = image.quantize(256, method=_FAST_OCTREE)
    # The octree gives the paper the mean of all the near-whites.
    palette = image.getpalette()
    paper = image.getpixel((0, 0))
    palette[3 * paper : 3 * paper + 3] = (255, 255, 255)
    image.putpalette(palette)
    stream = io.BytesIO()
    image.save(stream, "png")
    return stream.getvalue()
