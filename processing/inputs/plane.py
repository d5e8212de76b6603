"""A layer's coordinates as metres on a plane, whatever its units."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsCsException, QgsDistanceArea, QgsFeature, QgsPointXY, QgsUnitTypes

from ...core.arrays import Array
from ...core.errors import LiqScreenError
from ..framework.compat import METRES
from ..framework.feedback import Feedback


def coordinates(features: Iterable[QgsFeature]) -> Array:
    """Return an n × 2 array, NaN where a feature has no geometry."""
    geometries = (feature.geometry() for feature in features)
    centres = (None if geometry.isEmpty() else geometry.boundingBox().center() for geometry in geometries)
    return np.array([(np.nan, np.nan) if centre is None else (centre.x(), centre.y()) for centre in centres]).reshape(
        -1, 2
    )


@dataclass(frozen=True)
class Plane:
    """Metres for each unit of x and of y, at the middle of a site.

    Scaling the axes, rather than projecting, lets a raster stay in the layer's own CRS.
    """

    crs: Any
    scale: tuple[float, float]

    @classmethod
    def of(cls, crs: Any, points: Array, transforms: Any, log: Feedback) -> Plane:
        """Return the plane for some points of a layer."""
        points = points[np.isfinite(points).all(axis=1)]
        if not crs.isValid() or not points.size:
            if points.size:
                log.warn("The layer has no CRS: its coordinates are taken as metres.")
            return cls(crs, (1.0, 1.0))
        x, y = (0.5 * (points.min(axis=0) + points.max(axis=0))).tolist()
        if crs.isGeographic() and (np.abs(points[:, 1]).max() > 89.0 or np.ptp(points[:, 0]) > 180.0):
            raise LiqScreenError(
                f"The layer's CRS ({crs.authid()}) is in degrees, but its points are not, or lie at a pole or across "
                "the 180° meridian. Assign the right CRS, or reproject the layer."
            )
        unit = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), METRES)
        ruler, step = QgsDistanceArea(), 100.0 / unit
        ruler.setSourceCrs(crs, transforms)
        ruler.setEllipsoid("WGS84")
        try:
            east, north = (
                ruler.measureLine(QgsPointXY(x, y), QgsPointXY(*end)) / step for end in ((x + step, y), (x, y + step))
            )
        except QgsCsException:
            east = north = math.nan
        # A survey grid is true to scale; Web Mercator and degrees are not.
        distorted = (
            all(0.01 < scale / unit < 5.0 for scale in (east, north))
            and max(abs(east / unit - 1), abs(north / unit - 1)) > 0.01
        )
        return cls(crs, (east, north) if distorted or (crs.isGeographic() and east > 0) else (unit, unit))

    def metres(self, points: Array) -> Array:
        """Return layer coordinates on the plane."""
        return np.asarray(points) * self.scale

    def units(self, points: Array) -> Array:
        """Return plane coordinates in the layer's units."""
        return np.asarray(points) / self.scale
