"""A layer's coordinates as metres on a plane, whatever its units."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsDistanceArea,
    QgsFeature,
    QgsPointXY,
    QgsUnitTypes,
)

from ....core.arrays import Array, Flags
from ....core.errors import LiqScreenError
from ....core.site.site import Frame
from ....core.sounding import Position
from ....core.spatial.places import OtherSite, Spots
from ....core.text import counted, listed
from ...framework.compat import METRES
from ...framework.feedback import Feedback

SAME_PLACE = 1.0
"""In m: the parts of a multipoint that lie within this are one place."""
STRAY_DISTANCE = 100_000.0
"""In m. A few points this far from a much smaller site are taken for mistakes."""
QUARTER_GLOBE = 1e7
ACROSS_180 = (
    "The points lie on both sides of the 180° meridian, where this CRS is cut. Reproject them to a local CRS, such as "
    "their UTM zone."
)


@dataclass(frozen=True)
class Plane:
    """Metres for each unit of x and of y, at the middle of a site.

    Scaling the axes, rather than projecting, lets a raster stay in the layer's own CRS.
    """

    crs: Any
    scale: tuple[float, float]
    middle: float = 0.0
    period: float = 0.0
    """For points on both sides of the 180° meridian: the width of the world in x. They are brought near ``middle``."""

    @classmethod
    def of(cls, crs: Any, points: Array, transforms: Any, log: Feedback) -> Plane:
        """Return the plane for some points of a layer."""
        points = points[np.isfinite(points).all(axis=1)]
        if not crs.isValid() or not points.size:
            if points.size:
                log.warn("The layer has no CRS: its coordinates are taken as metres.")
            return cls(crs, (1.0, 1.0))
        unit = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), METRES)
        # A point of the layer, and no mean: one stray would draw that far from all the others.
        middle = points[np.argsort(points[:, 0])[len(points) // 2]]
        rough = cls(crs, (unit, unit), float(middle[0]))
        if np.ptp(points[:, 0]) * unit > QUARTER_GLOBE:
            rough = replace(rough, period=_width_of_world(crs, transforms, unit))
        site = rough.metres(points)[~_strays(rough.metres(points))] / unit
        if crs.isGeographic() and np.abs(site[:, 1]).max() > 89.0:
            raise LiqScreenError(
                f"The layer's CRS ({crs.authid()}) is in degrees, but its points are not, or lie at a pole. "
                "Assign the right CRS, or reproject the layer."
            )
        x, y = (0.5 * (site.min(axis=0) + site.max(axis=0))).tolist()
        ruler = QgsDistanceArea()
        step = 100.0 / unit
        ruler.setSourceCrs(crs, transforms)
        ruler.setEllipsoid("WGS84")
        try:
            east, north = (
                ruler.measureLine(QgsPointXY(x, y), QgsPointXY(*end)) / step for end in ((x + step, y), (x, y + step))
            )
        except QgsCsException:
            east = north = math.nan
        # A survey grid is true to scale; Web Mercator and degrees are not.
        plausible = all(0.01 < scale / unit < 5.0 for scale in (east, north))
        distorted = plausible and max(abs(east / unit - 1), abs(north / unit - 1)) > 0.01
        return replace(rough, scale=(east, north)) if distorted or (crs.isGeographic() and east > 0) else rough

    def metres(self, points: Array) -> Array:
        """Return layer coordinates on the plane."""
        if self.period:
            turns = np.round((points[:, 0] - self.middle) / self.period)
            points = np.column_stack((points[:, 0] - turns * self.period, points[:, 1]))
        return points * self.scale

    @property
    def frame(self) -> Frame:
        """What figures need to know of it."""
        in_feet = abs(QgsUnitTypes.fromUnitToUnitFactor(self.crs.mapUnits(), METRES) - 0.3048) < 0.001
        return Frame(self.crs.authid(), self.scale, self.crs.isGeographic(), "ft" if in_feet else "m")

    def units(self, points: Array) -> Array:
        """Return plane coordinates in the layer's units."""
        return points / self.scale


def _width_of_world(crs: Any, transforms: Any, unit: float) -> float:
    """Return how far x jumps at the 180° meridian; 0 for a CRS that is not cut there."""
    transform = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"), crs, transforms)
    try:
        west, east = (transform.transform(QgsPointXY(longitude, 0.0)).x() for longitude in (1e-10 - 180, 180 - 1e-10))
    except QgsCsException:
        return 0.0
    return abs(east - west) if abs(east - west) * unit > QUARTER_GLOBE else 0.0


def _strays(points: Array) -> Flags:
    """Flag the few points, such as one at 0, 0, that lie far outside the site."""
    placed = ~np.isnan(points[:, 0])
    if placed.sum() < 3:
        return np.zeros(len(points), bool)
    apart = np.hypot(*(points - np.median(points[placed], axis=0)).T)
    far = apart > max(STRAY_DISTANCE, 20.0 * float(np.median(apart[placed])))
    at_origin = far & (points == 0).all(axis=1)
    return far if (far & ~at_origin).sum() <= max(1, 0.1 * placed.sum()) else at_origin


@dataclass(frozen=True, eq=False)
class FeaturePositions:
    """Where the features of a layer are."""

    plane: Plane
    coordinates: Array
    """In the layer's units, one for each feature; NaN if it has no geometry, or distant parts."""
    parts: dict[int, Array]
    """Those of the features that have distant parts."""

    @property
    def points(self) -> Array:
        """The coordinates on the plane."""
        return self.plane.metres(self.coordinates)

    def spots(self, names: Sequence[str], log: Feedback) -> Spots:
        """Return the places on a map: each distant part, and no stray."""
        whole = [index for index in range(len(self.coordinates)) if index not in self.parts]
        owners = np.array([*whole, *(index for index, parts in self.parts.items() for _ in parts)], dtype=int)
        coordinates = np.vstack((self.coordinates[whole], *self.parts.values()))
        points = self.plane.metres(coordinates)
        strays = _strays(points)
        elsewhere: tuple[OtherSite, ...] = ()
        if strays.any():
            named = listed(names[owner] for owner in owners[strays])
            log.warn(f"Far from all the others, and left out of the map: {named}. Check their coordinates.")
            distance = float(np.hypot(*(points[strays] - np.nanmedian(points, axis=0)).T).min())
            elsewhere = (OtherSite(np.unique(owners[strays]), distance),)
        points[strays] = np.nan
        is_cut = bool((np.abs(self.plane.units(points) - coordinates)[:, 0] > 0.5 * self.plane.period).any())
        return Spots(points, owners, ACROSS_180 if self.plane.period and is_cut else "", elsewhere)


def centres(features: Sequence[QgsFeature]) -> Array:
    """Return the middle of each feature, n × 2; NaN where it has no geometry."""
    geometries = (feature.geometry() for feature in features)
    found = (None if geometry.isEmpty() else geometry.boundingBox().center() for geometry in geometries)
    return np.array([(np.nan, np.nan) if centre is None else (centre.x(), centre.y()) for centre in found]).reshape(
        -1, 2
    )


def place_of(feature: QgsFeature, crs: Any) -> str:
    """Return a feature's position in words; nothing if it has none."""
    x, y = centres([feature])[0].tolist()
    return "" if math.isnan(x) else Position(x, y, crs.authid() or None).in_words()


def locate(
    features: Sequence[QgsFeature], crs: Any, transforms: Any, log: Feedback, plane: Plane | None = None
) -> FeaturePositions:
    """Return where some features are, on a plane that is given or else on their own."""
    coordinates = centres(features)
    plane = plane or Plane.of(crs, coordinates, transforms, log)
    parts = {}
    for index, feature in enumerate(features):
        geometry = feature.geometry()
        if geometry.isMultipart() and not geometry.isEmpty():
            vertices = np.array([(vertex.x(), vertex.y()) for vertex in geometry.vertices()])
            if np.hypot(*np.ptp(plane.metres(vertices), axis=0)) > SAME_PLACE:
                parts[index], coordinates[index] = vertices, np.nan
    if parts:
        log.warn(
            f"{counted(len(parts), 'multipoint')} with parts over {SAME_PLACE:g} m apart: on a map each part "
            "counts as a "
            "place, and nothing is matched to them by distance. 'Multipart to singleparts' splits them."
        )
    return FeaturePositions(plane, coordinates, parts)
