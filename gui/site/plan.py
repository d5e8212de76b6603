"""A small plan of the soundings."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QPointF, Qt
from qgis.PyQt.QtGui import QColor, QPainter
from qgis.PyQt.QtWidgets import QFrame

from ...core.arrays import Array, round_down

MARGIN, BAR = 10, 20
"""In pixels: around the points, and below them for the scale."""


class Plan(QFrame):
    """North is up."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedSize(200, 150)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.points: Array = np.zeros((0, 2))

    def show_points(self, points: Array) -> None:
        """Draw those of some points, in metres, that have a position."""
        self.points = points[~np.isnan(points[:, 0])]
        self.update()

    def paintEvent(self, event: Any) -> None:
        super().paintEvent(event)
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self.points.size:
            self._draw(painter)
        else:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, "No positions")
        painter.end()

    def _draw(self, painter: QPainter) -> None:
        low, high = self.points.min(axis=0), self.points.max(axis=0)
        room = np.array((self.width(), self.height() - BAR), dtype=float)
        scale = float(((room - 2 * MARGIN) / np.maximum(high - low, 10.0)).min())
        length = round_down(0.45 * self.width() / scale)
        start = QPointF(MARGIN, self.height() - MARGIN)
        painter.drawLine(start, start + QPointF(length * scale, 0))
        words = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
        painter.drawText(start + QPointF(length * scale + 5, 4), words)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor("#2b83ba"))
        pixels = room / 2 + (self.points - (low + high) / 2) * (scale, -scale)
        for x, y in np.unique(pixels.round(), axis=0).tolist():
            painter.drawEllipse(QPointF(x, y), 2.5, 2.5)
