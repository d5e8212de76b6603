"""The ground model on a grid, a slice at a time."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, Progress, round_down
from ..errors import LiqScreenError
from ..messages import Message
from ..spatial.grid import MAX_CELLS, Grid, usual_cell
from ..spatial.sampling import FarGround, far_ground
from .model import GroundModel

MOST_VOLUME = 200_000_000
"""Cells in all slices together."""


class Volume:
    """The cells of the slices: by default twice as large as a map's, but no larger than half the reach."""

    def __init__(self, model: GroundModel, cell: float | None, progress: Progress) -> None:
        bounds, most = model.area.bounds, min(MAX_CELLS, MOST_VOLUME // model.count)
        if cell is None:
            finest = Grid.over(bounds, reach=model.reach.metres, most=most).cell
            cell = max(finest, min(2.0 * usual_cell(bounds), round_down(model.reach.metres / 2)))
        try:
            self.grid = Grid.over(bounds, cell, most=most)
        except LiqScreenError as error:
            if most == MAX_CELLS:
                raise
            slices = f"{model.count} slices may have {MOST_VOLUME:,} cells in all"
            raise LiqScreenError(f"{slices}. For each: {error} Or raise STEP.") from error
        self._model = model
        self._inside = np.zeros(self.grid.size, bool)
        self._top, self._bottom = np.zeros((2, self.grid.size), np.int16)
        for block in self.grid.blocks(progress):
            cells = block[model.area.contains(*self.grid.centres(block))]
            if cells.size:
                self._inside[cells] = True
                self._top[cells], self._bottom[cells] = model.steps_under(model.columns(self.grid.points(cells)))
        if not self._inside.any():
            raise LiqScreenError("No cell lies inside the mask; check MASK and CELL_SIZE.")
        cells = self.grid.cells_of(model.points)
        self._soundings = np.flatnonzero((cells >= 0) & self._inside[cells])
        self._cells = cells[self._soundings]
        self._at_soundings = np.full((self._cells.size, model.count), np.nan)

    def far(self) -> FarGround:
        """Return the cells that lie far from every sounding."""
        return far_ground(self.grid, self._inside.reshape(self.grid.rows, -1), self._model.reach)

    def slices(self, progress: Progress) -> Iterator[tuple[Array, Array]]:
        """Yield the estimate and its error, rows × columns, a step at a time from the top."""
        model, grid = self._model, self.grid
        measured = model.measured()[self._soundings]
        for step in range(model.count):

            def report(share: float, step: int = step) -> None:
                progress((step + share) / model.count)

            estimate, error = np.full((2, grid.size), np.nan, np.float32)
            for block in grid.blocks(report):
                cells = block[(self._top[block] <= step) & (step < self._bottom[block])]
                if cells.size:
                    estimate[cells], error[cells] = model.estimate(step, grid.points(cells), lambda _: None)
            if model.stepping.quantity == "liquefied":  # a measurement is never smoothed away
                own = np.nextafter(measured[:, step].astype(np.float32), np.float32(1))
                np.fmax.at(estimate, self._cells, np.where(measured[:, step] > 0, own, np.nan))
            self._at_soundings[:, step] = estimate[self._cells]
            yield estimate.reshape(grid.rows, -1), error.reshape(grid.rows, -1)

    def on_smoothing(self) -> Iterator[Message]:
        """Once the slices are made, name the soundings that they show too safe."""
        return self._model.on_smoothing(self._soundings, self._at_soundings)
