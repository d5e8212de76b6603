"""``liqscreen:lateralspread``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from qgis.core import QgsWkbTypes

from ...core.arrays import Array
from ...core.errors import LiqScreenError
from ...core.messages import report
from ...core.output import fields, palettes
from ...core.output.columns import SPREADING
from ...core.output.layer_cases import checked_against_neighbours, mixture_in, scenario_rows_in, warn_of_outdated
from ...core.output.lineage import names_of_spreading_parts, with_fresh_spreading
from ...core.spreading import mapping
from ...core.spreading.displacement import Displacement, displacements, on_the_site
from ...core.spreading.soundings import SoundingLdi, labels_of, sounding_ldi
from ...core.spreading.zhang2004 import Face
from ...core.workflow.batch import counts_line
from ...core.workflow.jobs import Cell
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..framework.layers import FieldChoice, InputLayer, attribute
from ..inputs.geometry.maps import GridInput, far_parameter, grid_parameters, read_grid
from ..inputs.geometry.plane import FeaturePositions, locate
from ..inputs.geometry.terrain import DemInput, FacesInput, read_dem, read_faces, terrain_parameters
from ..inputs.results import Recall, ResultLayer, read_recall
from ..outputs import rasters, styles, surfaces
from ..outputs.sinks import Layout, write_rows


@dataclass(frozen=True)
class Request:
    layer: InputLayer
    faces: FacesInput | None
    dem: DemInput | None
    slope_field: FieldChoice
    recall: Recall
    is_limited: bool
    """True to limit the index to twice a face's height."""
    grid: GridInput
    output: Destination
    surface: Destination | None
    limits: Destination | None
    far: Destination | None


def _check_terrain(arguments: Arguments) -> None:
    given = [arguments.raw(name) is not None for name in ("FREE_FACE", "DEM", "SLOPE_FIELD")]
    if all(given[1:]):
        raise LiqScreenError("Give DEM or SLOPE_FIELD, not both.")
    if not any(given):
        raise LiqScreenError("Give FREE_FACE with its height, or the slope as DEM or SLOPE_FIELD.")


def _check_assessed(arguments: Arguments) -> None:
    layer = arguments.layer("INPUT")
    if layer and all(layer.fields.lookupField(name) < 0 for name in ("ldi_cm", "liq_set")):
        raise LiqScreenError("INPUT has no earthquake: run 'Assess liquefaction' on it first.")


class LateralSpread(Algorithm):
    """The displacement towards banks and down slopes."""

    ID, TITLE, GROUP = "lateralspread", "Estimate lateral spreading", "steps"
    CHECKS = (read_faces, _check_terrain, _check_assessed)
    HELP = """Estimates how far the ground moves towards a bank or quay, or down a gentle slope (Zhang et al. 2004).

    It takes the points of 'Assess liquefaction' or 'Screen a site', with lines along the toe of each face, a DEM, or
    both. The greatest displacement counts. The raster kriges LDI, and gives each cell its own distance and slope.

    With several scenarios the worst counts, and ld_note names it. The soundings are then read again, as a row holds the
    LDI of only the first.

    Nearer than 4 heights to a face the value is that of the limit, and means 'at least'; so does a value where the DEM
    ends. Ground steeper than 3.5 % counts as that. Beyond 40 heights and flatter than 0.2 % the model says nothing: the
    result is NULL or no data, which is not 0.

    ld_face and ld_slope give the two parts. The slope's part had no skill against 6,000 points measured in
    Christchurch, so a point that it governs is a warning. LDI uses qc1Ncs; programs that use qc1N give more in silty
    sand."""
    FIELDS = fields.SPREADING

    def declare(self) -> Iterable[p.Parameter]:
        return [
            p.layer("INPUT", "Assessed points", "By any method but aij and jra, which give no LDI.", p.POINTS, False),
            *terrain_parameters(),
            p.flag("LIMIT_2H", "Leave out strain deeper than twice a face's height", "It reads the soundings again."),
            *p.advanced(*grid_parameters()),
            p.sink("OUTPUT", "Lateral spreading", "The input points with the displacement.", p.POINTS),
            p.raster("SURFACE", "Lateral displacement", "In cm; no data outside the model's range."),
            p.sink(
                "LIMITS", "Limits of the model", "Hatched ground: outside its range, or only 'at least'.", p.POLYGONS
            ),
            far_parameter(),
        ]

    def read(self, arguments: Arguments) -> Request:
        layer = arguments.required_layer("INPUT")
        faces = read_faces(arguments)
        dem = read_dem(arguments)
        slope_field = arguments.field("SLOPE_FIELD")
        _check_terrain(arguments)
        return Request(
            layer,
            faces,
            dem,
            slope_field,
            read_recall(arguments, "INPUT"),
            arguments.flag("LIMIT_2H"),
            read_grid(arguments),
            arguments.required_destination("OUTPUT"),
            arguments.destination("SURFACE"),
            arguments.destination("LIMITS"),
            arguments.destination("FAR"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        layer = request.layer
        results = ResultLayer.read(layer, log)
        points = results.points(FieldChoice("", "cpt_id", is_default=True).index_in(layer.fields), request.recall)
        if not points:
            raise LiqScreenError("INPUT has no points. If 'Selected features only' is on, select some.")
        located = locate(results.features, layer.crs, layer.transforms, log)
        points = checked_against_neighbours(points, located.points, log)
        faces = request.faces.load(located.plane, log) if request.faces else []
        heights = sorted({face.height for face in faces}) if request.is_limited else []
        soundings = [sounding_ldi(point, heights) for point in log.stepping(points, 0, 30)]
        if not labels_of(soundings):
            raise LiqScreenError(
                "INPUT has no value of ldi_cm. Give the points of 'Assess liquefaction' or 'Screen a site', by a "
                f"method other than aij and jra. The first point: {next(iter(soundings[0].cases.values())).problem}."
            )
        slope, slopes_on = _slopes(request, results, located, log)
        moved = displacements(soundings, located.points, faces, slope)
        if all(one.problem for one in moved):
            raise LiqScreenError(f"Every point failed. The first: {moved[0].problem}. Does DEM cover the points?")
        if request.surface or request.limits or request.far:
            if len(scenario_rows_in(points)) > 1:
                raise LiqScreenError(
                    "INPUT holds several scenarios, which one raster would mix; select the rows of one."
                )
            _write_map(request, soundings, faces, slopes_on, located, log, delivery)
        _write_points(request, results, moved, log, delivery)
        warn_of_outdated(points, [group for group in results.columns.groups if group != SPREADING], log)
        mixed = mixture_in((point, range(len(point.scenarios))) for point in points)
        if mixed and len(scenario_rows_in(points)) == 1:
            log.warn(f"INPUT mixes design cases: {mixed}. Each point is worked with its own alone.")
        report(on_the_site(soundings, moved), log)
        log.info(counts_line(Counter(one.status for one in moved)))


def _write_points(
    request: Request, results: ResultLayer, moved: Sequence[Displacement], log: Feedback, delivery: Delivery
) -> None:
    """Write the points. Their stored settings are written again only if they would call the new fields outdated."""
    layer = request.layer
    renewed = [with_fresh_spreading(row, results.columns.groups) for row in results.rows]
    names = names_of_spreading_parts(results.columns.by_name, results.rows)
    own = [replace(field, name=names.get(field.name, field.name)) for field in fields.SPREADING]
    if any(renewed):
        own.append(fields.LIQUEFACTION_STATUS[-1])
    rows = (
        {
            **{names.get(name, name): value for name, value in one.as_row().items()},
            "liq_set": text or row.text("liq_set") or None,
        }
        for one, text, row in zip(moved, renewed, results.rows)
    )
    layout = Layout(own, layer.fields, layer.source.wkbType(), layer.crs)
    write_rows(request.output, layout, zip(rows, results.features), log, delivery, styles.SPREADING)


def _slopes(
    request: Request, results: ResultLayer, located: FeaturePositions, log: Feedback
) -> tuple[Array | None, mapping.SlopesOn | None]:
    """Return the slope at each point, if any is given, and what gives it for the cells of a grid."""
    if request.dem:
        dem = request.dem.open(located.plane, log)
        return dem.at(log.until_cancelled(located.points)), dem.on
    column = request.slope_field.index_in(request.layer.fields)
    if column is None:
        return None, None
    cells = (Cell(f"SLOPE_FIELD, feature {row}", attribute(one, column)) for row, one in enumerate(results.features, 1))
    slope = np.abs(np.array([cell.number() for cell in cells], dtype=float))
    return slope, partial(mapping.nearest_slopes, located.points, slope)


def _write_map(
    request: Request,
    soundings: Sequence[SoundingLdi],
    faces: Sequence[Face],
    slopes_on: mapping.SlopesOn | None,
    located: FeaturePositions,
    log: Feedback,
    delivery: Delivery,
) -> None:
    plane = located.plane
    spots = located.spots([one.name for one in soundings], log)
    mask = request.grid.mask(plane, log)
    found = mapping.spread_map(soundings, spots, faces, slopes_on, request.grid.cell_size, mask, log.progress(30, 90))
    report(found.ldi.messages, log, "LDI: ")
    report(found.messages(), log)
    if request.surface:
        title = fields.SPREADING[0].alias + found.qualifier
        band = surfaces.Band(title, found.cm, styles.stepped_raster(palettes.DISPLACEMENT))
        surfaces.write_band(request.surface, band, found.grid, plane, log, delivery)
    polygons = rasters.class_polygons(found.limits, found.grid, plane).items()
    rows = (({"zone": code, "label": mapping.LIMITS[code]}, feature) for code, feature in polygons)
    layout = Layout(fields.ZONES[:2], None, QgsWkbTypes.Type.MultiPolygon, plane.crs)
    write_rows(request.limits, layout, rows, log, delivery, styles.hatched_zones(mapping.LIMITS))
    surfaces.write_far(request.far, found.far, found.grid, plane, log, delivery)
