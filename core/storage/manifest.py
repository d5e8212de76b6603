"""``settings.json``: what a run wrote into a folder, so that the next can tell that from the user's work."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..version import FORMAT

MANIFEST = "settings.json"
SIDECARS = ("-wal", "-shm", "-journal", ".aux.xml", ".ovr")
_SQLITE_HEADER = 100
"""In bytes. It changes whenever QGIS opens a GeoPackage."""


def checksum(path: Path) -> str:
    """Return what changes with a file's contents."""
    digest = hashlib.sha256()
    with open(path, "rb") as stream:
        start = stream.read(_SQLITE_HEADER)
        digest.update(b"" if start.startswith(b"SQLite format 3") else start)
        while block := stream.read(2**20):
            digest.update(block)
    return digest.hexdigest()


def _own_checksum(contents: Mapping[str, Any]) -> str:
    rest = {key: value for key, value in contents.items() if key != "checksum"}
    return hashlib.sha256(json.dumps(rest, sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class Manifest:
    """Empty for a folder without results. Format 1 has no checksums, so each of its files may have been changed."""

    contents: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path) -> Manifest:
        """Return the manifest in a file; an empty one if it is none of ours."""
        try:
            contents = json.loads(path.read_text(encoding="utf-8-sig"))
            is_ours = all(name == os.path.basename(name) for name in contents["liqscreen_files"])
        except (OSError, ValueError, KeyError, TypeError):
            return cls()
        return cls(contents if is_ours else {})

    @classmethod
    def of(cls, files: list[Path], record: Mapping[str, Any]) -> Manifest:
        """Return the manifest of some new files."""
        contents = {"format": FORMAT, **record, "liqscreen_files": sorted({MANIFEST, *(path.name for path in files)})}
        contents["checksums"] = {path.name: checksum(path) for path in files}
        return cls({**contents, "checksum": _own_checksum(contents)})

    def to_text(self) -> str:
        """Return the file's text."""
        return json.dumps(self.contents, indent=1, ensure_ascii=False)

    @property
    def files(self) -> list[str]:
        """The names of the results."""
        return list(self.contents.get("liqscreen_files", ()))

    def is_unchanged(self, path: Path) -> bool:
        """Tell whether a file is a result, just as it was written."""
        if path.name == MANIFEST:
            return bool(self.contents) and self.contents.get("checksum") == _own_checksum(self.contents)
        log = Path(f"{path}-wal")  # edits that SQLite has not yet moved into the file
        if log.is_file() and log.stat().st_size:
            return False
        known = self.contents.get("checksums", {}).get(path.name)
        return known is not None and known == checksum(path)

    def accounts_for(self, name: str) -> bool:
        """Tell whether a name in the folder is a result, one of its side files, or a backup of either."""
        bare = re.sub(r"\.bak(\.\d+)?(?=$|[-.])", "", name)
        return any(bare == result + ending for result in self.files for ending in ("", "~", *SIDECARS))
