"""Input points made fit for interpolation: coincident points merged."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Indices
from ..errors import require


@dataclass(frozen=True, eq=False)
class Places:
    """Distinct positions, each with one value."""

    points: Array
    values: Array
    counts: Indices
    """Input points at each place."""


@dataclass(frozen=True, eq=False)
class OtherSite:
    """Some features far from those that are mapped."""

    owners: Indices
    distance: float
    """From the nearest that is mapped, in m."""


@dataclass(frozen=True, eq=False)
class Spots:
    """Where the features of a layer go on a map: a row for each, and more for one with distant parts."""

    points: Array
    """In metres on the plane; NaN for a feature that has no place on the map."""
    owners: Indices
    """The feature behind each row."""
    obstacle: str = ""
    """Why no map can be made of them, if that is so."""
    elsewhere: tuple[OtherSite, ...] = ()
    """The groups of features that have a position, and are left off the map because they lie at another site."""

    @property
    def off_the_map(self) -> set[int]:
        """The numbers of those features."""
        return {owner for site in self.elsewhere for owner in site.owners.tolist()}


def group_coincident(points: Array, distance: float) -> tuple[Indices, Indices]:
    """Return the first point of each place, and each point's place. A point joins an earlier one within a distance."""
    tree = require("scipy.spatial", "Interpolation").cKDTree(points)
    distance = max(distance, 1e-6)
    owner = np.arange(len(points))
    for crowded in np.flatnonzero(tree.query(points, [2])[0][:, 0] <= distance):
        if owner[crowded] == crowded:
            near = np.array(tree.query_ball_point(points[crowded], distance))
            owner[near[(owner[near] == near) & (near > crowded)]] = crowded
    return np.unique(owner, return_inverse=True)


def distinct_places(points: Array, distance: float = 0.1) -> Array:
    """Return one point for each place, without those that have no position. Their order does not matter."""
    placed = np.unique(points[~np.isnan(points[:, 0])], axis=0) if len(points) else points
    return placed[group_coincident(placed, distance)[0]] if len(placed) > 1 else placed


def merge_coincident(points: Array, values: Array, distance: float, average: bool, worse: int = 0) -> Places:
    """Merge the points within a distance of an earlier one.

    A place takes the mean. Where values cannot be averaged it takes the worst, if ``worse`` says that higher (1) or
    lower (-1) ones are; else the commonest.
    """
    first, place = group_coincident(points, distance)
    counts = np.bincount(place)
    if average:
        return Places(points[first], values[first] + np.bincount(place, values - values[first][place]) / counts, counts)
    pairs, votes = np.unique(np.column_stack((place, values)), axis=0, return_counts=True)
    ranked = pairs[np.lexsort((pairs[:, 1], worse * pairs[:, 1] if worse else votes, pairs[:, 0]))]
    return Places(points[first], ranked[np.append(np.diff(ranked[:, 0]) > 0, True), 1], counts)
