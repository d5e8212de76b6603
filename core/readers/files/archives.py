"""Zip archives, read in place. A member's path is the archive's, then its own: ``delivery.zip/north/CPT1.gef``.

No member is ever written to disk under its own name.
"""

from __future__ import annotations

import io
import os
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from ...errors import ReadError
from ...text import Namer
from .. import limits
from . import codepages

SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_DOCUMENTS = {"xl/workbook.xml", "content.xml", "[Content_Types].xml"}
_LITTER = re.compile(r"\.DS_Store|\._.*|__MACOSX|desktop\.ini|Thumbs\.db|~\$.*|\.~lock\..*#|Icon\r", re.IGNORECASE)
_NAMED_ZIP = re.compile(r"\.zip(?=[\\/].)", re.IGNORECASE)
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1


def is_litter(name: str) -> bool:
    """Tell whether a name is one that macOS, Windows or an office program leaves in folders."""
    return _LITTER.fullmatch(name) is not None


def is_named_zip(path: str) -> bool:
    """Tell whether a path ends as an archive's does."""
    return path.lower().endswith(".zip")


def splits(path: str) -> list[tuple[str, str]]:
    """Return each way to read a path as that of an archive and that of a member."""
    return [(path[: end.end()], path[end.end() + 1 :].replace("\\", "/")) for end in _NAMED_ZIP.finditer(path)]


def split(path: str) -> tuple[str, str]:
    """Return the file on disk that a path leads to, and the member in it, if any."""
    return next((pair for pair in splits(path) if os.path.isfile(pair[0])), (path, ""))


@contextmanager
def checked() -> Iterator[None]:
    """Turn whatever a damaged archive raises into our error."""
    try:
        yield
    except ReadError:
        raise
    except (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise ReadError("a damaged workbook or ZIP archive") from error


class Archive:
    """The members of an archive, and of those inside it, by their paths."""

    def __init__(self, stream: Any, nesting: int = 1, outer: Archive | None = None) -> None:
        self._top: Archive = outer or self
        self._count = self._unpacked = self._held = 0
        self._members: dict[str, tuple[zipfile.ZipFile, zipfile.ZipInfo]] = {}
        with checked():
            _check_directory(stream)
            packed = zipfile.ZipFile(stream)
        self.is_document = bool(_DOCUMENTS.intersection(packed.namelist()))
        """True for a workbook, or another file that an office program packs in this way."""
        entries = [entry for entry in packed.infolist() if not entry.filename.endswith(("/", "\\"))]
        self._top._spend(len(entries), sum(entry.file_size for entry in entries))
        namer = Namer("#", ignore_case=False)
        for name, entry in sorted(zip(_names(entries), entries), key=lambda pair: pair[0]):
            if not any(map(is_litter, name.split("/"))):
                self._add(namer(name), packed, entry, nesting)

    def _spend(self, count: int, size: int) -> None:
        self._count, self._unpacked = self._count + count, self._unpacked + size
        limits.check_archive(self._count, self._unpacked, 1)

    def _add(self, name: str, packed: zipfile.ZipFile, entry: zipfile.ZipInfo, nesting: int) -> None:
        if is_named_zip(name):
            limits.check_archive(0, 0, nesting + 1)
            try:
                # Its files count in its place. It stays in memory while they are read, and that has the same limit.
                self._top._spend(0, -entry.file_size)
                self._top._held += entry.file_size
                limits.check_archive(0, self._top._held, 1)
                inner = Archive(io.BytesIO(_unpack(packed, entry)), nesting + 1, self._top)
            except limits.ArchiveLimitError:
                raise
            except ReadError:  # it is listed as a member, and reported when that is read
                inner = None
            if inner and inner.names and not inner.is_document:
                self._members.update({f"{name}/{path}": member for path, member in inner._members.items()})
                return
        self._members[name] = packed, entry

    @property
    def names(self) -> list[str]:
        """The members' paths."""
        return list(self._members)

    def size(self, name: str) -> int | None:
        """Return a member's size when unpacked; None if there is no such member."""
        return self._members[name][1].file_size if name in self._members else None

    def read(self, name: str) -> bytes:
        """Return a member's bytes."""
        if name not in self._members:
            raise ReadError("file not found in the archive")
        limits.check_size(self._members[name][1].file_size)
        return _unpack(*self._members[name])


def opened(path: str) -> Archive:
    """Return the archive in a file. Its list of members is kept until the file changes; the file is not held open."""
    with checked():
        state = os.stat(path)
    return _opened(path, state.st_mtime_ns, state.st_size)


@lru_cache(maxsize=2)
def _opened(path: str, _changed: int, size: int) -> Archive:
    return Archive(_ClosedBetweenReads(path, size))


def with_members(path: str) -> list[str]:
    """Return the paths of an archive's members. Any other file, or an archive that is refused, stands for itself."""
    try:
        archive = opened(path) if is_named_zip(path) else None
    except ReadError:
        return [path]
    return (
        [f"{path}/{name}" for name in archive.names]
        if archive and archive.names and not archive.is_document
        else [path]
    )


class _ClosedBetweenReads(io.RawIOBase):
    """On Windows, nobody could move or replace a file that stayed open."""

    def __init__(self, path: str, size: int) -> None:
        self._path = path
        self._size = size
        self._position = 0

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        position = offset + (0, self._position, self._size)[whence]
        if position < 0:
            raise OSError("before the start of the file")
        self._position = position
        return position

    def read(self, size: int = -1) -> bytes:
        with open(self._path, "rb") as stream:
            stream.seek(self._position)
            data = stream.read(min(size, self._size))
        self._position += len(data)
        return data


def _check_directory(stream: Any) -> None:
    """Refuse a huge list of members by its last record, before it is parsed."""
    stream.seek(max(0, stream.seek(0, os.SEEK_END) - 66_000))
    tail = stream.read()
    start = tail.rfind(SIGNATURES[1])
    if start >= 0:
        count, size = struct.unpack_from("<HI", tail, start + 10)
        if (count, size) != (0xFFFF, 0xFFFFFFFF):  # Zip64 may leave both to a record of its own
            limits.check_archive(max(count, size // 500 if size < 0xFFFFFFFF else 0), 0, 1)


def _names(entries: list[zipfile.ZipInfo]) -> list[str]:
    """Return the members' paths, decoded, and without any step that would lead out of the archive."""
    written = {entry: entry.orig_filename.encode("cp437") for entry in entries if not entry.flag_bits & _UTF8_NAME}
    together = b"\n".join(name for name in written.values() if not name.isascii())[:20_000]
    encoding = "utf-8"
    if "\ufffd" in together.decode(encoding, "replace")[:-1] + " ":
        guessed, is_sure = codepages.guess(together)
        encoding = guessed if is_sure and guessed != codepages.WESTERN else "cp437"
    names = (written[entry].decode(encoding, "replace") if entry in written else entry.filename for entry in entries)
    parts = ([part for part in re.split(r"[\\/\0]", name) if part not in ("", ".", "..")] for name in names)
    return ["/".join(path) or "unnamed" for path in parts]


def _unpack(packed: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    if entry.flag_bits & _ENCRYPTED:
        raise ReadError("it is protected by a password; unpack the archive first")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others unpack without a bound
        raise ReadError("it is packed by another method than Deflate; unpack the archive first")
    with checked(), packed.open(entry) as member:
        return member.read(entry.file_size + 1)
