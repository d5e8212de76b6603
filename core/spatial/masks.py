"""Where a map may show values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..arrays import Array, Flags
from ..errors import require
from .reach import FARTHEST, Reach

_PURPOSE = "Masking a map"


class Mask:
    """An area in metres on the plane."""

    def __init__(self, shape: Any, reach: Reach | None = None) -> None:
        """With a reach, the area is only that part of the shape which a map may show unasked."""
        self.shape = shape
        self._reach = reach

    @classmethod
    def around(cls, points: Array, reach: Reach | None = None) -> Mask:
        """Return the convex hull of distinct points, widened by half their usual spacing or 3 % of the site."""
        geometry = require("shapely.geometry", _PURPOSE)
        spatial = require("scipy.spatial", _PURPOSE)
        spacing = float(np.median(spatial.cKDTree(points).query(points, [2])[0]))
        margin = max(0.5 * spacing, 0.03 * float(np.hypot(*np.ptp(points, axis=0))))
        return cls(geometry.LineString(points.tolist()).convex_hull.buffer(margin), reach)

    @classmethod
    def from_wkb(cls, polygons: Iterable[bytes]) -> Mask:
        """Return the union of polygons."""
        wkb, ops = require("shapely.wkb", _PURPOSE), require("shapely.ops", _PURPOSE)
        return cls(ops.unary_union([wkb.loads(polygon).buffer(0) for polygon in polygons]))

    @classmethod
    def along(cls, lines: Iterable[Array]) -> Mask:
        """Return some lines, each given by its vertices."""
        return cls(require("shapely.geometry", _PURPOSE).MultiLineString([line.tolist() for line in lines]))

    @classmethod
    def within(cls, bounds: Sequence[float]) -> Mask:
        """Return the box between west, south, east and north."""
        return cls(require("shapely.geometry", _PURPOSE).box(*bounds))

    def distance_to(self, points: Array) -> float:
        """Return the least distance from the shape to any of some points."""
        return float(self.shape.distance(require("shapely.geometry", _PURPOSE).MultiPoint(points.tolist())))

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        if self._reach is None:
            return self.shape.bounds
        places, margin = self._reach.places, FARTHEST * self._reach.metres
        west, south = np.maximum(self.shape.bounds[:2], places.min(axis=0) - margin).tolist()
        east, north = np.minimum(self.shape.bounds[2:], places.max(axis=0) + margin).tolist()
        return west, south, east, north

    def contains(self, x: Array, y: Array) -> Flags:
        """Flag the points inside."""
        shapely = require("shapely", _PURPOSE)
        if hasattr(shapely, "contains_xy"):  # shapely 2
            shapely.prepare(self.shape)
            inside = shapely.contains_xy(self.shape, x, y)
        else:
            inside = require("shapely.vectorized", _PURPOSE).contains(self.shape, x, y)
        if self._reach is not None:
            inside[inside] = self._reach.may_guess(np.column_stack((x[inside], y[inside])))
        return inside
