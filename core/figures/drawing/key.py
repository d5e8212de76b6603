"""The key of a drawing."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

import numpy as np

from ..canvas import SMALL
from .marks import Area, Dots, Label, Mark, Shape, rectangles, text_width

ROW, SWATCH, GAP = 1.35 * SMALL, 14.0, 4.0
"""In points."""

Entries = Mapping[str, "Shape | None"]
"""By its label, the mark whose look each entry shows; None for a heading."""


def rows_within(entries: Entries, width: float) -> int:
    """Return the fewest rows in which a key fits a width."""
    fitting = (rows for rows in range(1, len(entries)) if sum(_column_widths(entries, rows)) <= width)
    return next(fitting, max(len(entries), 1))


def key_marks(entries: Entries, left: float, top: float, rows: int, pitch: float = ROW) -> Iterator[Mark]:
    """Yield the marks of a key, column by column."""
    starts = left + np.cumsum([0.0, *_column_widths(entries, rows)])
    for number, (label, mark) in enumerate(entries.items()):
        x, y = float(starts[number // rows]), top + pitch * (number % rows + 0.5)
        yield Label(x if mark is None else x + SWATCH + GAP, y + 0.35 * SMALL, label, is_bold=mark is None)
        if isinstance(mark, Area):
            yield Area(*rectangles(x, y - 3.5, x + SWATCH, y + 3.5), mark.colour, mark.is_hatched)
        elif isinstance(mark, Dots):
            yield mark._replace(x=[x + SWATCH / 2], y=[y], size=min(mark.size, pitch - 2.0))
        elif mark:
            yield mark._replace(x=[x, x + SWATCH], y=[y, y])


def _column_widths(entries: Entries, rows: int) -> list[float]:
    widths = [text_width(label, SMALL) + SWATCH + 3 * GAP for label in entries]
    return [max(widths[rows * column : rows * (column + 1)]) for column in range(math.ceil(len(widths) / rows))]
