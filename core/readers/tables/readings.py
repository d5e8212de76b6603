"""Soundings from tables of readings: delimited text, USGS text, workbooks and QGIS layers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from ...arrays import Array, Indices, blank
from ...errors import ReadError
from ...messages import Remarking
from ...text import counted, id_key
from ..names import is_level
from ..numbers import number
from ..raw import RawSounding
from ..units import LENGTHS
from .arrangement import Covers, facts_of, missing_from, share_out, sort_out
from .facts import Fact, Facts, apply_facts
from .table import Schema, Table
from .tabular import read_tables
from .vocabularies import READINGS

MEASURED = ("depth", "qc", "qt", "fs", "u2")
OWN_UNITS = {"depth": "m", "qc": "MPa", "qt": "MPa", "fs": "kPa", "u2": "kPa"}
"""Those of the ``READINGS`` and ``PROFILE`` outputs, which are known again by their labels."""

SCHEMA = Schema(
    READINGS,
    lambda found: "depth" in found and ("qc" in found or "qt" in found or "fs" in found),
    "a depth and a tip resistance or sleeve friction (such as depth, qc, fs)",
)


def parse(data: bytes | str, chosen: Mapping[str, str] | None = None) -> list[RawSounding]:
    """Return the soundings of a text or a workbook."""
    tables, sheets = read_tables(data, replace(SCHEMA, chosen=chosen or {}))
    return gather(*sort_out(tables, sheets))


def gather(tables: Iterable[Table], covers: Covers | None = None) -> list[RawSounding]:
    """Return a sounding for each id. Tables are taken one at a time, so that only their numbers are kept.

    ``covers`` holds the facts of a workbook's other sheets.
    """
    parts: dict[str, list[_Part]] = defaultdict(list)
    name = ""
    for table in tables:
        facts = facts_of(table)
        name = id_key(facts["id"].value) if "id" in facts else table.name or name
        for key, part in _split(table, facts, name).items():
            parts[key].append(part)
    if not parts:
        raise ReadError("no readings under the header row")
    shared, own = share_out(covers or {}, list(parts))
    return [_join(key, parts.pop(key), {**shared, **own[key]}) for key in own]


class _Part(Remarking):
    """The rows of one table that belong to one sounding."""

    def __init__(self, table: Table, facts: Facts, mark: str) -> None:
        self.facts, self.mark = dict(facts), mark
        self.units = {quantity: table.units.get(quantity) for quantity in MEASURED if quantity in table.indices}
        self.is_own = all(table.labels.get(quantity) == quantity for quantity in MEASURED)
        self.messages = list(table.messages)
        self.columns: dict[str, Array] = {}
        self.lines: Indices = np.zeros(0, int)
        self.place = f"sheet '{table.sheet}', {table.place}" if table.sheet else table.place
        self.depth_label, self.missing, self.header = table.labels["depth"], missing_from(table), table.header
        self.bad: dict[str, tuple[int, str, str]] = {}


def _split(table: Table, facts: Facts, name: str) -> dict[str, _Part]:
    mark = table.decimal_mark()
    parsed = {quantity: table.numbers(quantity, mark) for quantity in MEASURED if quantity in table.indices}
    lines, parts = np.array(table.lines, dtype=np.int32), {}
    flagged = {quantity: np.isin(np.arange(lines.size), bad) for quantity, (_, bad) in parsed.items() if bad}
    for key, rows in _rows_by_id(table, name).items():
        part = parts[key] = _Part(table, facts, mark)
        part.columns, part.lines = {quantity: values[rows] for quantity, (values, _) in parsed.items()}, lines[rows]
        for quantity, flags in flagged.items():
            bad = rows[flags[rows]]
            if bad.size:
                part.bad[quantity] = (bad.size, table.where(bad[0]), table.cells[quantity][bad[0]])
        for quantity in set(table.indices) - {*MEASURED, "id"}:
            cells = table.cells[quantity]
            value = next((cells[row] for row in rows if cells[row].strip()), "")
            if value:
                part.facts[quantity] = Fact(table.labels[quantity], value, table.units[quantity])
        among = (
            [row for row in table.others if part.lines[0] < row[0] < part.lines[-1]] if len(table.others) < 1000 else []
        )
        if among:
            part.note(
                "rows_passed_over",
                f"{counted(len(among), 'row')} without numbers passed over, from {table.place} {among[0][0]}",
            )
    return parts


def _rows_by_id(table: Table, name: str) -> dict[str, Indices]:
    """Return the rows of each id. An empty id carries on the one above, as under a merged cell."""
    cells, count = table.cells.get("id"), len(table.lines)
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


def _join(key: str, parts: list[_Part], shared: Facts) -> RawSounding:
    first = parts[0]
    facts = dict(shared)
    for part in reversed(parts):
        facts.update(part.facts)
    raw = RawSounding(id=key or (id_key(facts["id"].value) if "id" in facts else ""), units=dict(first.units))
    raw.usual_units = OWN_UNITS if first.is_own else {}
    for quantity in first.columns:
        raw.columns[quantity] = np.concatenate([part.columns.get(quantity, blank(part.lines.size)) for part in parts])
    void = number(facts["void"].value) if "void" in facts else None
    for values in raw.columns.values():
        values[values == void] = np.nan
    for part in parts:
        raw.messages += part.messages
        if any(unit and unit != first.units.get(quantity) for quantity, unit in part.units.items()):
            raw.problem = f"{part.place} {part.lines[0]}: the units differ from those above"
        for quantity, (count, place, cell) in part.bad.items():
            if quantity in raw.columns:
                raw.report_cells(quantity, count, place, cell)
    restart = _second_sounding(raw)
    if restart is not None:
        line = np.concatenate([part.lines for part in parts])[restart]
        raw.problem = f"{first.place} {line}: the depths start again; give each sounding its own id in a cpt_id column"
    if first.missing:
        labels = ", ".join(filter(None, first.header))[:200]
        raw.problem = f"no {first.missing} among the columns ({labels}); if it is there, choose it in READINGS_COLUMNS"
    apply_facts(raw, facts, first.mark, first.depth_label)
    if is_level(first.depth_label):
        _levels_to_depths(raw, first.depth_label)
    return raw


def _levels_to_depths(raw: RawSounding, label: str) -> None:
    if raw.elevation is None:
        raw.problem = f"'{label}' holds levels, not depths, and no ground level is stated above the table"
    else:
        raw.columns["depth"] = raw.elevation / LENGTHS.get(raw.units["depth"] or "m", 1.0) - raw.columns["depth"]
        raw.columns["depth"] = np.round(raw.columns["depth"], 6)
        raw.note("depth_from_levels", f"depths taken from the levels, below the ground at {raw.elevation:g} m")


def _second_sounding(raw: RawSounding) -> int | None:
    """Return the row at which other readings start down the same depths; sorting would shuffle the two together."""
    depth = np.abs(raw.columns["depth"])
    rows = np.flatnonzero(depth < 999)
    steps = np.diff(depth[rows])
    if steps.size < 4 or not 0 < np.count_nonzero(steps < 0) <= steps.size / 4:
        return None
    forward = steps[steps > 0]
    if not forward.size:
        return None
    travelled = forward[forward <= 3 * np.median(forward)].sum()
    tip = raw.columns.get("qc", raw.columns.get("qt", depth))[rows]
    distinct = np.unique(np.column_stack((depth[rows], np.nan_to_num(tip))), axis=0).shape[0]
    if travelled * distinct / rows.size < 1.15 * np.ptp(depth[rows]):
        return None
    return int(rows[steps.argmin() + 1])
