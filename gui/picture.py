"""The widget that shows a figure at whatever size it is given."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QImage, QPixmap
from qgis.PyQt.QtWidgets import QLabel, QSizePolicy

DPI = 96.0
SMALLEST = (7.6, 5.2)
"""In inches. A smaller dock shows this figure scaled down, so that its labels never collide."""


class Picture(QLabel):
    """Takes the room that it is given, whatever it shows."""

    wheeled = pyqtSignal(float, float)
    """The notches turned, and the pointer's share of the way down the figure's axes."""

    def __init__(self) -> None:
        super().__init__()
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._axes = (0.0, 1.0)

    def sizeHint(self) -> QSize:
        return QSize(760, 560)

    def minimumSizeHint(self) -> QSize:
        return QSize(320, 220)

    def show_figure(self, draw: Callable[[tuple[float, float]], Any]) -> None:
        """Show the figure that a function draws for a size in inches."""
        width, height = max(self.width(), 100), max(self.height(), 100)
        dpi = min(DPI, width / SMALLEST[0], height / SMALLEST[1])
        figure = draw((width / dpi, height / dpi))
        figure.set_dpi(dpi * self.devicePixelRatioF())
        pixels, (columns, rows) = figure.canvas.print_to_buffer()
        pixmap = QPixmap.fromImage(QImage(pixels, columns, rows, QImage.Format.Format_RGBA8888).copy())
        pixmap.setDevicePixelRatio(self.devicePixelRatioF())
        self.setPixmap(pixmap)
        box = figure.axes[0].get_position()
        self._axes = (1.0 - box.y1, box.height)

    def wheelEvent(self, event: Any) -> None:
        top, height = self._axes
        share = (event.position().y() / self.height() - top) / height
        self.wheeled.emit(event.angleDelta().y() / 120.0, min(max(share, 0.0), 1.0))
