"""What ``interpolate`` and ``screensite`` share: the mask, the grid, and the styles of their rasters."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsFeatureRequest
from qgis.PyQt.QtGui import QTransform

from ..core import palettes
from ..core.arrays import Array
from ..core.errors import LiqScreenError, check_range
from ..core.fields import title_of
from ..core.spatial.grid import Sampled
from ..core.spatial.masks import Mask
from ..core.spatial.surface import Surface
from . import parameters as p
from . import styles
from .plane import Plane
from .run import Run


def grid_parameters() -> list[p.Parameter]:
    """The cells and the mask."""
    return [
        p.number(
            "CELL_SIZE",
            "Cell size (m)",
            "In metres, whatever the layer's units. Empty: a round size, for about 60,000 cells.",
        ),
        p.layer("MASK", "Mask", "No data outside these polygons. Empty: the buffered hull of the points.", p.POLYGONS),
    ]


def check_grid(run: Run) -> None:
    """Refuse a cell size that makes no sense."""
    check_range("CELL_SIZE", run.number("CELL_SIZE"), 1e-6, 1e6, "m")


def read_mask(run: Run, plane: Plane) -> Mask | None:
    """Return ``MASK`` on the plane, if it is given."""
    source = run.source("MASK")
    if source is None:
        return None
    request = QgsFeatureRequest().setDestinationCrs(plane.crs, run.context.transformContext())
    polygons = []
    for feature in run.features(source, request):
        geometry = feature.geometry()
        if not geometry.isEmpty():
            geometry.convertToStraightSegment()
            geometry.get().dropMValue()
            geometry.transform(QTransform.fromScale(*plane.scale))
            polygons.append(bytes((geometry if geometry.isGeosValid() else geometry.makeValid()).asWkb()))
    mask = Mask.from_wkb(polygons)
    if mask.shape.is_empty:
        raise LiqScreenError("MASK has no polygon with an area.")
    return mask


@dataclass(frozen=True, eq=False)
class Band:
    """One raster of a surface."""

    role: str
    """``OUTPUT``, ``ERROR`` or ``PROBABILITY``."""
    title: str
    values: Array
    style: styles.Style


def bands(name: str, surface: Surface, sampled: Sampled, threshold: float | None) -> Iterator[Band]:
    """Yield the rasters that a surface has."""
    title = title_of(name)

    def limits(values: Array) -> tuple[float, float]:
        return float(np.nanmin(values)), float(np.nanmax(values))

    if surface.classes:
        yield Band("OUTPUT", title, sampled.estimate, styles.class_raster(surface.classes))
    else:
        yield Band(
            "OUTPUT",
            title,
            sampled.estimate,
            styles.stepped_raster(palettes.scale_for(name, *limits(sampled.estimate))),
        )
    if sampled.error is not None:
        scale = palettes.error_scale(name, *limits(sampled.error))
        yield Band("ERROR", f"Standard error of {title}", sampled.error, styles.stepped_raster(scale))
    if sampled.probability is not None:
        label = f"Probability of {title} > {threshold:g} (0–1)"
        yield Band("PROBABILITY", label, sampled.probability, styles.stepped_raster(palettes.PROBABILITY))
