"""Paths and renames that hold on every system."""

from __future__ import annotations

import os
import time
from contextlib import suppress

RETRY_DELAYS = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5)
"""In s. A virus scanner or a sync client holds a new file for a moment."""


def real_path(path: str | os.PathLike[str]) -> str:
    """Return the path without links, as far as it can be found: on a network share, resolving can raise."""
    try:
        return os.path.realpath(path)
    except (OSError, ValueError):
        return os.path.abspath(path)


def same_file(first: str | os.PathLike[str], second: str | os.PathLike[str]) -> bool:
    """Tell whether two paths are one file, or would be on a disk that ignores case."""
    exist = os.path.exists(first), os.path.exists(second)
    if any(exist) and not all(exist):
        return False
    with suppress(OSError):
        if all(exist) and os.stat(first).st_ino:  # WebDAV and some shares give every file the inode 0
            return os.path.samefile(first, second)
    return real_path(first).casefold() == real_path(second).casefold()


def file_name(path: str) -> str:
    """Return the last part of a path that any system wrote."""
    return path.replace("\\", "/").rpartition("/")[2]


def rename(source: str | os.PathLike[str], target: str | os.PathLike[str]) -> None:
    """Move a file over another, and wait out a brief lock."""
    for delay in RETRY_DELAYS:
        try:
            return os.replace(source, target)
        except PermissionError:
            time.sleep(delay)
    return os.replace(source, target)


def backup_path(path: str | os.PathLike[str]) -> str:
    """Return a free name for a file's backup: with ``.bak``, then ``.bak.2`` and so on."""
    candidate = f"{path}.bak"
    number = 1
    while os.path.lexists(candidate):
        number += 1
        candidate = f"{path}.bak.{number}"
    return candidate


def set_aside(path: str) -> str:
    """Rename a file to its backup, and return the sentence that says so."""
    backup = backup_path(path)
    rename(path, backup)
    return f"{path} was in the way, and is kept as {file_name(backup)}."
