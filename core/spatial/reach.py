"""How far a sounding speaks for the ground, and which places lie together."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, Flags, Indices
from ..errors import require
from .estimators import Neighbourhood, usual_spacing
from .places import distinct_places

LEAST_REACH = 25.0
"""In m."""
FARTHEST = 3.0
"""Nothing is mapped unasked beyond so many times the reach."""


def reach_of(points: Array) -> float:
    """Return R, in m: the median distance from a place to its third nearest, and at least 25 m."""
    places = distinct_places(points)
    return max(LEAST_REACH, usual_spacing(places, 3)) if len(places) > 1 else LEAST_REACH


@dataclass(frozen=True, eq=False)
class Reach:
    """The ground about some places. Within R of one it is tested; to 3 R it is a guess; beyond, it is unknown."""

    places: Array
    metres: float

    @cached_property
    def _nearest(self) -> Neighbourhood:
        return Neighbourhood(self.places, 1)

    def distance(self, targets: Array) -> Array:
        """Return the distance from each target to the nearest place."""
        return self._nearest.around(targets)[0][:, 0] if len(targets) else np.zeros(0)

    def is_tested(self, targets: Array) -> Flags:
        """Flag the targets on tested ground."""
        return self._within(targets, self.metres)

    def may_guess(self, targets: Array) -> Flags:
        """Flag the targets that a map shows unasked."""
        return self._within(targets, FARTHEST * self.metres)

    def _within(self, targets: Array, metres: float) -> Flags:
        return self._nearest.any_within(targets, metres) if len(targets) else np.zeros(0, bool)


def chains(places: Array, gap: float) -> list[Indices]:
    """Return the groups of distinct places that gaps under a distance chain together, the largest first."""
    if len(places) < 2 or np.hypot(*np.ptp(places, axis=0)) < gap:
        return [np.arange(len(places))]
    sparse, spatial = require("scipy.sparse", "Interpolation"), require("scipy.spatial", "Interpolation")
    triangles = np.arange(len(places))[None]
    if len(places) > 3:  # the shortest link between two groups is a side of a triangle; QJ copes with places on a line
        triangles = spatial.Delaunay(places - places.mean(axis=0), qhull_options="QJ").simplices
    starts, ends = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    is_short = np.hypot(*(places[starts] - places[ends]).T) < gap
    links = sparse.coo_matrix((np.ones(is_short.sum()), (starts[is_short], ends[is_short])), (len(places),) * 2)
    labels = require("scipy.sparse.csgraph", "Interpolation").connected_components(links, directed=False)[1]
    order = np.argsort(labels, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
    return sorted(groups, key=lambda group: (-group.size, *places[group].min(axis=0)))
