"""Boreholes from tables of tests: delimited text, workbooks and QGIS layers."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import known
from ...borehole import DRIVE
from ...errors import ReadError
from ...samples import Sample, Stratum
from ...text import counted, id_key
from ..labels.vocabularies import BOREHOLES
from ..numbers import is_blank, lone_number, number
from ..options import ReadOptions
from ..raw import UnusedItem
from ..side_tables.laboratory import samples_in
from ..tables.arrangement import Covers, facts_of, name_in, other_tests, share_out, sort_out
from ..tables.facts import UNIT_OF, WRITTEN, Fact, Facts
from ..tables.parts import rows_by_id
from ..tables.stated import apply_facts, choose_lines, name_unused_lines
from ..tables.table import Schema, Table
from ..tables.tabular import Book, read_tables
from . import counts
from .raw import MOST_BLOWS, RawBorehole, RawTest

SCHEMA = Schema(
    BOREHOLES,
    lambda found: "depth" in found and ("n" in found or "blows" in found),
    "a depth and a blow count (such as depth, N)",
    measured=("depth", "n"),
)
OF_TESTS = ("energy", "diameter", "unit_weight")
LABORATORY = ("fc", "ip", "d50")
NAMED_GROUND = 1.5
"""In m: a row's soil holds no farther above or below it."""
SEATING = 150.0
"""In mm."""
_NO_FACTS = ("id", "depth", "n", "blows", "penetration", "soil", *OF_TESTS, *LABORATORY)
_NOT_MEASURED = re.compile(r"60|n ?1\b|n['′]|corr|norm|equiv|design|補正|換算|修正|設計|porosit", re.IGNORECASE)


class _Row(NamedTuple):
    """A row of a table, in m and mm."""

    place: str
    sample: Sample
    soil: str
    cell: str
    """Its blow count as written."""
    test: RawTest


def parse(data: str | Book, options: ReadOptions) -> list[RawBorehole]:
    """Return the boreholes of a text or a workbook."""
    tables, sheets = read_tables(data, replace(SCHEMA, chosen=options.columns))
    tables, covers = sort_out(tables, sheets)
    found = gather(tables, covers, options)
    found[0].other_tests = other_tests(covers)
    return found


def gather(tables: Iterable[Table], covers: Covers, options: ReadOptions) -> list[RawBorehole]:
    """Return a borehole for each id."""
    rows: dict[str, list[_Row]] = defaultdict(list)
    facts: dict[str, Facts] = defaultdict(dict)
    first: dict[str, Table] = {}
    name = ""
    for table in (table for table in tables if table.lines):
        in_title = {key: label for key, label in options.columns.items() if key not in table.indices}
        title = choose_lines(facts_of(table), in_title)
        name = id_key(title["id"].value) if "id" in title else table.name or name
        stated = title[UNIT_OF + "depth"].unit if UNIT_OF + "depth" in title else None
        table.units["depth"] = options.units.chosen("depth") or table.units["depth"] or stated
        own = _rows_of(table, options)
        for key, numbers in rows_by_id(table, name).items():
            rows[key] += (own[row] for row in numbers)
            facts[key] = {**title, **_facts_in_columns(table, numbers.tolist()), **facts[key]}
            first.setdefault(key, table)
    if not rows:
        raise ReadError("no tests under the header row")
    shared, on_covers = share_out(covers, list(rows))
    return [_borehole(key, rows[key], {**shared, **on_covers[key], **facts[key]}, first[key]) for key in rows]


def _rows_of(table: Table, options: ReadOptions) -> list[_Row]:
    count = len(table.lines)
    counted_in = _column_of_counts(table, options)
    cells = table.cells[counted_in]
    own = {name: table.cells[name] for name in ("depth", *LABORATORY) if name in table.cells}
    samples = samples_in([replace(table, cells=own)], "")
    mark = table.decimal_mark()
    soils = table.cells.get("soil", [""] * count)
    numbers = {name: table.numbers(name, mark)[0].tolist() for name in OF_TESTS if name in table.cells}
    unit = counts.usual_unit(cells, table.units["depth"] == "ft")
    rivals = table.cells.get("n" if counted_in == "blows" else "blows") if counted_in not in options.columns else None
    found, differing = [], []
    for row, (sample, cell, length) in enumerate(zip(samples, cells, _penetrations(table, cells, mark))):
        depth = sum(sample.span) / 2 if sample.span else np.nan
        others = {name: known(values[row]) for name, values in numbers.items()}
        n = counts.count_in(cell, length, unit)
        if rivals and (lower := _lower(n, counts.count_in(rivals[row], None, unit))) is not None:
            differing.append(table.where(row))
            n = lower
        test = RawTest(depth, n, **others)
        found.append(_Row(table.where(row), sample, " ".join(soils[row].split()), cell, test))
    if differing:
        columns = f"'{table.labels['n']}' and '{table.labels['blows']}'"
        table.warn("total_differs", f"{differing[0]}: {columns} give different N, and the lower is taken")
    return found


def _lower(n: float | None, rival: float | None) -> float | None:
    """Return the lower of two counts of one test; None if they agree, or both are refusals."""
    if n is None or rival is None or abs(n - rival) < 1.0 or min(n, rival) >= counts.LEAST_REFUSAL:
        return None
    return min(n, rival)


def _column_of_counts(table: Table, options: ReadOptions) -> str:
    """Return the quantity whose cells are taken: the blows where they have their penetration, else N."""
    has_blows = "blows" in table.cells and "n" not in options.columns
    quantity = "blows" if has_blows and ("penetration" in table.cells or "n" not in table.cells) else "n"
    label = table.labels[quantity]
    values = [value for value in map(lone_number, table.cells[quantity]) if value is not None]
    if quantity in options.columns:
        return quantity
    if _NOT_MEASURED.search(re.sub(r"/ ?\d+ ?[cm]m", "", label)):
        raise ReadError(f"'{label}' is no measured N; if a column has that, choose it as n in READINGS_COLUMNS")
    if 2 * sum(value > MOST_BLOWS or 0 < value < 1 for value in values) > len(values):
        raise ReadError(f"'{label}' holds no blow counts; if a column does, choose it as n in READINGS_COLUMNS")
    names = [re.sub(r"\s*[(\[].*", "", other).strip().casefold() for other in (label, *table.header)]
    if names[1:].count(names[0]) > 1:
        raise ReadError(
            f"several columns are called '{label}'; keep one for each test, or choose it as n in READINGS_COLUMNS"
        )
    return quantity


def _penetrations(table: Table, blows: Sequence[str], mark: str) -> list[float | None]:
    """Return each test's penetration in mm. A unit that is not stated shows in the length of a whole drive."""
    if "penetration" not in table.cells:
        return [None] * len(table.lines)
    values = table.numbers("penetration", mark)[0]
    unit = table.units["penetration"]
    if not unit:
        unit = counts.unit_of_drives(zip(map(lone_number, blows), map(known, values)), table.units["depth"] == "ft")
        table.note("unit_assumed", f"'{table.labels['penetration']}' assumed to be in {unit}")
    if unit not in counts.MILLIMETRES:
        raise ReadError(f"'{table.labels['penetration']}' is in {unit}; give it in mm, cm, m or inches")
    values = values * counts.MILLIMETRES[unit]
    if 2 * np.count_nonzero(np.abs(values - DRIVE - SEATING) < 10) > np.count_nonzero(values == values):
        table.note("seating_drive", f"'{table.labels['penetration']}' is taken to include the seating drive of 150 mm")
        values = np.maximum(values - SEATING, 0.0)
    return [known(value) for value in values.tolist()]


def _facts_in_columns(table: Table, rows: Sequence[int]) -> Facts:
    facts = {}
    for quantity, cells in table.cells.items():
        stated = [cells[row] for row in rows if cells[row].strip()]
        value = stated[0] if stated else ""
        depths = {cell: abs(depth) for cell in stated if quantity == "gwt" and (depth := number(cell))}
        if len(set(depths.values())) > 1:
            value = min(depths, key=depths.__getitem__)
            table.warn("water_range", f"'{table.labels[quantity]}' varies within a hole: the shallowest is taken")
        if value and quantity in BOREHOLES.quantities and quantity not in _NO_FACTS:
            facts[quantity] = Fact(table.labels[quantity], value, table.units[quantity])
    return facts


def _borehole(key: str, rows: list[_Row], facts: Facts, table: Table) -> RawBorehole:
    name = key or name_in(facts)
    raw = RawBorehole(id=name, is_table=True, messages=list(table.messages), units={"depth": table.units["depth"]})
    raw.unused = [UnusedItem(table.header[index] or f"column {index + 1}") for index in sorted(table.unread)]
    raw.columns["depth"] = np.array([number(cell) or 0.0 for cell in table.cells["depth"][:9]])
    if table.units["depth"] is None:
        raw.note("unit_assumed", "depth assumed to be in m")
    for row in rows:
        if row.sample.problem or (row.test.n is not None and np.isnan(row.test.depth)):
            raw.problem = raw.problem or row.sample.problem.removeprefix(", ") or f"{row.place}: the depth is missing"
    rows = [row for row in rows if not np.isnan(row.test.depth)]
    _take_tests(raw, rows, _in_title(facts))
    raw.strata = _strata(sorted(rows, key=lambda row: row.test.depth))
    raw.samples = [row.sample for row in rows if any(getattr(row.sample, name) is not None for name in LABORATORY)]
    apply_facts(raw, facts, table.decimal_mark(), table.labels["depth"])
    name_unused_lines(raw, facts)
    is_japanese = re.search("値|打撃", table.labels.get("n", "") + table.labels.get("blows", ""))
    if is_japanese and all(test.energy is None for test in raw.tests):
        raw.note("japanese_table", "a table does not say which hammer was used: for the Japanese, ENERGY_RATIO is 78")
    return raw


def _in_title(facts: Facts) -> dict[str, float | None]:
    """Return what title lines say of all tests, and enter those lines as used."""
    for key, fact in list(facts.items()):
        name = BOREHOLES.recognise(fact.label) if key.startswith(WRITTEN) else None
        if name and name.quantity in OF_TESTS:
            facts.setdefault(name.quantity, fact)
    return {name: number(facts[name].value) for name in OF_TESTS if name in facts}


def _take_tests(raw: RawBorehole, rows: Sequence[_Row], in_title: dict[str, float | None]) -> None:
    made = [row for row in rows if not is_blank(row.cell)]
    unread = [row for row in made if row.test.n is None]
    if unread:
        count = counted(len(unread), "such cell")
        text = f"{unread[0].place}: '{unread[0].cell.strip()[:30]}' is no blow count ({count})"
        raw.warn("not_a_number", f"{text}, so that ground is unmeasured")
        raw.problem = raw.problem or (text if 2 * len(unread) > len(made) else "")
    depths = [row.test.depth for row in made]
    backwards = [row for row, above, depth in zip(made[1:], depths, depths[1:]) if depth < above]
    if backwards and len(backwards) <= len(made) / 3 and len(set(depths)) < len(depths) - 1:
        raw.problem = f"{backwards[0].place}: the depths start again; give each borehole its own id in a column"
    for row in made:
        energy, diameter, weight = (getattr(row.test, name) or in_title.get(name) for name in OF_TESTS)
        energy = energy * 100.0 if energy and energy <= 1.0 else energy
        raw.tests.append(RawTest(row.test.depth, row.test.n, energy, diameter, _unit_weight(raw, weight, row.place)))


def _unit_weight(raw: RawBorehole, value: float | None, place: str) -> float | None:
    """Return it in kN/m³. The ranges of soil in t/m³, kN/m³, lb/ft³ and kg/m³ do not overlap."""
    if value is None:
        return None
    for factor in (1.0, 9.81, 0.15709, 0.00981):
        if 10.0 <= value * factor <= 26.0:
            return value * factor
    raw.warn("weight_ignored", f"{place}: the unit weight of {value:g} is impossible and is ignored")
    return None


def _strata(rows: Sequence[_Row]) -> list[Stratum]:
    """Each row's soil holds halfway to the next row."""
    depths = [row.test.depth for row in rows]
    middles = [(upper + lower) / 2 for upper, lower in zip(depths, depths[1:])]
    strata: list[Stratum] = []
    for row, above, below in zip(rows, (0.0, *middles), (*middles, depths[-1] + DRIVE / 2000.0) if rows else ()):
        top, bottom = max(above, row.test.depth - NAMED_GROUND), min(below, row.test.depth + NAMED_GROUND)
        if strata and strata[-1].unit == row.soil and strata[-1].bottom >= top - 1e-9:
            top = strata.pop().top
        strata.append(Stratum(round(top, 6), round(bottom, 6), row.soil))
    return [one for one in strata if one.unit]
