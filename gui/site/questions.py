"""What a delivery holds, and the questions that its files leave open."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem
from qgis.gui import QgsFileWidget, QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QGroupBox, QLabel, QPlainTextEdit, QSizePolicy, QVBoxLayout, QWidget

from ...core.borehole import CPT, SPT
from ...core.text import counted, listed
from ...processing.inputs.survey import Stated, Survey
from .fields import NumberField, note, side_by_side
from .plan import Plan

PARAMETERS = ("TESTS", "CRS", "LOCATIONS_FILE", "GWT", "GWT_LEVEL")
TESTS = {"all": "Both kinds", CPT: "Only the CPTs", SPT: "Only the boreholes"}


def in_words(survey: Survey, warnings: Sequence[str]) -> str:
    """Return what was found, what was left out, and what is in doubt."""
    depths = [one.depth for one in survey.soundings]
    deep = f"{min(depths):.1f} to {max(depths):.1f} m deep (median {median(depths):.1f} m)"
    placed = int(np.count_nonzero(~np.isnan(survey.points[:, 0])))
    where = f"{placed} with a position" + (f", in {survey.crs}" if survey.crs and placed else "")
    lines = [
        f"{counted(len(depths), 'sounding')}, {deep if len(depths) > 1 else f'{depths[0]:.1f} m deep'}.",
        f"{where}.",
    ]
    if boreholes := sum(one.test == SPT for one in survey.soundings):
        lines.append(f"{counted(boreholes, 'borehole')} among them.")
    if survey.left_out:
        lines.append(f"{survey.left_out} left out: see below.")
    return "\n\n".join((" ".join(lines), *warnings))


def _some(names: Sequence[str], total: int) -> str:
    return "the soundings" if len(names) == total else f"{counted(len(names), 'sounding')} ({listed(names, 3)})"


class Questions(QGroupBox):
    """A question is there if the files leave it open, or if it has an answer."""

    changed = pyqtSignal()
    placing_changed = pyqtSignal()
    """The files must be read again."""

    def __init__(self) -> None:
        super().__init__("Found")
        self.survey: Survey | None = None
        self.text = QPlainTextEdit()
        self.text.setReadOnly(True)
        self.plan = Plan()
        self.text.setMinimumHeight(self.plan.height())
        self.text.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.crs = QgsProjectionSelectionWidget()
        self.crs.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)
        self.locations = QgsFileWidget()
        self.locations.setDialogTitle("Table of positions")
        self.water_depth, self.water_level = NumberField(), NumberField()
        water = side_by_side(
            QLabel("Depth below the ground (m)"), self.water_depth, QLabel("or level (m)"), self.water_level
        )
        self.tests = QComboBox()
        for word, label in TESTS.items():
            self.tests.addItem(label, word)
        self.asked: dict[str, tuple[QLabel, QWidget]] = {
            "tests": (note(), self.tests),
            "positions": (note(), self.locations),
            "crs": (note(), self.crs),
            "water": (note(), water),
        }
        column = QVBoxLayout(self)
        column.addWidget(side_by_side(self.text, self.plan), 1)
        for widget in (widget for pair in self.asked.values() for widget in pair):
            column.addWidget(widget)
        for signal in (self.crs.crsChanged, self.locations.fileChanged):
            signal.connect(lambda _: self.placing_changed.emit())
        self.tests.activated.connect(lambda _: self._choose_tests())
        for field in (self.water_depth, self.water_level):
            field.textChanged.connect(lambda _: self.changed.emit())
        self.load({})

    def _choose_tests(self) -> None:
        self._tests = self.tests.currentData()
        self.placing_changed.emit()

    def load(self, parameters: Mapping[str, Any]) -> None:
        """Show the answers among some parameters."""
        crs = parameters.get("CRS", "")
        self.crs.setCrs(QgsCoordinateReferenceSystem(f"PROJ4:{crs}" if crs.startswith("+") else crs))
        self.locations.setFilePath(parameters.get("LOCATIONS_FILE", ""))
        self._tests = parameters.get("TESTS", "auto")
        self.tests.setCurrentIndex(self.tests.findData(CPT if self._tests == "auto" else self._tests))
        self.water_depth.set_value(parameters.get("GWT"))
        self.water_level.set_value(parameters.get("GWT_LEVEL"))
        self.show_survey(None, "")

    def parameters(self) -> dict[str, Any]:
        """Return the answers."""
        crs = self.crs.crs()
        code = (crs.authid() or f"WKT:{crs.toWkt()}") if crs.isValid() else None
        answers = (code, self.locations.filePath() or None, self.water_depth.value(), self.water_level.value())
        return dict(zip(PARAMETERS, (self._tests, *answers)))

    def show_survey(self, survey: Survey | None, text: str) -> None:
        """Say what was found, and ask what is open."""
        self.survey = survey
        self.text.setPlainText(text)
        self.plan.show_points(survey.points if survey else np.zeros((0, 2)))
        soundings = survey.soundings if survey else ()
        _, crs, table, *water = (value is not None for value in self.parameters().values())
        has_choice = self._tests in (CPT, SPT) or (survey is not None and len(survey.kinds) > 1)
        self._ask("tests", [], has_choice, "", "Of CPTs and SPT boreholes, take:")
        self._ask(
            "positions",
            [one.name for one in soundings if not one.has_position],
            table,
            "No position is known for {}, and a map needs it. Table of positions:",
            "Table of positions:",
        )
        self._ask(
            "crs",
            [one.name for one in soundings if one.lacks_crs],
            crs,
            "The positions of {} name no coordinate system. They are in:",
            "Coordinate system of files that state none:",
        )
        self._ask(
            "water",
            [one.name for one in soundings if not one.has_water],
            any(water),
            "No water depth is stated for {}. The water at testing was at:",
            "Water where none is stated:",
        )

    def _ask(self, key: str, names: Sequence[str], is_answered: bool, question: str, otherwise: str) -> None:
        label, answer = self.asked[key]
        label.setText(question.format(_some(names, len(self.survey.soundings))) if names and self.survey else otherwise)
        label.setVisible(bool(names) or is_answered)
        answer.setVisible(bool(names) or is_answered)

    def without_water(self) -> list[Stated]:
        """Return the soundings that would fail for want of it."""
        dry = (one for one in (self.survey.soundings if self.survey else ()) if not one.has_water)
        has_level = self.water_level.value() is not None
        return [] if self.water_depth.value() is not None else [one for one in dry if not (has_level and one.has_level)]

    def cautions(self) -> list[str]:
        """Return what a run would lack, though it can succeed."""
        soundings = self.survey.soundings if self.survey else ()
        found = []
        if dry := self.without_water():
            found.append(f"Without a water depth, {counted(len(dry), 'sounding')} will have no result.")
        if any(one.lacks_crs for one in soundings) and not self.crs.crs().isValid():
            found.append("Without a coordinate system, the results will not fit other maps.")
        if soundings and not self.plan.points.size:
            found.append("Without positions there will be no map.")
        return found
