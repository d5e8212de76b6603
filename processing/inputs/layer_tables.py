"""A QGIS layer's rows, as the tables that the one table reader takes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFeatureRequest

from ...core.arrays import Array
from ...core.errors import ReadError
from ...core.readers import Contents, cones_or_boreholes
from ...core.readers.boreholes import table as borehole_table
from ...core.readers.labels import vocabularies
from ...core.readers.options import ReadOptions
from ...core.readers.tables import parts, readings
from ...core.readers.tables.table import Schema, Table
from ...core.readers.tables.tabular import find_tables, no_header

TABLE_ROWS = 200_000


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Put a table's name before the errors of its reader."""
    try:
        yield
    except ReadError as error:
        raise ReadError(f"{source}: {error}") from error


def cell_text(value: Any) -> str:
    """Return an attribute as the text of a cell; empty for NULL."""
    return str(value) if isinstance(value, (str, float, int)) else ""


def layer_tables(
    labels: list[str], features: Iterable[QgsFeature], schema: Schema, pause: Callable[[], None]
) -> Iterator[Table]:
    """Yield a layer's rows as tables of a bounded size. Rows are numbered from 1."""
    rows = iter(features)
    head = [
        (number, [cell_text(value) for value in feature.attributes()])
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
            quantity for quantity in parts.MEASURED if quantity in cells and schema.vocabulary is vocabularies.READINGS
        ]
        values = {
            quantity: _floats(cells.pop(quantity)) for quantity in numeric if str not in set(map(type, cells[quantity]))
        }
        texts = {quantity: list(map(cell_text, column)) for quantity, column in cells.items()}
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
    source: Any, name: str, options: ReadOptions, pause: Callable[[], None], request: Any = None
) -> Contents:
    """Return the soundings of a readings layer, read in one pass: its CPTs, or else its boreholes."""

    def tables(schema: Schema) -> Iterator[Table]:
        features = source.getFeatures((request or QgsFeatureRequest()).setFlags(QgsFeatureRequest.Flag.NoGeometry))
        return layer_tables(source.fields().names(), features, replace(schema, chosen=options.columns), pause)

    with naming(name):
        entries = cones_or_boreholes(
            options,
            lambda: readings.gather(tables(readings.SCHEMA), chosen=options.columns),
            lambda: borehole_table.gather(tables(borehole_table.SCHEMA), {}, options),
        )
    return Contents(name, entries, options)
