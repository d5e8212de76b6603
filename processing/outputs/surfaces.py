"""A fitted surface as styled rasters, zones and residuals."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsFeature, QgsWkbTypes

from ...core.arrays import Array
from ...core.output import fields, palettes
from ...core.output.maps import Map
from ...core.output.rows import Row, row_of
from ...core.output.zones import Zones
from ...core.spatial.grid import Grid
from ...core.spatial.sampling import FarGround
from ...core.spatial.surface import Surface
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs.geometry.plane import Plane
from . import rasters, stored_styles, styles
from .sinks import Layout, point_feature, write_rows


@dataclass(frozen=True, eq=False)
class Band:
    """One raster of a surface."""

    title: str
    values: Array
    style: styles.Style


def estimate_band(found: Map) -> Band:
    """Return the surface itself."""
    title, estimate, classes = found.fitted.title, found.sampled.estimate, found.surface.classes
    if classes:
        return Band(title, estimate, styles.class_raster(classes))
    return Band(title, estimate, styles.stepped_raster(palettes.scale_for(found.column, *_limits(estimate))))


def error_band(found: Map) -> Band | None:
    """Return its standard error, which only kriging has."""
    error = found.sampled.error
    if error is None:
        return None
    scale = palettes.error_scale(found.column, *_limits(error))
    return Band(f"Standard error of {found.column.title}", error, styles.stepped_raster(scale))


def probability_band(found: Map) -> Band | None:
    """Return the probability of exceeding the threshold, which only kriging has."""
    if found.sampled.probability is None:
        return None
    title = f"Probability of {found.column.title} > {found.threshold:g} (0–1){found.fitted.qualifier}"
    return Band(title, found.sampled.probability, styles.stepped_raster(palettes.PROBABILITY))


def _limits(values: Array) -> tuple[float, float]:
    return float(np.nanmin(values)), float(np.nanmax(values))


def write_band(
    destination: Destination, band: Band, grid: Grid, plane: Plane, log: Feedback, delivery: Delivery
) -> None:
    """Write an output raster, which gets its style and title when the run ends."""
    path = delivery.raster(destination, log)
    rasters.write_raster(path, band.values, grid, plane, band.title)
    stored_styles.deliver_raster(path, band.title, band.style, log, delivery)


def write_zones(
    destination: Destination, zones: Zones, grid: Grid, plane: Plane, log: Feedback, delivery: Delivery
) -> None:
    """Write a multipolygon for each class that the map has."""
    polygons = rasters.class_polygons(zones.codes, grid, plane)
    rows = [(row_of(zones.zones[code - 1], fields.ZONES), feature) for code, feature in polygons.items()]
    layout = Layout(fields.ZONES, None, QgsWkbTypes.Type.MultiPolygon, plane.crs)
    write_rows(destination, layout, rows, log, delivery, styles.zones(zones.zones))


def far_table(far: FarGround, grid: Grid, plane: Plane) -> tuple[Layout, list[tuple[Row, QgsFeature]]]:
    """Return the layout and the one row, if any, of the ground far from every point."""
    polygons = rasters.class_polygons(far.cells, grid, plane).values()
    layout = Layout(fields.FAR, None, QgsWkbTypes.Type.MultiPolygon, plane.crs)
    return layout, [(row_of(far, fields.FAR), feature) for feature in polygons]


def write_far(
    destination: Destination | None, far: FarGround, grid: Grid, plane: Plane, log: Feedback, delivery: Delivery
) -> None:
    """Write that ground, hatched, if it is asked for."""
    if destination:
        write_rows(destination, *far_table(far, grid, plane), log, delivery, styles.hatched)


def write_residuals(
    destination: Destination, surface: Surface, plane: Plane, log: Feedback, delivery: Delivery
) -> None:
    """Write each place, as predicted from the others."""
    check = surface.validation
    scores = check.residual / np.where(check.error > 0, check.error, math.nan)
    columns = zip(check.observed, check.predicted, check.residual, check.error, scores, surface.places.counts)
    rows = (dict(zip((field.name for field in fields.RESIDUALS), values)) for values in columns)
    features = map(point_feature, plane.units(surface.places.points))
    write_rows(
        destination,
        Layout(fields.RESIDUALS, None, QgsWkbTypes.Type.Point, plane.crs),
        zip(rows, features),
        log,
        delivery,
    )
