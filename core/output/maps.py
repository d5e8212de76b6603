"""From a column of results to a surface: what its values are, and which points may speak for the ground."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Flags, Progress, blank, hold
from ..errors import LiqScreenError, check_range
from ..field import HIGHER
from ..liquefaction.consequences.coverage import LEAST_COVERAGE
from ..messages import Message
from ..spatial.estimators import Neighbourhood
from ..spatial.grid import Grid
from ..spatial.masks import Mask
from ..spatial.places import Spots, group_coincident
from ..spatial.reach import Reach, reach_of
from ..spatial.sampling import FarGround, GridValues, LowerBounds, far_ground, sample
from ..spatial.shared import SharedSearch
from ..spatial.sites import one_site
from ..spatial.surface import Surface, SurfaceOptions, TooFewPointsError, fit_surface
from ..text import counted
from .columns import Column
from .map_remarks import remarks_on

NEIGHBOURS, COVERAGE_MARGIN = 6, 10.0
"""A result that covers so many points less than the median of so many nearest places is a bound among them."""


@dataclass(frozen=True)
class CoverageRule:
    """The least coverage, in %, at which a result stands for its ground on a map."""

    least: float = 50.0

    def __post_init__(self) -> None:
        check_range("MIN_COVERAGE", self.least, 0.0, 100.0, "%")

    def is_short(self, cover: Array) -> Flags:
        """Flag the results that cover too little."""
        return cover < self.least

    def not_sand(self, column: Column, values: Array, cover: Array | None) -> Flags | None:
        """For a density, flag the layers that are measured well enough, and have none."""
        if not column.is_density or cover is None:
            return None
        return np.isnan(values) & (cover > 0) & ~self.is_short(cover)


@dataclass(frozen=True, eq=False)
class MapData:
    """One column of a layer. Each array has a value for each feature, NaN for NULL."""

    column: Column
    spots: Spots
    names: Sequence[str]
    values: Array
    classes: Mapping[int, str] = field(default_factory=dict)
    cover: Array | None = None
    """In %, for a result that is not to be trusted without it."""
    not_sand: Flags | None = None
    """For a density: where the layer is measured, and has none."""
    contradicted: Flags | None = None
    """Where a neighbour contradicts the firm ground that a result counts on."""
    flagged: Flags | None = None
    """Where a value is only a bound for some other reason than these."""
    passed_by: Flags | None = None
    """For the top or a property of a unit: where the unit is missing."""
    at_least: Flags | None = None
    """For the thickness of a unit: where it is only a bound."""

    def of_unit(self, thickness: Array, is_bound: Array) -> MapData:
        """Return it with what a unit's fields ``thk`` and ``thb`` tell."""
        if self.column.quantity == "thk":
            return replace(self, at_least=is_bound == 1)
        return replace(self, passed_by=(thickness == 0) & np.isnan(self.values))

    @property
    def absent(self) -> Flags:
        """True for the features that are known to have no value."""
        reasons = (flags for flags in (self.not_sand, self.passed_by) if flags is not None)
        return np.any([np.zeros(self.values.size, bool), *reasons], axis=0)

    @property
    def has_result(self) -> Flags:
        """True for the features that have a value, or are known to have none."""
        return ~np.isnan(self.values) | self.absent

    def at_one_site(self, wanted: Mask | None) -> MapData:
        """Return it with only one site's places on the map: the largest, unless an area is asked for."""
        return replace(self, spots=one_site(self.spots, self.has_result, wanted))


@dataclass(frozen=True, eq=False)
class FittedMap:
    """A surface, and what became of the points that cover too little ground."""

    data: MapData
    rule: CoverageRule
    options: SurfaceOptions
    """As asked for, with the column's own bounds where none was given."""
    surface: Surface
    short: Flags
    """For each spot: it has a value, and that does not stand for its ground in full."""
    joined: Flags
    """Those of the short that the surface is fitted to all the same, as most are short."""
    reach_m: float

    @cached_property
    def _is_fitted(self) -> Flags:
        data = self.data
        return ~np.isnan(data.values[data.spots.owners] + data.spots.points[:, 0]) & ~self.short

    @cached_property
    def bounds_in_full(self) -> Flags:
        """For each spot: its value is only a bound, and counts in full, as those around it are no better."""
        data, owners = self.data, self.data.spots.owners
        if data.cover is None or not self.options.worse:
            return np.zeros(owners.size, bool)
        is_bound = (data.cover < LEAST_COVERAGE) | (False if data.flagged is None else data.flagged)
        return is_bound[owners] & self._is_fitted

    @cached_property
    def is_bound(self) -> bool:
        """True if the whole surface is only a bound, as most of the values that it is fitted to are."""
        return bool(self.joined.any() or 2 * self.bounds_in_full.sum() > self._is_fitted.sum())

    @property
    def qualifier(self) -> str:
        """What ends the title of a surface that is only a bound."""
        if not self.is_bound:
            return ""
        return ", at least" if self.options.worse == HIGHER else ", at most"

    @property
    def title(self) -> str:
        """That of the column, with its qualifier."""
        return self.data.column.title + self.qualifier

    @cached_property
    def proven(self) -> LowerBounds:
        """The bounds that no cell may fall short of."""
        chosen = self.short & bool(self.options.worse)
        points, values = self.data.spots.points[chosen], self.data.values[self.data.spots.owners][chosen]
        centre = self.surface.predict_unbounded(points)[0]
        is_worse = self.options.worse * (values - hold(centre, *self.surface.bounds)) > 1e-9
        return LowerBounds(points, values, np.where(is_worse, np.abs(values - centre), 0.0))

    @cached_property
    def reach(self) -> Reach:
        """The ground about the places that the map rests on. A bound that raises nothing has tested nothing."""
        raising = self.proven.points[self.proven.shortfalls > 0]
        return Reach(np.vstack((self.surface.places.points, raising)), self.reach_m)

    def own_mask(self, is_asked_for: bool = False) -> Mask:
        """Return the hull of the places, widened to take in any proven hazard. Unasked, it ends 3 R from them."""
        places, proven = self.surface.places.points, self.proven
        hazards = proven.points[proven.values > 0]
        reach = None if is_asked_for else Reach(np.vstack((self.reach.places, hazards)), self.reach_m)
        outside = hazards[~Mask.around(places).contains(*hazards.T)] if len(hazards) else hazards
        return Mask.around(np.unique(np.vstack((places, outside)), axis=0), reach)

    def sample(
        self, grid: Grid, mask: Mask, threshold: float | None, progress: Progress, shared: SharedSearch | None = None
    ) -> Map:
        """Evaluate the surface on a grid. With ``shared``, it gets no standard error."""
        spots = self.data.spots
        absent = spots.points[self.data.absent[spots.owners] & ~np.isnan(spots.points[:, 0])]
        sampled = sample(self.surface, grid, mask, threshold, progress, self.proven, absent, shared)
        return Map(self, sampled, threshold, far_ground(grid, ~np.isnan(sampled.estimate), self.reach))


@dataclass(frozen=True, eq=False)
class Map:
    """A fitted surface on its grid."""

    fitted: FittedMap
    sampled: GridValues
    threshold: float | None
    far: FarGround
    """The ground that is hatched, as it lies far from every sounding."""

    @property
    def column(self) -> Column:
        """What it maps."""
        return self.fitted.data.column

    @property
    def surface(self) -> Surface:
        """What was sampled."""
        return self.fitted.surface

    @property
    def tested(self) -> Array:
        """The estimates on tested ground: only these count in areas and shares."""
        return self.sampled.estimate[~np.isnan(self.sampled.estimate) & ~self.far.cells]

    def hatched_as(self, far: FarGround) -> Map:
        """Return it for a site whose maps share one hatching. What it has no values near, and that leaves out, goes."""
        unhatched = self.far.cells & ~far.cells
        for values in (self.sampled.estimate, self.sampled.error, self.sampled.probability):
            if values is not None:
                values[unhatched] = np.nan
        if np.isnan(self.sampled.estimate).all():
            raise LiqScreenError("No cell lies near a sounding that has a value.")
        return replace(self, far=far)

    @cached_property
    def messages(self) -> tuple[Message, ...]:
        """What went into the map, how well it does, and what it hides."""
        return remarks_on(self)


def fit_map(
    data: MapData, rule: CoverageRule, options: SurfaceOptions, progress: Progress, reach: float | None = None
) -> FittedMap:
    """Fit a surface to the points that stand for their ground. The others may raise the hazard, but not lower it.

    ``reach`` is R in m, where the site has one for all its maps.
    """
    if data.spots.obstacle:
        raise LiqScreenError(data.spots.obstacle)
    declared = data.column.field
    low, high = (own if math.isinf(given) else given for given, own in zip(options.bounds, data.column.bounds))
    options = replace(options, bounds=(low, high), worse=declared.worse if declared else 0)
    if data.column.is_extent and options.nugget is None:  # a boundary is measured, and no noise about a trend
        model = "exponential" if options.variogram == "auto" else options.variogram
        options = replace(options, nugget=0.0, variogram=model)
    points, owners = data.spots.points, data.spots.owners
    values = data.values[owners]
    known = ~np.isnan(values + points[:, 0])
    none = np.zeros(known.size, bool)
    cover = blank(known.size) if data.cover is None else data.cover[owners]
    contradicted = none if data.contradicted is None else known & data.contradicted[owners]
    under = known & (rule.is_short(cover) if data.at_least is None else data.at_least[owners])

    def fitted(short: Flags, joined: Flags) -> FittedMap:
        surface = fit_surface(points, np.where(short & ~joined, np.nan, values), options, data.classes, progress)
        # Soundings that are left out may lie far apart, and must not stretch the reach of the others.
        has_result = data.has_result[owners]
        metres = reach or min(reach_of(points[has_result]), reach_of(points[has_result & ~(short & ~joined)]))
        return FittedMap(data, rule, options, surface, short, joined, metres)

    if not options.worse:
        return fitted(under, none)
    short = under | contradicted
    short |= _shorter_than_neighbours(points, np.where(known & ~short, cover, np.nan))
    if 2 * under.sum() <= known.sum():
        with suppress(TooFewPointsError):
            return fitted(short, none)
    try:
        return fitted(short, short & ~contradicted)
    except TooFewPointsError as error:
        if not contradicted.any():
            raise
        left_out = counted(int(contradicted.sum()), "sounding")
        raise TooFewPointsError(f"{error} Neighbours contradict the firm ground below {left_out}.") from error


def _shorter_than_neighbours(points: Array, cover: Array) -> Flags:
    """Flag the points that cover much less than the places around them. Those whose coverage is NaN take no part."""
    taking_part = np.flatnonzero(~np.isnan(cover))
    shorter = np.zeros(cover.size, bool)
    if taking_part.size < 2 or np.ptp(cover[taking_part]) <= COVERAGE_MARGIN:
        return shorter
    firsts, place = group_coincident(points[taking_part], 0.1)
    best = np.zeros(firsts.size)
    np.maximum.at(best, place, cover[taking_part])
    if firsts.size > 1:
        around = Neighbourhood(points[taking_part][firsts], NEIGHBOURS).around_own(np.arange(firsts.size))[1]
        shorter[taking_part] = cover[taking_part] < np.median(best[around], axis=1)[place] - COVERAGE_MARGIN
    return shorter
