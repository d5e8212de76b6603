"""The lateral displacement between the soundings: the index is kriged, and each cell has its own geometry."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Indices, Progress, blank
from ..output.columns import Column
from ..output.maps import CoverageRule, Map, MapData, fit_map
from ..spatial.grid import Grid
from ..spatial.masks import Mask
from ..spatial.places import Spots
from ..spatial.surface import SurfaceOptions
from .soundings import Index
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


def spread_map(
    indices: Sequence[Index],
    spots: Spots,
    faces: Sequence[Face],
    slopes_on: Callable[[Grid], Array],
    cell_size: float | None,
    mask: Mask | None,
    progress: Progress,
) -> SpreadMap:
    """Return the displacement in each cell."""
    cover = np.array([100.0 if (own := one.row.number("lpi_cover")) is None else own for one in indices])
    names = [one.row.text("cpt_id") for one in indices]
    values = np.array([one.ldi for one in indices], dtype=float)
    data = MapData(Column.of("ldi_cm"), spots, names, values, cover=cover)
    fitted = fit_map(data, CoverageRule(), SurfaceOptions(), lambda _: progress(0.0))
    mask = mask or fitted.own_mask()
    grid = Grid.over(mask.bounds, cell_size)
    whole = fitted.sample(grid, mask, None, lambda share: progress(0.5 * share))
    cells = np.flatnonzero(~np.isnan(whole.sampled.estimate))
    ldi = whole.sampled.estimate.ravel()[cells].astype(float)

    heights = sorted({height for one in indices for height in one.within_twice})
    kept = heights[::-1][:: math.ceil(len(heights) / MOST_HEIGHTS) or 1]
    limited = {}
    for height in kept:
        above = replace(data, values=np.array([one.for_height(height) for one in indices], dtype=float))
        found = fit_map(above, CoverageRule(), SurfaceOptions(), lambda _: progress(0.5))
        limited[height] = found.sample(grid, mask, None, lambda _: progress(0.5)).sampled.estimate.ravel()[cells]

    def ldi_for(face: Face) -> Array:
        progress(0.9)
        return limited[min(height for height in kept if height >= face.height)] if kept else ldi

    moved = spread(np.column_stack(grid.centres(cells)), ldi, slopes_on(grid).ravel()[cells], faces, ldi_for)
    cm = blank(grid.rows * grid.columns)
    limits = np.zeros(grid.rows * grid.columns, int)
    cm[cells] = moved.cm
    limits[cells] = np.select((moved.model == NONE, moved.at_least), (1, 2), 0)
    return SpreadMap(grid, cm.reshape(grid.rows, -1), limits.reshape(grid.rows, -1), whole)
