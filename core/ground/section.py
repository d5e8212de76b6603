"""The ground model along a line."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Progress, round_up
from ..spatial.lines import Line
from .model import Columns, GroundModel
from .steps import SteppedSounding

DEFAULT_BUFFER = 25.0
MOST_COLUMNS = 400


@dataclass(frozen=True)
class ProjectedSounding:
    """A sounding within the buffer."""

    sounding: SteppedSounding
    chainage: float
    offset: float
    """Positive to the right of the line."""


@dataclass(frozen=True, eq=False)
class Section:
    """Arrays of steps × chainages, NaN where nothing is known."""

    model: GroundModel
    name: str
    line: Line
    buffer: float
    chainages: Array
    columns: Columns
    estimate: Array
    error: Array
    liquefied: Array | None
    soundings: list[ProjectedSounding]

    def rows(self) -> Iterator[dict[str, object]]:
        """Yield a row of ``TABLE`` for each known value."""
        for column, step in zip(*np.nonzero(~np.isnan(self.estimate.T))):
            place = {"line": self.name, "chainage": self.chainages[column], "level": self.model.levels[step]}
            yield {**place, "value": self.estimate[step, column], "error": self.error[step, column]}


def cut(model: GroundModel, line: Line, name: str, buffer: float, progress: Progress) -> Section:
    """Return the section along a line. Every sounding counts for the estimate; the buffer only chooses those drawn."""
    spacing = round_up(line.length / MOST_COLUMNS)
    chainages = np.append(np.arange(0.0, line.length - 1e-6 * spacing, spacing), line.length)
    columns = model.columns(line.at(chainages))
    outside = ~model.area.contains(*columns.points.T)
    columns.ground[outside] = columns.water[outside] = columns.base[outside] = np.nan

    def estimated(quantity: str) -> Array:
        steps = (model.estimate(step, columns, lambda _: progress(0.0), quantity) for step in range(model.count))
        return np.array(list(steps)).transpose(1, 0, 2)

    estimate, error = estimated("")
    is_own = model.stepping.quantity == "liquefied"
    liquefied = estimate if is_own else estimated("liquefied")[0] if model.has_scenario else None
    near = [
        ProjectedSounding(*one) for one in zip(model.soundings, *line.project(model.points)) if abs(one[2]) <= buffer
    ]
    near.sort(key=lambda one: (one.chainage, abs(one.offset)))
    return Section(model, name, line, buffer, chainages, columns, estimate, error, liquefied, near)
