"""Severity indices: integrals over slices of ground, each given by its top and bottom in m."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from ...arrays import Array

INDEX_DEPTH = 20.0
MIN_DIVISOR = 0.5
MAX_PARTING = 0.1
LPI_CLASSES = ("very low", "low", "high", "very high")
LSN_CLASSES = {
    "little to none": 10,
    "minor": 20,
    "moderate": 30,
    "moderate to severe": 40,
    "major": 50,
    "severe": math.inf,
}
DCY_CLASSES = {"none": 0, "slight": 5, "small": 10, "medium": 20, "large": 40, "very large": math.inf}
"""Each class with its greatest value."""
RANKS = ("A", "B1", "B2", "B3", "C")


def lpi_weight(top: Array, bottom: Array) -> Array:
    """Return the integral of 10 - 0.5 z over each slice."""
    return (bottom - top) * (10.0 - 0.25 * (top + bottom))


def inverse_depth_weight(top: Array, bottom: Array) -> Array:
    """Return the integral of 1/z over each slice, with z at least 0.5 m."""
    shallow = (np.minimum(bottom, MIN_DIVISOR) - np.minimum(top, MIN_DIVISOR)) / MIN_DIVISOR
    return shallow + np.log(np.maximum(bottom, MIN_DIVISOR) / np.maximum(top, MIN_DIVISOR))


def lpi_severity(fos: Array) -> Array:
    """Return 1 - FS where FS is under 1, and else 0."""
    return np.fmax(1.0 - fos, 0.0)


def lpi(fos: Array, top: Array, bottom: Array) -> float:
    """Return the liquefaction potential index. A reading without a factor of safety adds nothing."""
    return float(lpi_severity(fos) @ lpi_weight(top, bottom))


def lpi_class(value: float) -> str:
    """Return ``very low`` for 0, ``low`` to 5, ``high`` to 15 and ``very high`` above."""
    return LPI_CLASSES[int(value > 0) + int(value > 5) + int(value > 15)]


def class_of(value: float, classes: Mapping[str, float]) -> str:
    """Return the first class that reaches up to a value."""
    return next(name for name, greatest in classes.items() if value <= greatest)


def lpi_ish(fos: Array, top: Array, bottom: Array, crust: float) -> float:
    """Return the Ishihara-inspired LPI under a crust of the given thickness."""
    liquefied = fos < 1.0
    deficit = 1.0 - fos[liquefied]
    slope = np.expm1(np.minimum(5.0 / (25.56 * deficit), 50.0))
    weight = inverse_depth_weight(np.maximum(top[liquefied], crust), np.maximum(bottom[liquefied], crust))
    return float((25.56 * deficit * (crust * slope <= 3.0)) @ weight)


def spans_between(top: Array, bottom: Array, start: float, end: float) -> tuple[Array, Array]:
    """Return the tops and bottoms of the ground between two depths that the slices leave out."""
    tops = np.concatenate(([start], bottom))
    bottoms = np.minimum(np.concatenate((top, [end])), end)
    real = bottoms - tops > 1e-9
    return tops[real], bottoms[real]


def first_run(top: Array, bottom: Array, min_thickness: float) -> float:
    """Return the top of the first run of these spans that is thick enough, or 20 m if there is none.

    A parting does not break a run, and does not add to its thickness.
    """
    if not top.size:
        return INDEX_DEPTH
    starts = np.flatnonzero(np.concatenate(([True], top[1:] - bottom[:-1] > MAX_PARTING + 1e-6)))
    thick = starts[np.add.reduceat(bottom - top, starts) >= min_thickness - 1e-9]
    return float(top[thick[0]]) if thick.size else INDEX_DEPTH


def residential_rank(crust: float, pl: float) -> str:
    """Return MLIT's (2013) rank from the crust thickness H1 and PL."""
    if crust > 5.0:
        return "A"
    if crust > 3.0:
        return "B1" if pl < 5.0 else "B2"
    return "B3" if pl < 5.0 else "C"
