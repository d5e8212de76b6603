"""The corrections of a measured blow count. Stresses in kPa; ``x`` is (N1)60cs."""

from __future__ import annotations

import numpy as np

from ...arrays import Array, hold
from ..behaviour import PA

JAPANESE_ENERGY, USUAL_ENERGY = 78.0, 60.0
"""In %."""
ROD_ABOVE_GROUND = 1.5


def rod_factor(depth: Array) -> Array:
    """Return CR from the depth of the test, in m."""
    return np.array((0.75, 0.80, 0.85, 0.95, 1.0))[np.searchsorted((3, 4, 6, 10), depth + ROD_ABOVE_GROUND, "right")]


def diameter_factor(diameter: Array) -> Array:
    """Return CB from the hole's diameter in mm; 1 where that is unknown."""
    return np.interp(np.nan_to_num(diameter), (115.0, 150.0, 200.0), (1.0, 1.05, 1.15))


def n_at_60(n: Array, energy: Array, depth: Array, diameter: Array) -> Array:
    """Return N60 from N, the energy ratio (%), the depth (m) and the diameter (mm)."""
    return n * energy / 60.0 * diameter_factor(diameter) * rod_factor(depth)


def fines_increment(fines: Array) -> Array:
    """Return Boulanger & Idriss's Δ(N1)60 from Fc (%)."""
    return np.exp(1.63 + 9.7 / (fines + 0.01) - (15.7 / (fines + 0.01)) ** 2)


def clean_sand_blows(n60: Array, sigma_eff: Array, fines: Array) -> tuple[Array, Array]:
    """Return Boulanger & Idriss's (N1)60cs and CN, iterated until they settle."""
    increment = fines_increment(fines)
    x = n60 + increment
    for _ in range(100):
        m = 0.784 - 0.0768 * np.sqrt(hold(x, 1.0, 46.0))
        cn = np.minimum((PA / sigma_eff) ** m, 1.7)
        x, before = cn * n60 + increment, x
        if not (np.abs(x - before) > 1e-4).any():
            break
    return x, cn


def clean_sand_density(x: Array) -> Array:
    """Return Dr in %. It can pass 100."""
    return 100.0 * np.sqrt(x / 46.0)
