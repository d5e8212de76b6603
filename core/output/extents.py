"""Where each unit lies at each point of a run: the fields ``top_<unit>``, ``thk_<unit>`` and ``thb_<unit>``."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..field import Field
from ..messages import Message, warning
from ..soil.succession import TOUCHING, Extent, depth_ranges
from ..text import counted, grouped, listed
from ..workflow.evaluate import Outcome
from ..workflow.plan import Plan
from . import fields
from .rows import Row

MARGIN = 2.0
"""In m: a unit may lie so far beyond where any sounding has met it."""


class UnitExtents:
    """It has no fields where the layers lie between breaks."""

    def __init__(self, plan: Plan, outcomes: Sequence[Outcome]) -> None:
        self._plan = plan
        self._outcomes = outcomes
        self.by_level = any(one.settings and one.settings.elevation is not None for one in outcomes)
        """False if no point has a ground level: tops are then depths."""
        self.top = fields.TOP_LEVEL if self.by_level else fields.TOP_DEPTH

    def fields(self) -> list[Field]:
        """Return a point's fields for each unit."""
        own = (self.top, *fields.PER_UNIT[1:])
        return [field.of_layer(self._plan.suffixes[unit], unit) for unit in self._plan.units for field in own]

    def at(self, outcome: Outcome) -> dict[str, Extent]:
        """Return each unit at one point, with its top as the field holds it; nothing if the point has no strata."""
        layering, settings = self._plan.layering, outcome.settings
        if not (layering and settings and settings.layers and settings.layers[0].unit):
            return {}
        extents = layering.succession.extents(settings.layers, outcome.end, self._ranges_at(settings.elevation))
        return {unit: one._replace(top=self.height(outcome, one.top)) for unit, one in extents.items()}

    @cached_property
    def _ranges(self) -> dict[str, Array]:
        """For each unit, its least and greatest depth on the site; then the same below level 0."""
        found = []
        for outcome in self._outcomes:
            if outcome.settings and outcome.units:
                ground = np.nan if outcome.settings.elevation is None else outcome.settings.elevation
                for unit, top, bottom in depth_ranges(outcome.settings.layers, outcome.end):
                    found.append((unit, (top, bottom, top - ground, bottom - ground)))
        return {
            unit: np.where((1, 0, 1, 0), np.fmin.reduce(own), np.fmax.reduce(own))
            for unit, own in grouped(found).items()
        }

    def _ranges_at(self, ground: float | None) -> dict[str, tuple[float, float]]:
        """Return the depths at a point between which each unit can lie, whether it lies level or follows the ground."""
        shift = np.array((0.0, 0.0, ground, ground), dtype=float)
        shifted = {unit: own + shift for unit, own in self._ranges.items()}
        return {unit: (np.nanmin(own) - MARGIN, np.nanmax(own) + MARGIN) for unit, own in shifted.items()}

    def height(self, outcome: Outcome, depth: float | None) -> float | None:
        """Return a depth at one point as a level, if the run goes by level. One column never holds both."""
        ground = outcome.settings.elevation if outcome.settings else None
        if depth is None or not self.by_level:
            return depth
        return None if ground is None else round(ground - depth, 6)

    def row(self, outcome: Outcome) -> Row:
        """Return one point's values."""
        row: Row = {}
        for unit, one in self.at(outcome).items():
            values = (one.top, one.thickness, None if one.thickness is None else int(one.is_bound))
            row.update(zip(self._keys[unit], values))
        return row

    @cached_property
    def _keys(self) -> dict[str, list[str]]:
        suffixes = self._plan.suffixes
        return {
            unit: [field.of_layer(suffixes[unit], unit).key for field in fields.PER_UNIT] for unit in self._plan.units
        }

    def messages(self) -> Iterator[Message]:
        """Say which tops are unknown for want of a level, and where the strata leave measured ground out."""
        layered = [one for one in self._outcomes if one.units and one.units[0].parts[0].unit]
        without = [one.name for one in layered if self.height(one, 0.0) is None]
        if without:
            yield warning("no_level", f"The units' tops are levels, so they are NULL at {listed(without)}.")
        gaps = [f"{one.name} ({one.left_out:.1f} m)" for one in layered if one.left_out > TOUCHING + 1e-6]
        if gaps:
            yield warning(
                "strata_gaps",
                f"Measured ground between two strata is in no unit at {counted(len(gaps), 'sounding')}: "
                f"{listed(gaps)}. To move a boundary, change both the bottom above it and the top below it.",
            )
