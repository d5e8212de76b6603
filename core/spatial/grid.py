"""A surface sampled on square cells."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Indices, Progress, hold, round_up
from ..errors import LiqScreenError
from .masks import Mask
from .surface import Surface, exceedance

MAX_CELLS = 25_000_000
USUAL_CELLS = 60_000
BLOCK_CELLS = 50_000


@dataclass(frozen=True)
class Grid:
    """North-up cells, in metres on the plane."""

    west: float
    north: float
    cell: float
    columns: int
    rows: int

    @classmethod
    def over(cls, bounds: Sequence[float], cell: float | None = None, snap: bool = True) -> Grid:
        """Cover west, south, east and north. Without a cell size, take a round one that gives about 60,000 cells."""
        west, south, east, north = bounds
        width, height = east - west, north - south
        if not (width > 0 and height > 0):
            raise LiqScreenError("The map's extent has no area; check EXTENT and MASK.")
        if cell is None:
            cell = round_up(max(math.sqrt(width * height / (2 * USUAL_CELLS)), max(width, height) / 2000))
        if not cell > 0:
            raise LiqScreenError(f"CELL_SIZE is {cell:g}; it must be above 0 m, or left empty.")
        cells = (width / cell + 1) * (height / cell + 1)
        if cells > MAX_CELLS:
            enough = round_up(1.01 * max(math.sqrt(width * height / MAX_CELLS), max(width, height) / 1e5))
            raise LiqScreenError(
                f"A CELL_SIZE of {cell:g} m gives {cells:.3g} cells; the limit is {MAX_CELLS:,}. "
                f"A cell size of {enough:g} m would do."
            )
        if snap:
            west, north = math.floor(west / cell) * cell, math.ceil(north / cell) * cell
        counts = (max(1, math.ceil(length / cell - 1e-6)) for length in (east - west, north - south))
        return cls(west, north, cell, *counts)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        return self.west, self.north - self.rows * self.cell, self.west + self.columns * self.cell, self.north

    def centres(self, cells: Indices) -> tuple[Array, Array]:
        """Return the x and y of cells numbered row by row."""
        return self.west + (cells % self.columns + 0.5) * self.cell, self.north - (
            cells // self.columns + 0.5
        ) * self.cell


@dataclass(frozen=True, eq=False)
class Sampled:
    """Rows × columns of float32, NaN outside the mask. Only kriging has an error and a probability."""

    grid: Grid
    estimate: Array
    error: Array | None
    probability: Array | None


def sample(surface: Surface, grid: Grid, mask: Mask, threshold: float | None, progress: Progress) -> Sampled:
    """Evaluate a surface at the centre of each cell inside the mask."""
    total = grid.rows * grid.columns
    kriged = surface.variogram is not None
    bands = np.full((1 + kriged + (kriged and threshold is not None), total), np.nan, np.float32)
    for start in range(0, total, BLOCK_CELLS):
        progress(start / total)
        cells = np.arange(start, min(start + BLOCK_CELLS, total))

        def report(share: float, start: int = start, size: int = cells.size) -> None:
            progress((start + share * size) / total)

        cells = cells[mask.contains(*grid.centres(cells))]
        estimate, error = surface.predict_unbounded(np.column_stack(grid.centres(cells)), report)
        bands[0, cells] = hold(estimate, *surface.bounds)
        if kriged:
            bands[1, cells] = error
            if threshold is not None:
                bands[2, cells] = exceedance(estimate, error, threshold)
    if np.isnan(bands[0]).all():
        raise LiqScreenError("No cell lies inside the mask; check MASK, EXTENT and CELL_SIZE.")
    shaped = bands.reshape(-1, grid.rows, grid.columns)
    return Sampled(grid, shaped[0], shaped[1] if kriged else None, shaped[2] if len(shaped) > 2 else None)
