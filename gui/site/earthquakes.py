"""The earthquakes: a row for each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QGridLayout, QGroupBox, QLabel, QLineEdit

from ...core.liquefaction.scenario import METHODS, Scenario
from ...core.workflow.scenarios import HEADINGS, MOST_SCENARIOS
from .fields import NumberField, button

PARAMETERS = ("PGA", "MW", "GWT_EQ", "METHOD", "SCENARIOS")


class Row:
    """The widgets of one earthquake."""

    def __init__(self, cells: Sequence[Any]) -> None:
        self.name = QLineEdit(str(cells[0]).strip())
        self.pga, self.mw, self.water = map(NumberField, cells[1:4])
        self.method = QComboBox()
        for key, method in METHODS.items():
            self.method.addItem(method.label, key)
        self.method.setCurrentIndex(max(self.method.findData(str(cells[4]).strip().lower()), 0))
        self.widgets: list[Any] = [self.name, self.pga, self.mw, self.water, self.method]

    def cells(self) -> list[Any]:
        """Return them as ``SCENARIOS`` has them; None for an empty number."""
        numbers = (field.value() for field in (self.pga, self.mw, self.water))
        return [self.name.text().strip(), *numbers, self.method.currentData()]


class Earthquakes(QGroupBox):
    """A first row without a name is the earthquake of ``PGA``; the others are ``SCENARIOS``."""

    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__("Earthquakes")
        self.rows: list[Row] = []
        self._grid = QGridLayout(self)
        for column, heading in enumerate((*HEADINGS[:3], "Water depth then (m)", HEADINGS[4])):
            self._grid.addWidget(QLabel(heading), 0, column)
        self.add_button = button("Add", self.add_row)
        self._grid.addWidget(self.add_button, 0, len(HEADINGS))
        self.load({})

    def load(self, parameters: Mapping[str, Any]) -> None:
        """Show the earthquakes of some parameters, with what each row takes from the others written out."""
        for row in list(self.rows):
            self._remove(row)
        own = ["", *map(parameters.get, PARAMETERS[:4])]
        own[2] = Scenario.mw if own[2] is None else own[2]
        cells = list(parameters.get("SCENARIOS") or ())
        named = [cells[start : start + len(HEADINGS)] for start in range(0, len(cells), len(HEADINGS))]
        named = [[*row, *[""] * len(HEADINGS)] for row in named if any(str(cell).strip() for cell in row)]
        if own[1] is not None or parameters.get("PGA_FIELD") or not named:
            self.add_row(own)
        for given in named:
            self.add_row([cell if str(cell).strip() else usual for cell, usual in zip(given, own)])

    def add_row(self, cells: Sequence[Any] = ()) -> None:
        """Add an earthquake; by default one like the last, without its name and PGA."""
        row = Row(cells or ["", None, *self.rows[-1].cells()[2:]])
        row.widgets.append(button("Remove", lambda: self._remove(row)))
        self.rows.append(row)
        line = self._grid.rowCount()
        for column, widget in enumerate(row.widgets):
            self._grid.addWidget(widget, line, column)
        for field in (row.name, row.pga, row.mw, row.water):
            field.textChanged.connect(self._changed)
        row.method.currentIndexChanged.connect(self._changed)
        self._changed()

    def _remove(self, row: Row) -> None:
        self.rows.remove(row)
        for widget in row.widgets:
            widget.hide()
            widget.deleteLater()
        self._changed()

    def _changed(self, *_: object) -> None:
        first = self.rows[0] if self.rows and not self.rows[0].name.text().strip() else None
        for row in self.rows:
            inherited = first.water.text() if first and row is not first else ""
            row.water.setPlaceholderText(inherited or "as at testing")
            row.name.setPlaceholderText("optional" if row is self.rows[0] else "")
            row.widgets[-1].setEnabled(len(self.rows) > 1)
        self.add_button.setEnabled(len(self.rows) < MOST_SCENARIOS)
        if self.rows:
            self.changed.emit()

    def parameters(self) -> dict[str, Any]:
        """Return those that the rows stand for."""
        rows = [row.cells() for row in self.rows]
        own = {} if rows[0][0] else dict(zip(PARAMETERS, rows.pop(0)[1:]))
        return {**own, "SCENARIOS": ["" if cell is None else str(cell) for row in rows for cell in row] or None}

    def lacks(self, has_other_pga: bool) -> list[str]:
        """Return what must still be typed. The first row's PGA may come from a field, or from the points."""
        rows = [row.cells() for row in self.rows]
        needs_pga = rows[1:] if has_other_pga and not rows[0][0] else rows
        each = " of each earthquake" if len(rows) > 1 else ""
        checks = (
            (f"the PGA{each}", any(row[1] is None for row in needs_pga)),
            (f"the magnitude{each}", any(row[2] is None for row in rows)),
            ("a name for each further earthquake", not all(row[0] for row in rows[1:])),
        )
        return [words for words, is_lacking in checks if is_lacking]
