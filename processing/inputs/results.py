"""A layer of earlier results: its rows, what its columns mean, and the soundings behind it."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from qgis.core import QgsExpression, QgsFeature, QgsFeatureRequest, QgsProviderRegistry, QgsVectorLayer

from ...core.arrays import Array
from ...core.borehole import CPT, FieldTest
from ...core.errors import ReadError
from ...core.output.columns import columns_of
from ...core.output.points import ResultColumns, ResultPoint
from ...core.readers import Contents, open_file
from ...core.readers.files import archives
from ...core.readers.files.attachments import FileFinder
from ...core.readers.options import ReadOptions
from ...core.storage.files import file_name
from ...core.text import id_key
from ...core.workflow.result_rows import ResultRow, settings_in
from ...core.workflow.settings import Origin, Settings
from ..framework.arguments import Arguments
from ..framework.compat import plain_value
from ..framework.feedback import Feedback
from ..framework.layers import Address, InputLayer, attribute
from .layer_tables import layer_readings


def row_of(feature: QgsFeature, names: Sequence[str]) -> ResultRow:
    """Return a feature's attributes."""
    return ResultRow({name.lower(): plain_value(value) for name, value in zip(names, feature.attributes())})


@dataclass(frozen=True, eq=False)
class ResultLayer:
    """Any point layer, read with an eye for LiqScreen's results."""

    features: list[QgsFeature]
    rows: list[ResultRow]
    columns: ResultColumns

    @classmethod
    def read(cls, layer: InputLayer, log: Feedback, crs: Any = None) -> ResultLayer:
        """Read a layer, in another CRS if one is given."""
        features = layer.features(log, crs)
        names = layer.fields.names()
        rows = [row_of(feature, names) for feature in log.until_cancelled(features)]
        return cls(features, rows, ResultColumns(columns_of(names, settings_in(rows))))

    def points(self, id_index: int | None, recall: Recall) -> list[ResultPoint]:
        """Return each row with its meaning."""
        return [
            ResultPoint(name, row, self.columns, recall.sounding) for name, row in zip(self.names(id_index), self.rows)
        ]

    def names(self, index: int | None) -> list[str]:
        """Return each feature's id as it was written; empty where it has none."""
        written = (attribute(feature, index) for feature in self.features)
        return [name if isinstance(name, str) else id_key(name) for name in written]

    def numbers(self, name: str) -> Array | None:
        """Return a column's numbers, NaN for NULL; None if there is no such column."""
        if name.lower() not in self.columns.by_name:
            return None
        return np.array([row.number(name) for row in self.rows], dtype=float)


@dataclass(frozen=True)
class Recall:
    """Finds the sounding behind a row of a result layer, by the settings stored in that row."""

    address: Address
    project_folder: str
    layer_by_id: Callable[[str], Any]
    """Gives a layer of the project, or None."""
    reads_many: bool = False
    """True to read a layer of readings whole and once, and not one sounding's rows at a time."""
    _last: dict[tuple[str, str], Contents] = field(default_factory=dict)

    def sounding(self, row: ResultRow, settings: Settings) -> FieldTest:
        """Read the sounding again, or raise ``ReadError``."""
        name = row.name(settings)
        try:
            return self._from_origin(row, name, settings)
        except ReadError:
            # A screened site carries its CPTs in the table 'profile', so they still draw on another computer.
            path = self.address.path
            profile = (
                QgsVectorLayer(f"{path}|layername=profile", "profile", "ogr")
                if path.lower().endswith(".gpkg")
                else None
            )
            if profile is None or not profile.isValid() or settings.test != CPT:
                raise
            return _from_layer(profile, name, ReadOptions())

    def _from_origin(self, row: ResultRow, name: str, settings: Settings) -> FieldTest:
        origin = settings.origin
        if origin.layer:
            key = (origin.layer, repr(settings.reading))
            if key in self._last:
                return self._last[key].pick(name)
            table = self.layer_by_id(origin.layer)
            if table is None and origin.provider in ("ogr", "delimitedtext", "spatialite") and table_file(origin):
                table = QgsVectorLayer(origin.uri, "readings", origin.provider)
            if table is not None and table.isValid() and table.featureCount():
                if not self.reads_many:
                    return _from_layer(table, name, settings.reading)
                self._last[key] = layer_readings(table, table.name(), settings.reading, lambda: None)
                return self._last[key].pick(name)
            if not row.text("file"):
                raise ReadError(
                    "The readings table that made this layer is gone. Save it to a file, and run the algorithm again."
                )
        candidates = [origin.file] if origin.file else [row.text("src_path") or row.text("file"), row.text("file")]
        # The table is gone, and the point's own file stands in: the table's units are not the file's.
        reading = row.reading if origin.layer else settings.reading
        finder = FileFinder("", os.path.dirname(self.address.path), self.project_folder)
        for candidate in (*candidates, _beside(candidates[0])):
            try:
                path = finder.find(candidate)
            except ReadError:
                continue
            key = (path, repr(reading))
            if key not in self._last:  # one file may hold the soundings of many rows
                self._last.clear()
                self._last[key] = open_file(path, reading)
            return self._last[key].pick(name)
        raise ReadError(f"{candidates[0]}: file not found. Put it back, or beside the layer or the project.")


def read_recall(arguments: Arguments, name: str) -> Recall:
    """Return what finds the soundings behind the rows of an input layer."""
    address = arguments.required_layer(name).address
    return Recall(address, arguments.project_folder, arguments.project_layers(), reads_many=True)


def _beside(path: str) -> str:
    """Return a path without its folders on disk."""
    return next((f"{file_name(file)}/{member}" for file, member in archives.splits(path)), file_name(path))


def table_file(origin: Origin) -> str:
    """Return the file of a stored table of readings. An address is only opened if it is one on this computer."""
    path = (
        QgsProviderRegistry.instance().decodeUri(origin.provider, origin.uri).get("path") if origin.uri else origin.file
    )
    return path if path and os.path.isfile(path) else ""


def _from_layer(table: QgsVectorLayer, name: str, reading: ReadOptions) -> FieldTest:
    """Fetch only this sounding's rows if the id is written plainly; else read the table."""
    column = reading.columns.get("id", "cpt_id")
    if table.fields().lookupField(column) >= 0:
        request = QgsFeatureRequest(QgsExpression(QgsExpression.createFieldEqualityExpression(column, name)))
        if next(table.getFeatures(QgsFeatureRequest(request).setLimit(1)), None) is not None:
            return layer_readings(table, table.name(), reading, lambda: None, request).get(id_key(name))
    return layer_readings(table, table.name(), reading, lambda: None).pick(name)
