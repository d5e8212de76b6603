"""``liqscreen:interpolate``."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingOutputNumber,
    QgsProcessingParameterExtent,
    QgsWkbTypes,
)

from ...core import fields
from ...core.arrays import Array
from ...core.errors import LiqScreenError
from ...core.reports.checks import surface_report
from ...core.soil.layers import rising_numbers
from ...core.spatial.grid import Grid, Sampled, sample
from ...core.spatial.masks import Mask
from ...core.spatial.places import bounds_of, encode
from ...core.spatial.surface import METHODS, Surface, SurfaceOptions
from ...core.spatial.variogram import CORRELATIONS, Anisotropy
from ...core.spatial.zones import zones_of
from ...core.text import counted
from .. import dressing, mapping, rasters, styles
from .. import parameters as p
from ..base import Algorithm, Results
from ..compat import plain_value
from ..plane import Plane, coordinates
from ..run import Run
from ..sinks import Layout, write_rows

LPI_THRESHOLD = 5.0


class Interpolate(Algorithm):
    """A validated surface from any field of any point layer."""

    ID, TITLE, GROUP = "interpolate", "Interpolate (kriging)", "steps"
    HELP = """Makes a raster from a field of a point layer, by ordinary kriging, IDW or nearest neighbour.

    Kriging fits its own variogram, and also gives the standard error and the probability of exceeding a threshold,
    both for a new sounding at that place. Classes (text, or a soil zone) are never averaged: they take the nearest.

    Every run predicts each point from the others, and says so if the map is no better than the mean. Coincident
    points are merged and NULLs are skipped. Distances are in metres, whatever the layer's units."""

    def declare(self) -> Iterable[Any]:
        extent = QgsProcessingParameterExtent("EXTENT", "Extent", optional=True)
        return [
            p.layer("INPUT", "Points", "Any point layer.", p.POINTS, optional=False),
            p.field("FIELD", "Field to map", "Numbers or classes.", optional=False),
            p.choice("METHOD", "Method", "Only kriging gives an error and a probability.", METHODS),
            *mapping.grid_parameters(),
            p.helped(extent, "Empty: that of the mask."),
            p.number("THRESHOLD", "Threshold", "For the probability, in the field's unit. Empty: 5 for LPI."),
            p.text(
                "ZONE_BREAKS",
                "Zone breaks",
                "Rising values in the field's unit. Empty: 5,15 for LPI, else the style's.",
            ),
            *p.advanced(
                p.integer("NEIGHBORS", "Neighbours", "Nearest points used for each cell, up to 256.", 24, 1),
                p.choice(
                    "VARIOGRAM",
                    "Variogram model",
                    "auto: the best by leave-one-out; spherical if SILL and RANGE are given.",
                    ("auto", *CORRELATIONS),
                ),
                p.number(
                    "SILL", "Sill", "The whole sill, nugget included, in the field's unit squared. Empty: fitted."
                ),
                p.number("RANGE", "Range (m)", "The practical range along the main axis. Empty: fitted."),
                p.number(
                    "NUGGET", "Nugget", "In the field's unit squared. Empty: fitted, or 0 if SILL and RANGE are given."
                ),
                p.number("ANISOTROPY", "Anisotropy ratio", "The range along the main axis over that across it.", 1.0),
                p.number("AZIMUTH", "Main axis (degrees)", "Clockwise from north.", 0.0),
                p.number(
                    "MIN_COVERAGE",
                    "Least coverage (%)",
                    "For liquefaction indices: points with a lower lpi_cover are left out.",
                    50.0,
                ),
                p.number("POWER", "IDW power", "0.1 to 10.", 2.0),
                p.number("MERGE_DISTANCE", "Merge points within (m)", "They count as one, with their mean.", 0.1),
                p.number(
                    "MIN_VALUE", "Least possible value", "Empty: 0 for LiqScreen's indices and percentages, else none."
                ),
                p.number("MAX_VALUE", "Greatest possible value", "Empty: 100 for LiqScreen's percentages, else none."),
            ),
            p.raster("OUTPUT", "Estimate", "In the layer's CRS."),
            p.raster("ERROR", "Standard error", "For a new sounding at that place, nugget included."),
            p.raster("PROBABILITY", "Probability of exceeding", "0 to 1, that a new sounding exceeds the threshold."),
            p.sink("ZONES", "Zones", "A multipolygon for each class, with its area.", p.POLYGONS),
            p.sink("RESIDUALS", "Residuals", "Each place, predicted from the others.", p.POINTS),
            p.html("REPORT", "Validation report", "The figures, the variogram and the scatter plot."),
            QgsProcessingOutputNumber("CV_RMSE", "Leave-one-out RMSE"),
            QgsProcessingOutputNumber("CV_COVERAGE", "Share inside the 95 % band (%)"),
        ]

    def validate(self, run: Run) -> None:
        _options(run)
        mapping.check_grid(run)
        rising_numbers(run.text("ZONE_BREAKS"), "ZONE_BREAKS")
        if run.wants("PROBABILITY") and run.choice("METHOD") == "kriging" and _threshold(run) is None:
            raise LiqScreenError("PROBABILITY needs a THRESHOLD.")

    def execute(self, run: Run) -> Results:
        name, threshold = run.text("FIELD"), _threshold(run) if run.wants("PROBABILITY") else None
        surface, plane = _fit(run)
        mask = mapping.read_mask(run, plane) or Mask.around(surface.places.points)
        sampled = sample(surface, _grid(run, plane, mask), mask, threshold, run.progress(20, 90))
        outputs: Results = {"CV_RMSE": surface.validation.rmse, "CV_COVERAGE": surface.validation.coverage}
        for band in mapping.bands(name, surface, sampled, threshold):
            if run.wants(band.role):
                path = outputs[band.role] = self.parameterAsOutputLayer(run.parameters, band.role, run.context)
                rasters.write_raster(path, band.values, sampled.grid, plane, band.title)
                run.finishers.append(partial(dressing.dress_raster, run, path, band.style))
                if run.context.willLoadLayerOnCompletion(path):
                    run.context.layerToLoadOnCompletionDetails(path).name = band.title
        for role in ("ERROR", "PROBABILITY"):
            if run.wants(role) and role not in outputs:
                run.warn(f"{role} is not written: only kriging has an error.")
        if run.wants("ZONES"):
            _write_zones(run, surface, sampled, plane, outputs)
        layout = Layout(fields.RESIDUALS, None, QgsWkbTypes.Type.Point, plane.crs)
        write_rows(run, "RESIDUALS", layout, _residuals(surface, plane), outputs)
        if run.wants("REPORT"):
            outputs["REPORT"] = run.output_path("REPORT")
            surface_report(surface, sampled.grid, fields.title_of(name)).save(outputs["REPORT"])
        return outputs


def _threshold(run: Run) -> float | None:
    is_lpi = run.text("FIELD").lower() in ("lpi", "lpi_lo", "lpi_hi", "lpi_ish")
    return LPI_THRESHOLD if run.number("THRESHOLD") is None and is_lpi else run.number("THRESHOLD")


def _options(run: Run) -> SurfaceOptions:
    given = (run.number("MIN_VALUE"), run.number("MAX_VALUE"))
    low, high = (own if bound is None else bound for bound, own in zip(given, bounds_of(run.text("FIELD"))))
    return SurfaceOptions(
        **{name: run.number(name.upper()) for name in ("sill", "range", "nugget", "power", "merge_distance")},
        method=run.choice("METHOD"),
        neighbors=int(run.number("NEIGHBORS")),
        variogram=run.choice("VARIOGRAM"),
        anisotropy=Anisotropy(run.number("ANISOTROPY"), run.number("AZIMUTH")),
        bounds=(low, high),
    )


def _fit(run: Run) -> tuple[Surface, Plane]:
    source, name, options = run.source("INPUT"), run.text("FIELD"), _options(run)
    index, features = run.field("FIELD", source.fields()), run.features(source)
    values, classes = encode(name, [plain_value(feature.attribute(index)) for feature in features])
    values = _without_short_soundings(run, values, features, source.fields().lookupField("lpi_cover"))
    points = coordinates(features)
    plane = Plane.of(source.sourceCrs(), points, run)
    surface = Surface(plane.metres(points), values, options, classes, run.progress(0, 20))
    if surface.options.method != options.method:
        run.warn(f"'{name}' holds classes, which are never averaged: the nearest point's is used.")
    for bound, used, parameter in zip(options.bounds, surface.bounds, ("MIN_VALUE", "MAX_VALUE")):
        if bound != used:
            run.warn(f"The points themselves go past {bound:g}, so the map is not held to it ({parameter}).")
    counts = surface.places.counts
    run.info(
        f"{counted(int(counts.sum()), 'point')} at {counted(counts.size, 'place')} "
        f"({counts.sum() - counts.size} coincident "
        f"merged); {surface.skipped} skipped as NULL or without geometry."
    )
    remarks = [f"Variogram: {surface.variogram}."] * bool(surface.variogram) + [
        f"Class {code}: {label}" for code, label in classes.items()
    ]
    for remark in (*remarks, surface.validation.describe()):
        run.info(remark)
    for warning in surface.validation.warnings():
        run.warn(warning)
    return surface, plane


def _without_short_soundings(run: Run, values: Array, features: list[QgsFeature], cover: int) -> Array:
    """A sounding that covers little of the ground has too low an index, which would map as safe."""
    if cover < 0 or run.text("FIELD").lower() not in fields.UNDERSTATED:
        return values
    least = run.number("MIN_COVERAGE")
    short = encode("lpi_cover", [plain_value(feature.attribute(cover)) for feature in features])[0] < least
    count = int(np.count_nonzero(short & ~np.isnan(values)))
    if count:
        run.warn(f"{counted(count, 'point')} with lpi_cover under {least:g} % left out, as if NULL (MIN_COVERAGE).")
    return np.where(short, np.nan, values)


def _grid(run: Run, plane: Plane, mask: Mask) -> Grid:
    if run.raw("EXTENT") is None:
        return Grid.over(mask.bounds, run.number("CELL_SIZE"))
    box = run.algorithm.parameterAsExtent(run.parameters, "EXTENT", run.context, plane.crs)
    corners = plane.metres([(box.xMinimum(), box.yMinimum()), (box.xMaximum(), box.yMaximum())])
    return Grid.over(corners.ravel().tolist(), run.number("CELL_SIZE"), snap=False)


def _write_zones(run: Run, surface: Surface, sampled: Sampled, plane: Plane, outputs: Results) -> None:
    zones = zones_of(
        run.text("FIELD"), sampled, surface.classes, rising_numbers(run.text("ZONE_BREAKS"), "ZONE_BREAKS")
    )
    rows = [
        (zones.rows[code], feature)
        for code, feature in rasters.class_polygons(zones.codes, sampled.grid, plane).items()
    ]
    style = styles.zones({row["zone"]: row["label"] for row in zones.rows.values()}, zones.colours)
    write_rows(run, "ZONES", Layout(fields.ZONES, None, QgsWkbTypes.Type.MultiPolygon, plane.crs), rows, outputs, style)


def _residuals(surface: Surface, plane: Plane) -> Iterator[tuple[dict[str, Any], QgsFeature]]:
    check = surface.validation
    scores = check.residual / np.where(check.error > 0, check.error, math.nan)
    columns = (check.observed, check.predicted, check.residual, check.error, scores, surface.places.counts)
    for (x, y), *values in zip(plane.units(surface.places.points).tolist(), *columns):
        feature = QgsFeature()
        feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(x, y)))
        yield {field.name: value for field, value in zip(fields.RESIDUALS, values)}, feature
