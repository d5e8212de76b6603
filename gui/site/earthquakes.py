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
NEW = {"MW": Scenario.mw, "METHOD": Scenario.method}
"""Those of a new site."""


def has_own_row(parameters: Mapping[str, Any]) -> bool:
    """Tell whether some parameters have an earthquake besides those of ``SCENARIOS``, or none at all."""
    has_rows = any(str(cell).strip() for cell in parameters.get("SCENARIOS") or ())
    return "PGA" in parameters or "PGA_FIELD" in parameters or not has_rows


class Row:
    """The widgets of one earthquake."""

    def __init__(self, cells: Sequence[Any]) -> None:
        self.name = QLineEdit(str(cells[0]).strip())
        self.pga, self.mw, self.water = map(NumberField, cells[1:4])
        self.method = QComboBox()
        for key, method in METHODS.items():
            self.method.addItem(method.label, key)
        chosen = str(cells[4] or "").strip().lower()
        if not chosen:  # it is inherited, and must stay so
            self.method.insertItem(0, "", None)
        self.method.setCurrentIndex(max(self.method.findData(chosen), 0))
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
        self._usual: Mapping[str, Any] = {}
        self._grid = QGridLayout(self)
        for column, heading in enumerate((*HEADINGS[:3], "Water depth then (m)", HEADINGS[4])):
            self._grid.addWidget(QLabel(heading), 0, column)
        self.add_button = button("Add", self.add_row)
        self._grid.addWidget(self.add_button, 0, len(HEADINGS))
        self.load(NEW)

    def load(self, parameters: Mapping[str, Any]) -> None:
        """Show the earthquakes of some parameters. An empty cell stays empty: filled in, it would override more."""
        for row in list(self.rows):
            self._remove(row)
        cells = list(parameters.get("SCENARIOS") or ())
        named = [cells[start : start + len(HEADINGS)] for start in range(0, len(cells), len(HEADINGS))]
        named = [[*row, *[""] * len(HEADINGS)] for row in named if any(str(cell).strip() for cell in row)]
        if has_own_row(parameters):
            self.add_row(["", *map(parameters.get, PARAMETERS[:4])])
        for given in named:
            self.add_row(given)

    def inherit(self, others: Mapping[str, Any]) -> None:
        """Show in the empty cells what they take from the settings that have no widget."""
        self._usual = others
        self._changed()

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
        stored = "as stored" if self._usual.get("SETTINGS") == "stored" else ""
        has_own_water = "GWT_EQ_LEVEL" in self._usual or "GWT_EQ_FIELD" in self._usual
        for row in self.rows:
            above = first.cells()[2:] if first and row is not first else [None] * 3
            mw, water, method = (
                self._usual.get(name) if own is None else own for name, own in zip(PARAMETERS[1:], above)
            )
            row.pga.setPlaceholderText(("by field" if "PGA_FIELD" in self._usual else stored) if row is first else "")
            row.mw.setPlaceholderText(stored or f"{Scenario.mw:g}" if mw is None else str(mw))
            usual_water = stored or "as at testing" if water is None else str(water)
            row.water.setPlaceholderText("as also set" if has_own_water else usual_water)
            if row.method.itemData(0) is None:
                row.method.setItemText(
                    0, f"({stored})" if stored and not method else f"({METHODS[method or Scenario.method].label})"
                )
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
            ("a name for each further earthquake", not all(row[0] for row in rows[1:])),
        )
        return [words for words, is_lacking in checks if is_lacking]
