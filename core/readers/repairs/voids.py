"""Values that stand for "not measured". They are found before units are judged, which they would mislead."""

from __future__ import annotations

import re

import numpy as np

from ...arrays import Array
from .. import limits
from ..raw import RawSounding

MARKERS = (9999.0, 99999.0, 999999.0, 9999.9, 9999.99, 9999.999, 32767.0)
NEGATIVE_MARKER = -999.0
NINES = (99.999, 999.99, 999.999)
"""Void wherever they are repeated, even among larger values."""
_ONE_DIGIT = re.compile(r"-?(\d)\1{2,}|-99")


def drop_markers(raw: RawSounding) -> None:
    """Void the markers in every column."""
    for quantity, values in raw.columns.items():
        limits.check_readings(values.size)
        low, high = _span(values)
        if max(-low, high) >= -NEGATIVE_MARKER:
            values = _without_usual(values, quantity, raw.units.get(quantity))
            low, high = _span(values)
        if quantity not in ("depth", "length", "area_ratio"):
            suspects = [value for value in NINES if value <= high]
            suspects += [value for value in (low, high) if _looks_typed(value) and _stands_apart(values, value)]
            for value in dict.fromkeys(suspects):
                marked = values == value
                if np.count_nonzero(marked) > 1:
                    values = np.where(marked, np.nan, values)
                    raw.note("repeated_void", f"the repeated {value:g} in {quantity} is taken as void")
        raw.columns[quantity] = values


def _span(values: Array) -> tuple[float, float]:
    return (float(np.fmin.reduce(values)), float(np.fmax.reduce(values))) if values.size else (0.0, 0.0)


def _without_usual(values: Array, quantity: str, unit: str | None) -> Array:
    """A tip in kPa can really be 9999, so once is let pass."""
    marked = np.isin(np.abs(values), MARKERS)
    if quantity in ("qc", "qt") and np.count_nonzero(marked) == 1 and np.count_nonzero(values > 1000) > 1:
        marked &= values < 0
    if quantity in ("depth", "length"):
        marked |= np.isin(values, (-999.0, -32768.0)) & (np.count_nonzero(values < 0) < 0.5 * values.size)
    elif unit != "Pa":
        marked |= values <= NEGATIVE_MARKER
    return np.where(marked, np.nan, values)


def _looks_typed(value: float) -> bool:
    return value <= -101.0 or (abs(value) > 5.0 and bool(_ONE_DIGIT.fullmatch(f"{value:.10g}".replace(".", ""))))


def _stands_apart(values: Array, extreme: float) -> bool:
    """Real readings come near to their extremes. A whole column of one value is a marker only if it is no reading."""
    others = values[(values != extreme) & (values == values)]
    if not others.size:
        return extreme < 0 or extreme in (9.999, 99.99, 999.9, 999.0)
    return bool(others.min() > extreme / 2 if extreme < 0 else 0 < others.max() < extreme / 1.5)
