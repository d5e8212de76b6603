"""A checksum inside a file, by which LiqScreen knows its own, unchanged work where there is no manifest."""

from __future__ import annotations

import hashlib
import re
import struct
import zlib
from pathlib import Path

_SEAL = re.compile(rb"liqscreen-sha256:[0-9a-f]{64}")
_LARGEST = 100 * 2**20


def seal_of(data: bytes) -> str:
    """Return the text that stands for some contents."""
    return "liqscreen-sha256:" + hashlib.sha256(data).hexdigest()


def _stamp(data: bytes, seal: bytes) -> tuple[int, bytes]:
    """Return where a seal goes, and its form there: one that every reader of the format passes over."""
    if data.startswith(b"\x89PNG"):
        chunk = b"tEXtComment\0" + seal
        return len(data) - 12, struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    if data.startswith(b"%PDF"):
        return data.rfind(b"startxref"), b"%" + seal + b"\n"
    if data.startswith(b"PK"):
        return len(data), seal
    return len(data), b"<!-- " + seal + b" -->\n"


def sealed(data: bytes) -> bytes:
    """Return a PNG, PDF, XML or zip file with its checksum in it."""
    if data.startswith(b"PK"):  # the seal becomes the archive's comment, whose length stands before it
        data = data[:-2] + struct.pack("<H", len(seal_of(b"")))
    place, stamp = _stamp(data, seal_of(data).encode())
    return data[:place] + stamp + data[place:]


def is_own(path: Path) -> bool:
    """Tell whether LiqScreen wrote a file, and nobody has changed it since."""
    try:
        data = path.read_bytes() if path.stat().st_size <= _LARGEST else b""
    except OSError:
        return False
    seals = _SEAL.findall(data[-1000:])
    return bool(seals) and seal_of(data.replace(_stamp(data, seals[-1])[1], b"")).encode() == seals[-1]


def may_write(path: Path) -> bool:
    """Tell whether writing to a path would lose nothing."""
    return not path.exists() or is_own(path)


class OwnFiles:
    """Writes files of names that the user did not type into a folder, beside whatever is theirs."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._taken: set[str] = set()
        self.left_alone: list[str] = []
        """The files that stood in the way."""

    def write(self, stem: str, extension: str, data: bytes) -> Path:
        """Write a file under its name or, if that is taken, under the next number."""
        path = self._folder / f"{stem}{extension}"
        number = 1
        while path.name.casefold() in self._taken or not may_write(path):
            if path.name.casefold() not in self._taken:
                self.left_alone.append(path.name)
            number += 1
            path = self._folder / f"{stem}_{number}{extension}"
        self._taken.add(path.name.casefold())
        self._folder.mkdir(parents=True, exist_ok=True)
        path.write_bytes(sealed(data))
        return path
