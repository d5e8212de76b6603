"""A surface sampled on square cells."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Flags, Progress, hold
from ..errors import LiqScreenError
from .estimators import Neighbourhood, usual_spacing
from .grid import Grid
from .masks import Mask
from .shared import SharedSearch
from .surface import Surface, exceedance

BLOCK_CELLS = 50_000
USUAL_NEIGHBOUR = 3
"""Ground is far from the data beyond the usual distance from a place to its third nearest."""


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
    total = grid.rows * grid.columns
    centre, error = np.full((2, total), np.nan, np.float32)
    for start in range(0, total, BLOCK_CELLS):
        progress(start / total)
        cells = np.arange(start, min(start + BLOCK_CELLS, total))

        def report(share: float, start: int = start, size: int = cells.size) -> None:
            progress((start + share * size) / total)

        cells = cells[mask.contains(*grid.centres(cells))]
        targets = np.column_stack(grid.centres(cells))
        present = np.ones(cells.size, bool)
        if absent is not None and absent.size and cells.size:
            present = _distance_to(surface.places.points, targets) <= _distance_to(absent, targets)
        if shared:
            centre[cells[present]] = surface.estimate_alone(targets, shared, report)[present]
        else:
            centre[cells[present]], error[cells[present]] = surface.predict_unbounded(targets[present], report)
    if np.isnan(centre).all():
        raise LiqScreenError("No cell lies inside the mask; check MASK and CELL_SIZE.")
    centre, error = centre.reshape(grid.rows, grid.columns), error.reshape(grid.rows, grid.columns)
    if proven is not None and proven.values.size:
        _honour(proven, centre, grid, surface)
    if surface.variogram is None or shared:
        return GridValues(grid, hold(centre, *surface.bounds), None, None)
    probability = None
    if threshold is not None:
        probability = np.full(centre.shape, np.nan, np.float32)
        for row, inside in enumerate(~np.isnan(centre)):
            probability[row, inside] = exceedance(centre[row, inside], error[row, inside], threshold)
    return GridValues(grid, hold(centre, *surface.bounds), error, probability)


def _distance_to(points: Array, targets: Array) -> Array:
    return Neighbourhood(points, 1).around(targets)[0][:, 0]


def _honour(proven: LowerBounds, centre: Array, grid: Grid, surface: Surface) -> None:
    """Bring the cell of each proven value up to it. The shortfall fades to nothing at the nearest other sounding."""
    sign = surface.options.worse
    cells = grid.cells_of(proven.points)
    values, cells = proven.values[cells >= 0], cells[cells >= 0]
    shortfalls = sign * (values - centre.ravel()[cells])
    lift = np.zeros(centre.shape, np.float32)
    if surface.options.method != "nearest":  # classes have nothing between them
        others = np.column_stack(grid.centres(np.maximum(grid.cells_of(surface.places.points), 0)))
        for cell, shortfall in zip(cells[shortfalls > 0], shortfalls[shortfalls > 0]):
            apart = np.hypot(*(others - np.ravel(grid.centres(cell))).T) / grid.cell
            reach = float(apart[apart > 0.5].min(initial=max(grid.rows, grid.columns)))
            row, column = divmod(int(cell), grid.columns)
            rows = np.arange(max(row - math.ceil(reach), 0), min(row + math.ceil(reach) + 1, grid.rows))[:, None]
            columns = np.arange(max(column - math.ceil(reach), 0), min(column + math.ceil(reach) + 1, grid.columns))
            cone = shortfall * (1.0 - np.hypot(rows - row, columns - column) / reach)
            lift[rows, columns] = np.maximum(lift[rows, columns], cone)
    centre += sign * lift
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


def far_ground(sampled: GridValues, places: Array) -> FarGround:
    """Return the cells that are farther from every place than the places usually are from their neighbours."""
    grid = sampled.grid
    reach = usual_spacing(places, USUAL_NEIGHBOUR)
    mapped = np.flatnonzero(~np.isnan(sampled.estimate))
    far = np.zeros(sampled.estimate.shape, bool)
    for block in np.array_split(mapped, math.ceil(mapped.size / BLOCK_CELLS)):
        far.ravel()[block] = _distance_to(places, np.column_stack(grid.centres(block))) > reach
    count = int(far.sum())
    return FarGround(far, reach, count * grid.cell**2, 100.0 * count / mapped.size)
