"""From a column of results to a surface: what its values are, and which points may speak for the ground."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Flags, Progress
from ..errors import LiqScreenError, check_range
from ..field import HIGHER
from ..messages import Message, note, warning
from ..spatial.grid import Grid
from ..spatial.masks import Mask
from ..spatial.places import Spots
from ..spatial.sampling import FarGround, GridValues, LowerBounds, far_ground, sample
from ..spatial.shared import SharedSearch
from ..spatial.surface import Surface, SurfaceOptions, TooFewPointsError, fit_surface
from ..text import counted, listed
from .columns import Column
from .palettes import is_lpi
from .zones import LPI_BREAKS


@dataclass(frozen=True)
class CoverageRule:
    """The least coverage, in %, at which a result stands for its ground. Maps, symbols and reports all ask this."""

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


@dataclass(frozen=True, eq=False)
class FittedMap:
    """A surface, and what became of the points that cover too little ground."""

    data: MapData
    rule: CoverageRule
    options: SurfaceOptions
    """As asked for, with the column's own bounds where none was given."""
    surface: Surface
    short: Flags
    """For each spot: it has a value, and too little coverage."""
    joined: Flags
    """Those of the short that the surface rests on."""
    is_bound: bool = False
    """True if the whole surface is only a bound."""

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
        spots = self.data.spots
        chosen = self.short & bool(self.options.worse)
        return LowerBounds(spots.points[chosen], self.data.values[spots.owners][chosen])

    def own_mask(self) -> Mask:
        """Return the hull of the places, widened to take in any proven hazard."""
        places, proven = self.surface.places.points, self.proven
        mask = Mask.around(places)
        outside = ~mask.contains(*proven.points.T) & (proven.values > 0) if proven.values.size else np.zeros(0, bool)
        return Mask.around(np.unique(np.vstack((places, proven.points[outside])), axis=0)) if outside.any() else mask

    def sample(
        self, grid: Grid, mask: Mask, threshold: float | None, progress: Progress, shared: SharedSearch | None = None
    ) -> Map:
        """Evaluate the surface on a grid. With ``shared``, it gets no standard error."""
        spots, not_sand = self.data.spots, self.data.not_sand
        absent = None if not_sand is None else spots.points[not_sand[spots.owners] & ~np.isnan(spots.points[:, 0])]
        return Map(self, sample(self.surface, grid, mask, threshold, progress, self.proven, absent, shared), threshold)


@dataclass(frozen=True, eq=False)
class Map:
    """A fitted surface on its grid."""

    fitted: FittedMap
    sampled: GridValues
    threshold: float | None

    @property
    def column(self) -> Column:
        """What it maps."""
        return self.fitted.data.column

    @property
    def surface(self) -> Surface:
        """What was sampled."""
        return self.fitted.surface

    @cached_property
    def far(self) -> FarGround:
        """The ground that lies far from every sounding."""
        return far_ground(self.sampled, self.surface.places.points)

    @cached_property
    def messages(self) -> tuple[Message, ...]:
        """What went into the map, how well it does, and what it hides."""
        check = self.surface.validation
        checks = (*(warning("poor_map", text) for text in check.warnings()), note("validation", check.describe()))
        return (*_on_coverage(self.fitted), *self._hidden(), *checks, *_on_inputs(self.fitted))

    def on_far_ground(self) -> Iterator[Message]:
        """Say how much of the map is a guess."""
        far = self.far
        if far.share >= 1.0:
            yield note("far_ground", f"{far.share:.0f} % of the map lies over {far.reach_m:.0f} m from every sounding.")

    def _hidden(self) -> Iterator[Message]:
        if is_lpi(self.column):
            data, owners = self.fitted.data, self.fitted.data.spots.owners
            own = data.values[owners]
            mapped = self.sampled.at(data.spots.points)
            above = (np.searchsorted(LPI_BREAKS, own) > np.searchsorted(LPI_BREAKS, mapped)) & ~np.isnan(own)
            named = [
                f"{data.names[owners[i]]} ({own[i]:.1f}, mapped {mapped[i]:.1f})"
                for i in np.flatnonzero(above)[np.argsort(-own[above])]
            ]
            if named:
                yield warning(
                    "smoothed_away", f"The surface is a class too low at {listed(named, 100)}: trust the points there."
                )


def fit_map(data: MapData, rule: CoverageRule, options: SurfaceOptions, progress: Progress) -> FittedMap:
    """Fit a surface. A point that covers too little ground is a bound: it may raise the hazard, but not lower it."""
    if data.spots.obstacle:
        raise LiqScreenError(data.spots.obstacle)
    declared = data.column.field
    low, high = (own if math.isinf(given) else given for given, own in zip(options.bounds, data.column.bounds))
    options = replace(options, bounds=(low, high), worse=declared.worse if declared else 0)
    points, values = data.spots.points, data.values[data.spots.owners]
    known = ~np.isnan(values + points[:, 0])
    short = known & (False if data.cover is None else rule.is_short(data.cover[data.spots.owners]))
    none = np.zeros(short.size, bool)

    def fitted(joined: Flags, is_bound: bool = False) -> FittedMap:
        surface = fit_surface(points, np.where(short & ~joined, np.nan, values), options, data.classes, progress)
        return FittedMap(data, rule, options, surface, short, joined, is_bound)

    if not (options.worse and short.any()):
        return fitted(none)
    if 2 * short.sum() > known.sum():
        return fitted(short, is_bound=True)
    try:
        covered = fitted(none)
    except TooFewPointsError:
        return fitted(short, is_bound=True)
    exceeds = none.copy()
    exceeds[short] = options.worse * (values[short] - covered.surface.predict(points[short])[0]) > 1e-9
    return fitted(exceeds) if exceeds.any() else covered


def _on_coverage(fitted: FittedMap) -> Iterator[Message]:
    short, joined = int(fitted.short.sum()), int(fitted.joined.sum())
    with_little = f"with coverage under {fitted.rule.least:g} %"
    if fitted.is_bound:
        yield warning(
            "all_bounds",
            f"The surface rests on {counted(short, 'sounding')} {with_little}: the true hazard can only be worse.",
        )
    elif joined:
        yield warning(
            "bounds_joined",
            f"Joined: {counted(joined, 'sounding')} {with_little} and a worse result than the ground around.",
        )
    if short > joined:
        yield warning("left_out", f"Left out: {counted(short - joined, 'sounding')} {with_little}.")
    not_sand = 0 if fitted.data.not_sand is None else int(fitted.data.not_sand.sum())
    if not_sand:
        yield note("not_sand", f"Empty around {counted(not_sand, 'sounding')} where the layer is not sand.")


def _on_inputs(fitted: FittedMap) -> Iterator[Message]:
    surface, counts = fitted.surface, fitted.surface.places.counts
    if surface.options.method != fitted.options.method:
        name = fitted.data.column.name
        yield warning("classes", f"'{name}' holds classes, which are never averaged: the nearest point's is used.")
    for bound, used in zip(fitted.options.bounds, surface.bounds):
        if bound != used:
            yield warning("unbounded", f"The points themselves go past {bound:g}, so the map is not held to it.")
    skipped = surface.skipped - int((fitted.short & ~fitted.joined).sum())
    yield note(
        "points_used",
        f"{counted(int(counts.sum()), 'point')} at {counted(counts.size, 'place')} "
        f"({counts.sum() - counts.size} coincident merged); {skipped} skipped as NULL or without a position.",
    )
    if surface.variogram:
        yield note("variogram", f"Variogram: {surface.variogram}.")
    for code, label in surface.classes.items():
        yield note("class", f"Class {code}: {label}")
