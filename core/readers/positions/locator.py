"""Give the soundings of a folder their positions, levels and water depths from a table."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import LiqScreenError
from ...messages import Message, Reporter, note, notes_in, warning, warnings_in
from ...sounding import Sounding, as_level
from ...text import counted, grouped, id_key, listed
from .. import open_file, shown_name
from ..files.decoding import size_of
from ..labels import vocabularies
from ..options import ReadOptions
from ..raw import RawSounding
from ..tables.facts import Fact
from ..tables.stated import apply_facts
from .table import Location, LocationTable, has_position, read_locations

Entry = tuple[str, str]
"""A sounding's file, and its id there."""

LARGEST_UNASKED = 5_000_000
"""In bytes: a larger file is not tried as a table of positions."""
_WORDS = re.compile(r"\d+|[^\W\d_]+")


@dataclass(frozen=True, eq=False)
class Matching:
    """A table's rows, by the sounding that each names."""

    table: LocationTable
    column: str
    rows: dict[Entry, Location]
    ambiguous: dict[Entry, list[Location]]


def match(table: LocationTable, entries: Sequence[Entry]) -> Matching:
    """Match by whichever column tells the most soundings apart, by their ids or file names."""
    labels = dict.fromkeys(label for row in table.rows for label in row.cells)
    tried = [_match_column(table, label, entries) for label in labels] or [Matching(table, "", {}, {})]
    return max(tried, key=lambda one: (len(set(one.rows.values())), len(one.ambiguous), one.column == table.id_label))


def _match_column(table: LocationTable, column: str, entries: Sequence[Entry]) -> Matching:
    cells = [(_plain(row.cells.get(column, "")), row) for row in table.rows]
    exact = grouped((key, row) for cell, row in cells for key in dict.fromkeys(_tails(cell)) if key)
    loose = grouped((_words(cell), row) for cell, row in cells if cell)
    in_file = grouped(entries)
    names = {entry: _names(entry, len(in_file[entry[0]]) == 1) for entry in entries}
    found = {entry: next((exact[name] for name in own if name in exact), []) for entry, own in names.items()}
    # CPT-01 is CPT1, unless that could be another sounding too.
    taken = {row for rows in found.values() for row in rows}
    spelt = grouped((words, entry) for entry, own in names.items() for words in set(map(_words, own)))
    for words, (entry, *others) in spelt.items():
        if not others and not found[entry]:
            found[entry] = [row for row in loose.get(words, ()) if row not in taken]
    agreed = {entry for entry, rows in found.items() if rows and all(_says_the_same(row, rows[0]) for row in rows)}
    rows = {entry: rows[0] for entry, rows in found.items() if entry in agreed}
    return Matching(table, column, rows, {entry: rows for entry, rows in found.items() if rows and entry not in agreed})


def _plain(text: str) -> str:
    return id_key(text).casefold().replace("\\", "/")


def _tails(path: str) -> list[str]:
    """Return a path with ever fewer of its folders. An id such as ``A/1`` has no ending, and stays whole."""
    parts = path.split("/") if os.path.splitext(path)[1][1:].isalpha() else [path]
    return ["/".join(parts[start:]) for start in range(len(parts))]


def _names(entry: Entry, is_alone: bool) -> list[str]:
    path = _plain(entry[0])
    name = path.rpartition("/")[2]
    return [_plain(entry[1]), *((*_tails(path), name, os.path.splitext(name)[0]) if is_alone else ())]


def _words(name: str) -> tuple[str, ...]:
    return tuple(word.lstrip("0") or "0" for word in _WORDS.findall(name))


def _says_the_same(first: Location, second: Location) -> bool:
    return (first.position, first.facts) == (second.position, second.facts)


class Locator:
    """Holds the table that the user gave. Without one, it looks in the folder once a sounding lacks a position."""

    def __init__(
        self, given: LocationTable | None, paths: Sequence[str], options: ReadOptions, pause: Callable[[], None]
    ) -> None:
        self._paths, self._options, self._pause, self._is_asked = paths, options, pause, given is not None
        self.tables_found: set[str] = set()
        """The files of the folder that served as such a table."""
        self._matchings = None if given is None else [match(given, self._entries())]
        self._used: set[Location] = set()
        self._without: list[str] = []
        if self._matchings and not (self._matchings[0].rows or self._matchings[0].ambiguous):
            table = self._matchings[0].table
            raise LiqScreenError(
                f"{table.source}: no column holds the ids or file names of the soundings in FOLDER, such as "
                f"{listed(dict.fromkeys(key for _, key in self._entries()), 3)}. It has: {', '.join(table.labels)}."
            )

    def _entries(self) -> list[Entry]:
        return [(path, key) for path in self._paths for key in self._ids_in(path)]

    def _ids_in(self, path: str) -> list[str]:
        self._pause()
        try:
            return open_file(path, self._options).usable_ids
        except Exception:  # the survey reads the file again, and reports this
            return []

    def _look_in_folder(self) -> list[Matching]:
        tables = dict(self._tables_in_folder())
        entries = [entry for entry in self._entries() if entry[0] not in tables] if tables else []
        matchings = {path: match(table, entries) for path, table in tables.items()}
        self.tables_found = {path for path, one in matchings.items() if one.rows or one.ambiguous}
        return sorted((matchings[path] for path in sorted(self.tables_found)), key=lambda one: -len(one.rows))

    def _tables_in_folder(self) -> Iterator[tuple[str, LocationTable]]:
        for path in self._paths:
            self._pause()
            try:
                is_small = (size_of(path) or 0) <= LARGEST_UNASKED
                table = read_locations(path, shown_name(path), {}) if is_small else None
            except (LiqScreenError, OSError):
                continue
            if table and any(has_position(row.facts) for row in table.rows) and not _holds_measurements(table):
                yield path, table

    def locate(self, sounding: Sounding, path: str) -> tuple[Sounding, Location | None]:
        """Return the sounding with what its row states, and that row. An unasked table only fills in."""
        if sounding.position is not None and not self._is_asked:
            return sounding, None
        if self._matchings is None:
            self._matchings = self._look_in_folder()
        entry = (path, sounding.id)
        rows = [(one.table.source, one.rows[entry]) for one in self._matchings if entry in one.rows]
        messages = [
            warning(
                "location_ambiguous",
                f"{one.table.source} has rows that disagree ({listed(row.place for row in one.ambiguous[entry])}); "
                "none is used",
            )
            for one in self._matchings
            if entry in one.ambiguous
        ]
        self._used.update(row for one in self._matchings for row in one.ambiguous.get(entry, ()))
        self._used.update(row for _, row in rows)
        if not rows:
            self._without.append(sounding.id)
            return _with_messages(sounding, messages), None
        located = [_located(sounding, source, row, self._is_asked) for source, row in rows]
        for (source, _), other in zip(rows[1:], located[1:]):
            if other.position != located[0].position:
                messages.append(
                    warning(
                        "location_conflict",
                        f"{source} gives another position than {rows[0][0]}: choose one in LOCATIONS",
                    )
                )
        return _with_messages(located[0], messages), rows[0][1]

    def report(self, log: Reporter) -> None:
        """Say which table was used, and what is unmatched on either side."""
        for one in self._matchings or ():
            source = one.table.source
            used = sum(row in self._used for row in one.rows.values())
            if self._is_asked:
                log.info(f"{source}: {counted(used, 'sounding')} matched by the column '{one.column}'.")
            else:
                log.warn(
                    f"{source} in FOLDER is used for {counted(used, 'sounding')} without a position, matched by "
                    f"the column '{one.column}'. To use another table, give LOCATIONS."
                )
            matched = {*one.rows.values(), *(row for rows in one.ambiguous.values() for row in rows)}
            known = {_plain(row.cells.get(one.column, "")) for row in matched}
            cells = ((row.cells.get(one.column, "").strip(), row) for row in one.table.rows if row not in matched)
            spare = [cell or row.place for cell, row in cells if _plain(cell) not in known]
            if spare:
                log.warn(f"{source}: no sounding for {counted(len(spare), 'row')}: {listed(spare, 50)}.")
        if self._matchings and self._without:
            sources = " or ".join(one.table.source for one in self._matchings)
            log.warn(
                f"{sources}: no single row for {counted(len(self._without), 'sounding')}: {listed(self._without, 50)}."
            )


def _holds_measurements(table: LocationTable) -> bool:
    """Readings and samples may have positions too; those of a sample are a borehole's, and not the sounding's."""
    sampled = {name.quantity for name in map(vocabularies.SAMPLES.recognise, table.labels) if name}
    read = {name.quantity for name in map(vocabularies.READINGS.recognise, table.labels) if name}
    return bool({"fc", "d50", "ip", "emax"} & sampled) or {"top", "bottom"} <= sampled or {"depth", "fs"} <= read


def _located(sounding: Sounding, source: str, row: Location, overrules: bool) -> Sounding:
    facts = dict(row.facts)
    stated = RawSounding(columns={"depth": np.ones(1)})
    if sounding.elevation is not None and ("ground" not in facts or not overrules):  # water as a level needs it
        facts["ground"] = Fact("ground level", f"{sounding.elevation:.4f}", "m")
    apply_facts(stated, facts, row.mark, "")
    position = row.position or stated.position
    elevation = as_level(stated.elevation)
    gwt = stated.gwt
    gwt = min(gwt or 0.0, 0.0) if stated.under_water else gwt
    messages = [Message(one.code, one.severity, f"{source}: {one}") for one in stated.messages]
    if not overrules and sounding.gwt is not None:
        gwt = None
    taken = [name for name, value in (("position", position), ("water depth", gwt)) if value is not None]
    if elevation is not None and (sounding.elevation is None or abs(elevation - sounding.elevation) > 1e-3):
        taken.append("ground level")
    if taken:
        messages.append(note("located", f"{', '.join(taken)} from {source}, {row.place}"))
    located = replace(
        sounding,
        position=position or sounding.position,
        elevation=sounding.elevation if elevation is None else round(elevation, 6),
        gwt=sounding.gwt if gwt is None else round(gwt, 6),
    )
    return _with_messages(located, messages)


def _with_messages(sounding: Sounding, messages: Sequence[Message]) -> Sounding:
    every = (*messages, *sounding.messages)
    return replace(sounding, notes=notes_in(every), warnings=warnings_in(every))
