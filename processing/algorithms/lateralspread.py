"""``liqscreen:lateralspread``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from qgis.core import QgsWkbTypes

from ...core.arrays import Array
from ...core.errors import LiqScreenError
from ...core.messages import report
from ...core.output import fields, palettes
from ...core.output.columns import SPREADING
from ...core.output.layer_cases import scenario_rows_in, warn_of_outdated
from ...core.output.lineage import with_fresh_spreading
from ...core.spatial.grid import Grid
from ...core.spreading import mapping
from ...core.spreading.displacement import Displacement, displacements
from ...core.spreading.soundings import SoundingLdi, labels_of, sounding_ldi
from ...core.spreading.zhang2004 import Face
from ...core.text import counted
from ...core.workflow.batch import counts_line
from ...core.workflow.jobs import Cell
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..framework.layers import FieldChoice, InputLayer, attribute
from ..inputs.geometry.maps import GridInput, grid_parameters, read_grid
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


class LateralSpread(Algorithm):
    """The displacement towards banks and down slopes."""

    ID, TITLE, GROUP = "lateralspread", "Estimate lateral spreading", "steps"
    HELP = """Estimates how far the ground moves towards a bank or quay, or down a gentle slope (Zhang et al. 2004).

    It takes the points of 'Assess liquefaction' or 'Screen a site', with lines along the toe of each face, a DEM, or
    both. The greatest displacement counts. The raster kriges LDI, and gives each cell its own distance and slope.

    With several scenarios the worst counts, and ld_note names it. The soundings are then read again, as a row holds the
    LDI of only the first.

    Nearer than 4 heights to a face, or steeper than 3.5 %, the value is that of the limit, and means 'at least'. Beyond
    40 heights and flatter than 0.2 % the model says nothing: the result is NULL or no data, which is not 0.

    The model is good to a factor of 2. LDI uses qc1Ncs; programs that use qc1N give more in silty sand."""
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
        ]

    def read(self, arguments: Arguments) -> Request:
        layer = arguments.required_layer("INPUT")
        faces = read_faces(arguments)
        dem = read_dem(arguments)
        slope_field = arguments.field("SLOPE_FIELD")
        if dem and slope_field.name:
            raise LiqScreenError("Give DEM or SLOPE_FIELD, not both.")
        if not (faces or dem or slope_field.name):
            raise LiqScreenError("Give FREE_FACE with its height, or the slope as DEM or SLOPE_FIELD.")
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
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        layer = request.layer
        results = ResultLayer.read(layer, log)
        points = results.points(FieldChoice("", "cpt_id", is_default=True).index_in(layer.fields), request.recall)
        if not points:
            raise LiqScreenError("INPUT has no points. If 'Selected features only' is on, select some.")
        located = locate(results.features, layer.crs, layer.transforms, log)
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
        if request.surface or request.limits:
            if len(scenario_rows_in(points)) > 1:
                raise LiqScreenError(
                    "INPUT holds several scenarios, which one raster would mix; select the rows of one."
                )
            _write_map(request, soundings, faces, slopes_on, located, log, delivery)
        _write_points(request, results, moved, log, delivery)
        warn_of_outdated(points, [group for group in results.columns.groups if group != SPREADING], log)
        outside = sum(not one.problem and one.cm is None for one in moved)
        if outside:
            log.warn(f"{counted(outside, 'point')} outside the model's range: ld_cm is NULL there, which is not 0.")
        log.info(counts_line(Counter(one.status for one in moved)))


def _write_points(
    request: Request, results: ResultLayer, moved: Sequence[Displacement], log: Feedback, delivery: Delivery
) -> None:
    """Write the points. Their stored settings are written again only if they would call the new fields outdated."""
    layer = request.layer
    renewed = [with_fresh_spreading(row, results.columns.groups) for row in results.rows]
    own = (*fields.SPREADING, fields.LIQUEFACTION_STATUS[-1]) if any(renewed) else fields.SPREADING
    rows = (
        {**one.as_row(), "liq_set": text or row.text("liq_set") or None}
        for one, text, row in zip(moved, renewed, results.rows)
    )
    layout = Layout(own, layer.fields, layer.source.wkbType(), layer.crs)
    write_rows(request.output, layout, zip(rows, results.features), log, delivery, styles.SPREADING)


def _slopes(
    request: Request, results: ResultLayer, located: FeaturePositions, log: Feedback
) -> tuple[Array | None, Callable[[Grid], Array]]:
    """Return the slope at each point, if any is given, and what gives it for the cells of a grid."""
    if request.dem:
        dem = request.dem.open(located.plane, log)
        return dem.at(log.until_cancelled(located.points)), dem.on
    column = request.slope_field.index_in(request.layer.fields)
    cells = (Cell(f"SLOPE_FIELD, feature {row}", attribute(one, column)) for row, one in enumerate(results.features, 1))
    slope = np.abs(np.array([cell.number() for cell in cells], dtype=float))
    return None if column is None else slope, partial(mapping.nearest_slopes, located.points, slope)


def _write_map(
    request: Request,
    soundings: Sequence[SoundingLdi],
    faces: Sequence[Face],
    slopes_on: Callable[[Grid], Array],
    located: FeaturePositions,
    log: Feedback,
    delivery: Delivery,
) -> None:
    plane = located.plane
    spots = located.spots([one.name for one in soundings], log)
    mask = request.grid.mask(plane, log)
    found = mapping.spread_map(soundings, spots, faces, slopes_on, request.grid.cell_size, mask, log.progress(30, 90))
    report(found.ldi.messages, log, "LDI: ")
    outside, at_least = found.shares()
    if outside or at_least:
        log.warn(
            f"{outside:.0f} % of the map is outside the model's range, and has no data; on {at_least:.0f} % the "
            "displacement is 'at least'. LIMITS outlines both."
        )
    if request.surface:
        title = fields.SPREADING[0].alias + (", at least" if found.is_bound else "")
        band = surfaces.Band(title, found.cm, styles.stepped_raster(palettes.DISPLACEMENT))
        surfaces.write_band(request.surface, band, found.grid, plane, log, delivery)
    polygons = rasters.class_polygons(found.limits, found.grid, plane).items()
    rows = (({"zone": code, "label": mapping.LIMITS[code]}, feature) for code, feature in polygons)
    layout = Layout(fields.ZONES[:2], None, QgsWkbTypes.Type.MultiPolygon, plane.crs)
    write_rows(request.limits, layout, rows, log, delivery, styles.hatched_zones(mapping.LIMITS))
