"""A table's rows, sounding by sounding, and the columns that are taken from them."""

from __future__ import annotations

import numpy as np

from ...arrays import Array, Flags, Indices
from ...messages import Remarking
from ...text import counted, id_key
from ..labels.names import is_of_soundings
from ..numbers import is_number, number
from ..raw import UnusedItem, is_live
from .arrangement import missing_from
from .facts import Fact, Facts
from .levels import ground_level, may_be_level
from .table import RIVAL, Table

MEASURED = ("depth", "qc", "qt", "fs", "u2")


class Part(Remarking):
    """The rows of one table that belong to one sounding."""

    def __init__(self, table: Table, facts: Facts, mark: str) -> None:
        self.facts = dict(facts)
        self.mark = mark
        self.units: dict[str, str | None] = {}
        self.labels: dict[str, str] = {}
        self.is_own = all(table.labels.get(quantity) == quantity for quantity in MEASURED)
        self.messages = list(table.messages)
        self.columns: dict[str, Array] = {}
        self.lines: Indices = np.zeros(0, int)
        self.place = f"sheet '{table.sheet}', {table.place}" if table.sheet else table.place
        self.depth_label = table.labels["depth"]
        self.missing = missing_from(table)
        self.header = table.header
        self.bad: dict[str, tuple[int, str, str]] = {}
        self.unused = [
            UnusedItem(table.header[index] or f"column {index + 1}", is_live=bool(number(cell)))
            for index, cell in sorted(table.unread.items())
        ]


class _Numbers:
    """A table's columns as numbers. Each is parsed when it is first needed."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.mark = table.decimal_mark()
        self._parsed: dict[str, tuple[Array, Flags | None]] = {}

    def of(self, key: str, rows: Indices) -> tuple[Array, Indices]:
        """Return a column's numbers in some rows, and those of the rows whose cell is no number."""
        if key not in self._parsed:
            values, bad = self.table.numbers(key, self.mark)
            self._parsed[key] = values, np.isin(np.arange(values.size), bad) if bad else None
        values, flags = self._parsed[key]
        return values[rows], rows[:0] if flags is None else rows[flags[rows]]


def split(table: Table, facts: Facts, name: str) -> dict[str, Part]:
    """Return the part of each id. ``name`` is for rows without one."""
    numbers = _Numbers(table)
    lines = np.array(table.lines, dtype=np.int32)
    parts = {}
    groups = rows_by_id(table, name)
    is_no_id = len(groups) > 1 and table.place != "feature" and _runs_on(numbers, groups)
    if is_no_id:
        groups = {name: np.arange(lines.size)}
    others = table.others if len(table.others) < 1000 else []
    for key, rows in groups.items():
        part = parts[key] = Part(table, facts, numbers.mark)
        part.lines = lines[rows]
        spare = _take_measured(part, numbers, rows)
        _take_facts(part, numbers, rows, spare)
        if is_no_id:
            part.note(
                "no_id", f"'{table.labels['id']}' is not taken for the id, as the depths run on through its changes"
            )
        among = [row for row in others if (part.lines[0] if rows[0] else 0) < row[0] < part.lines[-1]]
        if among:
            count = counted(len(among), "row")
            part.note("rows_passed_over", f"{count} without numbers passed over, from {table.place} {among[0][0]}")
    return parts


def _runs_on(numbers: _Numbers, groups: dict[str, Indices]) -> bool:
    """Tell whether the id changes within one sounding, as a density index, a soil's name or a push's number does."""
    if is_of_soundings(numbers.table.labels["id"]):
        return False
    depth = np.abs(numbers.of("depth", np.arange(len(numbers.table.lines)))[0])
    steps = np.diff(depth[~np.isnan(depth)])
    if steps.size < 3 or steps.min() < 0 or not steps.max() <= 3.0 * np.median(steps):
        return False
    return len(groups) > 2 or all(map(is_number, groups))


def _take_measured(part: Part, numbers: _Numbers, rows: Indices) -> list[str]:
    """Take for each quantity the best column that is not empty; return the keys of the table's other columns."""
    table = numbers.table
    spare = dict.fromkeys(table.indices)
    for quantity in (*MEASURED, "rf"):
        if quantity not in table.indices or (quantity == "rf" and is_live(part.columns.get("fs", np.zeros(0)))):
            continue
        keys = [quantity, *(key for key in table.indices if key.startswith(quantity + RIVAL))]
        key = next((key for key in keys if is_live(numbers.of(key, rows)[0])), quantity) if keys[1:] else quantity
        (part.columns[quantity], bad) = numbers.of(key, rows)
        part.units[quantity] = table.units[key]
        part.labels[quantity] = table.labels[key]
        part.depth_label = table.labels[key] if quantity == "depth" else part.depth_label
        if bad.size:
            part.bad[quantity] = (bad.size, table.where(bad[0]), table.cells[key][bad[0]])
        del spare[key]
    return [key for key in spare if key != "id"]


def _take_facts(part: Part, numbers: _Numbers, rows: Indices, keys: list[str]) -> None:
    """Take the facts that stand in columns, and name the columns that give none."""
    table = numbers.table
    for key in keys:
        label = table.labels[key]
        cells = table.cells.get(key)
        if cells:
            value = next((cells[row] for row in rows if cells[row].strip()), "")
        else:
            value = "1" if key in table.values else ""
        if not value:
            continue
        if key == "level" or (key.startswith("depth") and may_be_level(label)):
            level = ground_level(numbers.of(key, rows)[0], table.units[key], part.columns["depth"], part.units["depth"])
            if level is not None and "ground" not in part.facts:
                part.facts["ground"] = Fact(label, f"{level:.4f}", "m")
                continue
        elif key.partition(RIVAL)[0] not in (*MEASURED, "rf"):
            part.facts[key] = Fact(label, value, table.units[key])
            continue
        part.unused.append(UnusedItem(label, may_be=""))


def rows_by_id(table: Table, name: str) -> dict[str, Indices]:
    """Return the rows of each id. An empty id carries on the one above, as under a merged cell."""
    cells = table.cells.get("id")
    count = len(table.lines)
    if not count:
        return {}
    distinct = dict.fromkeys(cells or ())
    counts_rows = count > 2 and len(distinct) == count and all(number(cell) is not None for cell in distinct)
    if not cells or counts_rows:
        return {name: np.arange(count)}
    keys = {cell: id_key(cell) for cell in distinct}
    numbers = {key: index for index, key in enumerate(dict.fromkeys(["", *keys.values()]))}
    codes = np.fromiter((numbers[keys[cell]] for cell in cells), int, count)
    if table.place != "feature":
        codes = codes[np.maximum.accumulate(np.where(codes > 0, np.arange(count), 0))]
    order = np.argsort(codes, kind="stable")
    groups = np.split(order, np.searchsorted(codes[order], np.arange(1, len(numbers))))
    return {key or name: rows for key, rows in zip(numbers, groups) if rows.size}
