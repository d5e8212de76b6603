"""Output layers: our fields after the input's, with values that every format takes."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import repeat
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingException,
    QgsVectorFileWriter,
    QgsWkbTypes,
)

from ...core.arrays import Array
from ...core.field import Field
from ...core.output.fields import is_extent
from ...core.output.profiles import Columns
from ...core.output.rows import Row
from ...core.text import spreadsheet_text
from ..framework.compat import holds_integers, new_field
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from . import stored_styles, styles

SHAPEFILE_NAME, SHAPEFILE_TEXT, SHAPEFILE_FIELDS = 10, 254, 255
_ALWAYS_REPLACED = ("src_path", "read_set", "soil_set", "liq_set", "test")
_KEYS = {".gpkg": "fid", ".sqlite": "ogc_fid"}


class Layout:
    """The columns and geometry of an output."""

    def __init__(
        self, own: Iterable[Field], passed: QgsFields | None = None, geometry_type: Any = None, crs: Any = None
    ) -> None:
        self.own = tuple(own)
        self.passed = QgsFields() if passed is None else passed
        self.geometry_type = QgsWkbTypes.Type.NoGeometry if geometry_type is None else geometry_type
        self.crs = QgsCoordinateReferenceSystem() if crs is None else crs


class Sink:
    """Writes rows, and raises if the destination refuses one."""

    def __init__(
        self, log: Feedback, name: str, layout: Layout, extension: str, create: Callable[[QgsFields], Any]
    ) -> None:
        if extension == ".shp":
            layout = _for_shapefile(layout, name, log)
        self._log, self._name, self._own = log, name, layout.own
        ours = {field.name.casefold() for field in layout.own}
        self._kept = [index for index, label in enumerate(layout.passed.names()) if label.casefold() not in ours]
        # QGIS 3.44 writes values into the wrong columns, without an error, unless the file's key comes first.
        self._kept.sort(key=lambda index: not _is_key(layout.passed.at(index), extension))
        replaced = [
            label for label in layout.passed.names() if label.casefold() in ours and label not in _ALWAYS_REPLACED
        ]
        if replaced:
            log.warn(f"{name}: results replace the input fields {', '.join(replaced)}.")
        self._text = {".shp": self._cut, ".csv": spreadsheet_text}.get(extension)
        self._has_cut = False
        self.count = 0
        """The rows written."""
        self.fields = self._fields(layout, extension)
        self._sink = create(self.fields)

    def _fields(self, layout: Layout, extension: str) -> QgsFields:
        shapefile = extension == ".shp"
        columns = [QgsField(layout.passed.at(index)) for index in self._kept]
        for column in columns:
            if extension == ".gpkg" and _is_reserved(column):
                self._log.warn(
                    f"{self._name}: the field {column.name()} becomes {column.name()}_in, as a "
                    "GeoPackage needs its name."
                )
                column.setName(f"{column.name()}_in")
        for field in layout.own:
            columns.append(new_field(field.name, field.kind))
            columns[-1].setAlias(field.alias)
        if shapefile and len(columns) > SHAPEFILE_FIELDS:
            raise QgsProcessingException(
                f"{self._name} has {len(columns)} fields, too many for a Shapefile; use a GeoPackage."
            )
        names = _distinct([column.name() for column in columns], SHAPEFILE_NAME if shapefile else 1000)
        renamed = [f"{column.name()} → {name}" for column, name in zip(columns, names) if column.name() != name]
        if renamed:
            why = "a Shapefile allows 10 characters" if shapefile else "they differ only in case"
            self._log.warn(f"{self._name}: fields renamed, as {why}: {', '.join(renamed)}.")
        result = QgsFields()
        for column, name in zip(columns, names):
            column.setName(name)
            result.append(column)
        return result

    def _cut(self, text: str) -> str:
        short = _cut_bytes(text, SHAPEFILE_TEXT)
        if short != text and not self._has_cut:
            self._has_cut = True
            self._log.warn(
                f"{self._name}: a Shapefile cuts text at 254 bytes; a GeoPackage keeps notes and settings whole."
            )
        return short

    def add(self, row: Row, source: QgsFeature | None = None) -> None:
        """Write one row. ``source`` gives the geometry and the fields that pass through."""
        feature = QgsFeature(self.fields)
        passed = []
        if source is not None:
            attributes = source.attributes()
            passed = [attributes[index] for index in self._kept]
            if source.hasGeometry():
                feature.setGeometry(source.geometry())
        values = passed + [_plain(row.get(field.name), field.kind) for field in self._own]
        if self._text:
            values = [self._text(value) if isinstance(value, str) else value for value in values]
        feature.setAttributes(values)
        self._write(feature)

    def add_rows(self, rows: Iterable[tuple[Row, Any]]) -> None:
        """Write rows with their source features, until the run is cancelled."""
        for row, feature in rows:
            self._log.check_cancel()
            self.add(row, feature)

    def add_columns(self, cpt_id: str, columns: Columns) -> None:
        """Write a row for each reading of one sounding."""
        name = self._text(cpt_id) if self._text else cpt_id
        feature = QgsFeature(self.fields)
        for start in range(0, len(columns["depth"]), 5000):
            self._log.check_cancel()
            part = {key: values[start : start + 5000] for key, values in columns.items()}
            for values in zip(*(_listed(part, field, name) for field in self._own)):
                feature.setAttributes(list(values))
                self._write(feature)

    def _write(self, feature: QgsFeature) -> None:
        if not self._sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
            raise QgsProcessingException(f"{self._name} cannot be written: {self._sink.lastError()}")
        self.count += 1

    def close(self) -> None:
        """Finish the file, so that another table of the same GeoPackage can be written."""
        sink = self._sink
        self._sink = None
        if sink is not None and not sink.flushBuffer():
            raise QgsProcessingException(f"{self._name} cannot be written: {sink.lastError()}")

    def __enter__(self) -> Sink:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _for_shapefile(layout: Layout, name: str, log: Feedback) -> Layout:
    """Leave out the units' tops and thicknesses where a Shapefile has no room for them."""
    names = {label.casefold() for label in (*layout.passed.names(), *(field.name for field in layout.own))}
    others = [field for field in layout.own if not is_extent(field.name)]
    if len(names) <= SHAPEFILE_FIELDS or len(others) == len(layout.own):
        return layout
    log.warn(f"{name}: a Shapefile has no room for the units' tops and thicknesses; use a GeoPackage.")
    return Layout(others, layout.passed, layout.geometry_type, layout.crs)


def _is_key(column: QgsField, extension: str) -> bool:
    return column.name().lower() == _KEYS.get(extension) and holds_integers(column)


def _is_reserved(column: QgsField) -> bool:
    """A GeoPackage takes a whole-number ``fid`` as its key, and refuses any other; ``geom`` is its geometry."""
    name = column.name().lower()
    return name == "geom" or (name == "fid" and not holds_integers(column))


def _plain(value: Any, kind: type) -> Any:
    """Memory layers refuse numpy scalars, and NaN must become NULL."""
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return None
    return kind(value)


def _listed(columns: Columns, field: Field, cpt_id: str) -> Iterable[Any]:
    values = columns.get(field.name)
    if values is None:
        return repeat(cpt_id if field.name == "cpt_id" else None)
    if field.kind is str:
        return values.tolist()
    known = np.isfinite(values)
    cells = np.where(known, values, 0).astype(field.kind).astype(object)
    cells[~known] = None
    return cells.tolist()


def _cut_bytes(text: str, size: int) -> str:
    return text.encode("utf-8", "replace")[:size].decode("utf-8", "ignore")


def _distinct(names: Sequence[str], size: int) -> list[str]:
    """Return names of at most so many bytes that differ in more than case. Those that fit come first."""
    result = list(names)
    taken = set()
    for index in sorted(range(len(names)), key=lambda index: _cut_bytes(names[index], size) != names[index]):
        name = _cut_bytes(names[index], size)
        number = 1
        while name.casefold() in taken:
            number += 1
            name = _cut_bytes(names[index], size - len(f"_{number}")) + f"_{number}"
        result[index] = name
        taken.add(name.casefold())
    return result


def _without_aliases(fields: QgsFields) -> QgsFields:
    """From QGIS 3.32 a sink warns twice for each alias or comment that it cannot keep, so they are set afterwards."""
    bare = QgsFields()
    for field in fields:
        copy = QgsField(field)
        copy.setAlias("")
        copy.setComment("")
        bare.append(copy)
    return bare


def open_sink(
    destination: Destination, layout: Layout, log: Feedback, delivery: Delivery, style: styles.Style | None = None
) -> Sink:
    """Open an output parameter. It gets its aliases and style when the run ends."""

    def create(fields: QgsFields) -> Any:
        sink = delivery.sink(destination, _without_aliases(fields), layout.geometry_type, layout.crs, log)
        address = delivery.results[destination.name]
        delivery.on_main_thread(lambda: stored_styles.dress_vector(address, delivery.context, fields, style, log))
        return sink

    return Sink(log, destination.name, layout, destination.extension, create)


def optional_table(
    destination: Destination | None, own: Sequence[Field], log: Feedback, delivery: Delivery
) -> AbstractContextManager[Sink | None]:
    """Open a table that is written while the points are worked on, if it is asked for."""
    return open_sink(destination, Layout(own), log, delivery) if destination else nullcontext()


def write_rows(
    destination: Destination | None,
    layout: Layout,
    rows: Iterable[tuple[Row, QgsFeature | None]],
    log: Feedback,
    delivery: Delivery,
    style: styles.Style | None = None,
) -> None:
    """Write an output, if it is asked for, from rows and their source features."""
    if destination:
        with open_sink(destination, layout, log, delivery, style) as sink:
            sink.add_rows(rows)


def point_feature(xy: Array) -> QgsFeature:
    """Return a feature at a position; without geometry if that is NaN."""
    feature = QgsFeature()
    if np.isfinite(xy).all():
        feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*xy.tolist())))
    return feature


def open_table(path: str, table: str, layout: Layout, log: Feedback) -> Sink:
    """Open a new table in a GeoPackage."""

    def create(fields: QgsFields) -> Any:
        settings = QgsVectorFileWriter.SaveVectorOptions()
        settings.driverName, settings.layerName, settings.fileEncoding = "GPKG", table, "UTF-8"
        if os.path.exists(path):
            settings.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
        flags = QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
        context = QgsCoordinateTransformContext()
        writer = QgsVectorFileWriter.create(path, fields, layout.geometry_type, layout.crs, context, settings, flags)
        if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
            raise QgsProcessingException(f"The table '{table}' cannot be written: {writer.errorMessage()}")
        return writer

    return Sink(log, table, layout, ".gpkg", create)
