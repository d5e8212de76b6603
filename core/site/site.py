"""A screened site: all that its maps, its project and its report show."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, Flags, Progress
from ..borehole import SPT
from ..errors import LiqScreenError
from ..ground.model import GroundModel
from ..ground.section import Section, legible_cut, main_line
from ..ground.steps import SteppedSounding, Stepping
from ..ground.strata.finding import FoundStrata
from ..ground.strata.units import UnitSummary, summarise
from ..liquefaction.consequences.coverage import WIDE_GAP
from ..liquefaction.consequences.indices import INDEX_DEPTH
from ..liquefaction.method import Method
from ..liquefaction.scenario import METHODS, Scenario
from ..liquefaction.summary import DOUBT_DECIDES
from ..messages import Message
from ..output.extents import UnitExtents
from ..output.maps import CoverageRule
from ..soil.succession import Extent
from ..spatial.masks import Mask
from ..spatial.places import Spots
from ..spatial.sites import one_site
from ..text import with_first
from ..workflow.batch import governing_case
from ..workflow.evaluate import Outcome
from ..workflow.plan import Plan
from .blows import SandBlows
from .depths import Depths
from .earlier import EarlierResult
from .logs import SoundingLog

SITE_STEPPING = Stepping(or_fines=True)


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


@dataclass(frozen=True, eq=False)
class Positions:
    """Where the soundings of a site are."""

    points: Array
    """A row for each sounding, in metres on the plane; NaN where it has no position."""
    spots: Spots
    frame: Frame = Frame()
    mask: Callable[[], Mask | None] = field(default=lambda: None)
    """Reads the user's mask. It is asked for only where it is needed."""

    @classmethod
    def in_metres(cls, points: Array) -> Positions:
        """Return the positions of soundings that each have one place on a grid."""
        return cls(points, Spots(points, np.arange(len(points))))


@dataclass(frozen=True)
class Heading:
    """What a client reads about a run."""

    title: str = "Liquefaction screening"
    project_no: str = ""
    author: str = ""
    date: str = ""
    settings: Sequence[tuple[str, str, str]] = ()
    """The label, value and id of each parameter."""
    given: frozenset[str] = frozenset()
    """The ids of those that are not at their defaults."""


@dataclass(frozen=True)
class SiteOptions:
    """How a site is presented. None of it changes a sounding's hazard."""

    coverage: CoverageRule = field(default_factory=CoverageRule)
    max_logs: int = 25
    log_depth: float | None = None
    """The bottom of every log, in m; None shows each sounding whole."""
    heading: Heading = Heading()
    finds_strata: bool = False
    """True to average over the site's own strata, in place of the plan's layers."""


@dataclass(frozen=True, eq=False)
class Site:
    """The outcome at every point, and how it came about."""

    plan: Plan
    options: SiteOptions
    outcomes: Sequence[Outcome]
    positions: Positions
    logs: Sequence[SoundingLog]
    depths: Depths
    stepped: Mapping[int, Sequence[SteppedSounding]]
    """By the number of its point, each sounding as the section needs it, in each scenario."""
    assumptions: Sequence[Message]
    """What is assumed or set for most of the soundings."""
    counts: str
    """The line of the log that says how many points have each status."""
    found: FoundStrata | None = None
    """None unless this run found the strata."""
    rejected: Sequence[str] = ()
    """Why each of some files gave no sounding."""
    unread: int = 0
    """How many of those hold a test that cannot be read."""
    left_out: Mapping[str, int] = field(default_factory=dict)
    """By their kind, how many tests of the folder were not asked for."""
    blows: Mapping[int, SandBlows] = field(default_factory=dict)
    """By the number of its point, each sounding's N in sand."""
    worst: Mapping[int, SoundingLog] = field(default_factory=dict)
    """By scenario, the sounding for the worked calculation."""
    duplicates: frozenset[int] = frozenset()
    """The points whose readings an earlier one has too."""
    earlier: Mapping[int, Sequence[EarlierResult]] = field(default_factory=dict)
    """By the number of its point, what earlier steps left with each."""
    behaviour: Mapping[int, Array] = field(default_factory=dict)
    """By the number of its point, each sounding's dots on the charts."""

    @cached_property
    def is_borehole(self) -> Flags:
        """Flag the points that were worked as boreholes."""
        return np.array([one.settings is not None and one.settings.test == SPT for one in self.outcomes])

    @cached_property
    def spots(self) -> Spots:
        """Where the soundings go on a map. Those of any other site than the largest, or the mask's, go nowhere."""
        try:
            has_result = np.array([not one.problem for one in self.outcomes])
            return one_site(self.positions.spots, has_result, self.positions.mask())
        except LiqScreenError:  # each map says what is wrong
            return self.positions.spots

    @cached_property
    def mapped_points(self) -> set[int]:
        """The numbers of the points that have a place on the map."""
        return set(self.spots.owners[~np.isnan(self.spots.points[:, 0])].tolist())

    @cached_property
    def extents(self) -> UnitExtents:
        """Where each unit lies at each point."""
        return UnitExtents(self.plan, self.outcomes)

    @cached_property
    def units(self) -> list[UnitSummary]:
        """What each unit is like, from the top; none where the layers lie between breaks."""
        return summarise(self.plan, self.outcomes, self.extents, self.positions.points)

    @property
    def on_strata(self) -> tuple[Message, ...]:
        """How the strata came about, and what is amiss with them."""
        return (*(self.found.messages if self.found else ()), *self.extents.messages())

    @cached_property
    def _extents(self) -> list[dict[str, Extent]]:
        return list(map(self.extents.at, self.outcomes))

    def extent(self, unit: str) -> list[Extent]:
        """Return one unit at each point, with its top as the field holds it."""
        return [own.get(unit, Extent(None, None, False)) for own in self._extents]

    @property
    def names(self) -> list[str]:
        """Those of the soundings."""
        return [one.name for one in self.outcomes]

    @property
    def frame(self) -> Frame:
        """The coordinate system."""
        return self.positions.frame

    @property
    def coverage(self) -> CoverageRule:
        """What counts as too little coverage."""
        return self.options.coverage

    @property
    def heading(self) -> Heading:
        """What a client reads about the run."""
        return self.options.heading

    @cached_property
    def forms(self) -> list[Method]:
        """Each form of a method that was used."""
        used = ((method.form_for(test) for test in sorted(self.plan.tests)) for method in self.methods)
        return list({form.label: form for forms in used for form in forms if form}.values())

    def section(self, progress: Progress) -> Section:
        """Return the section along the long axis, with what liquefies in the governing scenario."""
        soundings = {point: each[self.governing] for point, each in self.stepped.items()}
        model = GroundModel.at_spots(soundings, self.spots, SITE_STEPPING, progress)
        return legible_cut(model, main_line(model), "along the long axis", progress)

    @property
    def methods(self) -> list[Method]:
        """The triggering method of each scenario."""
        return [METHODS[one.scenario.method] for one in self.plan.earthquakes]

    @property
    def suffixes(self) -> dict[str, str]:
        """What ends the fields and files of each named scenario."""
        return self.plan.scenario_suffixes

    @property
    def cases(self) -> range:
        """The scenarios' numbers."""
        return range(len(self.plan.earthquakes))

    @cached_property
    def governing(self) -> int:
        """The number of the scenario with the highest mean LPI at the site that is mapped."""
        return governing_case(self.plan, self.outcomes, self.spots.off_the_map)

    @property
    def governing_first(self) -> tuple[int, ...]:
        """The scenarios' numbers in the order in which a person sees them."""
        return with_first(self.cases, self.governing)

    def label(self, case: int) -> str:
        """Return a scenario's name. That of ``PGA`` has none, and needs none if it is alone."""
        return self.plan.earthquakes[case].label if self.suffixes else ""

    def hazard(self, quantity: str, case: int = 0) -> list[Any]:
        """Return one of the indices at each point; None where it is unknown."""
        return [getattr(outcome.cases[case], quantity) if outcome.cases else None for outcome in self.outcomes]

    def soil(self, quantity: str, label: str) -> list[Any]:
        """Return a result of one layer at each point; None where it is unknown."""
        return [
            next((getattr(means, quantity) for means in outcome.units if means.label == label), None)
            for outcome in self.outcomes
        ]

    def scenarios(self, case: int) -> list[Scenario | None]:
        """Return one scenario as each point has it; None where the point failed."""
        return [one.settings.scenarios[case] if one.settings else None for one in self.outcomes]

    def ends_short(self, case: int) -> Flags:
        """Flag the soundings that end above the 20 m of the indices."""
        pairs = zip(self.outcomes, self.scenarios(case))
        return np.array([bool(own and one.end + own.fill_height < INDEX_DEPTH - WIDE_GAP) for one, own in pairs])

    def earlier_of(self, step: str) -> dict[int, EarlierResult]:
        """Return what one earlier step gave, by the number of each point that has it."""
        return {point: one for point, own in self.earlier.items() for one in own if one.step == step}

    def lpi_cover(self, case: int = 0) -> Array:
        """Return the coverage that counts on a map: 0 where a point failed, or hangs on a doubt."""
        return np.nan_to_num(self.numbers("lpi_cover", case)) * ~self.hangs_on_doubt(case)

    def hangs_on_doubt(self, case: int = 0) -> Flags:
        """Flag the boreholes whose verdict depends on doubtful silt or an untested bed."""
        said = (one.cases[case].messages if one.cases else () for one in self.outcomes)
        return np.array([any(message.code == DOUBT_DECIDES for message in own) for own in said])

    def is_bound(self, case: int = 0) -> Flags:
        """Flag the points whose indices are known, and only lower bounds."""
        return (self.numbers("lpi_bound", case) == 1) & ~np.isnan(self.numbers("lpi", case))

    def is_contradicted(self, case: int = 0) -> Flags:
        """Flag the points below whose end a neighbour contradicts firm ground."""
        names = (one.settings.contradicted if one.settings else () for one in self.outcomes)
        return np.array([bool(own and own[case]) for own in names])

    def numbers(self, quantity: str, case: int = 0) -> Array:
        """Return a numeric index at each point; NaN where it is unknown."""
        return np.array(self.hazard(quantity, case), dtype=float)

    def highest_first(self, values: Array) -> list[int]:
        """Return the points in the falling order of some values; the unknown come first, and equal ones go by name."""
        known = np.nan_to_num(values, nan=np.inf).tolist()
        return sorted(range(len(known)), key=lambda point: (-known[point], self.outcomes[point].name))

    def worst_first(self) -> list[int]:
        """Return the points in the order of their highest LPI in any scenario."""
        return self.highest_first(np.max([self.numbers("lpi", case) for case in self.cases], axis=0))
