"""The parameters of a map: its cells and its mask."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.PyQt.QtGui import QTransform

from ....core.errors import LiqScreenError, check_range
from ....core.spatial.masks import Mask
from ...framework import parameters as p
from ...framework.arguments import Arguments
from ...framework.feedback import Feedback
from ...framework.layers import InputLayer
from .plane import Plane


def grid_parameters() -> list[p.Parameter]:
    """The cells and the mask."""
    return [
        p.number(
            "CELL_SIZE",
            "Cell size (m)",
            "In metres, whatever the layer's units. Empty: a round size, for about 60,000 cells, and at most "
            "half the reach of a sounding.",
        ),
        p.layer(
            "MASK",
            "Mask",
            "No data outside these polygons. Empty: the buffered hull of the points, up to three reaches from them.",
            p.POLYGONS,
        ),
    ]


def far_parameter() -> p.Parameter:
    """The output that hatches a raster where it is a guess."""
    return p.sink("FAR", "Ground far from every point", "Hatched: there the map is a guess.", p.POLYGONS)


@dataclass(frozen=True)
class GridInput:
    """The cell size in m, and the layer of the mask."""

    cell_size: float | None
    mask_layer: InputLayer | None

    def mask(self, plane: Plane, log: Feedback) -> Mask | None:
        """Return the mask on the plane, if one is given."""
        if self.mask_layer is None:
            return None
        polygons = []
        for feature in self.mask_layer.features(log, plane.crs):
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


def read_grid(arguments: Arguments) -> GridInput:
    """Return the cells and the mask."""
    check_range("CELL_SIZE", arguments.number("CELL_SIZE"), 1e-6, 1e6, "m")
    return GridInput(arguments.number("CELL_SIZE"), arguments.layer("MASK"))
