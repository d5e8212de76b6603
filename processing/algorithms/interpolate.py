"""``liqscreen:interpolate``."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterExtent, QgsRectangle

from ...core.errors import LiqScreenError
from ...core.messages import report
from ...core.output.classes import encode
from ...core.output.columns import SPREADING
from ...core.output.layer_cases import checked_against_neighbours, contradicted_in, coverage_of, warn_of_mixed_cases
from ...core.output.map_remarks import on_far_ground
from ...core.output.maps import CoverageRule, MapData, fit_map
from ...core.output.palettes import is_lpi
from ...core.output.zones import zones_of
from ...core.reports.checks import surface_report
from ...core.spatial.grid import Grid
from ...core.spatial.masks import Mask
from ...core.spatial.sites import on_other_sites
from ...core.spatial.surface import METHODS, SurfaceOptions, TooFewPointsError
from ...core.spatial.variogram import CORRELATIONS, Anisotropy
from ...core.text import rising_numbers
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..framework.layers import FieldChoice, InputLayer, attribute
from ..inputs.geometry.maps import GridInput, far_parameter, grid_parameters, read_grid
from ..inputs.geometry.plane import Plane, locate
from ..inputs.results import Recall, ResultLayer, read_recall
from ..outputs import surfaces

LPI_THRESHOLD = 5.0


@dataclass(frozen=True)
class Request:
    layer: InputLayer
    recall: Recall
    field: FieldChoice
    options: SurfaceOptions
    coverage: CoverageRule
    grid: GridInput
    extent: QgsRectangle | None
    threshold: float | None
    zone_breaks: list[float]
    output: Destination
    error: Destination | None
    probability: Destination | None
    zones: Destination | None
    far: Destination | None
    residuals: Destination | None
    report: Destination | None


class Interpolate(Algorithm):
    """A validated surface from any field of any point layer."""

    ID, TITLE, GROUP = "interpolate", "Interpolate (kriging)", "steps"
    HELP = """Makes a raster from a field of a point layer, by ordinary kriging, IDW or nearest neighbour.

    Kriging fits its own variogram, and also gives the standard error and the probability of exceeding a threshold,
    both for a new sounding at that place. Classes (text, or a soil zone) are never averaged: they take the nearest.

    Every run predicts each point from the others, and says so if the map is no better than the mean. Coincident
    points are merged and NULLs are skipped. Distances are in metres, whatever the layer's units.

    A sounding that is shorter than its neighbours can raise a map of a liquefaction index, but not lower it. Short ones
    among their like count in full, with a warning; if most are, the surface is titled "at least". A density has no
    data where the ground is not sand, and a unit's top and properties have none where the unit is missing.

    Ground far from every point is a guess: FAR hatches it, and ZONES calls it unknown. Three times as far, and at other
    sites than the largest, there is no data unless a mask or an extent asks for it."""

    def declare(self) -> Iterable[Any]:
        extent = QgsProcessingParameterExtent("EXTENT", "Extent", optional=True)
        return [
            p.layer("INPUT", "Points", "Any point layer.", p.POINTS, optional=False),
            p.field("FIELD", "Field to map", "Numbers or classes.", optional=False),
            p.choice("METHOD", "Method", "Only kriging gives an error and a probability.", METHODS),
            *grid_parameters(),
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
                    "A liquefaction index with less in its own scenario is a lower bound: it joins the surface only "
                    "where it raises it.",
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
            p.sink(
                "ZONES",
                "Zones",
                "A multipolygon for each class of the tested ground, and one for the rest.",
                p.POLYGONS,
            ),
            far_parameter(),
            p.sink("RESIDUALS", "Residuals", "Each place, predicted from the others.", p.POINTS),
            p.html("REPORT", "Validation report", "The figures, the variogram and the scatter plot."),
            QgsProcessingOutputNumber("CV_RMSE", "Leave-one-out RMSE"),
            QgsProcessingOutputNumber("CV_COVERAGE", "Share inside the 95 % band (%)"),
        ]

    def read(self, arguments: Arguments) -> Request:
        layer = arguments.required_layer("INPUT")
        low = arguments.number("MIN_VALUE")
        high = arguments.number("MAX_VALUE")
        options = SurfaceOptions(
            **{name: arguments.number(name.upper()) for name in ("sill", "range", "nugget", "power", "merge_distance")},
            method=arguments.choice("METHOD"),
            neighbors=int(arguments.number("NEIGHBORS")),
            variogram=arguments.choice("VARIOGRAM"),
            anisotropy=Anisotropy(arguments.number("ANISOTROPY"), arguments.number("AZIMUTH")),
            bounds=(-math.inf if low is None else low, math.inf if high is None else high),
        )
        return Request(
            layer=layer,
            recall=read_recall(arguments, "INPUT"),
            field=arguments.field("FIELD"),
            options=options,
            coverage=CoverageRule(arguments.number("MIN_COVERAGE")),
            grid=read_grid(arguments),
            extent=arguments.extent("EXTENT", layer.crs),
            threshold=arguments.number("THRESHOLD"),
            zone_breaks=rising_numbers(arguments.text("ZONE_BREAKS"), "ZONE_BREAKS"),
            output=arguments.required_destination("OUTPUT"),
            **{
                name: arguments.destination(name.upper())
                for name in ("error", "probability", "zones", "far", "residuals", "report")
            },
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        data, plane = _read_column(request, log)
        threshold = _threshold(request, data)
        given = request.grid.mask(plane, log)
        extent = _extent(request, plane)
        data = data.at_one_site(Mask.within(extent) if extent and not given else given)
        report(on_other_sites(data.spots.elsewhere, data.names), log)
        try:
            fitted = fit_map(data, request.coverage, request.options, log.progress(0, 20))
        except TooFewPointsError as error:
            if request.options.method == "kriging":
                raise LiqScreenError(f"{error} As METHOD, idw and nearest need 2.") from error
            raise
        mask = given or fitted.own_mask(is_asked_for=extent is not None)
        grid = Grid.over(extent or mask.bounds, request.grid.cell_size, extent is None, fitted.reach_m)
        found = fitted.sample(grid, mask, threshold, log.progress(20, 90))
        column, surface, sampled = data.column, found.surface, found.sampled
        report((*found.messages, *on_far_ground(found.far)), log)
        delivery.results.update(CV_RMSE=surface.validation.rmse, CV_COVERAGE=surface.validation.coverage)
        for destination, band in (
            (request.output, surfaces.estimate_band(found)),
            (request.error, surfaces.error_band(found)),
            (request.probability, surfaces.probability_band(found)),
        ):
            if destination and band:
                surfaces.write_band(destination, band, sampled.grid, plane, log, delivery)
            elif destination:
                log.warn(f"{destination.name} is not written: only kriging has an error.")
        if request.zones:
            zones = zones_of(column, sampled, surface.classes, request.zone_breaks, found.far.cells)
            surfaces.write_zones(request.zones, zones, sampled.grid, plane, log, delivery)
        surfaces.write_far(request.far, found.far, grid, plane, log, delivery)
        if request.residuals:
            surfaces.write_residuals(request.residuals, surface, plane, log, delivery)
        if request.report:
            surface_report(found).save(delivery.file(request.report, log), log)


def _read_column(request: Request, log: Feedback) -> tuple[MapData, Plane]:
    layer = request.layer
    index = request.field.index_in(request.layer.fields)
    if index is None:
        raise LiqScreenError("Give FIELD, the field to map.")
    results = ResultLayer.read(layer, log)
    column = results.columns.by_name[layer.fields.at(index).name().lower()]
    values, classes = encode(column, [attribute(feature, index) for feature in results.features])
    located = locate(results.features, layer.crs, layer.transforms, log)
    points = results.points(FieldChoice("", "cpt_id", is_default=True).index_in(layer.fields), request.recall)
    names = [point.name or f"feature {row}" for row, point in enumerate(points, 1)]
    warn_of_mixed_cases(points, column, log)
    cover = coverage_of(log.until_cancelled(points), column, log) if column.field and column.field.understated else None
    contradicted = None
    if cover is not None:
        contradicted = contradicted_in(checked_against_neighbours(points, located.points, log), column)
    bounds = results.numbers("ld_bound") if column.group == SPREADING and cover is not None else None
    not_sand = request.coverage.not_sand(column, values, results.numbers(column.sibling("cov")))
    spots, flagged = located.spots(names, log), None if bounds is None else bounds == 1
    data = MapData(column, spots, names, values, classes, cover, not_sand, contradicted, flagged)
    extents = {one.quantity: one.name for one in results.columns.groups.get(column.group, ()) if one.is_extent}
    if extents:
        data = data.of_unit(
            *(np.array([row.number(extents[own]) for row in results.rows], float) for own in ("thk", "thb"))
        )
    return data, located.plane


def _threshold(request: Request, data: MapData) -> float | None:
    if not request.probability:
        return None
    if request.threshold is None and is_lpi(data.column):
        return LPI_THRESHOLD
    if request.threshold is None and request.options.method == "kriging":
        raise LiqScreenError("PROBABILITY needs a THRESHOLD.")
    return request.threshold


def _extent(request: Request, plane: Plane) -> list[float] | None:
    """Return ``EXTENT`` on the plane, as west, south, east and north."""
    box = request.extent
    if box is None:
        return None
    return plane.metres(np.array([(box.xMinimum(), box.yMinimum()), (box.xMaximum(), box.yMaximum())])).ravel().tolist()
