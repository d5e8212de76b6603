"""How a file arranges its tables of readings: which are soundings, what each is called, and whose the facts are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from ...text import id_key
from ..numbers import number
from .facts import Facts, facts_in
from .table import Table
from .tabular import Sheets

Covers = Mapping[str, tuple[Facts, list[Facts]]]
"""The facts on each sheet without readings: as keys and values, and as rows."""


def sort_out(tables: list[Table], sheets: Sheets) -> tuple[list[Table], Covers]:
    """Return the tables that hold soundings, each with a name to fall back on, and the other sheets' facts."""
    tables = [table for table in tables if missing_from(table) is None] or tables  # the others are summaries
    used = dict.fromkeys(table.sheet for table in tables)
    covers = {name: facts_in(rows) for name, rows in sheets.items() if name not in used}
    named = {
        id_key(facts["id"].value) for pairs, records in covers.values() for facts in (pairs, *records) if "id" in facts
    }
    if len(used) > 1 and len(named) == 1 and len({tuple(table.cells["depth"]) for table in tables}) == 1:
        tables, used = tables[:1], {}  # one sounding, and sheets that interpret it
    for table in tables:
        table.name = table.sheet if len(used) > 1 else ""
    if len(used) > 1:
        _prefer_sheet_names(tables)
    else:
        _name_stacked(tables)
    return tables, covers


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
    for sheet, (pairs, records) in covers.items():
        in_name = next((key for key in keys if key and f" {key} " in f" {id_key(sheet).replace('_', ' ')} "), None)
        for facts in (pairs, *records):
            key = id_key(facts["id"].value) if "id" in facts else None
            key = key if key in own else in_name
            if key is not None:
                own[key] = {**facts, **own[key]}
            elif facts is pairs or len(records) == 1:
                general.append(facts)
    shared: Facts = {}
    for facts in reversed(general):
        shared.update(facts)
    if len(keys) > 1:  # one position cannot be that of several soundings, nor can sheets that disagree speak for all
        disputed = {key for facts in general for key, fact in facts.items() if fact.value != shared[key].value}
        shared = {
            key: fact for key, fact in shared.items() if key not in {*disputed, "id", "x", "y", "lon", "lat", "ground"}
        }
    return shared, own
