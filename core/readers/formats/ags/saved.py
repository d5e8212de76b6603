"""AGS groups as spreadsheets save them: a sheet for each, or a CSV file for each."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from ...files.decoding import decode, load, size_of
from ...files.delimited import Row, split_line, split_text
from ...numbers import is_number
from .groups import name_of

_HEADING = re.compile(r"\*?\??[A-Z]{3,4}\d?_[A-Z0-9_]{1,8}")
_TYPE = re.compile(r"ID|X|XN|PA|PT|PU|U|DT|YN|MC|T|\d(DP|SF|SCI)|")
_KINDS = ("GROUP", "HEADING", "UNIT", "TYPE", "DATA")
_READINGS = re.compile(r"SCPT|CPTT|STCN|ISPT", re.IGNORECASE)
_BESIDE = {"SCPT": ("LOCA", "SCPG", "DICT"), "CPTT": ("LOCA", "CPTG", "DICT"), "STCN": ("HOLE", "DICT")}
_BESIDE["ISPT"] = ("LOCA", "GEOL", "WSTG", "WSTD", "HDIA", "DICT")


def rows_in(book: Mapping[str, Sequence[Row]]) -> list[Row]:
    """Return the rows of a workbook's groups as an AGS4 file has them; nothing if it is no such workbook."""
    marked = [rows for rows in book.values() if any("HEADING" in cells[:2] for _, cells in rows[:5])]
    bare = [rows for rows in book.values() if rows and _are_headings(rows[0][1])]
    if not marked and len(bare) < 2:  # one sheet of such labels is a table like any other
        return []
    return [*(row for rows in marked for row in _marked(rows)), *(row for rows in bare for row in _bare(rows))]


def _are_headings(cells: Sequence[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) > 1 and all(map(_HEADING.fullmatch, filled))


def _marked(rows: Sequence[Row]) -> Iterator[Row]:
    """Yield the rows that start with their kind, after any column of row numbers."""
    for line, cells in rows:
        start = next((index for index, cell in enumerate(cells[:2]) if cell.strip() in _KINDS), None)
        if start is not None and cells[start].strip() == "HEADING":
            yield line, ["GROUP", name_of(cells[start + 1 :])]
        if start is not None:
            yield line, cells[start:]


def _bare(rows: Sequence[Row]) -> Iterator[Row]:
    """Yield the rows of a sheet that has lost the column of kinds. Only that of units has no key."""
    (line, headings), *others = rows
    yield line, ["GROUP", name_of(headings)]
    yield line, ["HEADING", *headings]
    for number, (line, cells) in enumerate(row for row in others if any(map(str.strip, row[1]))):
        is_above_data = number < 2 and not any(map(is_number, cells))
        if is_above_data and cells[0].strip() in ("", "<UNITS>"):
            yield line, ["UNIT", *cells]
        elif not (is_above_data and all(_TYPE.fullmatch(cell.strip()) for cell in cells)):
            yield line, ["DATA", *cells]


def groups_beside(path: str, text: str) -> list[str]:
    """Return the texts of the groups that go with a file of readings alone: ``LOCA.csv`` beside ``SCPT.csv``."""
    start = max(path.rfind("/"), path.rfind("\\")) + 1
    own = _READINGS.search(path, start)
    if own is None or re.search(r'HEADING"?.*(LOCA_(NATE|GL|TYPE)|HOLE_NATE)', text):
        return []
    before = path[start : own.start()]
    number = re.fullmatch(r"(\d\d?)(\D?)", before)  # as in 3_SCPT.csv
    starts = [before]
    if number:
        starts += (f"{one:0{len(number[1])}}{number[2]}" for one in range(int(number[1])))
    texts = []
    for name in _BESIDE[own[0].upper()]:
        paths = (
            path[:start] + one + (name.lower() if own[0].islower() else name) + path[own.end() :] for one in starts
        )
        texts += [decode(load(one))[0] for one in islice(filter(size_of, paths), 1)]
    return texts


def bare_groups(path: str, text: str) -> list[Row]:
    """Return the rows of a CSV file that has only a group's headings, with those of the groups beside it."""
    first = text[:2000].partition("\n")[0]
    delimiter = next((one for one in ",;\t" if _are_headings(split_line(first, one))), "")
    texts = [text, *groups_beside(path, text)] if delimiter else []
    return rows_in({str(number): list(split_text(one, delimiter)) for number, one in enumerate(texts)})
