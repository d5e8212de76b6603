"""The dock that shows the selected point's log, or a section."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsGeometry, QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from ..core.errors import LiqScreenError, explain
from ..core.figures.charts import plot_charts
from ..core.figures.export import figure_file, log_file
from ..core.figures.logs.log import plot_log
from ..core.figures.logs.shared import LogExtras, profile_of
from ..core.figures.section import plot_section
from ..core.ground.section import BY_UNIT, Section
from ..core.ground.steps import QUANTITIES
from ..core.text import file_stem, listed
from .lookup import DockLog, is_result_layer, log_of
from .picture import Picture
from .sections import DrawnSection, drawn_through

HINT = "Select a point of a LiqScreen result layer to see its log."
SECTION_HINT = "Click along the line on the map, and right-click to end it."
STALE = "The readings no longer give this row's numbers: the file or the row has changed since the run."
OLDER = " Or this LiqScreen has corrected what the earlier one wrote: run the algorithm again."
LOG, CHARTS, SECTION = range(3)
LEAST_SPAN, ZOOM = 0.5, 0.8


def _remark(log: DockLog, selected: int) -> str:
    remarks = []
    if selected > 1:
        remarks.append(f"{selected} points are selected; this is the first.")
    if log.is_stale:
        remarks.append(STALE + OLDER if log.is_older else STALE)
    if log.outdated:
        remarks.append(f"From an earlier design case than this log: {listed(log.outdated)} and the fields beside them.")
    return " ".join(remarks)


class LogDock(QgsDockWidget):
    """Follows the active layer's selection."""

    def __init__(self, iface: Any) -> None:
        super().__init__("CPT log", iface.mainWindow())
        self.setObjectName("LiqScreenLogDock")
        self._iface = iface
        self._layer: Any = None
        self.log: DockLog | None = None
        self.section: Section | None = None
        self._drawn: DrawnSection | None = None
        self._depths: tuple[float, float] | None = None
        self._remarks = {LOG: HINT, SECTION: f"Choose 'Draw a section' in LiqScreen's menu. {SECTION_HINT}"}
        self.view = QComboBox()
        self.quantity = QComboBox()
        self.buffer = QDoubleSpinBox()
        self.message = QLabel(HINT)
        self.picture = Picture()
        self.limits = (QDoubleSpinBox(), QDoubleSpinBox())
        self.whole = QPushButton("All")
        self.buttons = {kind: QPushButton(f"{kind.upper()}…") for kind in ("png", "pdf")}
        self._arrange()
        self._later = QTimer(self)
        self._later.setSingleShot(True)
        self._later.timeout.connect(self.draw)
        self.view.currentIndexChanged.connect(self.draw)
        self.quantity.currentIndexChanged.connect(self._cut)
        self.buffer.valueChanged.connect(self._cut)
        self.whole.clicked.connect(lambda: self.zoom(None))
        self.picture.wheeled.connect(self._wheel)
        self.opened.connect(self.refresh)
        iface.currentLayerChanged.connect(self._follow)
        self._follow(iface.activeLayer())

    def _arrange(self) -> None:
        self.view.addItems(["Log", "Charts", "Section"])
        self.quantity.addItems([*(quantity.title for quantity in QUANTITIES.values()), "Units"])
        self.message.setTextFormat(Qt.TextFormat.PlainText)
        self.message.setWordWrap(True)
        bar = QHBoxLayout()
        column = QVBoxLayout()
        body = QWidget()
        for box, prefix in zip(self.limits, ("from ", "to ")):
            box.setRange(-50.0, 300.0)
            box.setDecimals(1)
            box.setPrefix(prefix)
            box.setSuffix(" m")
            box.setKeyboardTracking(False)
            box.setToolTip("The depths shown. The mouse wheel over the log zooms too.")
            box.valueChanged.connect(lambda _: self.zoom((self.limits[0].value(), self.limits[1].value())))
        self.buffer.setRange(0.0, 100_000.0)
        self.buffer.setDecimals(0)
        self.buffer.setSingleStep(5.0)
        self.buffer.setPrefix("within ")
        self.buffer.setSuffix(" m")
        self.buffer.setSpecialValueText("Buffer: auto")
        self.buffer.setKeyboardTracking(False)
        self.buffer.setToolTip("Soundings within this distance of the line are drawn. All count for the estimate.")
        for widget in (self.view, self.quantity, self.buffer, *self.limits, self.whole):
            bar.addWidget(widget)
        bar.addStretch()
        for kind, button in self.buttons.items():
            button.setToolTip(f"Export as {kind.upper()}")
            button.clicked.connect(lambda _=False, kind=kind: self._ask_and_export(kind))
            bar.addWidget(button)
        column.addLayout(bar)
        column.addWidget(self.message)
        column.addWidget(self.picture, 1)
        body.setLayout(column)
        self.setWidget(body)

    def release(self) -> None:
        """Let go of QGIS's signals, before the plugin is unloaded."""
        self._iface.currentLayerChanged.disconnect(self._follow)
        self._later.stop()
        self._follow(None)

    def _follow(self, layer: Any) -> None:
        if self._layer is not None:
            with suppress(RuntimeError, TypeError):  # the layer has been deleted
                self._layer.selectionChanged.disconnect(self._selected)
        self._layer = layer if is_result_layer(layer) else None
        if self._layer is not None:
            self._layer.selectionChanged.connect(self._selected)
        self.refresh()

    def _selected(self, *_: object) -> None:
        self.refresh()
        if self.log is not None and self.view.currentIndex() == SECTION:
            self.view.setCurrentIndex(LOG)

    def refresh(self, *_: object) -> None:
        """Compute and draw the log of the selected point. A closed dock does no work."""
        if self.isHidden():
            return
        self.log = None
        message = HINT
        try:
            chosen: list[int] = sorted(self._layer.selectedFeatureIds()) if self._layer is not None else []
            if chosen and self._layer is not None:
                self.log = log_of(self._layer, self._layer.getFeature(chosen[0]))
                message = _remark(self.log, len(chosen))
        except Exception as error:
            message = explain(error)
        self._remarks[LOG] = message
        self.draw()

    def show_section(self, line: QgsGeometry) -> None:
        """Show the section along a line of the map: of the active result layer, else of the topmost."""
        layers = (self._layer, *QgsProject.instance().layerTreeRoot().checkedLayers())
        self._drawn = None
        try:
            layer = next(filter(is_result_layer, layers), None)
            if layer is None:
                raise LiqScreenError("Select a LiqScreen result layer, and draw the line again.")
            self._drawn = drawn_through(layer, line, self._iface.mapCanvas().mapSettings().destinationCrs())
        except Exception as error:
            self._remarks[SECTION] = explain(error)
        self.view.blockSignals(True)
        self.view.setCurrentIndex(SECTION)
        self.view.blockSignals(False)
        self._cut()

    @property
    def _quantity(self) -> str:
        return (*QUANTITIES, BY_UNIT)[self.quantity.currentIndex()]

    def _cut(self, *_: object) -> None:
        self.section = None
        if self._drawn:
            try:
                self.section = self._drawn.section(self._quantity, self.buffer.value())
                self._remarks[SECTION] = self._drawn.remark
            except Exception as error:
                self._remarks[SECTION] = explain(error)
        self.draw()

    def zoom(self, depths: tuple[float, float] | None) -> None:
        """Show a range of depths in every log; None shows each sounding whole."""
        self._depths = depths and (depths[0], max(depths[1], depths[0] + LEAST_SPAN))
        self._later.start(30)

    def _all_depths(self) -> tuple[float, float]:
        return 0.0, float(math.ceil(profile_of(self.log.result).sounding.final_depth - 1e-9) if self.log else 1)

    def _wheel(self, notches: float, share: float) -> None:
        if self.view.currentIndex() == LOG:
            (top, bottom) = self._depths or self._all_depths()
            end = self._all_depths()[1]
            span = max((bottom - top) * ZOOM**notches, LEAST_SPAN)
            top = min(max(top + share * (bottom - top - span), 0.0), end - span)
            self.zoom((top, top + span) if span < end else None)

    def _say(self, message: str) -> None:
        self.message.setText(message)
        self.message.setVisible(bool(message))
        self.widget().layout().activate()

    def _extras(self, log: DockLog) -> LogExtras:
        return replace(log.extras, depths=self._depths)

    def _figure(self, size: tuple[float, float]) -> Any:
        view = self.view.currentIndex()
        log = self.log
        if view == SECTION and self.section and self._drawn:
            return plot_section(self.section, self._drawn.caption, size, self._quantity == BY_UNIT)
        if log is None:
            raise LiqScreenError("No sounding is selected.")
        if view == CHARTS:
            return plot_charts(log.soil or log.result, log.name, (size[0], min(size[1], 0.75 * size[0])))
        return plot_log(log.result, log.layers, log.name, log.soil, size, self._extras(log))

    def draw(self, *_: object) -> None:
        """Draw the present view at the dock's size."""
        view = self.view.currentIndex()
        has_figure = (self.section if view == SECTION else self.log) is not None
        self.quantity.setVisible(view == SECTION)
        self.buffer.setVisible(view == SECTION)
        for box, depth in zip(self.limits, self._depths or self._all_depths()):
            box.blockSignals(True)
            box.setValue(depth)
            box.blockSignals(False)
        for widget in (*self.limits, self.whole):
            widget.setVisible(view == LOG)
        for button in self.buttons.values():
            button.setEnabled(has_figure)
        self._say(self._remarks[SECTION if view == SECTION else LOG])
        self.picture.clear()
        try:
            if has_figure:
                self.picture.show_figure(self._figure)
        except Exception as error:
            self._say(explain(error))

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._later.start(150)

    def export(self, path: str) -> None:
        """Save the present log or section on A4 landscape, as PNG or PDF by the name's ending."""
        kind = "pdf" if path.lower().endswith(".pdf") else "png"
        log = self.log
        try:
            if self.view.currentIndex() == SECTION and self.section and self._drawn:
                figure = plot_section(self.section, self._drawn.caption, by_unit=self._quantity == BY_UNIT)
                Path(path).write_bytes(figure_file(kind, [figure]))
            elif log is not None:
                figure = plot_log(log.result, log.layers, log.name, log.soil, extras=self._extras(log))
                Path(path).write_bytes(log_file(kind, figure, log.soil or log.result, log.name))
        except Exception as error:
            self._say(explain(error))

    def _ask_and_export(self, kind: str) -> None:
        stem = "section" if self.view.currentIndex() == SECTION else file_stem(self.log.name if self.log else "")
        path, _ = QFileDialog.getSaveFileName(self, "Export", f"{stem}.{kind}", f"{kind.upper()} files (*.{kind})")
        if path and not path.lower().endswith(f".{kind}"):
            path = f"{path}.{kind}"
            if Path(path).exists():  # the dialog asked about another name
                self._say(f"{path} exists. To replace it, choose that name.")
                return
        if path:
            self.export(path)
