"""Transition zones: where the cone feels two layers at once."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, runs

MIN_GRADIENT = 1.0
"""Change of Ic a metre."""
MIN_CHANGE = 0.4
MAX_THICKNESS = 0.75


def transition_zones(depth: Array, ic: Array, ic_limit: float) -> Array:
    """Flag the readings inside a short, steep, one-way passage of Ic through the cut-off."""
    flags = np.zeros(depth.size, bool)
    gradient = np.diff(ic) / np.diff(depth)
    for sign in (1.0, -1.0):
        first, last = runs(sign * gradient >= MIN_GRADIENT)
        low, high = np.minimum(ic[first], ic[last]), np.maximum(ic[first], ic[last])
        chosen = (low <= ic_limit) & (high > ic_limit) & (high - low >= MIN_CHANGE)
        chosen &= depth[last] - depth[first] <= MAX_THICKNESS
        for start, end in zip(first[chosen], last[chosen]):
            flags[start + 1 : end] = True
    return flags
