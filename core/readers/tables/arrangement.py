"""How a file arranges its tables of readings: which are soundings, what each is called, and whose the facts are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from ...text import id_key
from .. import limits
from ..labels.vocabularies import BOREHOLES
from ..numbers import number
from .facts import Facts, facts_in
from .table import Table
from .tabular import Sheets

LOG_ROWS = 5


class Cover(NamedTuple):
    """A sheet without readings that are known."""

    pairs: Facts
    records: list[Facts]
    """Its facts: as keys and values, and as rows."""
    has_log: bool
    """True if it holds some table down the depth."""
    other_test: str
    """The name above that table, where the sheets with readings have other names."""


Covers = Mapping[str, Cover]


def sort_out(tables: list[Table], sheets: Sheets) -> tuple[list[Table], Covers]:
    """Return the tables that hold soundings, each with a name to fall back on, and the other sheets' facts."""
    tables = [table for table in tables if missing_from(table) is None] or tables  # the others are summaries
    used = dict.fromkeys(table.sheet for table in tables)
    others = {sheet: rows for sheet, rows in sheets.items() if sheet not in used}
    titled = {name_in(facts_of(table)) for table in tables} if others else set()
    covers = {sheet: _cover(rows, titled) for sheet, rows in others.items()}
    stated = (facts for cover in covers.values() if not cover.other_test for facts in (cover.pairs, *cover.records))
    named = set(map(name_in, stated)) - {""}
    if len(used) > 1 and len(named) == 1 and len({tuple(table.cells["depth"]) for table in tables}) == 1:
        tables, used = tables[:1], {}  # one sounding, and sheets that interpret it
    for table in tables:
        table.name = table.sheet if len(used) > 1 else ""
    if len(used) > 1:
        _prefer_sheet_names(tables)
    else:
        _name_stacked(tables)
    return tables, covers


def name_in(facts: Facts) -> str:
    """Return the id that some facts state, if any."""
    return id_key(facts["id"].value) if "id" in facts else ""


def _cover(rows: list[list[str]], titled: set[str]) -> Cover:
    pairs, records = facts_in(rows)
    has_log, name = _has_log(rows), name_in(pairs)
    return Cover(pairs, records, has_log, name if has_log and "" not in titled and name not in titled else "")


def _has_log(rows: list[list[str]]) -> bool:
    """Tell whether depths rise under some label of a depth."""
    for index, cells in enumerate(rows[: limits.TITLE_ROWS]):
        for column, cell in enumerate(cells):
            label = BOREHOLES.recognise(cell) if cell and number(cell) is None else None
            if label and label.quantity == "depth":
                below = (number(row[column]) for row in rows[index + 1 : index + 3 + LOG_ROWS] if row[column:])
                depths = [abs(depth) for depth in below if depth is not None]
                if len(depths) >= LOG_ROWS and depths == sorted(set(depths)):
                    return True
    return False


def other_tests(covers: Covers) -> dict[str, str]:
    """Return the sheet of each test that was not read, by its name."""
    return {cover.other_test: sheet for sheet, cover in covers.items() if cover.other_test}


def missing_from(table: Table) -> str | None:
    """Return the measurement that a table lacks, if any."""
    if "qc" not in table.indices and "qt" not in table.indices:
        return "tip resistance"
    return None if "fs" in table.indices or "rf" in table.indices else "sleeve friction"


def facts_of(table: Table) -> Facts:
    """Return the facts above, beside and below a table."""
    pairs, records = facts_in([*table.title, [], *(cells for _, cells in table.others[:1000])])
    return {**(records[0] if len(records) == 1 else {}), **pairs}


def _prefer_sheet_names(tables: list[Table]) -> None:
    """A name that stands on several sheets is the site's, not a sounding's."""
    stated = [(fact.value if (fact := facts_of(table).get("id")) else "", table.sheet) for table in tables]
    sheets = Counter(name for name, _ in set(stated))
    for table, (name, sheet) in zip(tables, stated):
        if name and sheets[name] > 1:
            table.title = [["cpt_id", sheet], *table.title]


def _name_stacked(tables: list[Table]) -> None:
    """Blocks that each start at the top are soundings of their own, named by a bare line above them."""
    filled = [table for table in tables if table.lines]
    starts = [
        lower
        for upper, lower in zip(filled, filled[1:])
        if abs(number(lower.cells["depth"][0]) or 0.0) < abs(number(upper.cells["depth"][-1]) or 0.0)
    ]
    for table in [filled[0], *starts] if starts else ():
        lines = (list(filter(str.strip, cells)) for cells in table.title)
        table.name = next(
            (id_key(cells[0]) for cells in reversed(list(lines)) if len(cells) == 1 and ":" not in cells[0]), ""
        )


def share_out(covers: Covers, keys: list[str]) -> tuple[Facts, dict[str, Facts]]:
    """Return the facts that hold for all soundings, and those of each, found by their id or their sheet's name."""
    own: dict[str, Facts] = {key: {} for key in keys}
    general = []
    for sheet, (pairs, records, has_log, other_test) in covers.items():
        if other_test and other_test not in own:
            continue
        in_name = next((key for key in keys if key and f" {key} " in f" {id_key(sheet).replace('_', ' ')} "), None)
        for facts in (pairs, *records):
            key = id_key(facts["id"].value) if "id" in facts else None
            key = key if key in own else in_name
            if key is not None:
                own[key] = {**facts, **own[key]}
            elif facts is pairs or len(records) == 1:
                general.append(
                    {key: replace(fact, beside_log=sheet) for key, fact in facts.items()} if has_log else facts
                )
    shared: Facts = {}
    for facts in reversed(general):
        shared.update(facts)
    if len(keys) > 1:  # one position cannot be that of several soundings, nor can sheets that disagree speak for all
        disputed = {key for facts in general for key, fact in facts.items() if fact.value != shared[key].value}
        shared = {
            key: fact for key, fact in shared.items() if key not in {*disputed, "id", "x", "y", "lon", "lat", "ground"}
        }
    return shared, own
