"""The GeoPackage of the Dutch subsurface register (BRO). It can be huge, so each test is read when it is asked for."""

from __future__ import annotations

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import Any
from urllib.parse import quote

import numpy as np

from ....errors import NoTestError, ReadError
from ... import limits
from ...numbers import number
from ...raw import RawSounding, is_live
from ...repairs.deriving import still_needed
from . import register

SIGNATURE = b"SQLite format 3"
TESTS, RESULTS = "geotechnical_cpt_survey", "cone_penetration_test_result"
SPANS = "SELECT cone_penetration_test_fk, min(rowid), max(rowid), count(*) FROM cone_penetration_test_result GROUP BY 1"
READINGS = "SELECT * FROM cone_penetration_test_result WHERE cone_penetration_test_fk = ? AND rowid BETWEEN ? AND ?"
CHILDREN = {
    TESTS: (
        "delivered_location",
        "delivered_vertical_position",
        "additional_investigation",
        "cone_penetrometer_survey",
    ),
    "delivered_location": ("bro_location",),
    "bro_location": ("bro_point",),
    "cone_penetrometer_survey": ("trajectory", "cone_penetrometer", "cone_penetration_test"),
}
"""Each table refers to its parent by ``<parent>_fk``."""
SYSTEMS = {"RD": "EPSG:28992", "ETRS89": "EPSG:4258", "WGS84": "EPSG:4326"}

Row = dict[str, Any]


def parse_file(path: str) -> list[RawSounding]:
    """Return an entry for each cone test."""
    with _connected(path) as database:
        tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
        if not {TESTS, RESULTS} <= tables:
            raise NoTestError(
                "a GeoPackage or other database without the BRO's cone tests; give a table of it as a layer"
            )
        children = {
            child: {row.get(_plain(f"{parent}_fk")): row for row in _rows(database, child)}
            for parent, names in CHILDREN.items()
            for child in tables.intersection(names)
        }
        spans = {span[0]: span for span in database.execute(SPANS)}
        tests = [_with_children(TESTS, row, children) for row in _rows(database, TESTS)]
    if not tests:
        raise ReadError("the GeoPackage holds no tests")
    return [_entry(path, facts, spans.get(facts.get(_plain("cone_penetration_test_pk")))) for facts in tests]


def parse_bytes(data: bytes) -> list[RawSounding]:
    """Return the tests of an archive's member. SQLite needs a file, which gets a name of ours."""
    with tempfile.TemporaryDirectory(prefix="liqscreen-") as folder:
        path = os.path.join(folder, "member.gpkg")
        with open(path, "wb") as stream:
            stream.write(data)
        entries = parse_file(path)
        for raw in entries:
            if raw.fetch:
                raw.fetch(raw)
            raw.fetch = None
    return entries


@contextmanager
def _connected(path: str) -> Iterator[sqlite3.Connection]:
    """Open for reading only. Unless a program has edits pending, nothing is left beside the file."""
    pending = os.path.isfile(f"{path}-wal") and os.path.getsize(f"{path}-wal") > 0
    address = os.path.abspath(path).replace(os.sep, "/")
    if not address.startswith("/"):
        address = f"/{address}"
    uri = f"file://{quote(os.fsencode(address), safe='/:')}?mode=ro"
    if not pending:
        uri += "&immutable=1"
    try:
        with closing(sqlite3.connect(uri, uri=True)) as database:
            yield database
    except sqlite3.Error as error:
        raise ReadError(f"a damaged GeoPackage ({error})") from error


def _plain(name: str) -> str:
    """Make ``cone_resistance`` and the schema's ``coneResistance`` alike."""
    return name.replace("_", "").lower()


def _rows(database: sqlite3.Connection, table: str) -> list[Row]:
    """Return one of the tables that this module names; no name from the file enters the SQL."""
    cursor = database.execute(f"SELECT * FROM {table}")  # nosec B608
    names = [_plain(column[0]) for column in cursor.description]
    return [dict(zip(names, row)) for row in cursor]


def _with_children(table: str, row: Row, children: dict[str, dict[Any, Row]]) -> Row:
    key = row.setdefault(_plain(f"{table}_pk"), row.get("fid"))
    for name in CHILDREN.get(table, ()):
        if child := children.get(name, {}).get(key):
            row = {**_with_children(name, child, children), **row}
    return row


def _entry(path: str, facts: Row, span: tuple[int, int, int, int] | None) -> RawSounding:
    def text(name: str) -> str:
        value = facts.get(_plain(name))
        return "" if value is None else str(value)

    raw = register.entry(text)
    raw.locate_on(number(text("x_or_lon")), number(text("y_or_lat")), SYSTEMS.get(text("crs")), text("crs"))
    if span is None:
        raw.problem = "the register holds no readings"
    else:
        raw.fetch = partial(_read_values, path, span)
    return raw


def _read_values(path: str, span: tuple[int, int, int, int], raw: RawSounding) -> None:
    limits.check_readings(span[3])
    with _connected(path) as database:
        cursor = database.execute(READINGS, span[:3])
        cells = dict(zip((_plain(column[0]) for column in cursor.description), zip(*cursor)))
    try:
        columns = {name: np.array(cells.get(_plain(name), ()), dtype=float) for name in register.PARAMETERS}
    except ValueError as error:
        raw.problem = f"{RESULTS} holds a value that is not a number ({error})"
        return
    measured = {name: values for name, values in columns.items() if is_live(values[values != register.VOID])}
    raw.columns.update({quantity: measured[name] for quantity, name in register.MAIN.items() if name in measured})
    spare = {quantity: measured[name] for quantity, name in register.SPARE.items() if name in measured}
    raw.columns.update({quantity: spare[quantity] for quantity in still_needed(raw, spare)})
    register.name_unused(raw, measured)
