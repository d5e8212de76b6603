"""Transition zones: where the cone feels two layers at once."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, Flags, runs

MIN_GRADIENT = 1.0
"""Change of Ic a metre."""
MIN_CHANGE = 0.4
MAX_THICKNESS = 0.75


def transition_zones(depth: Array, ic: Array, sand_like: Flags) -> Flags:
    """Flag the readings inside a short, steep, one-way passage of Ic from clay-like to sand-like, or back.

    ``ic`` must be the one on Qt: that on Qtn jumps where its stress exponent steps.
    """
    flags = np.zeros(depth.size, bool)
    gradient = np.diff(ic) / np.diff(depth)
    for sign in (1.0, -1.0):
        first, last = runs(sign * gradient >= MIN_GRADIENT)
        chosen = (sand_like[first] != sand_like[last]) & (np.abs(ic[last] - ic[first]) >= MIN_CHANGE)
        chosen &= depth[last] - depth[first] <= MAX_THICKNESS
        for start, end in zip(first[chosen], last[chosen]):
            flags[start + 1 : end] = True
    return flags
