"""The plugin's menu and toolbar button."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsCoordinateTransform, QgsProcessingException, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QApplication

from ..core.version import ROOT
from ..processing.framework.algorithm import ICON
from .dock import SECTION_HINT, LogDock
from .levels import LevelBar
from .sections import LineTool
from .site.dialog import SiteDialog
from .site.tasks import processing_module

TITLE = "&LiqScreen"
SAMPLE_PGA, SAMPLE_MW = 0.25, 7.5


class Menu:
    """Adds the actions and the dock, and can take them back."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self.dock = LogDock(iface)
        iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.dock)
        self.dock.hide()
        self.actions = [
            self._action("Screen a site…", self.screen_a_site),
            self._action("Show CPT log", self.show_dock),
            self._action("Open the sample site (synthetic)", self.open_sample),
            self._action("Draw a section", self.draw_section),
        ]
        self.line_tool = LineTool(iface.mapCanvas(), self._show_section)
        self.actions[1].setIcon(QIcon(str(ROOT / "icons" / "log.svg")))
        for action in self.actions[:2]:
            iface.addToolBarIcon(action)
        self.levels = LevelBar(iface)
        self.site_dialog: SiteDialog | None = None

    def _action(self, text: str, slot: Callable[[], object]) -> QAction:
        action = QAction(QIcon(ICON), text, self._iface.mainWindow())
        action.triggered.connect(lambda: slot())
        self._iface.addPluginToMenu(TITLE, action)
        return action

    def screen_a_site(self) -> None:
        """Open the short dialog."""
        self.site_dialog = self.site_dialog or SiteDialog(self._iface)
        self.site_dialog.present()

    def show_dock(self) -> None:
        """Bring the dock to the front."""
        self.dock.setUserVisible(True)
        window = self._iface.mainWindow()
        wanted = min(self.dock.sizeHint().width(), window.width() // 2)
        if self.dock.width() < wanted:  # QGIS would give it the width of the panels beside it
            window.resizeDocks([self.dock], [wanted], Qt.Orientation.Horizontal)

    def draw_section(self) -> None:
        """Let the user draw a line on the map."""
        self.show_dock()
        self._iface.mapCanvas().setMapTool(self.line_tool)
        self._iface.messageBar().pushMessage("LiqScreen", SECTION_HINT, duration=6)

    def _show_section(self, line: Any) -> None:
        self.show_dock()
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            self.dock.show_section(line)
        finally:
            QApplication.restoreOverrideCursor()

    def open_sample(self) -> None:
        """Assess the synthetic site, add it to the project as a temporary layer, and show one log."""
        run = processing_module().run
        memory = {"OUTPUT": "TEMPORARY_OUTPUT"}
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            layer = run("liqscreen:importsoundings", {"FOLDER": str(ROOT / "sample" / "soundings"), **memory})["OUTPUT"]
            samples = {"SAMPLES_FILE": str(ROOT / "sample" / "samples.csv"), **memory}
            layer = run("liqscreen:characterize", {"INPUT": layer, **samples})["OUTPUT"]
            layer = run("liqscreen:liquefaction", {"INPUT": layer, "PGA": SAMPLE_PGA, "MW": SAMPLE_MW, **samples})[
                "OUTPUT"
            ]
        except QgsProcessingException as error:
            self._iface.messageBar().pushCritical("LiqScreen", str(error))
            return
        finally:
            QApplication.restoreOverrideCursor()
        layer.setName(f"Synthetic sample site ({SAMPLE_PGA:g} g, Mw {SAMPLE_MW:g})")
        project = QgsProject.instance()
        canvas = self._iface.mapCanvas()
        if not project.crs().isValid():
            project.setCrs(layer.crs())
        project.addMapLayer(layer)
        extent = QgsCoordinateTransform(layer.crs(), project.crs(), project).transformBoundingBox(layer.extent())
        canvas.setExtent(extent.buffered(0.08 * extent.width()))
        self._iface.setActiveLayer(layer)
        self.show_dock()
        layer.selectByIds([max(layer.getFeatures(), key=lambda feature: feature["lpi"]).id()])

    def remove(self) -> None:
        """Take the actions and the dock out of QGIS."""
        if self.site_dialog:
            self.site_dialog.release()
        self.levels.release()
        for action in self.actions:
            self._iface.removeToolBarIcon(action)
            self._iface.removePluginMenu(TITLE, action)
            action.deleteLater()
        self.line_tool.release()
        self.dock.release()
        self._iface.removeDockWidget(self.dock)
        self.dock.deleteLater()
