"""A surface sampled on square cells."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Flags, Indices, Progress
from ..errors import LiqScreenError
from .estimators import Neighbourhood
from .grid import BLOCK_CELLS, Grid
from .masks import Mask
from .reach import Reach
from .shared import SharedSearch
from .surface import Surface, exceedance


@dataclass(frozen=True, eq=False)
class GridValues:
    """Rows × columns of float32, NaN outside the mask. Only kriging has an error and a probability."""

    grid: Grid
    estimate: Array
    error: Array | None
    probability: Array | None

    def at(self, points: Array) -> Array:
        """Return the estimate in the cell of each point; NaN where there is none."""
        cells = self.grid.cells_of(points)
        return np.where(cells >= 0, self.estimate.ravel()[cells], np.nan)


@dataclass(frozen=True, eq=False)
class LowerBounds:
    """Values that the ground at some points is known to be at least as bad as."""

    points: Array
    values: Array
    shortfalls: Array
    """By how much each is worse than the surface at its point; 0 if it is not."""


def sample(
    surface: Surface,
    grid: Grid,
    mask: Mask,
    threshold: float | None,
    progress: Progress,
    proven: LowerBounds | None = None,
    absent: Array | None = None,
    shared: SharedSearch | None = None,
) -> GridValues:
    """Evaluate a surface at the centre of each cell inside the mask.

    ``absent`` are points at which the quantity does not exist: the cells nearer to them than to any value stay empty.
    With ``shared``, there is no standard error.
    """
    centre = np.full(grid.size, np.nan, np.float32)
    error = None if shared or surface.variogram is None else np.full(grid.size, np.nan, np.float32)
    for block in grid.blocks(progress):

        def report(share: float, block: Indices = block) -> None:
            progress((block[0] + share * block.size) / grid.size)

        cells = block[mask.contains(*grid.centres(block))]
        targets = grid.points(cells)
        present = np.ones(cells.size, bool)
        if absent is not None and absent.size and cells.size:
            present = _distance_to(surface.places.points, targets) <= _distance_to(absent, targets)
        if shared:
            centre[cells[present]] = surface.estimate_alone(targets, shared, report)[present]
        else:
            centre[cells[present]], spread = surface.predict_unbounded(targets[present], report)
            if error is not None:
                error[cells[present]] = spread
    if np.isnan(centre).all():
        raise LiqScreenError("No cell lies inside the mask; check MASK and CELL_SIZE.")
    centre = centre.reshape(grid.rows, grid.columns)
    if proven is not None and proven.values.size:
        _raise_around(proven, centre, grid, surface)
        _honour(proven, centre, grid, surface.options.worse)
    probability = None
    if error is not None:
        error = error.reshape(centre.shape)
        if threshold is not None:
            probability = np.full(centre.shape, np.nan, np.float32)
            for row, inside in enumerate(~np.isnan(centre)):
                probability[row, inside] = exceedance(centre[row, inside], error[row, inside], threshold)
    return GridValues(grid, np.clip(centre, *surface.bounds, out=centre), error, probability)


def _distance_to(points: Array, targets: Array) -> Array:
    return Neighbourhood(points, 1).around(targets)[0][:, 0]


def _raise_around(proven: LowerBounds, centre: Array, grid: Grid, surface: Surface) -> None:
    """Add each bound's shortfall, fading to nothing at the nearest other place. So a bound never lowers a cell.

    Classes have nothing between them: there the bound's own holds for half the way.
    """
    sign, is_class = surface.options.worse, surface.options.method == "nearest"
    raising = np.flatnonzero(proven.shortfalls > 0)
    if not raising.size:
        return
    apart = Neighbourhood(surface.places.points, 2).around(proven.points[raising])[0]
    radii = np.where(apart[:, 0] > surface.options.merge_distance, apart[:, 0], apart[:, 1])
    east = grid.centres(np.arange(grid.columns))[0]
    north = grid.centres(np.arange(grid.rows) * grid.columns)[1]
    band = max(1, BLOCK_CELLS // grid.columns)
    for top in range(0, grid.rows, band):
        part, rows = centre[top : top + band], north[top : top + band, None]
        lift = np.zeros(part.shape, np.float32)
        y = proven.points[raising, 1]
        reaches_band = (y - radii <= rows[0]) & (y + radii >= rows[-1])
        for bound, radius in zip(raising[reaches_band], radii[reaches_band]):
            columns = slice(*np.searchsorted(east, proven.points[bound, 0] + np.array((-radius, radius))))
            share = 1.0 - np.hypot(east[columns] - proven.points[bound, 0], rows - proven.points[bound, 1]) / radius
            if is_class:
                own = np.where(share > 0.5, sign * (proven.values[bound] - part[:, columns]), 0.0)
            else:
                own = proven.shortfalls[bound] * share
            lift[:, columns] = np.fmax(lift[:, columns], own)
        part += sign * lift


def _honour(proven: LowerBounds, centre: Array, grid: Grid, sign: int) -> None:
    """Bring the cell of each proven value up to it."""
    cells = grid.cells_of(proven.points)
    values, cells = proven.values[cells >= 0], cells[cells >= 0]
    exact = values.astype(np.float32)
    exact = np.where(sign * (values - exact) > 0, np.nextafter(exact, np.float32(sign * np.inf)), exact)
    with np.errstate(invalid="ignore"):  # a cell outside the mask stays NaN
        (np.maximum if sign > 0 else np.minimum).at(centre.ravel(), cells, exact)


@dataclass(frozen=True, eq=False)
class FarGround:
    """The mapped cells that lie far from every place that a surface rests on."""

    cells: Flags
    reach_m: float
    area_m2: float
    share: float
    """Of the mapped area, in %."""


def far_ground(grid: Grid, is_mapped: Flags, reach: Reach, *others: Reach) -> FarGround:
    """Return those of some cells, rows × columns, that are not tested ground by one of some reaches."""
    far = np.zeros(grid.size, bool)
    for block in grid.blocks():
        cells = block[is_mapped.ravel()[block]]
        far[cells] = ~np.all([one.is_tested(grid.points(cells)) for one in (reach, *others)], axis=0)
    count = int(far.sum())
    share = 100.0 * count / max(int(is_mapped.sum()), 1)
    return FarGround(far.reshape(is_mapped.shape), reach.metres, count * grid.cell**2, share)
