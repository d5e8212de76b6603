"""Polylines on the plane."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array


@dataclass(frozen=True, eq=False)
class Line:
    """Two or more vertices, in m."""

    vertices: Array

    @cached_property
    def chainages(self) -> Array:
        """The distance along the line to each vertex."""
        return np.concatenate(([0.0], np.cumsum(np.hypot(*np.diff(self.vertices, axis=0).T))))

    @property
    def length(self) -> float:
        """In m."""
        return float(self.chainages[-1])

    def at(self, chainages: Array) -> Array:
        """Return the points at some distances along the line."""
        return np.column_stack([np.interp(chainages, self.chainages, axis) for axis in self.vertices.T])

    def project(self, points: Array) -> tuple[Array, Array]:
        """Return each point's chainage, and its offset, which is positive on the right."""
        chainage, offset = np.full((2, len(points)), np.nan)
        least = np.full(len(points), np.inf)
        for start, step, begun in zip(self.vertices, np.diff(self.vertices, axis=0), self.chainages):
            length = float(np.hypot(*step))
            east, north = step / length if length else (1.0, 0.0)
            x, y = points[:, 0] - start[0], points[:, 1] - start[1]
            along, across = x * east + y * north, x * north - y * east
            foot = np.clip(along, 0.0, length)
            distance = np.hypot(along - foot, across)
            nearer = distance < least
            least[nearer], chainage[nearer] = distance[nearer], begun + foot[nearer]
            offset[nearer] = np.copysign(distance, across)[nearer]
        return chainage, offset

    def distance(self, points: Array) -> Array:
        """Return each point's distance from the line."""
        return np.abs(self.project(points)[1])


def long_axis(points: Array) -> Line:
    """Return the straight line through the middle of some points, along their greatest spread, from west to east."""
    middle = points.mean(axis=0)
    direction = np.linalg.svd(points - middle, full_matrices=False)[2][0]
    direction = -direction if direction[0] < 0 else direction
    along = (points - middle) @ direction
    margin = 0.03 * np.ptp(along)
    return Line(middle + np.outer((along.min() - margin, along.max() + margin), direction))
