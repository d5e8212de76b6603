"""A section along a line that the user draws on the map."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsGeometry, QgsProject, QgsVectorLayer
from qgis.gui import QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ..core.errors import LiqScreenError, explain
from ..core.ground.model import GroundModel
from ..core.ground.section import BY_UNIT, Section, cut, legible_cut
from ..core.ground.steps import Stepping, stepped
from ..core.output.points import ResultPoint
from ..core.spatial.lines import Line
from ..core.spatial.masks import Mask
from ..core.spatial.places import Spots
from ..core.spatial.sites import one_site
from ..core.text import counted
from ..core.workflow.earthquake import Earthquake
from ..core.workflow.evaluate import Result, evaluate
from ..processing.framework.feedback import Feedback
from ..processing.framework.layers import defined_crs
from ..processing.inputs.geometry.lines import lines_of
from ..processing.inputs.geometry.plane import locate
from ..processing.inputs.results import row_of
from .lookup import columns_in, governing_name, led_by, recall_for

MOST_SOUNDINGS = 150
"""The dock reads the soundings while the user waits, so it takes only those nearest to the line."""


class LineTool(QgsMapTool):
    """A click adds a point; a right click or a double click ends the line; Esc drops it."""

    def __init__(self, canvas: Any, drawn: Callable[[QgsGeometry], None]) -> None:
        super().__init__(canvas)
        self._drawn = drawn
        self._band = QgsRubberBand(canvas)
        self._points: list[Any] = []
        self._band.setColor(QColor("#b2182b"))
        self._band.setWidth(2)

    def canvasReleaseEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            self._finish()
        else:
            self._points.append(event.mapPoint())

    def canvasDoubleClickEvent(self, event: Any) -> None:
        self._finish()

    def canvasMoveEvent(self, event: Any) -> None:
        if self._points:
            self._band.setToGeometry(QgsGeometry.fromPolylineXY([*self._points, event.mapPoint()]), None)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._drop()

    def deactivate(self) -> None:
        self._drop()
        super().deactivate()

    def release(self) -> None:
        """Leave the canvas, before the plugin is unloaded."""
        self.canvas().unsetMapTool(self)
        self.canvas().scene().removeItem(self._band)

    def _drop(self) -> None:
        self._points = []
        self._band.reset()

    def _finish(self) -> None:
        points = self._points
        self._points = []
        if len(points) > 1:
            line = QgsGeometry.fromPolylineXY(points)
            self._band.setToGeometry(line, None)
            self._drawn(line)


@dataclass(frozen=True, eq=False)
class DrawnSection:
    """A line, and the soundings of a result layer about it, worked out with their stored settings."""

    line: Line
    results: list[tuple[str, Result]]
    points: Any
    remark: str

    def section(self, quantity: str, buffer: float = 0.0) -> Section:
        """Return the section of a quantity, or of the units. Without a buffer in m, one that can be read is chosen."""
        stepping = Stepping("ic" if quantity == BY_UNIT else quantity, or_fines=quantity == BY_UNIT)
        if quantity == BY_UNIT and not any(result.units for _, result in self.results):
            raise LiqScreenError("This layer has no strata: give STRATA or FIND_STRATA when you make it.")
        if quantity == "liquefied" and not all(result.cases for _, result in self.results):
            raise LiqScreenError("This layer has no earthquake: run 'Assess liquefaction' on it first.")
        model = GroundModel([stepped(*one, stepping) for one in self.results], self.points, stepping, lambda _: None)
        if buffer:
            return cut(model, self.line, "as drawn", buffer, lambda _: None)
        return legible_cut(model, self.line, "as drawn", lambda _: None)

    @property
    def caption(self) -> str:
        """The earthquake in words."""
        scenarios = [result.cases[0].scenario for _, result in self.results if result.cases]
        if not scenarios:
            return ""
        tests = {result.settings.test for _, result in self.results}
        common = Earthquake.common_to(scenarios)
        name = f"Scenario {common.scenario.name}: " if common.scenario.name and "name" not in common.varying else ""
        return f"{name}{'. '.join(common.sentences(tests))}."


def drawn_through(layer: QgsVectorLayer, geometry: QgsGeometry, crs: Any) -> DrawnSection:
    """Read the soundings for a line that is given in a CRS."""
    project = QgsProject.instance()
    geometry = QgsGeometry(geometry)
    features = list(layer.getFeatures())
    geometry.transform(QgsCoordinateTransform(crs, layer.crs(), project))
    located = locate(features, defined_crs(layer.crs()), project.transformContext(), Feedback())
    recall = recall_for(layer)
    names = layer.fields().names()
    line = next(lines_of(geometry, located.plane), None)
    if line is None:
        raise LiqScreenError("The line has no length.")
    rows = [row_of(feature, names) for feature in features]
    assessed = [row for row in rows if row.hazard_settings]
    if len({row.text("scenario") for row in assessed}) > 1:
        raise LiqScreenError("This layer has rows of several scenarios, which one section would mix: filter it to one.")
    leading = ""
    if assessed:
        leading = governing_name(layer, ResultPoint("", assessed[0], columns_in(layer, assessed[0]), recall.sounding))
    has_result = np.array([bool(row.hazard_settings or row.soil_settings) for row in rows])
    site = one_site(Spots(located.points, np.arange(len(rows))), has_result, Mask.along([line.vertices]))
    nearest = np.argsort(line.distance(site.points), kind="stable")[:MOST_SOUNDINGS]
    elsewhere = np.isnan(site.points[:, 0]) & ~np.isnan(located.points[:, 0])
    results, kept, problems = [], [], []
    for index in np.sort(nearest[~elsewhere[nearest]]):
        row = rows[index]
        try:
            settings = row.hazard_settings or row.soil_settings
            if settings is None:
                raise LiqScreenError("it has no results")
            result = led_by(evaluate(recall.sounding(row, settings), settings), leading)
            results.append((row.name(settings), result.with_units((row.soil_settings or settings).layers)))
            kept.append(index)
        except Exception as error:  # no sounding may stop the others
            problems.append(explain(error))
    remark = ""
    if np.count_nonzero(~elsewhere) > MOST_SOUNDINGS:
        remark += f"Only the {MOST_SOUNDINGS} soundings nearest to the line are used. "
    if problems:
        remark += f"{counted(len(problems), 'point')} left out; the first: {problems[0]}"
    if not results:
        raise LiqScreenError(remark or "The layer has no points.")
    return DrawnSection(line, results, located.points[kept], remark)
