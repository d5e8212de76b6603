"""Square cells on the plane."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Indices, Progress, round_down, round_up
from ..errors import LiqScreenError

MAX_CELLS = 25_000_000
USUAL_CELLS = 60_000
BLOCK_CELLS = 50_000
"""So many cells are worked on at a time, so that memory goes to the results alone."""


def usual_cell(bounds: Sequence[float]) -> float:
    """Return a round cell size that gives about 60,000 cells between west, south, east and north."""
    width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
    return round_up(max(math.sqrt(width * height / (2 * USUAL_CELLS)), max(width, height) / 2000))


@dataclass(frozen=True)
class Grid:
    """North-up cells, in metres on the plane."""

    west: float
    north: float
    cell: float
    columns: int
    rows: int

    @classmethod
    def over(
        cls,
        bounds: Sequence[float],
        cell: float | None = None,
        snap: bool = True,
        reach: float = math.inf,
        most: int = MAX_CELLS,
    ) -> Grid:
        """Cover west, south, east and north, with at most so many cells.

        Without a cell size, take a round one that gives about 60,000 cells, and is no larger than half the reach.
        """
        west, south, east, north = bounds
        width, height = east - west, north - south
        if not (width > 0 and height > 0):
            raise LiqScreenError("The map's extent has no area; check MASK.")
        enough = round_up(1.02 * max(math.sqrt(width * height / most), max(width, height) / min(most / 200, 1e5)))
        if cell is None:
            cell = usual_cell(bounds)
            cell = max(cell if cell <= reach / 2 else round_down(reach / 2), enough)
        if not cell > 0:
            raise LiqScreenError(f"CELL_SIZE is {cell:g}; it must be above 0 m, or left empty.")
        cells = (width / cell + 1) * (height / cell + 1)
        if cells > most:
            raise LiqScreenError(
                f"A CELL_SIZE of {cell:g} m gives {cells:.3g} cells; the limit is {most:,}. "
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

    @property
    def size(self) -> int:
        """The number of cells."""
        return self.rows * self.columns

    def blocks(self, progress: Progress = lambda _: None) -> Iterator[Indices]:
        """Yield the numbers of all cells, row by row, a block at a time."""
        for start in range(0, self.size, BLOCK_CELLS):
            progress(start / self.size)
            yield np.arange(start, min(start + BLOCK_CELLS, self.size))

    def filled(self, value_at: Callable[[Array], Array]) -> Array:
        """Return what a function of points gives in every cell, row by row, as float32."""
        return np.concatenate([value_at(self.points(block)).astype(np.float32) for block in self.blocks()])

    def points(self, cells: Indices) -> Array:
        """Return the centres of some cells, n × 2."""
        return np.column_stack(self.centres(cells))

    def cells_of(self, points: Array) -> Indices:
        """Return the number of the cell that holds each point; -1 outside the grid."""
        column, row = (
            np.floor((points[:, 0] - self.west) / self.cell),
            np.floor((self.north - points[:, 1]) / self.cell),
        )
        inside = (column >= 0) & (column < self.columns) & (row >= 0) & (row < self.rows)
        return np.where(inside, row * self.columns + column, -1).astype(int)

    def centres(self, cells: Indices) -> tuple[Array, Array]:
        """Return the x and y of cells numbered row by row."""
        return self.west + (cells % self.columns + 0.5) * self.cell, self.north - (
            cells // self.columns + 0.5
        ) * self.cell
