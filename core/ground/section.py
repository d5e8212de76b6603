"""The ground model along a line."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Flags, Progress, round_down, round_up
from ..messages import Message
from ..spatial.lines import Line, long_axis
from ..spatial.reach import chains
from .model import Columns, GroundModel
from .steps import SteppedSounding
from .strata.boundaries import SectionUnits, units_along

BY_UNIT = "units"
"""What a section can show in place of a quantity."""
DEFAULT_BUFFER = 25.0
MOST_COLUMNS = 400
MOST_DRAWN = 24
"""More soundings than this cannot be read on one page."""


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
    far: Flags
    """For each chainage: it is shown, and lies beyond the reach of every sounding."""
    messages: tuple[Message, ...]
    units: SectionUnits | None
    is_thinned: bool = False
    """True if only some of the soundings within the buffer are drawn."""

    def rows(self) -> Iterator[dict[str, object]]:
        """Yield a row of ``TABLE`` for each known value."""
        for column, step in zip(*np.nonzero(~np.isnan(self.estimate.T))):
            place = {"line": self.name, "chainage": self.chainages[column], "level": self.model.levels[step]}
            yield {
                **place,
                "value": self.estimate[step, column],
                "error": self.error[step, column],
                "far": self.far[column],
            }


def cut(model: GroundModel, line: Line, name: str, buffer: float, progress: Progress) -> Section:
    """Return the section along a line. Every sounding counts for the estimate; the buffer only chooses those drawn."""
    spacing = round_up(line.length / MOST_COLUMNS)
    chainages = np.append(np.arange(0.0, line.length - 1e-6 * spacing, spacing), line.length)
    columns = model.columns(line.at(chainages))
    outside = ~model.area.contains(*columns.points.T)
    columns.ground[outside] = columns.water[outside] = columns.base[outside] = np.nan

    top, bottom = model.steps_under(columns)
    along, offset = line.project(model.points)
    near = np.flatnonzero(np.abs(offset) <= buffer)
    own_columns = np.abs(chainages - along[near, None]).argmin(axis=1)

    def estimated(quantity: str) -> tuple[Array, Array]:
        estimate, error = np.full((2, model.count, chainages.size), np.nan)
        for step in range(model.count):
            known = ~outside & (top <= step) & (step < bottom)
            found = model.estimate(step, columns.points[known], lambda _: progress(0.0), quantity)
            estimate[step, known], error[step, known] = found
        if quantity == "liquefied":  # a measurement is never smoothed away
            for column, own in zip(own_columns, model.measured(quantity)[near]):
                if not outside[column]:
                    estimate[:, column] = np.fmax(estimate[:, column], np.where(own > 0, own, np.nan))
        return estimate, error

    estimate, error = estimated(model.stepping.quantity)
    is_own = model.stepping.quantity == "liquefied"
    liquefied = estimate if is_own else estimated("liquefied")[0] if model.has_scenario else None
    drawn = [ProjectedSounding(model.soundings[one], along[one], offset[one]) for one in near]
    for one, point in model.bystanders:
        (chainage,), (aside,) = line.project(point[None])
        drawn += [ProjectedSounding(one, chainage, aside)] if abs(aside) <= buffer else []
    drawn.sort(key=lambda one: (one.chainage, abs(one.offset)))
    far = ~outside & ~model.reach.is_tested(columns.points)
    messages = tuple(model.on_smoothing(near, estimate[:, own_columns].T))
    units = units_along(model, columns)
    return Section(
        model, name, line, buffer, chainages, columns, estimate, error, liquefied, drawn, far, messages, units
    )


def main_line(model: GroundModel) -> Line:
    """Return the long axis of the largest body of tested ground, from where that begins to where it ends."""
    body = model.places[chains(model.places, 2.0 * model.reach.metres)[0]]
    axis = long_axis(body if len(body) > 1 else model.places)
    points = axis.at(np.linspace(0.0, axis.length, 5 * MOST_COLUMNS + 1))
    tested = np.flatnonzero(replace(model.reach, places=body).is_tested(points))
    return Line(points[tested[[0, -1]]]) if tested.size > 1 else axis


def legible_cut(model: GroundModel, line: Line, name: str, progress: Progress) -> Section:
    """Return a section whose buffer takes no more soundings than can be read."""
    buffer = min(model.usual_buffer, round_down(model.reach.metres))
    offsets = np.sort(line.distance(model.places))
    if offsets.size > MOST_DRAWN and offsets[MOST_DRAWN] <= buffer:
        buffer = round_down(max(0.999 * offsets[MOST_DRAWN], 1.0))
    section = cut(model, line, name, buffer, progress)
    if np.count_nonzero(offsets <= buffer) <= MOST_DRAWN:
        return section
    # They stand on the line itself, as along a dike. Each stretch keeps the one in which most liquefies.
    ranked = sorted(
        section.soundings, key=lambda one: (np.diff(one.sounding.liquefies, axis=0).sum(), -abs(one.offset))
    )
    kept = {min(int(MOST_DRAWN * one.chainage / line.length), MOST_DRAWN - 1): one for one in ranked}
    return replace(section, soundings=[kept[stretch] for stretch in sorted(kept)], is_thinned=True)
