"""The one entry point for sounding files. The format is picked by content, never by extension."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import cast

from ..borehole import CPT, SPT, Borehole, FieldTest
from ..errors import MissingLibraryError, NoTestError, ReadError
from ..messages import warning
from ..sounding import Sounding
from ..text import Namer, id_key, listed
from .boreholes import ags as ags_boreholes
from .boreholes import table as borehole_table
from .boreholes.raw import RawBorehole
from .boreholes.raw import finish as finish_borehole
from .files import archives, workbook
from .files.decoding import decode, load
from .formats import reader_of
from .formats.ags import saved
from .formats.ags import soundings as ags
from .formats.ags.groups import Source
from .formats.dutch import bro_geopackage
from .options import ReadOptions
from .raw import RawSounding
from .repairs.finishing import finish
from .tables import readings
from .tables.tabular import Book, NoHeaderError
from .units import Units

COPY_MARK = "#"
"""Import numbers a repeated id as ``CPT1#2``."""


class Contents:
    """The entries of a file or table, by their kind of test and their id. Each is finished when it is asked for."""

    def __init__(self, source: str, entries: Iterable[RawSounding], options: ReadOptions, default_id: str = "") -> None:
        self.source, self._options = source, options
        self._entries: dict[str, dict[str, RawSounding]] = {CPT: {}, SPT: {}}
        namers = {test: Namer(COPY_MARK, ignore_case=False) for test in self._entries}
        self.is_anonymous = True
        """True if nothing in the source names a sounding."""
        self.aliases: dict[str, str] = {}
        """In an archive, the id in each file, by that file's bare name."""
        self.unread: dict[str, str] = {}
        """In an archive, why a file gave no sounding, by its bare name."""
        sheets: dict[str, str] = {}
        for raw in entries:
            sheets.update(raw.other_tests)
            test = SPT if isinstance(raw, RawBorehole) else CPT
            self.is_anonymous &= not raw.id
            raw.id = namers[test](id_key(raw.id) or default_id)
            self._entries[test][raw.id] = raw
        self.lost = {
            key: f"{source}, {key}: the columns of the sheet '{sheet}' are not known; name them as on the other sheets"
            for key, sheet in sheets.items()
            if key not in self._entries[CPT] and key not in self._entries[SPT]
        }
        """In a workbook, why a test was not read, by its name."""

    def ids_of(self, test: str) -> list[str]:
        """Return the ids of one kind of test, in the order of the file."""
        return list(self._entries[test])

    @property
    def ids(self) -> list[str]:
        """Those of both kinds."""
        return list({**self._entries[CPT], **self._entries[SPT]})

    def only(self, test: str) -> Contents:
        """Return the entries of one kind, so that the others can be let go."""
        return Contents(self.source, self._entries[test].values(), self._options)

    def usable_ids(self, tests: Collection[str]) -> list[str]:
        """Return those of the entries of some kinds that the parser found no fault with."""
        return list({key: None for test in tests for key, raw in self._entries[test].items() if not raw.problem})

    def _kind_of(self, key: str) -> str:
        """A CPT comes first, unless the options ask for a borehole."""
        is_cpt = key in self._entries[CPT] or original_id(key) in self._entries[CPT]
        is_borehole = key in self._entries[SPT] or not self._entries[CPT]
        return SPT if self._entries[SPT] and (self._options.test == SPT or (is_borehole and not is_cpt)) else CPT

    def get(self, key: str, test: str = "") -> FieldTest:
        """Return the sounding with exactly this id."""
        entries = self._entries[test or self._kind_of(key)]
        raw = entries.get(key)
        if raw is None:
            first = ", ".join(islice(entries, 5)) + (", …" if len(entries) > 5 else "")
            has = f"it has {first}" if first else "it has no cpt_id column"
            raise ReadError(f"{self.source}: no readings for the id '{key}' ({has})")
        source = self.source if len(entries) == 1 else f"{self.source}, {key}"
        try:
            if isinstance(raw, RawBorehole):
                return finish_borehole(raw, source)
            return finish(raw, source, self._options.units)
        except ReadError as error:
            raise ReadError(f"{source}: {error}") from error

    def pick(self, cpt_id: object = None, test: str = "") -> FieldTest:
        """Return a file's only sounding whatever its id, or the one of several that the id names."""
        key = id_key(cpt_id)
        if key not in self._entries[test or self._kind_of(key)]:
            key = self.aliases.get(key, key)
        test = test or self._kind_of(key)
        entries = self._entries[test]
        if key in self.lost:
            raise ReadError(self.lost[key])
        if key not in entries and key in self.unread:
            raise ReadError(f"{self.source}/{self.unread[key]}")
        if len(entries) == 1:
            only = self.get(next(iter(entries)), test)
            if key and original_id(key) != only.id and self._entries[CPT] and self._entries[SPT]:
                text = f"no test of the file is called {key}: its only {test.upper()}, {only.id}, is taken"
                return replace(only, warnings=(warning("id_unmatched", text), *only.warnings))
            return only
        if not key:
            raise ReadError(f"{self.source}: it holds {len(entries)} soundings; an id must pick one")
        return self.get(original_id(key) if key not in entries and original_id(key) in entries else key, test)


def original_id(key: str) -> str:
    """Return an id without the number that import gives a repeated one."""
    return re.sub(COPY_MARK + r"\d+$", "", key)


def open_file(path: str | os.PathLike[str], options: ReadOptions | None = None) -> Contents:
    """Parse a file, an archive, or a member of one."""
    path = os.fspath(path)
    options = options or ReadOptions()
    name = shown_name(path)
    try:
        data = load(path, lambda start: not start.startswith((*archives.SIGNATURES, bro_geopackage.SIGNATURE)))
        file, member = archives.split(path)
        if not member and data.startswith(archives.SIGNATURES):
            archive = archives.opened(file)
            if not archive.is_document:
                return _archive_contents(name, archive, options)
            data = load(path)
        is_database = not member and data.startswith(bro_geopackage.SIGNATURE)
        entries = bro_geopackage.parse_file(path) if is_database else _entries(data, options, path)
    except (ReadError, MissingLibraryError) as error:
        raise ReadError(f"{name or path}: {error}") from error
    return Contents(name, entries, options, _stem(path))


def shown_name(path: str) -> str:
    """Return a file's name; for a member, its path from the archive's name on."""
    file, member = archives.split(path)
    return f"{os.path.basename(file)}/{member}" if member else os.path.basename(file)


def _stem(path: str) -> str:
    return id_key(os.path.splitext(os.path.basename(path))[0])


def _entries(data: bytes, options: ReadOptions, path: str = "") -> list[RawSounding]:
    if data.startswith(bro_geopackage.SIGNATURE):
        return bro_geopackage.parse_bytes(data)
    if workbook.matches(data):
        book = workbook.read_sheets(data)
        groups = [] if options.columns else saved.rows_in(book)
        return _in_ags(groups) if groups else _in_tables(book, options)
    text, doubts = decode(data)
    reader = reader_of(text)
    if reader is ags:
        entries = _in_ags("\n".join((text, *saved.groups_beside(path, text))))
    elif reader:
        entries = reader.parse(text)
    else:
        groups = [] if options.columns else saved.bare_groups(path, text)
        entries = _in_ags(groups) if groups else _in_tables(text, options)
    for raw in entries:
        raw.messages += doubts
    return entries


def _in_ags(source: Source) -> list[RawSounding]:
    entries = ags.parse(source)
    entries += _beside(entries, lambda: ags_boreholes.parse(source))
    if not entries:
        raise NoTestError("an AGS file of borehole or laboratory data (no readings in SCPT, CPTT, STCN or ISPT)")
    return entries


def _in_tables(data: str | Book, options: ReadOptions) -> list[RawSounding]:
    def cones() -> list[RawSounding]:
        entries, sheets = readings.parse(data, options.columns)
        others = {} if isinstance(data, str) else {name: rows for name, rows in data.items() if name not in sheets}
        return entries + _beside(entries, lambda: borehole_table.parse(others, replace(options, columns={})))

    return cones_or_boreholes(options, cones, lambda: borehole_table.parse(data, options))


def cones_or_boreholes(
    options: ReadOptions, cones: Callable[[], list[RawSounding]], boreholes: Callable[[], list[RawBorehole]]
) -> list[RawSounding]:
    """Read a table in one of two ways. One that has a cone's columns is a CPT, even if it has N too."""
    if options.columns.keys() & {"n", "blows"}:
        return [*boreholes()]
    try:
        return cones()
    except NoHeaderError as error:
        with suppress(NoHeaderError):
            return [*boreholes()]
        raise error


def _beside(soundings: list[RawSounding], boreholes: Callable[[], list[RawBorehole]]) -> list[RawSounding]:
    """Return a file's boreholes. A fault in them does not stop its CPTs."""
    try:
        return [*boreholes()]
    except NoHeaderError:
        return []
    except ReadError as error:
        if not soundings:
            raise
        return [RawBorehole(problem=str(error))]


def _archive_contents(name: str, archive: archives.Archive, options: ReadOptions) -> Contents:
    entries, alone, unread = [], {}, {}
    is_test_lost = False
    for member in archive.names:
        try:
            found = _entries(archive.read(member), options)
        except (ReadError, MissingLibraryError) as error:
            unread[member] = f"{member}: {error}"
            is_test_lost |= not isinstance(error, NoTestError)
            continue
        for raw in found:
            raw.id = raw.id or _stem(member)
        entries += found
        if len(found) == 1:
            alone[_stem(member)] = found[0]
    if not entries:
        reason = next(iter(unread.values()), "it is empty")
        raise (ReadError if is_test_lost else NoTestError)(f"no sounding in the archive ({reason})")
    for raw in entries if unread else ():
        raw.note("members_unread", f"no sounding in {listed(unread, 5)} of the archive")
    contents = Contents(name, entries, options)
    contents.aliases = {stem: raw.id for stem, raw in alone.items()}
    contents.unread = {_stem(member): reason for member, reason in unread.items()}
    return contents


def read(path: str | os.PathLike[str], cpt_id: object = None, units: Units | None = None) -> Sounding:
    """Read one CPT. Where the file holds several, ``cpt_id`` picks one.

    >>> import liqscreen
    >>> from pathlib import Path
    >>> path = Path(liqscreen.__file__).parent / "sample/soundings/SYN19.csv"
    >>> sounding = liqscreen.read(path)
    >>> sounding.id, float(sounding.depth[-1])
    ('SYN19', 21.0)
    """
    return cast(Sounding, _holding(path, CPT, units).pick(cpt_id, CPT))


def read_all(path: str | os.PathLike[str], units: Units | None = None) -> list[Sounding]:
    """Read every CPT of a file; one that cannot be read raises ``ReadError``.

    >>> import liqscreen
    >>> from pathlib import Path
    >>> path = Path(liqscreen.__file__).parent / "sample/soundings/SYN19.csv"
    >>> [sounding.id for sounding in liqscreen.read_all(path)]
    ['SYN19']
    """
    contents = _holding(path, CPT, units)
    return [cast(Sounding, contents.get(key, CPT)) for key in contents.ids_of(CPT)]


def read_boreholes(path: str | os.PathLike[str], units: Units | None = None) -> list[Borehole]:
    """Read every borehole of a file; one that cannot be read raises ``ReadError``.

    >>> import liqscreen
    >>> from pathlib import Path
    >>> (borehole,) = liqscreen.read_boreholes(Path(liqscreen.__file__).parent / "sample/boreholes/SYB1.csv")
    >>> borehole.id, float(borehole.depth[0])
    ('SYB1', 1.0)
    """
    contents = _holding(path, SPT, units)
    return [cast(Borehole, contents.get(key, SPT)) for key in contents.ids_of(SPT)]


def _holding(path: str | os.PathLike[str], test: str, units: Units | None) -> Contents:
    contents = open_file(path, ReadOptions(units or Units()))
    if not contents.ids_of(test):
        holds = (
            "borehole data, and no CPT: use read_boreholes" if test == CPT else "CPTs, and no borehole: use read_all"
        )
        raise ReadError(f"{contents.source}: it holds {holds}")
    return contents
