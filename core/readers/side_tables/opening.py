"""The files that go beside soundings: tables of samples, strata and locations."""

from __future__ import annotations

from ..files import workbook
from ..files.decoding import decode, load
from ..formats.ags import saved
from ..formats.ags import side_tables as ags_tables
from ..formats.ags import soundings as ags
from ..tables.table import Schema, Table
from ..tables.tabular import read_tables


def read_side_tables(path: str, schema: Schema) -> list[Table]:
    """Return the tables of a text, a workbook or an AGS file."""
    data = load(path)
    if workbook.matches(data):
        book = workbook.read_sheets(data)
        groups = saved.rows_in(book)
        return ags_tables.tables(groups, schema) if groups else read_tables(book, schema)[0]
    text, doubts = decode(data)
    tables = ags_tables.tables(text, schema) if ags.matches(text[:20_000]) else read_tables(text, schema)[0]
    tables[0].messages += doubts
    return tables
