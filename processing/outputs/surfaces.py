"""A fitted surface as styled rasters, zones and residuals."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsWkbTypes

from ...core.arrays import Array
from ...core.output import fields, palettes
from ...core.output.columns import Column
from ...core.output.rows import row_of
from ...core.output.zones import Zones
from ...core.spatial.grid import Grid, Sampled
from ...core.spatial.surface import Surface
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs.plane import Plane
from . import rasters, stored_styles, styles
from .sinks import Layout, point_feature, write_rows


@dataclass(frozen=True, eq=False)
class Band:
    """One raster of a surface."""

    title: str
    values: Array
    style: styles.Style


def estimate_band(column: Column, sampled: Sampled, classes: Mapping[int, str]) -> Band:
    """Return the surface itself."""
    if classes:
        return Band(column.title, sampled.estimate, styles.class_raster(classes))
    scale = palettes.scale_for(column, *_limits(sampled.estimate))
    return Band(column.title, sampled.estimate, styles.stepped_raster(scale))


def error_band(column: Column, sampled: Sampled) -> Band | None:
    """Return its standard error, which only kriging has."""
    if sampled.error is None:
        return None
    scale = palettes.error_scale(column, *_limits(sampled.error))
    return Band(f"Standard error of {column.title}", sampled.error, styles.stepped_raster(scale))


def probability_band(column: Column, sampled: Sampled, threshold: float | None) -> Band | None:
    """Return the probability of exceeding a threshold, which only kriging has."""
    if sampled.probability is None:
        return None
    title = f"Probability of {column.title} > {threshold:g} (0–1)"
    return Band(title, sampled.probability, styles.stepped_raster(palettes.PROBABILITY))


def _limits(values: Array) -> tuple[float, float]:
    return float(np.nanmin(values)), float(np.nanmax(values))


def write_band(destination: Destination, band: Band, grid: Grid, plane: Plane, delivery: Delivery) -> None:
    """Write an output raster, which gets its style and title when the run ends."""
    path = delivery.raster(destination)
    rasters.write_raster(path, band.values, grid, plane, band.title)
    delivery.on_main_thread(lambda: stored_styles.dress_raster(path, delivery.context, band.style))
    if delivery.context.willLoadLayerOnCompletion(path):
        delivery.context.layerToLoadOnCompletionDetails(path).name = band.title


def write_zones(
    destination: Destination, zones: Zones, grid: Grid, plane: Plane, log: Feedback, delivery: Delivery
) -> None:
    """Write a multipolygon for each class that the map has."""
    polygons = rasters.class_polygons(zones.codes, grid, plane)
    rows = [(row_of(zones.zones[code - 1], fields.ZONES), feature) for code, feature in polygons.items()]
    layout = Layout(fields.ZONES, None, QgsWkbTypes.Type.MultiPolygon, plane.crs)
    write_rows(destination, layout, rows, log, delivery, styles.zones(zones.zones))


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
