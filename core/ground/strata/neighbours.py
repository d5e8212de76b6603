"""Each sounding's strata in a known sequence of units. Where its own readings leave a choice, its neighbours decide."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...arrays import Array, Indices, Progress
from ...spatial.estimators import Neighbourhood
from .levels import at_same_level
from .paths import Steps, Units, cheapest_paths
from .traces import Trace

NEIGHBOURS = 8
AGREEMENT = 1.0
"""In contrast²: the most that the neighbours count. So they never turn sand into clay."""
HALF_WEIGHT = 100.0
"""The distance, in m, at which a neighbour counts half."""
SWEEPS = 2
THINNEST = 3
"""In steps."""
CHUNK = 256
UNMEASURED = -1


def unit_of_each_step(
    traces: Sequence[Trace],
    points: Array,
    rise: Array,
    shares: Array,
    units: Units,
    progress: Progress,
    settled: Indices | None = None,
) -> Indices:
    """Return soundings × steps, with ``UNMEASURED`` where there is no usable reading.

    ``settled`` holds the rows of the first soundings, which then only serve as neighbours.
    """
    length = max(len(one.sums) for one in traces)
    index, weights = _neighbours(points, shares)
    labels = np.full((len(traces), length), UNMEASURED, np.int8)
    first = 0 if settled is None else len(settled)
    labels[:first] = UNMEASURED if settled is None else settled
    for sweep in range(1 + SWEEPS):
        earlier = labels.copy()
        for start in range(first, len(traces), CHUNK):
            progress((sweep + start / len(traces)) / (1 + SWEEPS))
            own = slice(start, start + CHUNK)
            steps = Steps.of(traces[own], rise[own], shares[own], length)
            beside = at_same_level(earlier, index[own], rise[index[own]] - rise[own, None], UNMEASURED)
            costs = []
            for unit in range(len(units)):
                against = np.einsum("njs,nj->sn", (beside != unit) & (beside != UNMEASURED), weights[own])
                costs.append((units.cost(steps, unit)[:, 0] + AGREEMENT * against) * steps.thickness)
            found = cheapest_paths(costs, steps.thickness.shape, THINNEST)[0]
            labels[own] = np.where(steps.thickness > 0, found, UNMEASURED).T
    return labels


def _neighbours(points: Array, shares: Array) -> tuple[Indices, Array]:
    """Return each sounding's nearest, and their weights, which add up to 1 or less.

    Its own place is among them. That keeps two neighbours from swapping their units in every sweep.
    """
    placed = np.flatnonzero(~np.isnan(points[:, 0]))
    count = min(NEIGHBOURS + 1, max(placed.size, 1))
    index, weights = np.zeros((len(points), count), int), np.zeros((len(points), count), np.float32)
    if placed.size > 1:
        distance, nearest = Neighbourhood(points[placed], count).around(points[placed])
        index[placed] = placed[nearest]
        weights[placed] = shares[placed[nearest]] / (1.0 + (distance / HALF_WEIGHT) ** 2)
    return index, weights / np.maximum(weights.sum(axis=1, keepdims=True), 1.0)
