"""The slope of the ground, as that of a plane fitted over some tens of metres."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..errors import require

WINDOW = 55.0
"""The side of the square that a plane is fitted to, in m."""
SAMPLE = 5.0
"""The spacing of the heights in it, in m."""
LEAST_KNOWN = 0.25
"""The share of the square that must have heights."""


def reach_in_cells(cell: float) -> int:
    """Return how many cells the square reaches to each side of its middle."""
    return max(1, int(WINDOW / cell) // 2)


def fitted_slopes(heights: Array, cell: float) -> Array:
    """Return the slope in % about each cell of a grid of heights; NaN where too few are known."""
    correlate = require("scipy.ndimage", "The slope of a DEM").correlate1d
    offsets = cell * np.arange(-reach_in_cells(cell), reach_in_cells(cell) + 1.0)
    known = np.isfinite(heights)
    level = np.where(known, heights - (heights[known].mean() if known.any() else 0.0), 0.0)

    def total(values: Array, east: int, south: int) -> Array:
        across = correlate(values, offsets**east, axis=1, mode="constant")
        return correlate(across, offsets**south, axis=0, mode="constant")

    weights = known.astype(float)
    count = total(weights, 0, 0)
    count[~known | (count < LEAST_KNOWN * offsets.size**2)] = np.nan
    x, y, z = total(weights, 1, 0), total(weights, 0, 1), total(level, 0, 0)
    xx, yy, xy = (
        total(weights, 2, 0) - x * x / count,
        total(weights, 0, 2) - y * y / count,
        total(weights, 1, 1) - x * y / count,
    )
    xz, yz = total(level, 1, 0) - x * z / count, total(level, 0, 1) - y * z / count
    determinant = xx * yy - xy * xy
    determinant[~(determinant > 1e-6)] = np.nan
    return 100.0 * np.hypot(xz * yy - yz * xy, yz * xx - xz * xy) / determinant
