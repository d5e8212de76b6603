"""What a format's parser hands over: numbers as written, before units and repairs."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import NoTestError
from ..messages import Message, Remarking
from ..sounding import Position
from ..text import counted
from . import numbers
from .labels.systems import GEOGRAPHIC, is_metric
from .units import LENGTHS, declared_unit

AT_SURFACE = 1e-9
"""A water depth that really is 0, which in a header is only a placeholder."""


class UnusedItem(NamedTuple):
    """A column or title line that holds numbers, and that no reader took."""

    label: str
    kind: str = "column"
    may_be: str | None = None
    """What it might hold, or nothing, where the format tells; None leaves that to its words."""
    is_live: bool = True
    """False if all its numbers are 0."""


@dataclass
class RawSounding(Remarking):
    """Columns by quantity, and header facts in m.

    The quantities are ``depth qc qt fs u2``; ``area_ratio`` where it varies; and those that ``deriving`` works from.
    """

    id: str = ""
    columns: dict[str, Array] = field(default_factory=dict)
    units: dict[str, str | None] = field(default_factory=dict)
    """As stated; None or absent where the file does not say."""
    labels: dict[str, str] = field(default_factory=dict)
    """For a table: the label of the column that was taken for each quantity."""
    usual_units: dict[str, str] = field(default_factory=dict)
    """Taken without remark where none is stated, if they are plausible."""
    position: Position | None = None
    elevation: float | None = None
    gwt: float | None = None
    predrill: float | None = None
    area_ratio: float | None = None
    under_water: bool = False
    unused: list[UnusedItem] = field(default_factory=list)
    is_table: bool = False
    """True where ``READINGS_COLUMNS`` applies."""
    fetch: Callable[[RawSounding], None] | None = None
    """Fills in the columns, where a source is too large to be read whole."""
    problem: str = ""
    """Why this entry of the file is no sounding."""
    other_tests: Mapping[str, str] = field(default_factory=dict)
    """By their names, the sheets of its workbook that hold tests which its reader does not know."""
    is_withdrawn: bool = False
    """True for what a register keeps of a test that it has taken back."""
    messages: list[Message] = field(default_factory=list)

    def has(self, quantity: str) -> bool:
        """Tell whether a column was measured."""
        return quantity in self.columns and is_live(self.columns[quantity])

    def metres(self, value: float | None, unit: str, what: str) -> float | None:
        """Return a length of the header in m. One in a unit that is not known is not used."""
        known = declared_unit(unit) or "m"
        if value and known not in LENGTHS:
            self.warn("unknown_unit", f"{what} is in '{unit.strip()[:30]}', which is no known length: it is not used")
        return None if value is None or known not in LENGTHS else value * LENGTHS[known]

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

    def locate(
        self,
        x: float | None,
        y: float | None,
        crs: str | None = None,
        survey_axes: bool = False,
        unit: str | None = None,
    ) -> None:
        """Set the position, unless it is missing, the placeholder 0, 0, or impossible in degrees."""
        if x is None or y is None or (x == 0 and y == 0) or x == y in (-999, -9999, -99999, -999999):
            return
        if crs in GEOGRAPHIC and (abs(x) > 360 or abs(y) > 90):
            self.warn("no_position", f"longitude {x:g}, latitude {y:g} is no position")
        elif unit in (None, "m") or crs in GEOGRAPHIC:
            self.position = Position(x, y, crs, survey_axes)
        elif unit not in LENGTHS:
            self.warn("unknown_unit", f"the position is in {unit}, which is no known length: it is not used")
        elif is_metric(crs):
            self.position = Position(round(x * LENGTHS[unit], 6), round(y * LENGTHS[unit], 6), crs, survey_axes)
            self.note("position_converted", f"the position is converted from {unit} to m")
        else:
            self.position = Position(x, y, crs, survey_axes, LENGTHS[unit])
            self.note("position_unit", f"the position is in {unit}")

    def locate_on(self, x: float | None, y: float | None, crs: str | None, name: str, **how: Any) -> None:
        """Set a position on a grid that the file names. A datum alone does not say which grid that is."""
        if crs in GEOGRAPHIC and x is not None and y is not None and max(abs(x), abs(y)) > 360:
            crs = None
        self.locate(x, y, crs, **how)
        if self.position and name.strip() and not crs:
            self.warn("unknown_crs", f"'{name.strip()[:60]}' names no CRS that is known: set CRS")

    def prefer_degrees(self, lon: float | None, lat: float | None, crs: str) -> bool:
        """Put longitude and latitude before a position whose grid is not known; tell whether they are taken."""
        on_grid = self.position
        if not (on_grid and on_grid.crs):
            self.locate(lon, lat, crs)
        if self.position and on_grid and self.position is not on_grid:
            self.position = replace(self.position, on_grid=on_grid)
            self.messages[:] = [message for message in self.messages if message.code != "unknown_crs"]
            self.note(
                "position_in_degrees", "the grid is not known, so longitude and latitude count, unless CRS is set"
            )
        return self.position is not on_grid


def is_live(values: Array) -> bool:
    """Tell whether a channel was measured: one of voids or zeros was not."""
    return bool(values.size and (abs(values[values.size // 2]) > 0 or (np.abs(values) > 0).any()))


def depth_below(ground: float, level: float) -> float:
    """Return the depth of a water level, which is never the placeholder 0."""
    return round(ground - level, 6) or AT_SURFACE


def written_upwards(depth: Array) -> bool:
    """Tell whether depths are written negative."""
    return bool(np.count_nonzero(depth < 0) > np.count_nonzero(depth > 0))


def other_test(kind: str) -> NoTestError:
    """Return the error for a file that says itself that it holds something else."""
    return NoTestError(f"{kind}, not a cone penetration test")
