"""A screened site: all that its maps, its project and its report show."""

from __future__ import annotations

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array
from ..liquefaction.method import Method
from ..liquefaction.scenario import METHODS
from ..spatial.places import Spots
from .evaluate import Outcome, Result
from .mapping import CoverageRule
from .plan import Plan
from .scenarios import scenario_suffixes


@dataclass(frozen=True)
class Drawable:
    """What one log needs."""

    name: str
    result: Result


class Worst:
    """Keeps the soundings with the highest LPI, so that a large site need not be held in memory."""

    def __init__(self, size: int) -> None:
        self._size, self._seen = size, 0
        self._heap: list[tuple[float, int, Drawable]] = []

    def offer(self, log: Drawable) -> None:
        """Keep a log if it is among the worst so far. An unknown LPI ranks just above the class ``low``."""
        lpi = max(5.0 if case.summary.lpi is None else case.summary.lpi for case in log.result.cases)
        self._seen += 1
        heapq.heappush(self._heap, (lpi, -self._seen, log))
        if len(self._heap) > self._size:
            heapq.heappop(self._heap)

    def logs(self) -> list[Drawable]:
        """Return them, the worst first."""
        return [log for _, _, log in sorted(self._heap, reverse=True)]


@dataclass(frozen=True, eq=False)
class Site:
    """The outcome at every point, and how it came about."""

    title: str
    plan: Plan
    parameters: Mapping[str, Any]
    """The version and every input parameter, for the record."""
    outcomes: Sequence[Outcome]
    points: Array
    """In metres on the plane; NaN where a sounding has no position."""
    spots: Spots
    logs: Sequence[Drawable]
    coverage: CoverageRule
    rejected: Sequence[str] = ()

    @property
    def methods(self) -> list[Method]:
        """The triggering method of each scenario."""
        return [METHODS[one.scenario.method] for one in self.plan.earthquakes]

    @cached_property
    def suffixes(self) -> dict[str, str]:
        """What ends the fields and files of each named scenario."""
        return scenario_suffixes(self.plan.names)

    @property
    def cases(self) -> range:
        """The scenarios' numbers."""
        return range(len(self.plan.earthquakes))

    def label(self, case: int) -> str:
        """Return a scenario's name. That of ``PGA`` has none, and needs none if it is alone."""
        own = self.plan.earthquakes[case]
        unnamed = "PGA by field" if own.pga_field else f"PGA {own.scenario.pga:g} g"
        return own.scenario.name or unnamed * bool(self.suffixes)

    def hazard(self, quantity: str, case: int = 0) -> list[Any]:
        """Return one of the indices at each point; None where it is unknown."""
        return [getattr(outcome.cases[case], quantity) if outcome.cases else None for outcome in self.outcomes]

    def soil(self, quantity: str, label: str) -> list[Any]:
        """Return a result of one layer at each point; None where it is unknown."""
        return [
            next((getattr(means, quantity) for means in outcome.units if means.label == label), None)
            for outcome in self.outcomes
        ]

    def lpi_cover(self, case: int = 0) -> Array:
        """Return the coverage at each point; 0 where it failed."""
        return np.nan_to_num(np.array(self.hazard("lpi_cover", case), dtype=float))
