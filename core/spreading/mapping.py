"""The lateral displacement between the soundings: the index is kriged, and each cell has its own geometry."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ..arrays import Array, Indices, Progress, blank
from ..output.columns import Column
from ..output.maps import CoverageRule, FittedMap, Map, MapData, fit_map
from ..spatial.estimators import Neighbourhood
from ..spatial.grid import Grid
from ..spatial.masks import Mask
from ..spatial.places import Spots
from ..spatial.surface import SurfaceOptions
from .soundings import SoundingLdi, labels_of
from .zhang2004 import NONE, Face, spread

MOST_HEIGHTS = 8
"""Under ``LIMIT_2H`` each height needs a surface of its own. More are rounded up to so many."""
LIMITS = {1: "outside the model's range: unknown", 2: "at least: too near a face, or too steep"}


@dataclass(frozen=True, eq=False)
class SpreadMap:
    """Rows × columns."""

    grid: Grid
    cm: Array
    limits: Indices
    """A key of ``LIMITS``, or 0."""
    ldi: Map
    """The kriged index, in the scenario in which it is greatest on the whole."""
    is_bound: bool
    """True if the whole map is only a lower bound."""

    def shares(self) -> list[float]:
        """Return the share of the map, in %, that has each of the ``LIMITS``."""
        mapped = self.limits[~np.isnan(self.ldi.sampled.estimate)]
        return [100.0 * float(np.mean(mapped == code)) for code in LIMITS]


def nearest_slopes(points: Array, slope: Array, grid: Grid) -> Array:
    """Return for each cell the slope of the nearest point that has one."""
    given = ~np.isnan(slope + points[:, 0])
    centres = np.column_stack(grid.centres(np.arange(grid.rows * grid.columns)))
    if not given.any():
        return blank(len(centres))
    return slope[given][Neighbourhood(points[given], 1).around(centres)[1][:, 0]]


def spread_map(
    soundings: Sequence[SoundingLdi],
    spots: Spots,
    faces: Sequence[Face],
    slopes_on: Callable[[Grid], Array],
    cell_size: float | None,
    mask: Mask | None,
    progress: Progress,
) -> SpreadMap:
    """Return the displacement in each cell: the greatest of any scenario."""
    labels = labels_of(soundings)
    names = [one.name for one in soundings]

    def fitted(label: str, height: float = math.nan) -> FittedMap:
        cases = [one.case(label) for one in soundings]
        values = np.array([ldi.for_height(height) for ldi in cases], dtype=float)
        cover = np.array([100.0 if ldi.cover is None else ldi.cover for ldi in cases])
        data = MapData(Column.of("ldi_cm"), spots, names, values, cover=cover)
        return fit_map(data, CoverageRule(), SurfaceOptions(), lambda _: progress(0.0))

    whole = {label: fitted(label) for label in sorted(labels)}
    leading = max(whole.values(), key=lambda one: np.nanmean(one.data.values))
    area = mask or leading.own_mask()
    grid = Grid.over(area.bounds, cell_size)
    shown = leading.sample(grid, area, None, lambda share: progress(0.5 * share))
    cells = np.flatnonzero(~np.isnan(shown.sampled.estimate))
    heights = sorted({height for one in soundings for ldi in one.cases.values() for height in ldi.within_twice})
    kept = heights[::-1][:: math.ceil(len(heights) / MOST_HEIGHTS) or 1]

    def greatest(height: float = math.nan) -> Array:
        """Return the greatest index of any scenario in each cell: the displacement grows with it."""
        fits = whole.values() if math.isnan(height) else (fitted(label, height) for label in labels)
        maps = (shown if one is leading else one.sample(grid, area, None, lambda _: progress(0.5)) for one in fits)
        return reduce(np.fmax, (one.sampled.estimate.ravel()[cells].astype(float) for one in maps))

    ldi = greatest()
    limited = {height: greatest(height) for height in kept}

    def ldi_for(face: Face) -> Array:
        progress(0.9)
        return limited[min(height for height in kept if height >= face.height)] if kept else ldi

    moved = spread(np.column_stack(grid.centres(cells)), ldi, slopes_on(grid).ravel()[cells], faces, ldi_for)
    cm = blank(grid.rows * grid.columns)
    limits = np.zeros(grid.rows * grid.columns, int)
    cm[cells] = moved.cm
    limits[cells] = np.select((moved.model == NONE, moved.at_least), (1, 2), 0)
    lacks_a_scenario = any(label not in labels for one in soundings if labels_of([one]) for label in one.cases)
    is_bound = lacks_a_scenario or any(one.is_bound for one in whole.values())
    return SpreadMap(grid, cm.reshape(grid.rows, -1), limits.reshape(grid.rows, -1), shown, is_bound)
