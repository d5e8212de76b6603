"""The dock that shows the selected point's CPT log."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QSize, Qt, QTimer
from qgis.PyQt.QtGui import QImage, QPixmap
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from ..core.errors import explain
from ..core.figures.charts import plot_charts
from ..core.figures.export import log_file
from ..core.figures.log import plot_log
from ..core.text import file_stem
from .lookup import Log, is_result_layer, log_of

HINT = "Select a point of a LiqScreen result layer to see its log."
STALE = "The readings no longer give this row's numbers: the file or the row has changed since the run."
OLDER = " Or this LiqScreen has corrected what the earlier one wrote: run the algorithm again."
DPI = 96.0
SMALLEST = (7.2, 4.8)
"""In inches. A smaller dock shows this figure scaled down, so that its labels never collide."""


class _Picture(QLabel):
    """Takes the room that it is given, whatever it shows."""

    def sizeHint(self) -> QSize:
        return QSize(760, 560)

    def minimumSizeHint(self) -> QSize:
        return QSize(320, 220)


class LogDock(QgsDockWidget):
    """Follows the active layer's selection."""

    def __init__(self, iface: Any) -> None:
        super().__init__("CPT log", iface.mainWindow())
        self.setObjectName("LiqScreenLogDock")
        self._iface = iface
        self._layer: Any = None
        self.log: Log | None = None
        self.view, self.message, self.picture = QComboBox(), QLabel(HINT), _Picture()
        self.view.addItems(["Log", "Qt–Fr and Qt–Bq charts"])
        self.message.setTextFormat(Qt.TextFormat.PlainText)
        self.message.setWordWrap(True)
        self.picture.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.picture.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.buttons = {kind: QPushButton(f"Export log as {kind.upper()}…") for kind in ("png", "pdf")}
        bar, column, body = QHBoxLayout(), QVBoxLayout(), QWidget()
        bar.addWidget(self.view)
        bar.addStretch()
        for kind, button in self.buttons.items():
            button.setEnabled(False)
            button.clicked.connect(lambda _=False, kind=kind: self._ask_and_export(kind))
            bar.addWidget(button)
        column.addLayout(bar)
        column.addWidget(self.message)
        column.addWidget(self.picture, 1)
        body.setLayout(column)
        self.setWidget(body)

        self._resized = QTimer(self)
        self._resized.setSingleShot(True)
        self._resized.timeout.connect(self.draw)
        self.view.currentIndexChanged.connect(self.draw)
        self.opened.connect(self.refresh)
        iface.currentLayerChanged.connect(self._follow)
        self._follow(iface.activeLayer())

    def release(self) -> None:
        """Let go of QGIS's signals, before the plugin is unloaded."""
        self._iface.currentLayerChanged.disconnect(self._follow)
        self._resized.stop()
        self._follow(None)

    def _follow(self, layer: Any) -> None:
        if self._layer is not None:
            with suppress(RuntimeError, TypeError):  # the layer has been deleted
                self._layer.selectionChanged.disconnect(self.refresh)
        self._layer = layer if is_result_layer(layer) else None
        if self._layer is not None:
            self._layer.selectionChanged.connect(self.refresh)
        self.refresh()

    def refresh(self, *_: object) -> None:
        """Compute and draw the log of the selected point. A closed dock does no work."""
        if self.isHidden():
            return
        self.log, message = None, HINT
        try:
            chosen: list[int] = sorted(self._layer.selectedFeatureIds()) if self._layer is not None else []
            if chosen and self._layer is not None:
                self.log = log_of(self._layer, self._layer.getFeature(chosen[0]))
                several = f"{len(chosen)} points are selected; this is the first. " * (len(chosen) > 1)
                stale = STALE + OLDER if self.log.is_older else STALE
                message = several + stale if self.log.is_stale else several
        except Exception as error:
            message = explain(error)
        self._say(message)
        for button in self.buttons.values():
            button.setEnabled(self.log is not None)
        self.draw()

    def _say(self, message: str) -> None:
        self.message.setText(message)
        self.message.setVisible(bool(message))
        self.widget().layout().activate()

    def draw(self, *_: object) -> None:
        """Draw the present log at the dock's size."""
        log = self.log
        if log is None:
            self.picture.clear()
            return
        width, height = max(self.picture.width(), 100), max(self.picture.height(), 100)
        dpi = min(DPI, width / SMALLEST[0], height / SMALLEST[1])
        size = (width / dpi, height / dpi)
        try:
            if self.view.currentIndex() == 0:
                figure = plot_log(log.result, log.layers, log.name, log.soil, size)
            else:
                figure = plot_charts(log.soil or log.result, log.name, (size[0], min(size[1], 0.75 * size[0])))
            figure.set_dpi(dpi * self.devicePixelRatioF())
            pixels, (columns, rows) = figure.canvas.print_to_buffer()
        except Exception as error:
            self.picture.clear()
            self._say(explain(error))
            return
        pixmap = QPixmap.fromImage(QImage(pixels, columns, rows, QImage.Format.Format_RGBA8888).copy())
        pixmap.setDevicePixelRatio(self.devicePixelRatioF())
        self.picture.setPixmap(pixmap)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._resized.start(150)

    def export(self, path: str) -> None:
        """Save the present log on A4 landscape, as PNG or PDF by the name's ending."""
        if self.log is not None:
            try:
                kind = "pdf" if path.lower().endswith(".pdf") else "png"
                Path(path).write_bytes(log_file(kind, self.log.result, self.log.layers, self.log.name, self.log.soil))
            except Exception as error:
                self._say(explain(error))

    def _ask_and_export(self, kind: str) -> None:
        name = f"{file_stem(self.log.name if self.log else '')}.{kind}"
        path, _ = QFileDialog.getSaveFileName(self, "Export the log", name, f"{kind.upper()} files (*.{kind})")
        if path and not path.lower().endswith(f".{kind}"):
            path = f"{path}.{kind}"
            if Path(path).exists():  # the dialog asked about another name
                self._say(f"{path} exists. To replace it, choose that name.")
                return
        if path:
            self.export(path)
