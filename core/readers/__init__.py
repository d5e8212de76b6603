"""The one entry point for sounding files. The format is picked by content, never by extension."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from itertools import islice

from ..errors import MissingLibraryError, ReadError
from ..sounding import Sounding
from ..text import Namer, id_key, listed
from .files import archives, workbook
from .files.decoding import decode, load
from .formats import reader_of
from .formats.ags import saved
from .formats.ags import soundings as ags
from .formats.dutch import bro_geopackage
from .options import ReadOptions
from .raw import RawSounding
from .repairs.finishing import finish
from .tables import readings
from .units import Units

COPY_MARK = "#"
"""Import numbers a repeated id as ``CPT1#2``."""


class Contents:
    """The entries of a file or table, by id. Each is finished when it is asked for."""

    def __init__(self, source: str, entries: Iterable[RawSounding], units: Units, default_id: str = "") -> None:
        self.source, self._units = source, units
        self._entries: dict[str, RawSounding] = {}
        namer = Namer(COPY_MARK, ignore_case=False)
        self.is_anonymous = True
        """True if nothing in the source names a sounding."""
        self.aliases: dict[str, str] = {}
        """In an archive, the id in each file, by that file's bare name."""
        self.unread: dict[str, str] = {}
        """In an archive, why a file gave no sounding, by its bare name."""
        for raw in entries:
            self.is_anonymous &= not raw.id
            raw.id = namer(id_key(raw.id) or default_id)
            self._entries[raw.id] = raw

    @property
    def ids(self) -> list[str]:
        """The ids, in the order of the file."""
        return list(self._entries)

    @property
    def usable_ids(self) -> list[str]:
        """Those of the entries that the parser found no fault with."""
        return [key for key, raw in self._entries.items() if not raw.problem]

    def get(self, key: str) -> Sounding:
        """Return the sounding with exactly this id."""
        raw = self._entries.get(key)
        if raw is None:
            first = ", ".join(islice(self._entries, 5)) + (", …" if len(self._entries) > 5 else "")
            has = f"it has {first}" if first else "it has no cpt_id column"
            raise ReadError(f"{self.source}: no readings for the id '{key}' ({has})")
        source = self.source if len(self._entries) == 1 else f"{self.source}, {key}"
        try:
            return finish(raw, source, self._units)
        except ReadError as error:
            raise ReadError(f"{source}: {error}") from error

    def pick(self, cpt_id: object = None) -> Sounding:
        """Return a file's only sounding whatever its id, or the one of several that the id names."""
        key = id_key(cpt_id)
        if key not in self._entries:
            key = self.aliases.get(key, key)
        if key not in self._entries and key in self.unread:
            raise ReadError(f"{self.source}/{self.unread[key]}")
        if len(self._entries) == 1:
            return self.get(self.ids[0])
        if not key:
            raise ReadError(f"{self.source}: it holds {len(self._entries)} soundings; an id must pick one")
        original = re.sub(COPY_MARK + r"\d+$", "", key)
        return self.get(original if key not in self._entries and original in self._entries else key)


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
    return Contents(name, entries, options.units, _stem(path))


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
        return ags.parse(groups) if groups else readings.parse(book, options.columns)
    text, doubts = decode(data)
    reader = reader_of(text)
    if reader is ags:
        text = "\n".join((text, *saved.groups_beside(path, text)))
    if reader:
        entries = reader.parse(text)
    else:
        groups = [] if options.columns else saved.bare_groups(path, text)
        entries = ags.parse(groups) if groups else readings.parse(text, options.columns)
    for raw in entries:
        raw.messages += doubts
    return entries


def _archive_contents(name: str, archive: archives.Archive, options: ReadOptions) -> Contents:
    entries, alone, unread = [], {}, {}
    for member in archive.names:
        try:
            found = _entries(archive.read(member), options)
        except (ReadError, MissingLibraryError) as error:
            unread[member] = f"{member}: {error}"
            continue
        for raw in found:
            raw.id = raw.id or _stem(member)
        entries += found
        if len(found) == 1:
            alone[_stem(member)] = found[0]
    if not entries:
        raise ReadError(f"no sounding in the archive ({next(iter(unread.values()), 'it is empty')})")
    for raw in entries if unread else ():
        raw.note("members_unread", f"no sounding in {listed(unread, 5)} of the archive")
    contents = Contents(name, entries, options.units)
    contents.aliases = {stem: raw.id for stem, raw in alone.items()}
    contents.unread = {_stem(member): reason for member, reason in unread.items()}
    return contents


def read(path: str | os.PathLike[str], cpt_id: object = None, units: Units | None = None) -> Sounding:
    """Read one sounding. Where the file holds several, ``cpt_id`` picks one.

    >>> import liqscreen
    >>> from pathlib import Path
    >>> path = Path(liqscreen.__file__).parent / "sample/soundings/SYN19.csv"
    >>> sounding = liqscreen.read(path)
    >>> sounding.id, float(sounding.depth[-1])
    ('SYN19', 21.0)
    """
    return open_file(path, ReadOptions(units or Units())).pick(cpt_id)


def read_all(path: str | os.PathLike[str], units: Units | None = None) -> list[Sounding]:
    """Read every sounding of a file; one that cannot be read raises ``ReadError``.

    >>> import liqscreen
    >>> from pathlib import Path
    >>> path = Path(liqscreen.__file__).parent / "sample/soundings/SYN19.csv"
    >>> [sounding.id for sounding in liqscreen.read_all(path)]
    ['SYN19']
    """
    contents = open_file(path, ReadOptions(units or Units()))
    return [contents.get(key) for key in contents.ids]
