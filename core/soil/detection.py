"""Layers found from the readings themselves."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..errors import check_range
from ..samples import Stratum
from .profile import SoilProfile
from .spt.profile import BoreholeProfile

IC_CONTRAST = 0.25
LOG_QT_CONTRAST = 0.2
"""A change of this size in Ic or in log qt is one unit of contrast."""
BOUNDARY_COST = 0.75
"""In m × contrast²: what a boundary must explain to be drawn."""


def check_min_thickness(min_thickness: float) -> None:
    """Refuse a least layer thickness that makes no sense."""
    check_range("MIN_THICKNESS", min_thickness, 0.05, 50.0, "m")


def detect_layers(profile: SoilProfile, min_thickness: float = 0.5) -> tuple[Stratum, ...]:
    """Split a sounding where Ic and qt change, into layers at least ``min_thickness`` m thick.

    The split is the one with the least thickness-weighted variance plus a cost for each boundary.
    Neighbours that differ by less than one unit of contrast are then joined. A borehole is split as it is logged.

    >>> import liqscreen, numpy as np
    >>> depth = np.arange(1, 101) / 10
    >>> sand_over_clay = liqscreen.Sounding("A", depth, np.where(depth < 4.25, 8.0, 0.6), np.full(100, 25.0))
    >>> profile = liqscreen.interpret(sand_over_clay, gwt=1.0)
    >>> [round(layer.bottom) for layer in liqscreen.detect_layers(profile, min_thickness=3.0)]
    [4, 10]
    """
    check_min_thickness(min_thickness)
    if isinstance(profile, BoreholeProfile):
        return _logged_layers(profile, min_thickness)
    good = profile.usable
    top, bottom = profile.slices.top[good], profile.slices.bottom[good]
    features = np.column_stack((profile.ic[good] / IC_CONTRAST, np.log10(profile.qt[good]) / LOG_QT_CONTRAST))
    weights = bottom - top
    if weights.sum() <= 0:
        return ()
    # Boundaries are tried every 5 cm or so, which bounds the work whatever the number of readings.
    step = max(0.05, (bottom[-1] - top[0]) / 1000.0)
    starts = np.unique(np.floor(profile.depth[good] / step + 1e-6), return_index=True)[1]
    edges = np.append(top[starts], bottom[-1])
    totals = np.add.reduceat(np.column_stack((weights, features * weights[:, None])), starts)
    sums = np.vstack((np.zeros(3), np.cumsum(totals, axis=0)))
    cuts = _join_alike(_best_cuts(edges, sums, min_thickness), sums)
    depths = np.round(edges[cuts], 4).tolist()
    return tuple(Stratum(upper, lower) for upper, lower in zip(depths, depths[1:]))


def _logged_layers(profile: BoreholeProfile, min_thickness: float) -> tuple[Stratum, ...]:
    depths = [0.0]
    for bottom in (one.bottom for one in profile.column.strata):
        if bottom - depths[-1] >= min_thickness - 1e-9 and profile.end - bottom >= min_thickness - 1e-9:
            depths.append(bottom)
    return tuple(Stratum(upper, lower) for upper, lower in zip(depths, (*depths[1:], profile.end)))


def _best_cuts(edges: Array, sums: Array, min_thickness: float) -> list[int]:
    """Find the optimal partition by dynamic programming on running sums."""
    last = edges.size - 1
    cost = np.full(edges.size, np.inf)
    previous = np.zeros(edges.size, int)
    cost[0] = 0.0
    allowed = np.searchsorted(edges, edges - min_thickness + 1e-9, "right")
    for end in np.flatnonzero(allowed):
        part = sums[end] - sums[: allowed[end]]
        explained = (part[:, 1] ** 2 + part[:, 2] ** 2) / np.maximum(part[:, 0], 1e-12)
        options = cost[: allowed[end]] - explained + BOUNDARY_COST
        previous[end] = options.argmin()
        cost[end] = options[previous[end]]
    cuts = [last]
    while cuts[-1]:
        cuts.append(int(previous[cuts[-1]]))
    return cuts[::-1]


def _join_alike(cuts: list[int], sums: Array) -> list[int]:
    while len(cuts) > 2:
        parts = np.diff(sums[cuts], axis=0)
        means = parts[:, 1:] / np.maximum(parts[:, :1], 1e-12)
        contrast = np.hypot(*np.diff(means, axis=0).T)
        if contrast.min() >= 1.0:
            break
        del cuts[int(contrast.argmin()) + 1]
    return cuts
