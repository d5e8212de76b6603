"""Give the soundings of a folder their positions, levels and water depths from a table."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...borehole import CPT, SPT, Borehole, FieldTest
from ...errors import LiqScreenError
from ...messages import Message, Reporter, note, notes_in, warning, warnings_in
from ...sounding import as_level
from ...text import counted, listed
from .. import open_file
from ..files import archives, workbook
from ..files.decoding import decode, load, size_of
from ..formats import reader_of
from ..formats.ags import soundings as ags
from ..labels import vocabularies
from ..options import ReadOptions
from ..raw import RawSounding
from ..tables.facts import Fact
from ..tables.stated import apply_facts
from .matching import Entry, Matching, SoundingFiles, match
from .table import Location, LocationTable, has_position, read_locations

LARGEST_UNASKED = 5_000_000
"""In bytes: a larger file is not tried as a table of positions."""
_CONE = re.compile(r"(s?cptu?|dkmp?|sond\w*?)[\W_]*\d", re.IGNORECASE)


class Locator:
    """Holds the table that the user gave. Without one, it looks in the folder once a sounding lacks a position."""

    def __init__(
        self,
        given: LocationTable | None,
        paths: Sequence[str],
        options: ReadOptions,
        pause: Callable[[], None],
        tests: Collection[str] = (CPT,),
    ) -> None:
        self._tests = tests
        self._paths = paths
        self._options = options
        self._pause = pause
        self._is_asked = given is not None
        self.tables_found: set[str] = set()
        """The files of the folder that served as such a table."""
        self._used: set[Location] = set()
        self._without: list[str] = []
        self._read = lru_cache(maxsize=64)(
            lambda entry: open_file(entry[0], options).get(entry[1], SPT if CPT not in tests else "")
        )
        self._matchings = None
        if given is not None:
            soundings = self._soundings()
            self._matchings = [match(given, soundings)]
            if not self._matchings[0].column:
                raise LiqScreenError(
                    f"{given.source}: no column holds the ids or file names of the soundings in FOLDER, such as "
                    f"{listed(dict.fromkeys(key for _, key in soundings.entries), 3)}. It has: "
                    f"{', '.join(given.labels)}. A column of numbers can be chosen as id in LOCATIONS_COLUMNS."
                )

    def _soundings(self, but: Collection[str] = ()) -> SoundingFiles:
        entries = [(path, key) for path in self._paths if path not in but for key in self._ids_in(path)]
        return SoundingFiles(entries, self._are_alike)

    def _are_alike(self, first: Entry, second: Entry) -> bool:
        if first == second:
            return True
        self._pause()
        try:
            return _is_one_test(self._read(first), self._read(second))
        except Exception:  # the survey rejects that one, so it takes no row from the other
            return True

    def _ids_in(self, path: str) -> list[str]:
        self._pause()
        try:
            return open_file(path, self._options).usable_ids(self._tests)
        except Exception:  # the survey reads the file again, and reports this
            return []

    def _look_in_folder(self) -> list[Matching]:
        tables = dict(self._tables_in_folder())
        if not tables:
            return []
        soundings = self._soundings(but=tables)
        matchings = {path: match(table, soundings, os.path.dirname(path)) for path, table in tables.items()}
        self.tables_found = {path for path, one in matchings.items() if one.column}
        return sorted((matchings[path] for path in sorted(self.tables_found)), key=lambda one: -len(one.rows))

    def _tables_in_folder(self) -> Iterator[tuple[str, LocationTable]]:
        root = os.path.commonpath([os.path.dirname(archives.split(path)[0]) for path in self._paths])
        for path in self._paths:
            self._pause()
            try:
                may_be = (size_of(path) or 0) <= LARGEST_UNASKED and not _has_a_fixed_format(path)
                table = read_locations(path, os.path.relpath(path, root).replace(os.sep, "/"), {}) if may_be else None
            except (LiqScreenError, OSError):
                continue
            if table and any(has_position(row.facts) for row in table.rows) and not _holds_measurements(table):
                yield path, table

    def locate(self, sounding: FieldTest, path: str) -> tuple[FieldTest, Location | None]:
        """Return the sounding with what its row states, and that row. An unasked table only fills in."""
        if sounding.position is not None and not self._is_asked:
            return sounding, None
        if self._matchings is None:
            self._matchings = self._look_in_folder()
        entry = (path, sounding.id)
        naming = [one for one in self._matchings if entry in one.rows or entry in one.refused]
        if isinstance(sounding, Borehole) and not _CONE.match(sounding.id):  # the row CPT-01 is not the borehole 1
            naming = [one for one in naming if entry not in one.rows or not _CONE.match(_name_in(one, entry))]
        # A table that names it beyond doubt, as that of its own folder does, leaves no need for any other.
        naming = [one for one in naming if entry not in one.doubts] or naming
        rows = [(one.table.source, one.rows[entry]) for one in naming if entry in one.rows]
        messages = [one.doubts[entry] for one in naming if entry in one.doubts]
        messages += [message for one in naming for message in one.table.messages]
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
            matched = {*one.rows.values(), *(row for rows in one.refused.values() for row in rows)}
            known = {row.cells.get(one.column, "").strip() for row in matched}
            cells = ((row.cells.get(one.column, "").strip(), row) for row in one.table.rows if row not in matched)
            spare = [cell or row.place for cell, row in cells if cell not in known]
            if spare:
                log.warn(f"{source}: no sounding for {counted(len(spare), 'row')}: {listed(spare, 50)}.")
        if self._matchings and self._without:
            sources = " or ".join(one.table.source for one in self._matchings)
            log.warn(
                f"{sources}: no single row for {counted(len(self._without), 'sounding')}: {listed(self._without, 50)}."
            )


def _name_in(matching: Matching, entry: Entry) -> str:
    return matching.rows[entry].cells.get(matching.column, "").strip()


def _has_a_fixed_format(path: str) -> bool:
    """Searching such a file for a header takes far longer than reading it. Only AGS can place other soundings."""
    data = load(path)
    return not workbook.matches(data) and reader_of(decode(data)[0]) not in (None, ags)


def _is_one_test(first: FieldTest, second: FieldTest) -> bool:
    """Tell whether two soundings have the same tip resistance, but for rounding; or two boreholes the same N."""
    if isinstance(first, Borehole) or isinstance(second, Borehole):
        return isinstance(first, Borehole) and isinstance(second, Borehole) and np.array_equal(first.n, second.n)
    tips = [(one.depth, np.nan_to_num(one.corrected_tip(1.0))) for one in (first, second)]
    apart = np.abs(np.interp(tips[0][0], *tips[1]) - tips[0][1]) / np.maximum(np.abs(tips[0][1]), 0.1)
    return bool(abs(first.depth[-1] - second.depth[-1]) < 0.25 and np.quantile(apart, 0.9) < 0.03)


def _holds_measurements(table: LocationTable) -> bool:
    """Readings and samples may have positions too; those of a sample are a borehole's, and not the sounding's."""
    sampled = {name.quantity for name in map(vocabularies.SAMPLES.recognise, table.labels) if name}
    read = {name.quantity for name in map(vocabularies.READINGS.recognise, table.labels) if name}
    return bool({"fc", "d50", "ip", "emax"} & sampled) or {"top", "bottom"} <= sampled or {"depth", "fs"} <= read


def _located(sounding: FieldTest, source: str, row: Location, overrules: bool) -> FieldTest:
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


def _with_messages(sounding: FieldTest, messages: Sequence[Message]) -> FieldTest:
    every = (*messages, *sounding.messages)
    return replace(sounding, notes=notes_in(every), warnings=warnings_in(every))
