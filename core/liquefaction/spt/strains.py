"""Strains after liquefaction, from the factor of safety and (N1)60cs (Idriss & Boulanger 2008)."""

from __future__ import annotations

import numpy as np

from ...arrays import Array, hold

LIMITS = "The strains are those of Idriss & Boulanger (2008), and not Zhang's curves, which a CPT takes."


def greatest_shear_strain(fos: Array, x: Array) -> Array:
    """Return γmax as a fraction."""
    limit = hold(1.859 * (1.1 - np.sqrt(x / 46.0)) ** 3, 0.0, 0.5)
    y = np.maximum(x, 7.0)
    f = 0.032 + 0.69 * np.sqrt(y) - 0.13 * y
    strain = 0.035 * (2.0 - fos) * (1.0 - f) / np.maximum(fos - f, 1e-12)
    return np.minimum(np.maximum(strain, 0.0), limit)


def strains(fos: Array, x: Array) -> tuple[Array, Array]:
    """Return the volumetric and the greatest shear strain, in %."""
    shear = greatest_shear_strain(fos, x)
    return 100.0 * 1.5 * np.exp(-0.369 * np.sqrt(x)) * np.minimum(shear, 0.08), 100.0 * shear
