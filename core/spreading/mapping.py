"""The lateral displacement between the soundings: the index is kriged, and each cell has its own geometry."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ..arrays import Array, Indices, Progress
from ..messages import Message, warning
from ..output.columns import Column
from ..output.map_remarks import on_far_ground
from ..output.maps import CoverageRule, FittedMap, Map, MapData, fit_map
from ..spatial.estimators import Neighbourhood
from ..spatial.grid import Grid
from ..spatial.masks import Mask
from ..spatial.places import Spots
from ..spatial.sampling import FarGround, far_ground
from ..spatial.sites import on_other_sites, one_site
from ..spatial.surface import SurfaceOptions
from .soundings import SoundingLdi, labels_of
from .zhang2004 import NONE, Face, is_too_steep, spread

MOST_HEIGHTS = 8
"""Under ``LIMIT_2H`` each height needs a surface of its own. More are rounded up to so many."""
UNKNOWN, AT_LEAST, TOO_STEEP = 1, 2, 3
LIMITS = {
    UNKNOWN: "outside the model's range: unknown",
    AT_LEAST: "at least: too near a face, or the slope is unknown",
    TOO_STEEP: "steeper than the model's range",
}
SlopesOn = Callable[[Grid], Array]
"""Gives the slope of each cell, row by row; NaN where it is unknown."""


@dataclass(frozen=True, eq=False)
class SpreadMap:
    """Rows × columns."""

    grid: Grid
    cm: Array
    limits: Indices
    """A key of ``LIMITS``, or 0."""
    ldi: Map
    """The kriged index, in the scenario in which it is greatest on the whole."""
    far: FarGround
    """The ground that lies far from every sounding that has an index, in any of the scenarios."""
    is_bound: bool
    """True if the whole map is only a lower bound."""
    without_slope: float
    """The share of the map, in %, where slopes were given and do not reach."""

    @property
    def qualifier(self) -> str:
        """What ends its title."""
        if self.is_bound:
            return ", at least"
        return ", at least where the slope is unknown" if self.without_slope else ""

    def messages(self) -> Iterator[Message]:
        """Say where the map is no estimate."""
        yield from on_other_sites(self.ldi.fitted.data.spots.elsewhere, self.ldi.fitted.data.names)
        yield from on_far_ground(self.far)
        mapped = max(1, np.count_nonzero((self.limits > 0) | ~np.isnan(self.cm)))
        shares = {label: 100.0 * np.count_nonzero(self.limits == code) / mapped for code, label in LIMITS.items()}
        if parts := [f"{_percent(share)} is '{label}'" for label, share in shares.items() if share]:
            yield warning("limits", f"Of the map, {'; '.join(parts)}. LIMITS outlines that ground.")
        if self.without_slope:
            yield warning("slope_unknown", f"The slope is unknown on {_percent(self.without_slope)} of the map.")


def _percent(share: float) -> str:
    return f"{share:.0f} %" if share >= 1 else "under 1 %"


def nearest_slopes(points: Array, slope: Array, grid: Grid) -> Array:
    """Return for each cell the slope of the nearest point. Where that has none, it is unknown."""
    placed = ~np.isnan(points[:, 0])
    nearest, own = Neighbourhood(points[placed], 1), slope[placed]
    return grid.filled(lambda centres: own[nearest.around(centres)[1][:, 0]])


def spread_map(
    soundings: Sequence[SoundingLdi],
    spots: Spots,
    faces: Sequence[Face],
    slopes_on: SlopesOn | None,
    cell_size: float | None,
    mask: Mask | None,
    progress: Progress,
) -> SpreadMap:
    """Return the displacement in each cell: the greatest of any scenario."""
    labels = sorted(labels_of(soundings))
    names = [one.name for one in soundings]
    spots = one_site(spots, np.array([bool(labels_of([one])) for one in soundings]), mask)

    def fitted(label: str, height: float = math.nan) -> FittedMap:
        cases = [one.case(label) for one in soundings]
        values = np.array([ldi.for_height(height) for ldi in cases], dtype=float)
        cover = np.array([100.0 if ldi.cover is None else ldi.cover for ldi in cases])
        cover[[ldi.hangs_on_doubt for ldi in cases]] = 0.0
        contradicted = np.array([ldi.is_contradicted for ldi in cases])
        data = MapData(Column.of("ldi_cm"), spots, names, values, cover=cover, contradicted=contradicted)
        return fit_map(data, CoverageRule(), SurfaceOptions(), lambda _: progress(0.0))

    whole = [fitted(label) for label in labels]
    leading = max(whole, key=lambda one: np.nanmean(one.data.values))
    area = mask or leading.own_mask()
    grid = Grid.over(area.bounds, cell_size, reach=leading.reach_m)
    shown = leading.sample(grid, area, None, lambda share: progress(0.5 * share))
    is_mapped = ~np.isnan(shown.sampled.estimate)
    heights = sorted({height for one in soundings for ldi in one.cases.values() for height in ldi.within_twice})
    kept = heights[::-1][:: math.ceil(len(heights) / MOST_HEIGHTS) or 1]

    def greatest(height: float = math.nan) -> Array:
        """Return the greatest index of any scenario in each cell: the displacement grows with it."""
        fits = whole if math.isnan(height) else (fitted(label, height) for label in labels)
        maps = (shown if one is leading else one.sample(grid, area, None, lambda _: progress(0.5)) for one in fits)
        return reduce(np.fmax, (one.sampled.estimate.ravel() for one in maps))

    ldi = greatest()
    limited = {height: greatest(height) for height in kept}
    slope = slopes_on(grid) if slopes_on else np.full(grid.size, np.nan, np.float32)
    lacks_slope = is_mapped.ravel() & np.isnan(slope) & bool(slopes_on)
    cm, limits = np.full(grid.size, np.nan, np.float32), np.zeros(grid.size, np.int8)
    for block in grid.blocks(lambda share: progress(0.6 + 0.4 * share)):
        cells = block[is_mapped.ravel()[block]]

        def ldi_for(face: Face, cells: Indices = cells) -> Array:
            return (limited[min(height for height in kept if height >= face.height)] if kept else ldi)[cells]

        own_slope = slope[cells].astype(float).round(6)
        moved = spread(grid.points(cells), ldi[cells], own_slope, faces, ldi_for)
        cm[cells] = moved.cm
        flags = (moved.model == NONE, moved.too_near | lacks_slope[cells], is_too_steep(own_slope))
        limits[cells] = np.select(flags, list(LIMITS), 0)
    return SpreadMap(
        grid,
        cm.reshape(grid.rows, -1),
        limits.reshape(grid.rows, -1),
        shown,
        far_ground(grid, is_mapped, leading.reach, *(one.reach for one in whole if one is not leading)),
        is_bound=any(one.unknown_cases for one in soundings) or any(one.is_bound for one in whole),
        without_slope=100.0 * np.count_nonzero(lacks_slope) / np.count_nonzero(is_mapped),
    )
