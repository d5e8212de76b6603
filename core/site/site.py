"""A screened site: all that its maps, its project and its report show."""

from __future__ import annotations

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, Progress
from ..figures.log import LogExtras
from ..ground.model import GroundModel
from ..ground.section import Section, cut
from ..ground.steps import SteppedSounding, Stepping
from ..liquefaction.method import Method
from ..liquefaction.scenario import METHODS
from ..output.maps import CoverageRule
from ..spatial.lines import long_axis
from ..spatial.places import Spots
from ..version import VERSION
from ..workflow.evaluate import Outcome, Result
from ..workflow.plan import Plan
from ..workflow.scenarios import scenario_suffixes
from .depths import Depths


@dataclass(frozen=True)
class SoundingLog:
    """What one log needs."""

    name: str
    result: Result
    place: str = ""
    """Its point's position, in words."""
    depth_limit: float | None = None

    @property
    def extras(self) -> LogExtras:
        """What its log shows besides the first scenario."""
        depths = None if self.depth_limit is None else (0.0, self.depth_limit)
        return LogExtras(depths, self.place, self.result.cases[1:])


@dataclass(frozen=True)
class Frame:
    """The coordinate system of a site's points."""

    name: str = ""
    scale: tuple[float, float] = (1.0, 1.0)
    """Metres on the plane for each of its units."""
    in_degrees: bool = False
    unit: str = "m"

    @property
    def axes(self) -> tuple[str, str]:
        """The titles of x and y."""
        return (
            ("Longitude (°)", "Latitude (°)")
            if self.in_degrees
            else (f"Easting ({self.unit})", f"Northing ({self.unit})")
        )

    def coordinates(self, points: Array) -> Array:
        """Return points of the plane in this system."""
        return points / self.scale


@dataclass(frozen=True)
class Heading:
    """What a client reads about a run."""

    project_no: str = ""
    author: str = ""
    date: str = ""
    settings: Sequence[tuple[str, str, str]] = ()
    """The label, value and id of each parameter."""


class WorstLogs:
    """Keeps the soundings with the highest LPI, so that a large site need not be held in memory."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._seen = 0
        self._heap: list[tuple[float, int, SoundingLog]] = []

    def offer(self, log: SoundingLog) -> None:
        """Keep a log if it is among the worst so far. An unknown LPI ranks just above the class ``low``."""
        lpi = max(5.0 if case.summary.lpi is None else case.summary.lpi for case in log.result.cases)
        self._seen += 1
        heapq.heappush(self._heap, (lpi, -self._seen, log))
        if len(self._heap) > self._size:
            heapq.heappop(self._heap)

    def logs(self) -> list[SoundingLog]:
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
    logs: Sequence[SoundingLog]
    coverage: CoverageRule
    depths: Depths
    stepped: Mapping[int, SteppedSounding]
    """By the number of its point, each sounding as the section needs it."""
    frame: Frame
    heading: Heading
    rejected: Sequence[str] = ()

    def title_block(self) -> list[tuple[str, str]]:
        """Return what stands under the title."""
        heading = self.heading
        items = {"Project no.": heading.project_no, "Prepared by": heading.author, "Date": heading.date}
        items.update(
            {"Soundings": str(len(self.outcomes)), "Coordinates": self.frame.name, "Program": f"LiqScreen {VERSION}"}
        )
        return [(label, text) for label, text in items.items() if text]

    def section(self, progress: Progress) -> Section:
        """Return the section of Ic along the long axis."""
        model = GroundModel.at_spots(self.stepped, self.spots, Stepping(), progress)
        return cut(model, long_axis(model.places), "along the long axis", model.usual_buffer, progress)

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
        if own.scenario.name or not self.suffixes:
            return own.scenario.name
        return "PGA by field" if own.pga_field else f"PGA {own.scenario.pga:g} g"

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
