"""Strains after liquefaction, in %, from the factor of safety and qc1Ncs (Zhang and others, 2002 and 2004)."""

from __future__ import annotations

import numpy as np

from ...arrays import Array, hold
from ...soil.density import clean_sand_density

NO_STRAIN_FROM = 2.0

# FS; the qc1Ncs up to which the row follows 102 q^-0.82; and its own curve a q^b above that
_FS, _FULL_TO, _A, _B = np.array(
    [
        (0.5, 200, 102, -0.82),
        (0.6, 147, 2411, -1.45),
        (0.7, 110, 1701, -1.42),
        (0.8, 80, 1690, -1.46),
        (0.9, 60, 1430, -1.48),
        (1.0, 0, 64, -0.93),
        (1.1, 0, 11, -0.65),
        (1.2, 0, 9.7, -0.69),
        (1.3, 0, 7.6, -0.71),
        (2.0, 0, 0, 0),
    ]
).T

# Dr; the curve c FS^d; the FS from which it holds; and the strain below that
_DR, _C, _D, _FROM, _CAP = np.array(
    [
        (40, 3.31, -7.97, 1.0, 51.2),
        (50, 4.22, -6.39, 0.72, 34.1),
        (60, 3.58, -4.42, 0.66, 22.7),
        (70, 3.20, -2.89, 0.59, 14.5),
        (80, 3.22, -2.08, 0.56, 10.0),
        (90, 3.26, -1.80, 0.70, 6.2),
    ]
).T


def _bracket(rows: Array, values: Array) -> tuple[Array, Array]:
    """Return the row below each value, and how far the value lies towards the next."""
    values = hold(values, rows[0], rows[-1])
    lower = np.minimum(np.searchsorted(rows, values, "right") - 1, rows.size - 2)
    return lower, (values - rows[lower]) / (rows[lower + 1] - rows[lower])


def volumetric_strain(fos: Array, qc1ncs: Array) -> Array:
    """Return the reconsolidation strain, linear in FS between the published curves."""
    q = hold(qc1ncs, 33.0, 200.0)
    full = 102.0 * q**-0.82

    def curve(row: Array) -> Array:
        return np.where(q <= _FULL_TO[row], full, _A[row] * q ** _B[row])

    lower, part = _bracket(_FS, fos)
    return (1.0 - part) * curve(lower) + part * curve(lower + 1)


def shear_strain(fos: Array, qc1ncs: Array) -> Array:
    """Return the greatest cyclic shear strain, linear in the clean-sand Dr between the published curves."""

    def curve(row: Array) -> Array:
        strain = np.where(fos >= _FROM[row], _C[row] * np.maximum(fos, 0.5) ** _D[row], _CAP[row])
        return np.where((row == 0) & (fos < 1.0) & (fos >= 0.81), 250.0 * (1.0 - fos) + 3.5, strain)

    lower, part = _bracket(_DR, clean_sand_density(qc1ncs))
    return np.where(fos >= NO_STRAIN_FROM, 0.0, (1.0 - part) * curve(lower) + part * curve(lower + 1))


def zhang_strains(fos: Array, qc1ncs: Array) -> tuple[Array, Array]:
    """Return both strains of a CPT's readings."""
    return volumetric_strain(fos, qc1ncs), shear_strain(fos, qc1ncs)
