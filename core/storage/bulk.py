"""Rows by the hundred thousand into an empty table of a GeoPackage, past QGIS's feature-by-feature writer."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import chain, islice, repeat
from typing import Any

import numpy as np

from ..errors import LiqScreenError

MOST_VALUES = 999
"""In one statement, as older builds of SQLite take no more. Several rows in each are stored faster."""
Columns = Mapping[str, Any]
"""An array of numbers or of texts for each column."""


@contextmanager
def bulk_rows(path: str, table: str, names: Sequence[str]) -> Iterator[Callable[[str, Columns], int]]:
    """Yield what adds one sounding's columns, and returns their length. The first name is that of the id.

    The file is a draft that no other program has open, so it needs no journal. SQLite stores NaN as NULL.
    The table and the names must be our own, as they enter the SQL; the user's text goes in only as values.
    """

    def add(cpt_id: str, columns: Columns) -> int:
        known = {name: values for name in names[1:] if (values := columns.get(name)) is not None}
        numbers = {name: values for name, values in known.items() if values.dtype != object}
        known.update({name: np.where(np.isinf(values), np.nan, values) for name, values in numbers.items()})
        filled = [name for name in known if name not in numbers or not np.isnan(known[name]).all()]
        quoted = ", ".join(f'"{name}"' for name in (names[0], *filled))
        rows = zip(repeat(cpt_id.encode("utf-8", "replace").decode()), *(known[name].tolist() for name in filled))
        count, together = len(columns["depth"]), MOST_VALUES // (1 + len(filled))
        start, row = f'INSERT INTO "{table}" ({quoted}) VALUES ', f"(?{', ?' * len(filled)})"  # nosec B608
        groups = (tuple(chain.from_iterable(islice(rows, together))) for _ in range(count // together))
        database.executemany(start + ", ".join([row] * together), groups)
        database.executemany(start + row, rows)
        return count

    try:
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA journal_mode = OFF")
            database.execute("PRAGMA synchronous = OFF")
            with _counted_once(database, table):
                yield add
            database.commit()
    except sqlite3.Error as error:
        raise LiqScreenError(f"The table '{table}' cannot be written: {error}. Is the disk full?") from error


@contextmanager
def _counted_once(database: sqlite3.Connection, table: str) -> Iterator[None]:
    """GDAL keeps a table's count by a trigger on each new row. Count them at the end, as GDAL itself does in bulk."""
    name = f"trigger_insert_feature_count_{table}"
    trigger = database.execute("SELECT sql FROM sqlite_master WHERE name = ?", (name,)).fetchone()
    if trigger:
        database.execute(f'DROP TRIGGER "{name}"')
    yield
    if trigger:
        count = database.execute(f'SELECT max(rowid) FROM "{table}"').fetchone()[0] or 0  # nosec B608
        database.execute("UPDATE gpkg_ogr_contents SET feature_count = ? WHERE table_name = ?", (count, table))
        database.execute(trigger[0])
