"""The print layout of a screened site: A4 landscape, the map on the left and its key on the right."""

from __future__ import annotations

import base64
import math
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsLayoutExporter,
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
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsSimpleLegendNode,
    QgsTextFormat,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontInfo

from ....core.errors import LiqScreenError
from ....core.liquefaction.consequences.coverage import FULL_COVERAGE
from ....core.messages import warnings_in
from ....core.version import ROOT, VERSION
from ....core.workflow.site import Site
from ....core.workflow.site_maps import SiteMap
from ...framework.compat import KILOMETRES, METRES, SVG_PICTURE
from ...inputs.plane import Plane
from .revision import LAYOUT

MAP = (14.0, 22.0, 204.0, 176.0)
"""Left, top, width and height on the page, in mm."""
ON_THE_PAGE = ("all_bounds", "poor_map", "validation")
SIDE, SIDE_WIDTH = 223.0, 66.0


def add_layout(
    project: QgsProject, site: Site, lpi: SiteMap, layers: Sequence[Any], extent: QgsRectangle, plane: Plane
) -> QgsPrintLayout:
    """Add the layout to a project."""
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName(LAYOUT)
    project.layoutManager().addLayout(layout)
    frame = _placed(QgsLayoutItemMap(layout), "map", *MAP)
    frame.setCrs(plane.crs)
    frame.setLayers(list(layers))
    frame.setKeepLayerSet(True)
    width = max(extent.width(), extent.height() * MAP[2] / MAP[3])
    frame.setExtent(QgsRectangle.fromCenterAndSize(extent.center(), width, width * MAP[3] / MAP[2]))
    frame.setFrameEnabled(True)
    _add_grid(frame)
    _add_text(layout, "title", site.title, 15 if len(site.title) < 80 else 10, (MAP[0], 8, 275, 12), bold=True)
    _add_legend(layout, frame, layers)
    _add_text(layout, "scenario", f"Scenario\n{site.plan.caption()}", 7, (SIDE, 119, SIDE_WIDTH, 25))
    said = [message for message in lpi.messages if message.code in ON_THE_PAGE]
    warnings = warnings_in(said)
    checks = " ".join(said) if lpi.map else "No LPI surface could be made: see the report."
    if any(message.code == "smoothed_away" for message in lpi.messages):
        checks += " Some soundings are a class worse than the surface: trust the points."
    partial = int((site.lpi_cover() < FULL_COVERAGE).sum())
    if partial:
        where = f"{partial} of {len(site.outcomes)} soundings"
        checks += f" Part of the top 20 m is unmeasured at {where}: there it can be worse."
    label = _add_text(layout, "validation", f"Reliability\n{checks}", 7, (SIDE, 144, SIDE_WIDTH, 32))
    if warnings:
        label.setFontColor(QColor("#b2182b"))
    footer = f"Screening, not design. {plane.crs.authid() or 'No CRS'}. LiqScreen {VERSION}."
    _add_text(layout, "footer", footer, 7, (SIDE, 191, SIDE_WIDTH, 8))
    _add_scale_bar(layout, frame, frame.extent().width() * plane.scale[0])
    arrow = _placed(QgsLayoutItemPicture(layout), "north arrow", SIDE + SIDE_WIDTH - 9, 174, 8, 14)
    drawing = base64.b64encode((ROOT / "icons" / "north.svg").read_bytes()).decode("ascii")
    arrow.setPicturePath(f"base64:{drawing}", SVG_PICTURE)  # embedded: the project travels alone
    arrow.setLinkedMap(frame)
    return layout


def export_png(layout: QgsPrintLayout, path: str) -> None:
    """Save the page as a picture."""
    exporter = QgsLayoutExporter(layout)
    if not exporter.renderPageToImage(0, dpi=130).save(path):
        raise LiqScreenError(f"The map picture '{path}' cannot be written.")


def _placed(item: Any, name: str, left: float, top: float, width: float, height: float) -> Any:
    item.setId(name)
    item.layout().addLayoutItem(item)
    item.attemptMove(QgsLayoutPoint(left, top))
    item.attemptResize(QgsLayoutSize(width, height))
    return item


def sized_font(size: float, bold: bool = False) -> QFont:
    """Return the system's font at a size in points."""
    font = QFont(QFontInfo(QFont()).family())  # the default family need not be installed
    font.setPointSizeF(size)
    font.setBold(bold)
    return font


def _add_text(
    layout: QgsPrintLayout, name: str, text: str, size: float, box: Sequence[float], bold: bool = False
) -> QgsLayoutItemLabel:
    label = _placed(QgsLayoutItemLabel(layout), name, *box)
    # A word joiner, which does not print, keeps a user's text from being run as an expression or a date.
    label.setText(text.replace("[%", "[\u2060%").replace("$CURRENT_DATE", "$\u2060CURRENT_DATE"))
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    label.setFont(sized_font(size, bold))
    return label


def _add_legend(layout: QgsPrintLayout, frame: QgsLayoutItemMap, layers: Sequence[Any]) -> None:
    legend = _placed(QgsLayoutItemLegend(layout), "legend", SIDE - 2, MAP[1] - 2, SIDE_WIDTH, 80)
    legend.setLinkedMap(frame)
    legend.setAutoUpdateModel(False)
    root = legend.model().rootGroup()
    root.removeAllChildren()
    for layer in layers:
        node = root.addLayer(layer)
        entries = legend.model().layerLegendNodes(node)
        if isinstance(layer, QgsRasterLayer) and isinstance(entries[0], QgsSimpleLegendNode):  # "Band 1 (Gray)"
            QgsMapLayerLegendUtils.setLegendNodeOrder(node, list(range(1, len(entries))))
            legend.model().refreshLayerLegend(node)
    legend.setStyleFont(QgsLegendStyle.Style.Subgroup, sized_font(9, bold=True))
    legend.setStyleFont(QgsLegendStyle.Style.SymbolLabel, sized_font(7))
    legend.setSymbolHeight(3.0)
    legend.setStyleMargin(QgsLegendStyle.Style.Symbol, QgsLegendStyle.Side.Top, 1.0)
    legend.setBackgroundEnabled(False)


def _round_down(length: float) -> float:
    power = 10.0 ** math.floor(math.log10(length))
    return max(factor * power for factor in (1, 2, 5) if factor * power <= length * (1 + 1e-9))


def _add_grid(frame: QgsLayoutItemMap) -> None:
    """Write the coordinates along the left and bottom edges."""
    grid, step = frame.grid(), _round_down(frame.extent().width() / 3)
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


def _add_scale_bar(layout: QgsPrintLayout, frame: QgsLayoutItemMap, width: float) -> None:
    bar = _placed(QgsLayoutItemScaleBar(layout), "scale bar", SIDE, 176, 50, 12)
    bar.setLinkedMap(frame)
    bar.setStyle("Single Box")
    segment = _round_down(width / 10)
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
