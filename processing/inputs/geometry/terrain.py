"""The lie of the land, for lateral spreading: free faces, and slopes from a DEM."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from osgeo import gdal, osr
from qgis.core import QgsProcessingParameterField, QgsProcessingParameterRasterLayer

from ....core.arrays import Array, blank
from ....core.errors import LiqScreenError, check_range
from ....core.readers.units import LENGTHS, recognise
from ....core.spatial.grid import Grid
from ....core.spreading import slopes
from ....core.spreading.zhang2004 import Face
from ....core.workflow.jobs import Cell
from ...framework import parameters as p
from ...framework.arguments import Arguments
from ...framework.compat import crs_text
from ...framework.feedback import Feedback
from ...framework.layers import FieldChoice, InputLayer, attribute
from .lines import lines_of
from .plane import Plane

HEIGHTS = (0.1, 100.0)
MOST_CELLS = 4_000_000
"""Of the heights that are read at a time."""
METRES_PER_DEGREE = 111_700.0


def terrain_parameters() -> list[p.Parameter]:
    """Faces, and the slope."""
    height = QgsProcessingParameterField("FACE_HEIGHT_FIELD", "Face height field (m)", None, "FREE_FACE", optional=True)
    dem = QgsProcessingParameterRasterLayer("DEM", "Ground levels (DEM)", optional=True)
    return [
        p.layer("FREE_FACE", "Free faces", "Lines along the toe of each bank or quay. Both sides count.", p.LINES),
        p.number("FACE_HEIGHT", "Face height (m)", "From the toe, also under water, to the ground behind."),
        p.helped(height, "For each line; where it is empty, the constant."),
        p.helped(dem, f"The slope is that of a plane fitted over {slopes.WINDOW:g} m. Any CRS."),
        p.field(
            "SLOPE_FIELD", "Slope field (%)", "Instead of a DEM. In the raster, each cell takes the nearest point's."
        ),
        *p.advanced(
            p.choice(
                "DEM_UNIT",
                "Unit of the DEM's levels",
                "auto: that which the raster states, else m.",
                ("auto", "m", "ft"),
            )
        ),
    ]


@dataclass(frozen=True)
class FacesInput:
    """A layer of lines, and their heights."""

    layer: InputLayer
    height: float | None
    height_field: FieldChoice

    def load(self, plane: Plane, log: Feedback) -> list[Face]:
        """Return a face for each part of each line."""
        index = self.height_field.index_in(self.layer.fields)
        faces = []
        for number, feature in enumerate(self.layer.features(log, plane.crs), 1):
            where = f"FREE_FACE, feature {number}"
            lines = list(lines_of(feature.geometry(), plane))
            if not lines:
                log.warn(f"{where} has no line, and is passed over.")
                continue
            own = Cell(where, attribute(feature, index)).number()
            height = self.height if own is None else own
            if height is None:
                raise LiqScreenError(f"{where} has no height in FACE_HEIGHT_FIELD; fill it in, or give FACE_HEIGHT.")
            check_range(f"{where}: the height", height, *HEIGHTS, "m")
            faces += [Face(line, height) for line in lines]
        if not faces:
            raise LiqScreenError("FREE_FACE has no line.")
        return faces


def read_faces(arguments: Arguments) -> FacesInput | None:
    """Return ``FREE_FACE``, if it is given."""
    layer = arguments.layer("FREE_FACE")
    height = arguments.number("FACE_HEIGHT")
    field = arguments.field("FACE_HEIGHT_FIELD")
    check_range("FACE_HEIGHT", height, *HEIGHTS, "m")
    if layer and height is None and not field.name:
        raise LiqScreenError("FREE_FACE needs FACE_HEIGHT or FACE_HEIGHT_FIELD.")
    if not layer and (height is not None or field.name):
        raise LiqScreenError("A face height is given, but no lines in FREE_FACE.")
    return FacesInput(layer, height, field) if layer else None


@dataclass(frozen=True)
class DemInput:
    """A raster of levels."""

    path: str
    crs_text: str
    is_in_feet: bool
    """True if its CRS counts in feet; its levels need not."""
    unit: str

    def open(self, plane: Plane, log: Feedback) -> Dem:
        """Open it for the points of a plane."""
        try:
            dataset = gdal.Open(self.path)
        except RuntimeError:
            dataset = None
        if dataset is None:
            raise LiqScreenError("DEM cannot be read as a raster file; export it as a GeoTIFF.")
        if bool(self.crs_text) != plane.crs.isValid():
            raise LiqScreenError("Only one of DEM and INPUT has a CRS; assign one to the other.")
        band = dataset.GetRasterBand(1)
        stated = (band.GetUnitType() or "").lower()
        unit = self.unit if self.unit != "auto" else "ft" if "foot" in stated else recognise(stated)
        if unit is None and self.is_in_feet:
            log.warn("DEM has a CRS in feet, and its levels are taken to be in m. If they are in feet, set DEM_UNIT.")
        return Dem(dataset, self.crs_text, plane, LENGTHS.get(unit or "m", 1.0) * (band.GetScale() or 1.0))


def read_dem(arguments: Arguments) -> DemInput | None:
    """Return ``DEM``, if it is given."""
    layer = arguments.raster("DEM")
    if layer is None:
        return None
    crs = layer.crs()
    return DemInput(
        layer.source(), crs_text(crs), Plane(crs, (1.0, 1.0)).frame.unit == "ft", arguments.choice("DEM_UNIT")
    )


class Dem:
    """Gives slopes in %, NaN where it has no levels."""

    def __init__(self, dataset: gdal.Dataset, crs_text: str, plane: Plane, to_metres: float) -> None:
        self._dataset, self._crs_text, self._plane, self._to_metres = dataset, crs_text, plane, to_metres
        self._own_cell = _cell_in_metres(dataset, crs_text)
        self._sample = max(slopes.SAMPLE, self._own_cell / 20)

    def at(self, points: Iterable[Array]) -> Array:
        """Return the slope about each point."""
        margin = self._margin(self._sample)
        half = (margin + 0.5) * self._sample
        side = 2 * margin + 1
        found = []
        for x, y in points:
            window = Grid(x - half, y + half, self._sample, side, side)
            found.append(math.nan if math.isnan(x) else self._slopes(window)[margin, margin])
        return np.array(found)

    def on(self, grid: Grid) -> Array:
        """Return the slope about each cell."""
        west, south, east, north = grid.bounds
        cell = max(self._sample, math.sqrt((east - west) * (north - south) / MOST_CELLS))
        margin = (self._margin(cell) + 1) * cell
        fine = Grid.over((west - margin, south - margin, east + margin, north + margin), cell)
        known = self._slopes(fine).ravel()
        return grid.filled(lambda centres: known[fine.cells_of(centres)])

    def _margin(self, cell: float) -> int:
        return slopes.margin_in_cells(cell, slopes.rim_in_cells(self._own_cell, cell))

    def _slopes(self, grid: Grid) -> Array:
        bounds = self._plane.units(np.reshape(grid.bounds, (2, 2))).ravel().tolist()
        systems = {"srcSRS": self._crs_text, "dstSRS": crs_text(self._plane.crs)} if self._crs_text else {}
        size = {"outputBounds": bounds, "width": grid.columns, "height": grid.rows}
        kind = {"format": "MEM", "outputType": gdal.GDT_Float64, "dstNodata": math.nan, "resampleAlg": "bilinear"}
        try:
            warped = gdal.Warp("", self._dataset, **systems, **size, **kind)
        except RuntimeError:  # the place lies where the DEM's CRS is not defined
            warped = None
        if warped is None:
            return blank(grid.rows * grid.columns).reshape(grid.rows, -1)
        levels = np.frombuffer(warped.GetRasterBand(1).ReadRaster(), np.float64).reshape(grid.rows, -1)
        heights = np.where(np.abs(levels) < 9000 / self._to_metres, levels, np.nan) * self._to_metres
        return slopes.fitted_slopes(heights, grid.cell, slopes.rim_in_cells(self._own_cell, grid.cell))


def _cell_in_metres(dataset: gdal.Dataset, crs_text: str) -> float:
    """Return about the longer side of a raster's cells; rather too much than too little."""
    _, east, east_by_row, _, north_by_column, north = dataset.GetGeoTransform()
    side = max(math.hypot(east, north_by_column), math.hypot(east_by_row, north))
    system = osr.SpatialReference()
    if not crs_text or system.SetFromUserInput(crs_text):
        return side
    return side * (METRES_PER_DEGREE if system.IsGeographic() else system.GetLinearUnits())
