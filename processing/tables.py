"""``READINGS``, ``SAMPLES`` and ``STRATA``: a QGIS layer or a file, through the one table reader."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFeatureRequest

from ..core.arrays import Array
from ..core.errors import LiqScreenError, ReadError
from ..core.readers import Contents, laboratory, open_file, readings, vocabularies
from ..core.readers.decoding import load
from ..core.readers.table import Schema, Table, parse_choice
from ..core.readers.tabular import find_tables, no_header, read_tables
from ..core.readers.units import Units
from ..core.samples import Sample, Stratum
from . import parameters as p
from .run import Run

TABLE_ROWS = 200_000
_VOCABULARIES = {"READINGS": vocabularies.READINGS, "SAMPLES": vocabularies.SAMPLES, "STRATA": vocabularies.STRATA}
_EXAMPLES = {"READINGS": "depth=Tiefe; qc=Spitze", "SAMPLES": "top=From; fc=P200", "STRATA": "unit=Code"}


def columns_parameter(name: str, kind: str = "") -> p.Parameter:
    """The text in which a user chooses a table's columns."""
    kind = kind or name
    tip = f"For columns whose names are not recognised, as in '{_EXAMPLES[kind]}'. "
    return p.text(
        f"{name}_COLUMNS",
        f"Columns of the {kind.lower()}",
        tip + f"Quantities: {', '.join(_VOCABULARIES[kind].quantities)}.",
    )


def table_parameters(name: str, label: str, tip: str, kind: str = "") -> list[p.Parameter]:
    """A table as a layer, its twin as a file, and the choice of columns."""
    as_file = "The same as delimited text or a workbook, for files that QGIS garbles (title rows, UTF-16, Shift_JIS)."
    return [
        p.layer(name, label, tip, p.TABLE),
        *p.advanced(p.file(f"{name}_FILE", f"{label}, as a file", as_file), columns_parameter(name, kind)),
    ]


def chosen_columns(run: Run, name: str, kind: str = "") -> dict[str, str]:
    """Return the user's choice of columns."""
    return parse_choice(run.text(f"{name}_COLUMNS"), _VOCABULARIES[kind or name], f"{name}_COLUMNS")


def is_given(run: Run, name: str) -> bool:
    """Tell whether a table is given, in one of its two forms."""
    as_layer, as_file = run.raw(name) is not None, bool(run.text(f"{name}_FILE"))
    if as_layer and as_file:
        raise LiqScreenError(f"Give {name} or {name}_FILE, not both.")
    return as_layer or as_file


@contextmanager
def _naming(source: str) -> Iterator[None]:
    try:
        yield
    except ReadError as error:
        raise ReadError(f"{source}: {error}") from error


def _cell(value: Any) -> str:
    return str(value) if isinstance(value, (str, float, int)) else ""


def layer_tables(
    labels: list[str], features: Iterable[QgsFeature], schema: Schema, pause: Callable[[], None]
) -> Iterator[Table]:
    """Yield a layer's rows as tables of a bounded size. Rows are numbered from 1."""
    rows = iter(features)
    head = [
        (number, [_cell(value) for value in feature.attributes()])
        for number, feature in enumerate(islice(rows, 600), 1)
    ]
    tables = list(find_tables(chain([(0, labels)], head), schema, place="feature"))
    if not tables:
        raise no_header(schema, labels)
    yield from tables
    first = len(head) + 1
    while True:  # the header is known, so only its columns need be looked at
        cells = _columns(islice(rows, TABLE_ROWS), tables[-1].indices, pause)
        count = len(next(iter(cells.values())))
        if not count:
            return
        numeric = [
            quantity
            for quantity in readings.MEASURED
            if quantity in cells and schema.vocabulary is vocabularies.READINGS
        ]
        values = {
            quantity: _floats(cells.pop(quantity)) for quantity in numeric if str not in set(map(type, cells[quantity]))
        }
        texts = {quantity: list(map(_cell, column)) for quantity, column in cells.items()}
        table = replace(tables[-1], cells=texts, values=values, lines=list(range(first, first + count)), others=[])
        table.strip_units()
        yield table
        first += count


def _columns(
    features: Iterator[QgsFeature], indices: Mapping[str, int], pause: Callable[[], None]
) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {quantity: [] for quantity in indices}
    while chunk := list(zip(*map(QgsFeature.attributes, islice(features, 500)))):
        pause()
        for quantity, index in indices.items():
            columns[quantity] += chunk[index]
    return columns


def _floats(column: list[Any]) -> Array:
    values = np.array([value if isinstance(value, (float, int)) else np.nan for value in column], dtype=float)
    return np.where(np.isinf(values), np.nan, values)


def layer_readings(
    source: Any, name: str, units: Units, columns: Mapping[str, str], pause: Callable[[], None], request: Any = None
) -> Contents:
    """Return the soundings of a readings layer, read in one pass."""
    features = source.getFeatures((request or QgsFeatureRequest()).setFlags(QgsFeatureRequest.Flag.NoGeometry))
    with _naming(name):
        entries = readings.gather(
            layer_tables(source.fields().names(), features, replace(readings.SCHEMA, chosen=columns), pause)
        )
    return Contents(name, entries, units)


def read_readings(run: Run, units: Units) -> Contents | None:
    """Return the soundings of ``READINGS`` or its twin."""
    if not is_given(run, "READINGS"):
        return None
    columns, source = chosen_columns(run, "READINGS"), run.source("READINGS")
    if source is None:
        return open_file(run.text("READINGS_FILE"), units, columns)
    contents = layer_readings(source, "READINGS", units, columns, run.check_cancel)
    if "" in contents.ids and not contents.is_anonymous:
        run.warn(
            "READINGS: rows without an id are not used. If each takes the id above it, give the file as READINGS_FILE."
        )
    return contents


def _small_table(
    run: Run, name: str, schema: Schema, convert: Callable[[list[Table], str], Any]
) -> tuple[Any, list[QgsFeature]]:
    source, path = run.source(name), run.text(f"{name}_FILE")
    label, features = os.path.basename(path) or name, []
    with _naming(label):
        if source is None:
            tables = read_tables(load(path), schema)[0]
        else:
            features = run.features(source)
            tables = list(layer_tables(source.fields().names(), features, schema, run.check_cancel))
        converted = convert(tables, label)
        for remark in dict.fromkeys(remark for table in tables for remark in (*table.warnings, *table.notes)):
            run.warn(f"{label}: {remark}.")
        passed = [row for table in tables for row in table.others]
        if passed:
            run.info(f"{label}: {len(passed)} rows without numbers passed over, from {tables[0].place} {passed[0][0]}.")
        if not any(table.lines for table in tables):
            raise ReadError("no rows with numbers under the header")
        used = ", ".join(f"{quantity} = '{column}'" for quantity, column in tables[0].labels.items())
        run.info(f"{label}: columns {used}.")
        return converted, features


def read_samples(run: Run, name: str = "SAMPLES") -> tuple[list[Sample], list[QgsFeature]]:
    """Return the samples and, if they come from a layer, its features: a sample's ``row`` counts them from 1."""
    if not is_given(run, name):
        return [], []
    schema = replace(laboratory.SAMPLES, chosen=chosen_columns(run, name, "SAMPLES"))
    return _small_table(run, name, schema, laboratory.samples_in)


def read_strata(run: Run) -> list[tuple[str, Stratum]]:
    """Return each stratum with the id of its sounding."""
    schema = replace(laboratory.STRATA, chosen=chosen_columns(run, "STRATA"))
    return _small_table(run, "STRATA", schema, laboratory.strata_in)[0]
