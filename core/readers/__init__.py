"""The one entry point for sounding files. The format is picked by content, never by extension."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from itertools import islice

from ..errors import MissingLibraryError, ReadError
from ..sounding import Sounding
from ..text import Namer, id_key
from .decoding import decode, load
from .finishing import finish
from .formats import FORMATS
from .options import ReadOptions
from .raw import RawSounding
from .tables import readings, workbook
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
            listed = ", ".join(islice(self._entries, 5)) + (", …" if len(self._entries) > 5 else "")
            has = f"it has {listed}" if listed else "it has no cpt_id column"
            raise ReadError(f"{self.source}: no readings for the id '{key}' ({has})")
        source = self.source if len(self._entries) == 1 else f"{self.source}, {key}"
        try:
            return finish(raw, source, self._units)
        except ReadError as error:
            raise ReadError(f"{source}: {error}") from error

    def pick(self, cpt_id: object = None) -> Sounding:
        """Return a file's only sounding whatever its id, or the one of several that the id names."""
        key = id_key(cpt_id)
        if len(self._entries) == 1:
            return self.get(self.ids[0])
        if not key:
            raise ReadError(f"{self.source}: it holds {len(self._entries)} soundings; an id must pick one")
        original = re.sub(COPY_MARK + r"\d+$", "", key)
        return self.get(original if key not in self._entries and original in self._entries else key)


def open_file(path: str | os.PathLike[str], options: ReadOptions | None = None) -> Contents:
    """Parse a file."""
    path, options = os.fspath(path), options or ReadOptions()
    name = os.path.basename(path)
    try:
        data = load(path)
        if workbook.matches(data):
            entries = readings.parse(data, options.columns)
        else:
            text = decode(data)
            del data
            head = text[:20_000]
            reader = next((reader for reader in FORMATS if reader.matches(head)), None)
            entries = reader.parse(text) if reader else readings.parse(text, options.columns)
    except (ReadError, MissingLibraryError) as error:
        raise ReadError(f"{name or path}: {error}") from error
    return Contents(name, entries, options.units, id_key(os.path.splitext(name)[0]))


def read(path: str | os.PathLike[str], cpt_id: object = None, units: Units | None = None) -> Sounding:
    """Read one sounding. Where the file holds several, ``cpt_id`` picks one."""
    return open_file(path, ReadOptions(units or Units())).pick(cpt_id)


def read_all(path: str | os.PathLike[str], units: Units | None = None) -> list[Sounding]:
    """Read every sounding of a file; one that cannot be read raises ``ReadError``."""
    contents = open_file(path, ReadOptions(units or Units()))
    return [contents.get(key) for key in contents.ids]
