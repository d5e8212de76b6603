"""Fuzzy soil classification after Zhang & Tumay."""

from __future__ import annotations

import numpy as np

from ..arrays import Array


def fuzzy_index(qt: Array, rf: Array) -> Array:
    """Return the soil classification index U from qt (MPa) and Rf (%)."""
    log_qt = np.log10(qt)
    x = 0.1539 * rf + 0.8870 * log_qt - 3.35
    y = -0.2957 * rf + 0.4617 * log_qt - 0.37
    a = -11.345 * x + 3.795 * y + 15.202
    b = -3.795 * x - 11.345 * y + 5.085
    p = -0.296 * x + 0.759 * y + 2.96
    q = -0.759 * x - 0.296 * y + 2.477
    return (a * p - b * q) / (p**2 + q**2)


def memberships(u: Array) -> tuple[Array, Array, Array]:
    """Return the sand, silt and clay memberships in %, summing to 100. They are not a grading."""
    sand = np.exp(-0.5 * (np.minimum(u - 2.6575, 0.0) / 0.834586) ** 2)
    silt = np.exp(-0.5 * ((u - 1.35) / 0.724307) ** 2)
    clay = np.exp(-0.5 * (np.maximum(u + 0.1775, 0.0) / 0.86332) ** 2)
    scale = 100.0 / (sand + silt + clay)
    return sand * scale, silt * scale, clay * scale
