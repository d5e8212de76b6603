"""From a file to text, whatever saved it."""

from __future__ import annotations

import codecs
import os
import re

from ..errors import ReadError
from . import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {b"%PDF": "a PDF document", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"GIF8": "a picture"}
_BINARY.update({b"II*\0": "a picture or raster", b"SQLite format": "a GeoPackage or other database"})
_PROBE = 200_000
_ASCII = bytes(range(128))


def load(path: str) -> bytes:
    """Return a file's bytes, or say why not."""
    try:
        if not os.path.isfile(path):
            raise ReadError("a folder, not a file" if os.path.isdir(path) else "file not found")
        size = os.path.getsize(path)
        if size > limits.FILE_BYTES:
            raise ReadError(f"the file has {size / 2**20:.0f} MB; the limit is {limits.FILE_BYTES // 2**20} MB")
        with open(path, "rb") as stream:
            return stream.read()
    except OSError as error:
        raise ReadError(f"cannot be opened ({error.strerror})") from error


def decode(data: bytes) -> str:
    """Return the text, with ``\\n`` for every line end."""
    for start, kind in _BINARY.items():
        if data.startswith(start):
            raise ReadError(f"{kind}, not a sounding or table")
    text = _characters(data).rstrip("\0\x1a").lstrip("\ufeff")
    if "\0" in text[:4096]:
        raise ReadError("a binary file, not a sounding or table")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise ReadError("an empty file")
    return text.replace("\0", "\ufffd")


def _characters(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return data.decode(name, "replace")
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < max(even, odd) / 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        damaged = data.decode("utf-8", "replace")
        sound = len(damaged) - len(damaged.encode("ascii", "ignore")) - damaged.count("\ufffd")
        if data.startswith(codecs.BOM_UTF8) or sound >= 3 * damaged.count("\ufffd"):  # UTF-8 with a stray byte
            return damaged
        probe = data[max(0, data.rfind(b"\n", 0, error.start)) :][:_PROBE]
        probe = probe[: len(probe.rstrip(_ASCII)) + 1]
    score, name = max((_japanese_score(probe, name), name) for name in ("cp932", "euc_jp"))
    return data.decode(name if score > 0.5 else "cp1252", "replace")


def _japanese_score(data: bytes, encoding: str) -> float:
    """Return how much the non-ASCII bytes look like Japanese words in an encoding, from 0 to 1.

    Western text decodes as lone, mostly rare kanji that swallow the next Latin letter.
    """
    words = re.findall(r"[^\x00-\x7f]+", data.decode(encoding, "replace"))
    score = 0.0
    for word in words:
        for character in word:
            code = character.encode("cp932", "replace")
            if len(code) == 2 and code[0] <= 0x98:  # symbols, kana and the common kanji
                score += 1.0 if len(word) > 1 or code[1] >= 0x80 or code[0] <= 0x83 else 0.4
            elif len(code) == 2 or code >= b"\xa6":  # rare kanji and half-width kana
                score += 0.6 if len(word) > 2 else 0.0
            elif character == "\ufffd":
                score -= 2.0
    return score / max(1, sum(map(len, words)))
