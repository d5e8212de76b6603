"""The groups of an AGS3 or AGS4 file, as tables of text."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Union

from ....errors import ReadError
from ...files.delimited import Row, split_line
from ...numbers import is_number
from ...raw import RawSounding, UnusedItem
from ...repairs.deriving import still_needed
from ...units import declared_unit

_KEYS = ("ID", "TESN", "REDN", "REM", "FSET")
_ROW_KEYS = ("ID", "TESN", "DPTH", "TOP", "SAMP_TOP", "SAMP_REF", "SPEC_REF", "SIZE")
_PARENTS = ("SCPG", "CPTG", "SAMP", "GEOL", "TEST", "LOCA", "HOLE")
_GAUGE = re.compile(r"PWP\d?|U[123]")
_SEPARATOR = re.compile(r'HEADING"?[ ]*([,;\t])')
_CLOSED = re.compile(r'([^,;\t"]"|[\'’][\d.]+"")\s*$')
_ROW_START = re.compile(r'\s*"(GROUP"|HEADING"|UNIT"|TYPE"|DATA"|\*|<)')


@dataclass
class Group:
    """One group. Headings lose their prefix: ``SCPT_RES`` is ``RES``, and the location is ``ID``.

    Other keys, and the headings of a sample or specimen, stay whole.
    """

    names: list[str] = field(default_factory=list)
    headings: dict[str, int] = field(default_factory=dict)
    units: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    damaged: list[tuple[str, int]] = field(default_factory=list)
    """The location and line of each row that does not match the headings."""
    by_key: dict[tuple[str, ...], int] = field(default_factory=dict)
    keyed: int = 0
    """For a group that comes twice: the first row with each key, among so many rows."""

    def cells(self, heading: str, rows: Sequence[int]) -> list[str]:
        """Return a column's cells in some rows; empty ones if there is no such heading."""
        index = self.headings.get(heading)
        return [""] * len(rows) if index is None else [self.rows[row][index] for row in rows]

    def cell(self, heading: str, row: int) -> str:
        """Return one cell, trimmed."""
        return self.cells(heading, [row])[0].strip()

    def unit(self, heading: str) -> str:
        """Return a heading's unit as written."""
        index = self.headings.get(heading, len(self.units))
        return self.units[index] if index < len(self.units) else ""

    def name(self, heading: str) -> str:
        """Return a heading in full."""
        return _full(self.names[self.headings[heading]]) if heading in self.headings else heading

    def label(self, heading: str) -> str:
        """Return a heading in full, with its unit."""
        return f"{self.name(heading)} ({self.unit(heading)})" if self.unit(heading).strip() else self.name(heading)

    def rows_by(self, heading: str) -> dict[str, list[int]]:
        """Return the rows that have each value of a column."""
        found = defaultdict(list)
        for row, key in enumerate(self.cells(heading, range(len(self.rows)))):
            found[key.strip()].append(row)
        return found


def take_columns(
    raw: RawSounding, group: Group, rows: list[int], main: Mapping[str, str], spare: Mapping[str, str] | None = None
) -> None:
    """Put a group's columns into a sounding, the spare ones only where they are needed, and name the rest."""
    lines = [group.lines[row] for row in rows]
    others = dict(group.headings)

    def take(quantity: str, heading: str) -> None:
        if others.pop(heading, None) is not None:
            raw.set_cells(quantity, group.cells(heading, rows), lines)
            raw.units[quantity] = declared_unit(group.unit(heading))

    for quantity, heading in main.items():
        take(quantity, heading)
    for quantity in still_needed(raw, spare or {}):
        take(quantity, (spare or {})[quantity])
    for heading, index in others.items():
        first = next((cell for row in rows if (cell := group.rows[row][index]) and cell.strip("0.- ")), "")
        if is_number(first) and heading not in _KEYS and not heading.endswith("_ID"):
            raw.unused.append(UnusedItem(group.name(heading), may_be="u2" if _GAUGE.fullmatch(heading) else ""))


Source = Union[str, Sequence[Row]]
"""The text of a file, or rows that are split into cells already."""


def read_groups(source: Source, wanted: Collection[str]) -> dict[str, Group]:
    """Return the wanted groups that the file has."""
    groups: dict[str, Group] = {}
    group = None
    names: list[str] = []
    units: list[str] = []
    is_named = False
    for line, cells in _records(source) if isinstance(source, str) else source:
        kind = cells[0].strip()
        opens = kind == "GROUP" or kind.startswith("**")
        if opens or (kind == "HEADING" and not is_named):
            name = name_of(cells[1:]) if not opens else cells[1] if kind == "GROUP" and cells[1:] else kind
            name = name.strip(" *?").upper()
            group = groups.setdefault(name, Group()) if name in wanted else None
            is_named = opens
            names = []
            units = []
        if group is None or opens or kind == "TYPE":
            continue
        values = cells[1:] if kind in ("HEADING", "UNIT", "DATA") else cells  # only AGS4 starts a row with its kind
        if kind == "HEADING" or kind.startswith("*") or (not names and kind.endswith("_ID")):
            names = names + [cell for cell in values if cell.strip()]
        elif kind in ("UNIT", "<UNITS>"):
            units = values
        elif kind == "<CONT>" and group.rows:  # AGS3 carries a long row on, field by field
            group.rows[-1] = [old + more for old, more in zip(group.rows[-1], chain([""], cells[1:], repeat("")))]
        else:
            _add_row(group, names, units, values, line)
    return groups


def _add_row(group: Group, names: list[str], units: list[str], cells: list[str], line: int) -> None:
    if not names:
        raise ReadError(f"line {line}: data comes before its group's headings")
    if len(cells) < len(names) or any(cells[len(names) :]):
        group.damaged.append((cells[0].strip() if cells else "", line))
        cells = []
    if not group.names:
        group.names, group.units = names, units
        group.headings = {_short(name): index for index, name in reversed(list(enumerate(names)))}
    if names != group.names or units != group.units:
        _add_other_row(group, names, units, cells, line)
    elif cells:
        group.rows.append(cells)
        group.lines.append(line)


def _add_other_row(group: Group, names: list[str], units: list[str], cells: list[str], line: int) -> None:
    """Add a row of a group that comes again with other headings. It continues an earlier row with the same keys."""
    for name, unit in zip(names, chain(units, repeat(""))):
        if _short(name) not in group.headings:
            group.headings[_short(name)] = len(group.names)
            group.units = [*group.units, *[""] * len(group.names)][: len(group.names)] + [unit]
            group.names = [*group.names, name]
            group.rows = [[*row[: len(group.names) - 1], ""] for row in group.rows]
        elif unit.strip() and _short(name) != "ID" and declared_unit(unit) != declared_unit(group.unit(_short(name))):
            raise ReadError(f"line {line}: a group comes a second time, with another unit for {_full(name)}")
    if not cells:
        return
    own = {group.headings[_short(name)]: cell for name, cell in zip(names, cells) if cell.strip()}
    keys = [group.headings[key] for key in _ROW_KEYS if key in group.headings]
    for row in range(group.keyed, len(group.rows)):
        group.by_key.setdefault(tuple(group.rows[row][index].strip() for index in keys), row)
    group.keyed = len(group.rows)
    earlier = group.by_key.get(tuple(own.get(index, "").strip() for index in keys))
    if earlier is None or any(
        group.rows[earlier][index].strip() not in ("", cell.strip()) for index, cell in own.items()
    ):
        earlier = len(group.rows)
        group.rows.append([""] * len(group.names))
        group.lines.append(line)
    for index, cell in own.items():
        group.rows[earlier][index] = cell


def name_of(headings: Sequence[str]) -> str:
    """Return the group that some headings belong to. They include the keys of its parents."""
    prefixes = [_full(heading).partition("_")[0] for heading in headings if "_" in heading]
    own = [prefix for prefix in prefixes if prefix not in (*_PARENTS, "FILE", "SPEC")]
    return own[0] if own else next((parent for parent in _PARENTS if parent in prefixes), "")


def _full(heading: str) -> str:
    return heading.strip().lstrip("*?").upper()


def _short(heading: str) -> str:
    name = _full(heading)
    if name in ("LOCA_ID", "HOLE_ID"):
        return "ID"
    return name if name.endswith("_ID") or name.startswith(("SAMP_", "SPEC_")) else name.partition("_")[2]


def _records(text: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each record with its line. A quoted field may hold line breaks, and stray quotes as in 24.1\"."""
    mark = _SEPARATOR.search(text)
    separator = mark.group(1) if mark else ","
    lines = text.split("\n")
    index = 0
    between = f'"{separator}"'
    while index < len(lines):
        start, parts = index, [lines[index]]
        index += 1
        cells = parts[0][1:-1].split(between)
        if parts[0][:1] == parts[0][-1:] == '"' and 2 < 2 * len(cells) == parts[0].count('"'):  # the usual line
            yield index, cells
            continue
        is_open = parts[0].count('"') % 2 == 1
        while is_open and index < len(lines) and not _ROW_START.match(lines[index]) and not _CLOSED.search(parts[-1]):
            parts.append(lines[index])
            is_open = lines[index].count('"') % 2 == 0
            index += 1
        while parts[0].startswith('"<UNITS>"') and parts[-1].rstrip().endswith(",") and index < len(lines):
            parts.append(lines[index])  # AGS3 breaks a long row of units after a comma
            index += 1
        record = " ".join(parts).strip()
        if record.strip(separator):
            quoted = record.startswith('"') and record.endswith('"') and f'"{separator}"' in record
            cells = record[1:-1].split(f'"{separator}"') if quoted else []
            tidy = quoted and record.count(f'"{separator}') == record.count(f'{separator}"') == len(cells) - 1
            yield start + 1, cells if tidy else split_line(record, separator)
