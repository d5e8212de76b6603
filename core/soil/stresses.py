"""Unit weight and vertical stresses. Depth in m, stresses in kPa."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, hold

WATER = 9.81
UNMEASURED_WEIGHT = 17.0
FRICTION_FLOOR = 0.1


def friction_ratio(fs: Array, resistance: Array) -> Array:
    """Return 100 fs / resistance in %, at least 0.1; unknown where the resistance is not positive."""
    return np.maximum(100.0 * fs / np.where(resistance > 0, resistance, np.nan), FRICTION_FLOOR)


def unit_weight_robertson(depth: Array, qt: Array, rf: Array) -> Array:
    """Return the unit weight in kN/m³ from qt (kPa) and Rf (%), after Robertson & Cabal.

    It is 17 above the first usable reading and interpolated across voids.
    """
    good = ~np.isnan(rf)
    if not good.any():
        return np.full(depth.size, UNMEASURED_WEIGHT)
    weight = hold(WATER * (0.27 * np.log10(rf[good]) + 0.36 * np.log10(qt[good] / 100.0) + 1.236), 14.0, 22.0)
    return weight if weight.size == depth.size else np.interp(depth, depth[good], weight, left=UNMEASURED_WEIGHT)


def total_stress(depth: Array, weight: Array, weight_above: float) -> Array:
    """Return the weight of the soil above each reading, by the trapezoidal rule."""
    steps = np.empty(depth.size)
    steps[0] = weight_above * depth[0]
    steps[1:] = 0.5 * (weight[1:] + weight[:-1]) * (depth[1:] - depth[:-1])
    return np.cumsum(steps)


def hydrostatic_pressure(depth: Array, gwt: float) -> Array:
    """Return u0 under a water table at depth ``gwt``."""
    return WATER * np.maximum(depth - gwt, 0.0)
