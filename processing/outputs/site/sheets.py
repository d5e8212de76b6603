"""A page of the print layout: A4 landscape, the map on the left and its key on the right."""

from __future__ import annotations

import base64
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendStyle,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
    QgsRasterLayer,
    QgsRectangle,
    QgsSimpleLegendNode,
    QgsTextFormat,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QFont, QFontInfo

from ....core.arrays import round_down
from ....core.version import ROOT
from ...framework.compat import KILOMETRES, METRES, SVG_PICTURE
from ...inputs.geometry.plane import Plane

MAP = (14.0, 22.0, 204.0, 176.0)
"""Left, top, width and height on the page, in mm."""
SIDE, SIDE_WIDTH = 223.0, 66.0


@dataclass(frozen=True, eq=False)
class Sheet:
    """One page of the layout."""

    layout: QgsPrintLayout
    number: int
    ending: str
    """Of its items' ids."""

    def place(self, item: Any, name: str, box: Sequence[float]) -> Any:
        """Put an item at a left, top, width and height in mm."""
        item.setId(name + self.ending)
        self.layout.addLayoutItem(item)
        item.attemptMove(QgsLayoutPoint(*box[:2]), page=self.number)
        item.attemptResize(QgsLayoutSize(*box[2:]))
        return item


def add_map(sheet: Sheet, extent: QgsRectangle, plane: Plane) -> QgsLayoutItemMap:
    """Add the map, with its coordinates."""
    frame = sheet.place(QgsLayoutItemMap(sheet.layout), "map", MAP)
    frame.setCrs(plane.crs)
    width = max(extent.width(), extent.height() * MAP[2] / MAP[3])
    frame.setExtent(QgsRectangle.fromCenterAndSize(extent.center(), width, width * MAP[3] / MAP[2]))
    frame.setFrameEnabled(True)
    _add_grid(frame)
    return frame


def sized_font(size: float, bold: bool = False) -> QFont:
    """Return the system's font at a size in points."""
    font = QFont(QFontInfo(QFont()).family())  # the default family need not be installed
    font.setPointSizeF(size)
    font.setBold(bold)
    return font


def add_text(
    sheet: Sheet, name: str, text: str, size: float, box: Sequence[float], bold: bool = False
) -> QgsLayoutItemLabel:
    """Add a label of plain text."""
    label = sheet.place(QgsLayoutItemLabel(sheet.layout), name, box)
    # A word joiner, which does not print, keeps a user's text from being run as an expression or a date.
    label.setText(text.replace("[%", "[\u2060%").replace("$CURRENT_DATE", "$\u2060CURRENT_DATE"))
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    label.setFont(sized_font(size, bold))
    return label


def add_legend(sheet: Sheet, listed: Sequence[Any]) -> None:
    """List some layers. A legend that is filtered by its map can hang QGIS 3.32 to 3.38."""
    legend = sheet.place(QgsLayoutItemLegend(sheet.layout), "legend", (SIDE - 2, MAP[1] - 2, SIDE_WIDTH, 80))
    legend.setAutoUpdateModel(False)
    root = legend.model().rootGroup()
    root.removeAllChildren()
    for node in map(root.addLayer, listed):
        entries = legend.model().layerOriginalLegendNodes(node)
        if isinstance(node.layer(), QgsRasterLayer) and entries and isinstance(entries[0], QgsSimpleLegendNode):
            QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, 0, " ")  # in place of "Band 1 (Gray)"
            legend.model().refreshLayerLegend(node)
    legend.setStyleFont(QgsLegendStyle.Style.Subgroup, sized_font(9, bold=True))
    legend.setStyleFont(QgsLegendStyle.Style.SymbolLabel, sized_font(7))
    legend.setSymbolHeight(3.0)
    legend.setStyleMargin(QgsLegendStyle.Style.Symbol, QgsLegendStyle.Side.Top, 1.0)
    legend.setBackgroundEnabled(False)


def _add_grid(frame: QgsLayoutItemMap) -> None:
    """Write the coordinates along the left and bottom edges."""
    grid = frame.grid()
    step = round_down(frame.extent().width() / 3)
    grid.setEnabled(True)
    grid.setIntervalX(step)
    grid.setIntervalY(step)
    grid.setStyle(QgsLayoutItemMapGrid.GridStyle.FrameAnnotationsOnly)
    grid.setFrameStyle(QgsLayoutItemMapGrid.FrameStyle.InteriorTicks)
    grid.setAnnotationEnabled(True)
    grid.setAnnotationPrecision(max(0, -math.floor(math.log10(step))))
    grid.setAnnotationTextFormat(QgsTextFormat.fromQFont(sized_font(7)))
    sides = QgsLayoutItemMapGrid.BorderSide
    grid.setAnnotationDirection(QgsLayoutItemMapGrid.AnnotationDirection.Vertical, sides.Left)
    for side in (sides.Top, sides.Right):
        grid.setAnnotationDisplay(QgsLayoutItemMapGrid.DisplayMode.HideAll, side)
    frame.updateBoundingRect()


def add_scale_bar(sheet: Sheet, frame: QgsLayoutItemMap, width: float) -> None:
    """Add a scale bar for a map so many metres wide."""
    bar = sheet.place(QgsLayoutItemScaleBar(sheet.layout), "scale bar", (SIDE, 176, 50, 12))
    bar.setLinkedMap(frame)
    bar.setStyle("Single Box")
    segment = round_down(width / 10)
    in_km = segment >= 1000
    bar.setUnits(KILOMETRES if in_km else METRES)
    bar.setUnitLabel("km" if in_km else "m")
    bar.setUnitsPerSegment(segment / 1000 if in_km else segment)
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setHeight(1.8)
    bar.setLabelBarSpace(1.2)
    bar.setTextFormat(QgsTextFormat.fromQFont(sized_font(8)))
    bar.resizeToMinimumWidth()


def add_north_arrow(sheet: Sheet, frame: QgsLayoutItemMap) -> None:
    """Add the north arrow."""
    arrow = sheet.place(QgsLayoutItemPicture(sheet.layout), "north arrow", (SIDE + SIDE_WIDTH - 9, 172, 8, 14))
    drawing = base64.b64encode((ROOT / "icons" / "north.svg").read_bytes()).decode("ascii")
    arrow.setPicturePath(f"base64:{drawing}", SVG_PICTURE)  # embedded: the project travels alone
    arrow.setLinkedMap(frame)
