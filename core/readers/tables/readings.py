"""Soundings from tables of readings: delimited text, USGS text, workbooks and QGIS layers."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from ...arrays import blank
from ...errors import ReadError
from ...text import id_key
from ..labels.vocabularies import READINGS
from ..numbers import number
from ..raw import RawSounding, UnusedItem
from .arrangement import Covers, facts_of, name_in, other_tests, share_out, sort_out
from .facts import Facts
from .levels import levels_to_depths
from .parts import MEASURED, Part, split
from .stated import apply_facts, apply_units, choose_lines, name_unused_lines
from .table import Schema, Table, is_label
from .tabular import Book, read_tables

OWN_UNITS = {"depth": "m", "qc": "MPa", "qt": "MPa", "fs": "kPa", "u2": "kPa"}
"""Those of the ``READINGS`` and ``PROFILE`` outputs, which are known again by their labels."""

_OTHER_FILTER = re.compile(
    r"^(?!.*\b(u2|behind|shoulder)\b)(?=.*(filter|piezo|element|sensor|pore)).*\b(u[13]|face)\b", re.IGNORECASE
)

SCHEMA = Schema(
    READINGS,
    lambda found: "depth" in found and ("qc" in found or "qt" in found or "fs" in found),
    "a depth and a tip resistance or sleeve friction (such as depth, qc, fs), nor with a depth and N",
    measured=(*MEASURED, "rf"),
)


def parse(data: str | Book, chosen: Mapping[str, str] | None = None) -> tuple[list[RawSounding], set[str]]:
    """Return the soundings of a text or a workbook, and the sheets that have a cone's columns."""
    tables, sheets = read_tables(data, replace(SCHEMA, chosen=chosen or {}))
    soundings, covers = sort_out(tables, sheets)
    found = gather(soundings, covers, chosen)
    found[0].other_tests = other_tests(covers)
    return found, {table.sheet for table in tables}


def gather(
    tables: Iterable[Table], covers: Covers | None = None, chosen: Mapping[str, str] | None = None
) -> list[RawSounding]:
    """Return a sounding for each id. Tables are taken one at a time, so that only their numbers are kept.

    ``covers`` holds the facts of a workbook's other sheets.
    """
    parts: dict[str, list[Part]] = defaultdict(list)
    name, in_title = "", {}
    for table in tables:
        in_title = {key: label for key, label in (chosen or {}).items() if key not in table.indices}
        facts = choose_lines(facts_of(table), in_title)
        name = id_key(facts["id"].value) if "id" in facts else table.name or name
        for key, part in split(table, facts, name).items():
            parts[key].append(part)
    if not parts:
        raise ReadError("no readings under the header row")
    shared, own = share_out(covers or {}, list(parts))
    return [_join(key, parts.pop(key), {**shared, **own[key]}, in_title) for key in own]


def _join(key: str, parts: list[Part], shared: Facts, in_title: Mapping[str, str]) -> RawSounding:
    first = parts[0]
    facts = dict(shared)
    for part in reversed(parts):
        facts.update(part.facts)
    facts = choose_lines(facts, in_title)
    name = key or name_in(facts)
    raw = RawSounding(id=name, units=dict(first.units), labels=first.labels, is_table=True)
    for quantity, label in in_title.items():
        if quantity not in facts or not is_label(facts[quantity].label, label):
            raw.warn("choice_missing", f"READINGS_COLUMNS names '{label}', but no column or title line is called so")
    raw.usual_units = OWN_UNITS if first.is_own else {}
    for quantity in first.columns:
        raw.columns[quantity] = np.concatenate([part.columns.get(quantity, blank(part.lines.size)) for part in parts])
    void = number(facts["void"].value) if "void" in facts else None
    for values in raw.columns.values():
        values[values == void] = np.nan
    for part in parts:
        raw.messages += part.messages
        raw.unused += part.unused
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
    _heed_filter(raw, facts)
    apply_units(raw, facts)
    apply_facts(raw, facts, first.mark, first.depth_label)
    levels_to_depths(raw, first.depth_label)
    name_unused_lines(raw, facts)
    return raw


def _heed_filter(raw: RawSounding, facts: Facts) -> None:
    """Leave out a pore pressure that is not called u2, where the title puts the filter elsewhere."""
    lines = (f"{fact.label} {fact.value}" for fact in facts.values())
    if "u2" in raw.columns and "2" not in raw.labels["u2"] and any(map(_OTHER_FILTER.search, lines)):
        del raw.columns["u2"]
        raw.unused.append(UnusedItem(f"{raw.labels['u2']} (u1 or u3)", may_be="u2"))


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
