"""The slope of the ground, as that of a plane fitted over some tens of metres."""

from __future__ import annotations

import math

import numpy as np

from ..arrays import Array
from ..errors import require

WINDOW = 55.0
"""The side of the square that a plane is fitted to, in m."""
SAMPLE = 5.0
"""The spacing of the heights in it, in m."""
LEAST_KNOWN = 0.25
"""The share of the square that must have heights."""
_PURPOSE = "The slope of a DEM"


def reach_in_cells(cell: float) -> int:
    """Return how many cells the square reaches to each side of its middle."""
    return max(1, int(WINDOW / cell) // 2)


def rim_in_cells(dem_cell: float, cell: float) -> int:
    """Return how far from a DEM's edge or holes its resampled heights are flattened: they have no cell beyond them."""
    return math.ceil(0.75 * dem_cell / cell) if dem_cell > cell / 2 else 0


def margin_in_cells(cell: float, rim: int) -> int:
    """Return how many cells to each side of a place its slope may depend on."""
    return reach_in_cells(cell) + 3 * rim


def fitted_slopes(heights: Array, cell: float, rim: int = 0) -> Array:
    """Return the slope in % about each cell of a grid of heights; NaN where too few are known.

    The heights within ``rim`` cells of an unknown one are not used. Where too few are left, the square is widened.
    """
    has_height = np.isfinite(heights)
    sound = require("scipy.ndimage", _PURPOSE).minimum_filter(has_height, 2 * rim + 1, mode="nearest")
    heights, reach = np.where(sound, heights, np.nan), reach_in_cells(cell)
    least = LEAST_KNOWN * (2 * reach + 1) ** 2
    slopes = _of_planes(heights, cell, reach, least)
    if rim and np.isnan(slopes[has_height]).any():
        slopes = np.where(np.isnan(slopes), _of_planes(heights, cell, reach + 2 * rim, least), slopes)
    return np.where(has_height, slopes, np.nan)


def _of_planes(heights: Array, cell: float, reach: int, least: float) -> Array:
    correlate = require("scipy.ndimage", _PURPOSE).correlate1d
    offsets = cell * np.arange(-reach, reach + 1.0)
    known = np.isfinite(heights)
    level = np.where(known, heights - (heights[known].mean() if known.any() else 0.0), 0.0)

    def total(values: Array, east: int, south: int) -> Array:
        across = correlate(values, offsets**east, axis=1, mode="constant")
        return correlate(across, offsets**south, axis=0, mode="constant")

    weights = known.astype(float)
    count = total(weights, 0, 0)
    count[count < least] = np.nan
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
