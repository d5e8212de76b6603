"""Bring columns to m, MPa and kPa. Unstated units are inferred, and impossible ones refused."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...arrays import Array
from ...errors import ReadError
from .. import limits
from ..raw import RawSounding, written_upwards
from ..units import HEADS, LENGTHS, PARAMETERS, PRESSURES, Units
from .deriving import friction_from_ratio

MOST_FRICTION = 20.0
"""In %: no soil has a median friction ratio above this."""
LABELS = {"depth": "depth", "qc": "tip resistance", "qt": "qt", "fs": "sleeve friction", "u2": "pore pressure"}

Test = Callable[[Array, bool], bool]
"""Tells whether values in kPa are plausible; the flag asks for the stricter bounds of an inference."""


def _rank(values: Array, share: float) -> float:
    """Return the value that a share of the known values stay under; NaN if none is known."""
    values = values[values == values]
    if not values.size:
        return np.nan
    index = int(share * (values.size - 1) + 0.5)
    values.partition(index)
    return float(values[index])


def depth_in_metres(raw: RawSounding, units: Units) -> Array:
    """Return the depths in m, positive downwards."""
    depth = raw.columns["depth"]
    unit = units.chosen("depth") or raw.units.get("depth") or raw.usual_units.get("depth")
    if unit is None:
        raw.note("unit_assumed", "depth assumed to be in m")
    elif unit not in LENGTHS:
        raise ReadError(f"the depth is in {unit}, which is no length; set DEPTH_UNIT")
    if written_upwards(depth):
        depth = 0.0 - depth
        raw.note("negative_depths", "depths written negative")
    depth = depth * LENGTHS[unit or "m"]
    if np.count_nonzero(depth < -0.3) > max(2, 0.02 * depth.size):
        raise ReadError("the depths change sign, so they look like levels; give depths below the ground")
    if depth.size > 2 and depth[1] < depth[0] and (np.diff(depth) < 0).all():
        raw.warn("falling_depths", "the depths fall from row to row: check that they are not levels")
    deep = _rank(depth, 0.9)
    if deep > limits.DEPTH:
        likely = "cm" if deep < 50 * limits.DEPTH else "mm"
        raise ReadError(
            f"the depths reach {np.nanmax(depth):g} m, which is impossible; likely {likely}: set DEPTH_UNIT"
        )
    return depth


def pressures_in_kpa(raw: RawSounding, depth: Array, units: Units) -> dict[str, Array]:
    """Return those of ``qc``, ``qt``, ``fs`` and ``u2`` that the file has, in kPa."""

    def tip_test(q: Array, strict: bool) -> bool:
        high = _rank(q, 0.9)
        if high < 100.0:  # softer than any ground, except in the first decimetres
            return not strict and np.count_nonzero(q > 14.0 * depth) >= np.count_nonzero(q <= 14.0 * depth)
        return high <= 150_000.0

    first = "qc" if "qc" in raw.columns else "qt"
    tip = _scale(raw, first, units, tip_test)
    found = {first: tip}
    bearing = np.where(tip > 0, tip, np.nan)

    def qt_test(qt: Array, strict: bool) -> bool:
        ratio = _rank(qt / bearing, 0.5)
        return not (ratio < 0.7 or ratio > 4.0)

    def sleeve_test(fs: Array, strict: bool) -> bool:
        ratio = 100.0 * _rank(np.where(fs > 0, fs, np.nan) / bearing, 0.5)
        return not (ratio < (0.03 if strict else 0.015) or ratio > MOST_FRICTION)

    def pore_test(u2: Array, strict: bool) -> bool:
        high = _rank(np.abs(u2), 0.95)
        if not strict:
            return high <= 30_000.0 and not (high > 2000.0 and _rank(np.abs(u2) / bearing, 0.5) > 3.0)
        return 1.0 <= high <= 8000.0 and _rank(u2, 0.05) > -500.0 and not _rank(u2 / bearing, 0.8) > 1.5

    found["fs"] = _scale(raw, "fs", units, sleeve_test) if "fs" in raw.columns else friction_from_ratio(raw, tip)
    for quantity, test in (("qt", qt_test), ("u2", pore_test)):
        if quantity in raw.columns and quantity != first:
            try:
                found[quantity] = _scale(raw, quantity, units, test)
            except _UnclearError as unclear:
                raw.warn("column_left_out", f"{LABELS[quantity]} left out: {unclear}")
    if first == "qc" and "qt" in found and not (raw.units.get("qt") or raw.usual_units) and not _is_corrected(found):
        del found["qt"]
        raw.warn("column_left_out", "qt left out: it has no unit and does not follow qc, so it may be the force Qt")
    bare = [
        PARAMETERS[name] for name in found if name in raw.columns and not (units.chosen(name) or raw.units.get(name))
    ]
    if bare and (units.chosen("depth") or raw.units.get("depth")) in ("ft", "in"):
        raw.warn(
            "feet_and_bare_pressures",
            "the depth is not metric and the pressures have no unit, so they may be in tsf or psi: set "
            f"{', '.join(dict.fromkeys(bare))}",
        )
    if "u2" in found and _rank(depth, 0.95) > 5.0 and _rank(np.abs(found["u2"]), 1.0) < 1.0:
        raw.warn("u2_unit", "u2 never reaches 1 kPa: if it is in MPa, set U_UNIT")
    return found


def _is_corrected(found: dict[str, Array]) -> bool:
    """In the stiffest ground, qt differs from qc by little more than a share of the pore pressure."""
    qc = found["qc"]
    allowed = 0.1 * qc + (0.7 * np.abs(np.nan_to_num(found["u2"])) + 20.0 if "u2" in found else 150.0)
    return not _rank((np.abs(found["qt"] - qc) - allowed)[qc >= _rank(qc, 0.75)], 0.5) > 0


def _is_pore_pressure_in_mpa(raw: RawSounding) -> bool:
    """A few units are either MPa in deep clay, or kPa of noise in dry ground. Noise does not grow with depth."""
    pore, depth = raw.columns["u2"], np.abs(raw.columns["depth"]) * LENGTHS.get(raw.units.get("depth") or "m", 1.0)
    is_possible = _rank(1000.0 * np.abs(pore) / (300.0 + 150.0 * depth), 0.95) <= 1.0
    is_fine = _rank(np.abs(100.0 * pore - np.round(100.0 * pore)), 0.75) > 1e-6
    middle = _rank(depth, 0.5)
    grows = _rank(pore[depth > middle], 0.75) > 1.3 * max(_rank(pore[depth <= middle], 0.5), 0.0)
    return is_possible and (is_fine or grows)


class _UnclearError(ReadError):
    """No unit is stated, and the values do not settle it."""


def _scale(raw: RawSounding, quantity: str, units: Units, plausible: Test) -> Array:
    values, label, parameter = raw.columns[quantity], LABELS[quantity], PARAMETERS[quantity]
    factors = {**PRESSURES, **HEADS} if quantity == "u2" else PRESSURES
    unit = units.chosen(quantity) or raw.units.get(quantity)
    if unit is not None and unit not in factors:
        raise ReadError(f"the {label} is in {unit}, which is no pressure that is known; set {parameter}")
    first_choice = unit or raw.usual_units.get(quantity)
    if first_choice and plausible(values * factors[first_choice], False):
        return values * factors[first_choice]
    likely = [name for name in ("kPa", "MPa") if plausible(values * factors[name], True)]
    typical = f"{_rank(values, 0.5):g}"
    if unit is not None:
        guess = f"the unit is likely {likely[0]}" if likely else "check the column and its unit"
        raise ReadError(f"a {label} of about {typical} {unit} is impossible here; {guess}: set {parameter}")
    if quantity == "u2" and len(likely) == 2 and _is_pore_pressure_in_mpa(raw):
        likely = ["MPa"]
    if len(likely) != 1:
        raise _UnclearError(f"the unit of the {label} (about {typical}) is not stated and is unclear; set {parameter}")
    raw.note("unit_assumed", f"{quantity} assumed to be in {likely[0]}")
    return values * factors[likely[0]]
