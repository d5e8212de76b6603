"""Relative density Dr and the fines-corrected Dr*. Fc, Dr and Dr* in %, D50 in mm."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array, known
from ..samples import Sample

if TYPE_CHECKING:
    from .cone import ConeProfile

D50_RANGE = (0.005, 2.0)


def d50_in_range(d50: float) -> bool:
    """Tell whether equation 3 holds for a grain size."""
    return D50_RANGE[0] <= d50 <= D50_RANGE[1]


def void_range(fines: Array) -> Array:
    """Return emax - emin after Cubrinovski & Ishihara; extrapolated above Fc = 70."""
    return np.where(fines <= 30.0, 0.43 + 0.00867 * fines, 0.57 + 0.004 * fines)


def corrected_void_range(fines: Array, d50: Array | None = None) -> Array:
    """Return emax - emin*: equation 1 of the Dr* paper or, where D50 is known, equation 3."""
    span = 0.430 + 0.00867 * fines
    if d50 is None:
        return span
    return span + np.where(np.isnan(d50), 0.0, 0.20 * np.log10(0.25 / d50))


def normalised_blow_count(n: Array, sigma_eff: Array) -> Array:
    """Return N1 from N and the effective stress (kPa)."""
    return n * np.minimum(np.sqrt(98.0 / sigma_eff), 1.7)


def relative_density(n1: Array, span: Array) -> Array:
    """Return Dr from N1 and the uncorrected void range. It can pass 100."""
    return 100.0 * np.sqrt(n1 * span**1.7 / 9.0)


def corrected_density(dr: Array, span: Array, corrected_span: Array) -> Array:
    """Return Dr* before it is held to 100. From a CPT the correction may only lower Dr."""
    return dr * np.minimum(span / corrected_span, 1.0)


def clean_sand_density(qc1n: Array) -> Array:
    """Return Tatsuoka's Dr for clean sand."""
    return -85.0 + 76.0 * np.log10(qc1n)


def density_bray_olaya(qtn: Array, ic: Array) -> Array:
    """Return Dr of silty sand from Qtn and its Ic."""
    return 100.0 * np.sqrt(np.where(ic < 1.6, qtn / 290.0, qtn * ic**3.5 / 1500.0))


def density_idriss_boulanger(qc1ncs: Array) -> Array:
    """Return the Dr of a clean sand that resists liquefaction as well."""
    return 100.0 * (0.478 * qc1ncs**0.264 - 1.063)


def density_robertson(qtn: Array, ic: Array) -> Array:
    """Return Dr from Qtn and its Ic, with the Kc of 2022."""
    kc = np.where(ic <= 1.7, 1.0, 15.0 - 14.0 / (1.0 + (ic / 2.95) ** 11))
    return 100.0 * np.sqrt(kc * qtn / 350.0)


def density_baldi(qt: Array, sigma_eff: Array) -> Array:
    """Return Dr of clean sand from qt and the effective stress, both in kPa."""
    return 100.0 * np.log(qt / (157.0 * sigma_eff**0.55)) / 2.41


def density_jamiolkowski(qt: Array, sigma_eff: Array) -> Array:
    """Return Dr of clean sand from qt and the effective stress, both in kPa."""
    return 100.0 * np.log(qt / 100.0 / np.sqrt(sigma_eff / 100.0) / 17.68) / 3.10


DR_METHODS: dict[str, Callable[[ConeProfile], Array]] = {
    "cubrinovski": lambda profile: relative_density(profile.n1, profile.void_ranges[0]),
    "bray_olaya": lambda profile: density_bray_olaya(*profile.iterated[:2]),
    "idriss_boulanger": lambda profile: density_idriss_boulanger(profile.qc1ncs),
    "robertson": lambda profile: density_robertson(*profile.iterated[:2]),
    "baldi": lambda profile: density_baldi(profile.q_net + profile.sigma_v, profile.sigma_eff),
    "jamiolkowski": lambda profile: density_jamiolkowski(profile.q_net + profile.sigma_v, profile.sigma_eff),
}


def laboratory_density(sample: Sample) -> tuple[dict[str, float | None], list[str]]:
    """Return the measured and estimated densities of a sample, uncapped, and notes on what is missing."""
    e, emax, emin, fc, d50 = np.array([sample.e, sample.emax, sample.emin, sample.fc, sample.d50], dtype=float)
    notes = []
    if emin >= emax:
        notes.append(f"emin ({emin:g}) is not below emax ({emax:g})")
        emin = emax = np.nan
    if d50 < D50_RANGE[0] or d50 > D50_RANGE[1]:
        notes.append(f"D50 of {d50:g} mm is outside 0.005 to 2 mm, so equation 3 is not used")
        d50 = np.nan
    measured = emax - (np.nan if np.isnan(fc) else 0.6 if fc >= 15.0 else emin)
    if measured <= 0:
        notes.append("emax is not above 0.6, so the measured Dr* is undefined")
        measured = np.nan
    spans = {"eq1": corrected_void_range(fc), "eq3": np.nan if np.isnan(d50) else corrected_void_range(fc, d50)}
    drs = 100.0 * (emax - e) / measured
    values = {"dr": 100.0 * (emax - e) / (emax - emin), "drs": drs, "de_star": measured}
    for name, span in spans.items():
        estimate = 100.0 * (emax - e) / span
        values.update({f"de_{name}": span, f"drs_{name}": estimate})
        values.update({f"rde_{name}": measured - span, f"rdrs_{name}": drs - estimate})
    missing = [name for name in ("e", "emax", "emin", "fc", "d50") if getattr(sample, name) is None]
    if missing:
        notes.append("no " + ", ".join(missing))
    return {name: known(value) for name, value in values.items()}, notes
