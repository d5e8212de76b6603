"""How the soundings of a site stand to each other in height."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...arrays import Array, Indices
from ...spatial.estimators import Neighbourhood
from .paths import WORST_MISFIT, Steps
from .traces import AS_MEASURED, NORMALISED, STEP, Trace

CLEARLY_BETTER = 0.6
"""Layers follow the ground where soundings differ at one depth by less than this share of what they do at one level."""


def rise_of_ground(traces: Sequence[Trace], positions: Array) -> Array:
    """Return each ground level above the median. A sounding without one takes that of the nearest with one."""
    levels = np.array([one.elevation for one in traces], dtype=float)
    if np.isnan(levels).all():
        return np.zeros(levels.size)
    rise = levels - np.nanmedian(levels)
    placed = ~np.isnan(positions[:, 0])
    known, unknown = placed & ~np.isnan(rise), placed & np.isnan(rise)
    if known.any() and unknown.any():
        rise[unknown] = rise[known][Neighbourhood(positions[known], 1).around(positions[unknown])[1][:, 0]]
    return np.nan_to_num(rise)


def at_same_level(values: Any, others: Indices, higher: Array, outside: float, step: float = STEP) -> Any:
    """Return the rows of some other soundings, whose ground is higher by some metres, on each sounding's own steps."""
    steps = np.arange(values.shape[1]) + np.round(higher / step).astype(int)[..., None]
    inside = (steps >= 0) & (steps < values.shape[1])
    return np.where(inside, values[others[..., None], steps * inside], outside)


def follow_the_ground(steps: Steps) -> bool:
    """Tell whether the layers lie at one depth rather than at one level, as on a hillside."""
    count = steps.rise.size
    others = (np.arange(count)[:, None] + np.arange(1, count, max(count // 8, 1))) % count
    higher = steps.rise[others] - steps.rise[:, None]
    columns = np.where(steps.thickness > 0, np.moveaxis(steps.means, -1, 0), np.nan)

    def difference(offsets: Array) -> float:
        squares = [(at_same_level(one.T, others, offsets, np.nan, steps.step) - one.T[:, None]) ** 2 for one in columns]
        misfit = np.minimum(*(np.sum([squares[column] for column in own], axis=0) for own in (NORMALISED, AS_MEASURED)))
        return np.inf if np.isnan(misfit).all() else float(np.nanmean(np.minimum(misfit, WORST_MISFIT)))

    by_depth, by_level = difference(0.0 * higher), difference(higher)
    return by_depth < CLEARLY_BETTER * by_level and by_level > 1.0
