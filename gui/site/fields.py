"""The plain widgets of the dialog."""

from __future__ import annotations

from collections.abc import Callable

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QPushButton, QWidget

from ...core.readers.numbers import lone_number


class NumberField(QLineEdit):
    """A number that may be left empty, with a decimal point or comma."""

    def __init__(self, value: object = None) -> None:
        super().__init__()
        self.setMinimumWidth(60)
        self.set_value(value)

    def set_value(self, value: object) -> None:
        """Show a number, a text or nothing."""
        self.setText("" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value).strip())

    def value(self) -> float | str | None:
        """Return the number; or what was typed, if that is none, for the algorithm to refuse."""
        text = self.text().strip()
        number = None if "%" in text else lone_number(text.replace(",", "."))
        return text or None if number is None else number


def note() -> QLabel:
    """Return a label for sentences, in which users' text stays text."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label


def button(text: str, pressed: Callable[[], object]) -> QPushButton:
    """Return a button that Enter does not press."""
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: pressed())
    return made


def side_by_side(*widgets: QWidget) -> QWidget:
    """Return one widget that holds some in a row."""
    holder = QWidget()
    row = QHBoxLayout(holder)
    row.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        row.addWidget(widget)
    return holder
