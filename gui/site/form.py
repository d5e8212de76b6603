"""The settings of the short dialog, as widgets and as the algorithm's parameters."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QFileDialog, QFormLayout, QLineEdit, QWidget

from ...core.site.memory import has_corrected_strata
from ...core.site.strata_file import STRATA_FILE
from ...core.storage.files import same_file
from ...core.text import in_words
from . import earthquakes, questions
from .fields import button, note, side_by_side

FIND, CORRECTED, GIVEN = "Find the site's strata", f"Use {STRATA_FILE} as it stands", "As in the other settings"
SLICES = "Depth slices"
_TITLE_BLOCK = {"TITLE": "Title", "PROJECT_NO": "Project number", "AUTHOR": "Prepared by"}
_OWN = ("FOLDER", "FIND_STRATA", "WRITE_PROFILE", *_TITLE_BLOCK, *questions.PARAMETERS)
_LAYERING = ("STRATA", "STRATA_FILE", "AUTO_LAYERS")


class Form(QWidget):
    """Parameters that have no widget here are kept, and listed."""

    changed = pyqtSignal()
    source_chosen = pyqtSignal()
    output_chosen = pyqtSignal()

    def __init__(self, definitions: Mapping[str, Any]) -> None:
        super().__init__()
        self._definitions = definitions
        self.others: dict[str, Any] = {}
        self._is_corrected = False
        self._table: Path | None = None
        self.source, self.output = QLineEdit(), QLineEdit()
        self.source.setPlaceholderText("Choose or drop a folder of CPT or borehole files, or a zip archive")
        self.questions, self.earthquakes = questions.Questions(), earthquakes.Earthquakes()
        self.layers = QComboBox()
        self.profile = QCheckBox("Write the table of all readings")
        self.title_block = {name: QLineEdit() for name in _TITLE_BLOCK}
        for name, field in self.title_block.items():
            field.setPlaceholderText(_TITLE_BLOCK[name])
        self._others_note = note()
        self._others_row = side_by_side(self._others_note, button("Clear", self._clear_others))
        self._others_row.layout().setStretch(0, 1)
        rows = QFormLayout(self)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        choices = (button("Folder…", self._ask_for_folder), button("Archive…", self._ask_for_archive))
        rows.addRow("Soundings", side_by_side(self.source, *choices))
        rows.addRow(self.questions)
        rows.addRow(self.earthquakes)
        rows.addRow("Layers", side_by_side(self.layers, self.profile))
        rows.addRow("Report", side_by_side(*self.title_block.values()))
        rows.addRow("Output folder", side_by_side(self.output, button("Choose…", self._ask_for_output)))
        rows.addRow(self._others_row)
        for field, chosen in ((self.source, self.source_chosen), (self.output, self.output_chosen)):
            field.setAcceptDrops(False)
            field.editingFinished.connect(lambda field=field, chosen=chosen: self._typed(field, chosen))
        edits = (self.source.textEdited, self.output.textEdited, self.layers.currentIndexChanged)
        for signal in (self.questions.changed, self.earthquakes.changed, *edits):
            signal.connect(lambda *_: self.changed.emit())
        self.load(None)

    def _typed(self, field: QLineEdit, chosen: Any) -> None:
        if field.isModified():
            field.setText(field.text().strip().strip('"'))  # as Windows copies a path
            field.setModified(False)
            chosen.emit()

    def choose_source(self, path: str) -> None:
        """Take a folder or an archive, as if it were typed."""
        if path:
            self.source.setText(os.path.normpath(path))
            self.source_chosen.emit()

    def choose_output(self, path: str) -> None:
        """Take an output folder, as if it were typed."""
        if path:
            self.output.setText(os.path.normpath(path))
            self.output_chosen.emit()

    def _ask_for_folder(self) -> None:
        self.choose_source(
            QFileDialog.getExistingDirectory(self, "Folder of CPT or borehole files", self.source.text())
        )

    def _ask_for_archive(self) -> None:
        kinds = "Zip archives (*.zip);;All files (*)"
        self.choose_source(
            QFileDialog.getOpenFileName(self, "Archive of CPT or borehole files", self.source.text(), kinds)[0]
        )

    def _ask_for_output(self) -> None:
        self.choose_output(QFileDialog.getExistingDirectory(self, "Output folder", self.output.text()))

    @property
    def folder(self) -> Path:
        """That of the output."""
        return Path(self.output.text())

    def load(self, last: Mapping[str, Any] | None) -> None:
        """Show the parameters of a run into the present output folder; for None, those of a new site."""
        given = (
            {"TESTS": "all", "FIND_STRATA": True, "WRITE_PROFILE": False, **earthquakes.NEW} if last is None else last
        )
        own = (*_OWN, *(earthquakes.PARAMETERS if earthquakes.has_own_row(given) else ("SCENARIOS",)))
        known = ((name, value) for name, value in given.items() if name in self._definitions and name not in own)
        self.others = {name: value for name, value in known if value != self._definitions[name].defaultValue()}
        if same_file(self.others.get("STRATA_FILE") or os.devnull, self.folder / STRATA_FILE):
            del self.others["STRATA_FILE"]
            layers = CORRECTED
        else:
            layers = FIND if given.get("FIND_STRATA") else SLICES
        self.source.setText(given.get("FOLDER", ""))
        self.questions.load(given)
        self.earthquakes.load(given)
        self.profile.setChecked(given.get("WRITE_PROFILE", True))
        for name, field in self.title_block.items():
            field.setText(given.get(name) or "")
        self._is_corrected, self._table = False, None
        self.offer_layers(layers)

    def offer_layers(self, chosen: str = "") -> None:
        """List the choices. Strata that the user has corrected come before finding them anew."""
        chosen = chosen or self.layers.currentText()
        has_table = bool(self.output.text()) and (self.folder / STRATA_FILE).is_file()
        if chosen == CORRECTED and not has_table and self._table and self._table.is_file():
            self.others["STRATA_FILE"] = str(self._table)  # the results go elsewhere, and the strata go along
        self._table = self.folder / STRATA_FILE if has_table else None
        was_corrected, self._is_corrected = self._is_corrected, has_table and has_corrected_strata(self.folder)
        if chosen == FIND and self._is_corrected and not was_corrected:
            chosen = CORRECTED
        is_given = any(name in self.others for name in _LAYERING)
        self.layers.clear()
        self.layers.addItems([GIVEN] if is_given else [FIND, *([CORRECTED] if has_table else []), SLICES])
        self.layers.setCurrentIndex(max(self.layers.findText(chosen), 0))
        words = (f"{self._label(name)}: {in_words(value)}" for name, value in self.others.items())
        self._others_note.setText(f"Also set: {'; '.join(words)}.")
        self._others_row.setVisible(bool(self.others))
        self.earthquakes.inherit(self.others)

    def _label(self, name: str) -> str:
        return str(self._definitions[name].description().rpartition("› ")[2])

    def _clear_others(self) -> None:
        self.others = {}
        self.offer_layers()
        self.questions.placing_changed.emit()

    def parameters(self) -> dict[str, Any]:
        """Return all that are set."""
        layers = self.layers.currentText()
        found = {
            "FOLDER": self.source.text() or None,
            "FIND_STRATA": layers == FIND,
            "STRATA_FILE": str(self.folder / STRATA_FILE) if layers == CORRECTED else None,
            "WRITE_PROFILE": self.profile.isChecked(),
            "OUTPUT_FOLDER": self.output.text() or None,
            **{name: field.text().strip() or None for name, field in self.title_block.items()},
            **self.questions.parameters(),
            **self.earthquakes.parameters(),
        }
        return {**self.others, **{name: value for name, value in found.items() if value is not None}}
