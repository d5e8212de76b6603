"""The toolbar that steps through the levels of a ground model. It is there while one is the active layer."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any

from qgis.core import QgsRasterLayer, QgsSingleBandPseudoColorRenderer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QLabel, QSlider, QToolBar

_LEVEL = re.compile(r"(Level|Depth) \S+ m$")


def levels_of(layer: Any) -> list[str]:
    """Return the level of each band in words; nothing for a layer that is no ground model in one band's colours."""
    if not isinstance(layer, QgsRasterLayer) or not isinstance(layer.renderer(), QgsSingleBandPseudoColorRenderer):
        return []
    found = [_LEVEL.search(layer.bandName(band + 1)) for band in range(layer.bandCount())]
    return [one[0] for one in found if one] if all(found) else []


class LevelBar(QToolBar):
    """Follows the active layer."""

    def __init__(self, iface: Any) -> None:
        super().__init__("Ground model level", iface.mainWindow())
        self.setObjectName("LiqScreenLevelBar")
        self._iface = iface
        self._layer: Any = None
        self._levels: list[str] = []
        self.choice = QComboBox()
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setFixedWidth(240)
        self.slider.setPageStep(1)
        for widget in (QLabel("Ground model: top "), self.slider, QLabel(" bottom "), self.choice):
            self.addWidget(widget)
        self.slider.valueChanged.connect(self.choice.setCurrentIndex)
        self.choice.currentIndexChanged.connect(self._show)
        iface.addToolBar(self)
        iface.currentLayerChanged.connect(self._follow)
        self._follow(iface.activeLayer())

    def release(self) -> None:
        """Leave QGIS, before the plugin is unloaded."""
        self._iface.currentLayerChanged.disconnect(self._follow)
        self._follow(None)
        self._iface.mainWindow().removeToolBar(self)
        self.deleteLater()

    def _follow(self, layer: Any) -> None:
        with suppress(RuntimeError, TypeError, AttributeError):  # there was none, or it has been deleted
            self._layer.rendererChanged.disconnect(self._refresh)
        self._layer = layer if isinstance(layer, QgsRasterLayer) else None
        if self._layer is not None:  # Processing styles a layer after it has become active
            self._layer.rendererChanged.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        layer = self._layer
        levels = levels_of(layer)
        for widget in (self.choice, self.slider):
            widget.blockSignals(True)
        if levels != self._levels:
            self._levels = levels
            self.choice.clear()
            self.choice.addItems(levels)
        if levels:
            self.choice.setCurrentIndex(layer.renderer().usesBands()[0] - 1)
            self.slider.setMaximum(len(levels) - 1)
            self.slider.setValue(self.choice.currentIndex())
        for widget in (self.choice, self.slider):
            widget.blockSignals(False)
        self.setVisible(bool(levels))

    def _show(self, index: int) -> None:
        layer = self._layer
        self.slider.setValue(index)
        if 0 <= index < len(levels_of(layer)):
            renderer = layer.renderer().clone()
            (renderer.setInputBand if hasattr(renderer, "setInputBand") else renderer.setBand)(index + 1)  # from 3.38
            layer.setRenderer(renderer)
            layer.triggerRepaint()
