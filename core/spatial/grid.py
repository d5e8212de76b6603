"""Square cells on the plane."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Indices, round_up
from ..errors import LiqScreenError

MAX_CELLS = 25_000_000
USUAL_CELLS = 60_000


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
            raise LiqScreenError("The map's extent has no area; check MASK.")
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
