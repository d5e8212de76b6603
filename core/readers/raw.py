"""What a format's parser hands over: numbers as written, before units and repairs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array
from ..errors import ReadError
from ..messages import Message, Remarking
from ..sounding import Position
from ..text import counted
from . import numbers

AT_SURFACE = 1e-9
"""A water depth that really is 0, which in a header is only a placeholder."""


@dataclass
class RawSounding(Remarking):
    """Columns by quantity (``depth qc qt fs u2``, and ``area_ratio`` where it varies), and header facts in m."""

    id: str = ""
    columns: dict[str, Array] = field(default_factory=dict)
    units: dict[str, str | None] = field(default_factory=dict)
    """As stated; None or absent where the file does not say."""
    usual_units: dict[str, str] = field(default_factory=dict)
    """Taken without remark where none is stated, if they are plausible."""
    position: Position | None = None
    elevation: float | None = None
    gwt: float | None = None
    predrill: float | None = None
    area_ratio: float | None = None
    problem: str = ""
    """Why this entry of the file is no sounding."""
    messages: list[Message] = field(default_factory=list)

    def set_cells(self, quantity: str, cells: Sequence[str], lines: Sequence[int], place: str = "line") -> None:
        """Take a column from the text of a fixed format; a cell that is no number is a void, with a warning."""
        try:
            self.columns[quantity], bad = numbers.parse(cells, "")
        except numbers.AmbiguousNumberError:  # the fixed formats have no thousands separators
            self.columns[quantity], bad = numbers.parse(cells, ",")
        if bad:
            self.report_cells(quantity, len(bad), f"{place} {lines[bad[0]]}", cells[bad[0]])

    def report_cells(self, quantity: str, count: int, place: str, cell: str) -> None:
        """Record cells that are not numbers: a warning, or the end of the sounding if most are."""
        message = f"{place}: '{cell.strip()[:30]}' is not a number ({counted(count, 'such cell')} in {quantity})"
        if 2 * count > len(self.columns[quantity]) and quantity in ("depth", "qc", "fs"):
            self.problem = self.problem or message
        else:
            self.warn("not_a_number", message + ", taken as void")

    def locate(self, x: float | None, y: float | None, crs: str | None = None, survey_axes: bool = False) -> None:
        """Set the position, unless it is missing, the placeholder 0, 0, or impossible in degrees."""
        if x is None or y is None or (x == 0 and y == 0) or x == y in (-999, -9999, -99999, -999999):
            return
        if crs in ("EPSG:4326", "EPSG:4258") and (abs(x) > 360 or abs(y) > 90):
            self.warn("no_position", f"longitude {x:g}, latitude {y:g} is no position")
        else:
            self.position = Position(x, y, crs, survey_axes)


def depth_below(ground: float, level: float) -> float:
    """Return the depth of a water level, which is never the placeholder 0."""
    return round(ground - level, 6) or AT_SURFACE


def written_upwards(depth: Array) -> bool:
    """Tell whether depths are written negative."""
    return bool(np.count_nonzero(depth < 0) > np.count_nonzero(depth > 0))


def no_soundings(cause: str) -> ReadError:
    """Return the error for a file that is well formed but holds no cone test."""
    return ReadError(f"{cause}, not a cone penetration test")
