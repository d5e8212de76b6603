"""Rows by the hundred thousand into an empty table of a GeoPackage, past QGIS's feature-by-feature writer."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import repeat
from typing import Any

import numpy as np

from ..errors import LiqScreenError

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
        database.executemany(f'INSERT INTO "{table}" ({quoted}) VALUES (?{", ?" * len(filled)})', rows)  # nosec B608
        return len(columns["depth"])

    try:
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA journal_mode = OFF")
            database.execute("PRAGMA synchronous = OFF")
            yield add
            database.commit()
    except sqlite3.Error as error:
        raise LiqScreenError(f"The table '{table}' cannot be written: {error}. Is the disk full?") from error
