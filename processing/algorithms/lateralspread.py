"""``liqscreen:lateralspread``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsWkbTypes

from ...core.arrays import Array, blank
from ...core.errors import LiqScreenError
from ...core.messages import report
from ...core.output import fields, palettes
from ...core.spatial.estimators import Neighbourhood
from ...core.spatial.grid import Grid
from ...core.spreading import mapping
from ...core.spreading.soundings import Index, spread_row
from ...core.spreading.zhang2004 import Face, spread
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
from ..inputs.results import Recall, ResultLayer
from ..outputs import rasters, styles, surfaces
from ..outputs.sinks import Layout, write_rows


@dataclass(frozen=True)
class Request:
    layer: InputLayer
    faces: FacesInput | None
    dem: DemInput | None
    slope_field: FieldChoice
    recall: Recall | None
    """Given where the index is limited to twice a face's height."""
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

    Nearer than 4 heights to a face, or steeper than 3.5 %, the value is that of the limit, and means 'at least'. Beyond
    40 heights and flatter than 0.2 % the model says nothing: the result is NULL or no data, which is not 0.

    The model is good to a factor of 2. LDI uses qc1Ncs; programs that use qc1N give more in silty sand."""
    FIELDS = fields.SPREADING

    def declare(self) -> Iterable[p.Parameter]:
        return [
            p.layer(
                "INPUT", "Assessed points", "With the field ldi_cm, which aij and jra do not give.", p.POINTS, False
            ),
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
        recall = Recall(layer.address, arguments.project_folder, arguments.project_layers())
        return Request(
            layer,
            faces,
            dem,
            slope_field,
            recall if faces and arguments.flag("LIMIT_2H") else None,
            read_grid(arguments),
            arguments.required_destination("OUTPUT"),
            arguments.destination("SURFACE"),
            arguments.destination("LIMITS"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        layer = request.layer
        results = ResultLayer.read(request.layer, log)
        indices = [Index(row, row.number("ldi_cm")) for row in results.rows]
        if all(index.ldi is None for index in indices):
            raise LiqScreenError(
                "INPUT has no value of ldi_cm. Give the points of 'Assess liquefaction' or 'Screen a site', by a "
                "method other than aij and jra."
            )
        located = locate(results.features, layer.crs, layer.transforms, log)
        faces = request.faces.load(located.plane, log) if request.faces else []
        heights = sorted({face.height for face in faces})
        progress = log.progress(0, 30)
        for done, index in enumerate(indices):
            progress(done / len(indices))
            if request.recall and index.ldi:
                index.limit(heights, request.recall.sounding)
        slope, slopes_on = _slopes(request, results, located, log)

        def ldi_for(face: Face) -> Array:
            return np.array([index.for_height(face.height) for index in indices], dtype=float)

        moved = spread(located.points, np.array([index.ldi for index in indices], dtype=float), slope, faces, ldi_for)
        has_slopes = bool(request.dem or request.slope_field.name)
        rows = [spread_row(index, moved, at, slope[at], has_slopes) for at, index in enumerate(indices)]
        states = Counter(str(row["ld_stat"]) for row in rows)
        if states["failed"] == len(rows):
            raise LiqScreenError(f"Every point failed. The first: {rows[0]['ld_note']}. Does DEM cover the points?")
        if request.surface or request.limits:
            _write_map(request, indices, faces, slopes_on, located, log, delivery)
        layout = Layout(self.FIELDS, layer.fields, layer.source.wkbType(), layer.crs)
        write_rows(request.output, layout, zip(rows, results.features), log, delivery, styles.SPREADING)
        outside = sum(row["ld_stat"] != "failed" and row["ld_cm"] is None for row in rows)
        if outside:
            log.warn(f"{counted(outside, 'point')} outside the model's range: ld_cm is NULL there, which is not 0.")
        log.info(counts_line(states))


def _slopes(
    request: Request, results: ResultLayer, located: FeaturePositions, log: Feedback
) -> tuple[Array, Callable[[Grid], Array]]:
    """Return the slope at each point, and what gives it for the cells of a grid."""
    if request.dem:
        dem = request.dem.open(located.plane, log)
        return dem.at(log.until_cancelled(located.points)), dem.on
    column = request.slope_field.index_in(request.layer.fields)
    cells = (Cell(f"SLOPE_FIELD, feature {row}", attribute(one, column)) for row, one in enumerate(results.features, 1))
    slope = np.abs(np.array([cell.number() for cell in cells], dtype=float))
    given = ~np.isnan(slope + located.points[:, 0])

    def of_nearest(grid: Grid) -> Array:
        centres = np.column_stack(grid.centres(np.arange(grid.rows * grid.columns)))
        if not given.any():
            return blank(len(centres))
        return slope[given][Neighbourhood(located.points[given], 1).around(centres)[1][:, 0]]

    return slope, of_nearest


def _write_map(
    request: Request,
    indices: Sequence[Index],
    faces: Sequence[Face],
    slopes_on: Callable[[Grid], Array],
    located: FeaturePositions,
    log: Feedback,
    delivery: Delivery,
) -> None:
    if len({index.row.text("scenario") for index in indices}) > 1:
        raise LiqScreenError("INPUT holds several scenarios, which one raster would mix; select the rows of one.")
    plane = located.plane
    spots = located.spots([index.row.text("cpt_id") for index in indices], log)
    mask = request.grid.mask(plane, log)
    found = mapping.spread_map(indices, spots, faces, slopes_on, request.grid.cell_size, mask, log.progress(30, 90))
    report(found.ldi.messages, log, "LDI: ")
    shares = [100.0 * np.mean(found.limits[~np.isnan(found.ldi.sampled.estimate)] == code) for code in mapping.LIMITS]
    if any(shares):
        log.warn(
            f"{shares[0]:.0f} % of the map is outside the model's range, and has no data; on {shares[1]:.0f} % the "
            "displacement is 'at least'. LIMITS outlines both."
        )
    if request.surface:
        title = fields.SPREADING[0].alias + found.ldi.fitted.qualifier
        band = surfaces.Band(title, found.cm, styles.stepped_raster(palettes.DISPLACEMENT))
        surfaces.write_band(request.surface, band, found.grid, plane, log, delivery)
    polygons = rasters.class_polygons(found.limits, found.grid, plane).items()
    rows = (({"zone": code, "label": mapping.LIMITS[code]}, feature) for code, feature in polygons)
    layout = Layout(fields.ZONES[:2], None, QgsWkbTypes.Type.MultiPolygon, plane.crs)
    write_rows(request.limits, layout, rows, log, delivery, styles.hatched_zones(mapping.LIMITS))
