"""Find an attached file, wherever it has been moved to."""

from __future__ import annotations

import os
import re
import unicodedata
from collections import defaultdict
from functools import cached_property
from urllib.parse import unquote

from ...errors import LiqScreenError, ReadError
from ...text import grouped
from . import archives


def _parts(path: str) -> list[str]:
    return re.split(r"[\\/]+", unicodedata.normalize("NFC", path).casefold())


def same_name(first: str, second: str) -> bool:
    """Tell whether two paths, of any system, end in the same file name."""
    return _parts(first.strip().strip('"'))[-1] == _parts(second.strip().strip('"'))[-1]


class FileFinder:
    """Resolves the paths of a point layer."""

    def __init__(self, base_folder: str, layer_folder: str, project_folder: str) -> None:
        if base_folder and not os.path.isdir(base_folder):
            raise LiqScreenError(f"BASE_FOLDER '{base_folder}' does not exist.")
        self._base, self._layer, self._project = base_folder, layer_folder, project_folder
        self.by_name_only: dict[str, str] = {}
        """The files that were not where their path says, each with that path."""

    def find(self, written: str, resolved_before: str = "") -> str:
        """Return the absolute path. ``resolved_before`` is where an earlier step found the point's file."""
        written = written.strip().strip('"')
        if not written:
            raise ReadError("no file is attached: the file field is empty")
        path = written.replace("\\", "/")
        if path.startswith("file://"):
            path = unquote(re.sub(r"^file://(/(?=[A-Za-z]:))?", "", path))
        path = re.sub(r"^/vsizip/", "", path)
        try:
            return self._find_file(written, path, resolved_before)
        except ReadError:
            for archive, member in archives.splits(path)[:1]:
                before = next((file for file, _ in archives.splits(resolved_before)), "")
                return f"{self._find_file(archive, archive, before)}/{member}"
            raise

    def _find_file(self, written: str, path: str, resolved_before: str) -> str:
        parts = [part for part in _parts(path) if part not in (".", "..")]
        resolved_before = resolved_before if os.path.isfile(resolved_before) else resolved_before.replace("\\", "/")
        earlier = resolved_before if _parts(resolved_before)[-len(parts) :] == parts else ""
        base, layer, project = (
            folder and os.path.join(folder, path) for folder in (self._base, self._layer, self._project)
        )
        for candidate in (path if os.path.isabs(path) else "", base, layer, earlier, project):
            if candidate and os.path.isfile(candidate):
                return os.path.abspath(candidate)
        if archives.splits(path):  # a member is never looked for by its bare name
            raise ReadError(f"{written}: file not found")
        found = self._search(written, parts or [""], resolved_before)
        self.by_name_only[found] = written
        return found

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for root, _, names in os.walk(os.path.abspath(self._base)) if self._base else ():
            for name in names:
                found[_parts(name)[-1]].append(os.path.join(root, name))
        return found

    @cached_property
    def _in_archives(self) -> dict[str, list[str]]:
        paths = (path for name, paths in self._by_name.items() if archives.is_named_zip(name) for path in paths)
        return grouped((_parts(member)[-1], member) for path in paths for member in archives.with_members(path))

    def _search(self, written: str, parts: list[str], resolved_before: str) -> str:
        """Look by name under the base folder, where the folders above it settle a tie; then where it was before."""
        matches = self._by_name.get(parts[-1]) or self._in_archives.get(parts[-1], [])
        if not matches and _parts(resolved_before)[-1] == parts[-1] and os.path.isfile(resolved_before):
            return resolved_before
        if not matches:
            remedy = "nor under BASE_FOLDER" if self._base else "set BASE_FOLDER to the folder that holds it"
            raise ReadError(f"{written}: file not found; {remedy}")
        for length in range(2, len(parts) + 1):
            matches = [path for path in matches if _parts(path)[-length:] == parts[-length:]] or matches
        if len(matches) > 1:
            raise ReadError(f"{written}: file not found, and {len(matches)} files under BASE_FOLDER have its name")
        return matches[0]
