"""The array types, and the few helpers that every part of the core uses. NaN means unknown."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[np.floating[Any]]
    Flags = NDArray[np.bool_]
    Indices = NDArray[np.integer[Any]]
else:  # numpy 1.20 has no NDArray
    Array = Flags = Indices = np.ndarray

Progress = Callable[[float], None]
"""Takes the share done, 0 to 1. It may raise to stop the work."""


def blank(count: int) -> Array:
    """Return ``count`` unknown values."""
    return np.full(count, np.nan)


def hold(values: Array, low: float, high: float) -> Array:
    """Return the values held between two limits. Unknown stays unknown; faster than ``np.clip``."""
    return np.minimum(np.maximum(values, low), high)


def known(value: float | None) -> float | None:
    """Return a plain float, or None for a missing or non-finite number."""
    return float(value) if value is not None and math.isfinite(value) else None


def round_up(size: float) -> float:
    """Return the least of 1, 2, 2.5 or 5 times a power of ten that reaches a positive size."""
    power = 10.0 ** math.floor(math.log10(size))
    return next(factor * power for factor in (1, 2, 2.5, 5, 10) if factor * power >= size * (1 - 1e-9))


def round_down(size: float) -> float:
    """Return the greatest of 1, 2 or 5 times a power of ten that a positive size reaches."""
    power = 10.0 ** math.floor(math.log10(size))
    return max(factor * power for factor in (1, 2, 5) if factor * power <= size * (1 + 1e-9))


def runs(flags: Flags) -> tuple[Indices, Indices]:
    """Return the first index and the index past the last of each run of True."""
    padded = np.concatenate(([False], flags, [False]))
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return edges[::2], edges[1::2]


def normal_cdf(values: Array) -> Array:
    """Return the standard normal distribution function, without scipy."""
    scaled = -np.asarray(values, dtype=float) / math.sqrt(2.0)
    flat = np.fromiter(map(math.erfc, scaled.ravel().tolist()), float, scaled.size)
    return 0.5 * flat.reshape(scaled.shape)


def keep_freed_memory() -> None:
    """Spare a run the page faults of its temporary arrays.

    glibc hands a freed block back to the system at once, unless it has seen a larger one freed. Elsewhere this is idle.
    """
    np.empty(2_000_000)
