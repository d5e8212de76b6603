"""From a file to text, whatever saved it."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Callable
from contextlib import suppress

from ...errors import NoTestError, ReadError
from ...messages import Message, warning
from .. import limits
from . import archives, codepages

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {b"%PDF": "a PDF document", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"GIF8": "a picture"}
_BINARY.update({b"II*\0": "a picture or raster", b"SQLite format": "a GeoPackage or other database"})
_OTHER_ARCHIVE = re.compile(rb"7z\xbc\xaf|Rar!\x1a|\x1f\x8b|BZh\d1AY|\xfd7zXZ|..-lh\d-|.{257}ustar[\0 ]", re.DOTALL)
_DECLARED = re.compile(rb"<\?xml[^>]*encoding=[\"']((?!utf)[\w-]+)", re.IGNORECASE)
_PROBE = 20_000
_HEAD = 10_000


def size_of(path: str) -> int | None:
    """Return the size of a file or of an archive's member; None if there is none."""
    file, member = archives.split(path)
    try:
        if member:
            return archives.opened(file).size(member)
        return os.path.getsize(path) if os.path.isfile(path) else None
    except (OSError, ReadError):
        return None


def load(path: str, whole: Callable[[bytes], bool] = lambda start: True) -> bytes:
    """Return the bytes of a file or of an archive's member, or say why not.

    Of a file on disk whose start ``whole`` declines, only that start is returned.
    """
    file, member = archives.split(path)
    if member:
        return archives.opened(file).read(member)
    try:
        if not os.path.isfile(path):
            raise ReadError("a folder, not a file" if os.path.isdir(path) else "file not found")
        with open(path, "rb", buffering=0) as stream:
            start = stream.read(16)
            if not whole(start):
                return start
            limits.check_size(os.fstat(stream.fileno()).st_size)
            stream.seek(0)
            return stream.read()
    except OSError as error:
        raise ReadError(f"cannot be opened ({error.strerror})") from error


def decode(data: bytes) -> tuple[str, list[Message]]:
    """Return the text, with ``\\n`` for every line end, and a warning if its encoding is a guess."""
    for start, kind in _BINARY.items():
        if data.startswith(start):
            raise NoTestError(f"{kind}, not a sounding or table")
    if _OTHER_ARCHIVE.match(data):
        raise ReadError("an archive that is no ZIP; unpack it first")
    text, guessed = _characters(data)
    text = text.rstrip("\0\x1a").lstrip("\ufeff")
    if "\0" in text[:4096]:
        raise NoTestError("a binary file, not a sounding or table")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise ReadError("an empty file")
    doubt = f"the encoding is taken to be {codepages.NAMES.get(guessed)}: if names look wrong, save the file as UTF-8"
    return text.replace("\0", "\ufffd"), [warning("encoding", doubt)] if guessed else []


def _characters(data: bytes) -> tuple[str, str]:
    """Return the text, and its encoding if that is a guess."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return data.decode(name, "replace"), ""
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < max(even, odd) / 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace"), ""
    try:
        return data.decode("utf-8"), ""
    except UnicodeDecodeError:
        head = data if not data[_HEAD:].isascii() else data[:_HEAD]
    foreign = b"\n".join(line for line in head.splitlines() if not line.isascii())
    damaged = foreign.decode("utf-8", "replace")
    sound = len(damaged) - len(damaged.encode("ascii", "ignore")) - damaged.count("\ufffd")
    if data.startswith(codecs.BOM_UTF8) or sound >= 3 * damaged.count("\ufffd"):  # UTF-8 with a stray byte
        return data.decode("utf-8", "replace"), ""
    if declared := _DECLARED.match(data):
        with suppress(LookupError, UnicodeError):
            name = declared.group(1).decode()
            if re.sub("[-_]", "", name).lower() in ("shiftjis", "sjis", "xsjis", "windows31j"):
                return data.decode("cp932", "replace"), ""  # what Windows writes under that name
            return data.decode(name), ""
    name, is_sure = codepages.guess(foreign[:_PROBE])
    return data.decode(name, "replace"), "" if is_sure else name
