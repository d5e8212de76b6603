"""Where a map may show values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..arrays import Array, Flags
from ..errors import require

_PURPOSE = "Masking a map"


class Mask:
    """An area in metres on the plane."""

    def __init__(self, shape: Any) -> None:
        self.shape = shape

    @classmethod
    def around(cls, points: Array) -> Mask:
        """Return the convex hull of distinct points, widened by half their usual spacing or 3 % of the site."""
        geometry = require("shapely.geometry", _PURPOSE)
        spatial = require("scipy.spatial", _PURPOSE)
        spacing = float(np.median(spatial.cKDTree(points).query(points, [2])[0]))
        margin = max(0.5 * spacing, 0.03 * float(np.hypot(*np.ptp(points, axis=0))))
        return cls(geometry.LineString(points.tolist()).convex_hull.buffer(margin))

    @classmethod
    def from_wkb(cls, polygons: Iterable[bytes]) -> Mask:
        """Return the union of polygons."""
        wkb, ops = require("shapely.wkb", _PURPOSE), require("shapely.ops", _PURPOSE)
        return cls(ops.unary_union([wkb.loads(polygon).buffer(0) for polygon in polygons]))

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        return self.shape.bounds

    def contains(self, x: Array, y: Array) -> Flags:
        """Flag the points inside."""
        shapely = require("shapely", _PURPOSE)
        if hasattr(shapely, "contains_xy"):  # shapely 2
            shapely.prepare(self.shape)
            return shapely.contains_xy(self.shape, x, y)
        return require("shapely.vectorized", _PURPOSE).contains(self.shape, x, y)
