"""What a site's folder remembers of its last run, so that the next can start from it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from ..readers.files import archives
from ..storage.files import same_file
from ..storage.manifest import MANIFEST, Manifest
from .strata_file import STRATA_FILE

NAMES_KEPT = 50
_LAYERS = ("INPUT", "LOCATIONS", "READINGS", "SAMPLES", "STRATA", "MASK", "BASEMAP")


@dataclass(frozen=True)
class LastRun:
    """The parameters by id, with their paths as they are now."""

    parameters: Mapping[str, Any]
    names: Sequence[str] = ()
    """Some of its soundings."""
    selections: Sequence[str] = ()
    """The layers of which it took only the selected features."""
    scenario: str = ""
    """The first, in words."""


def remember(
    given: Mapping[str, Any], folder: Path, names: Sequence[str], selections: Sequence[str] = ()
) -> dict[str, Any]:
    """Return the record for the manifest. Each path is kept twice: whole, and as seen from the folder."""
    parameters, relative = dict(given), {}
    for name, value in given.items():
        if _is_path(name) and _exists(value):
            path, bar, rest = value.partition("|")
            parameters[name] = os.path.abspath(path) + bar + rest
            with suppress(ValueError):  # it is on another drive
                relative[name] = os.path.relpath(path, folder).replace(os.sep, "/") + bar + rest
    return {
        "parameters": parameters,
        "relative": relative,
        "names": list(names[:NAMES_KEPT]),
        "selections": list(selections),
    }


def last_run(folder: Path) -> LastRun | None:
    """Return that of a folder of results, of any format; None for any other folder."""
    contents = Manifest.read(folder / MANIFEST).contents
    record = contents.get("run") or {"parameters": contents.get("settings")}
    if not isinstance(record.get("parameters"), dict):
        return None
    parameters = {name: value for name, value in record["parameters"].items() if value is not None and name.isupper()}
    if isinstance(parameters.get("SCENARIOS"), str):  # before format 4
        parameters["SCENARIOS"] = parameters["SCENARIOS"].split(", ")
    for name, relative in record.get("relative", {}).items():
        path, bar, rest = relative.partition("|")
        beside = os.path.normpath(folder / path)
        if _exists(beside):  # after a move or a copy, what came along is meant
            parameters[name] = beside + bar + rest
    return LastRun(parameters, record.get("names", ()), record.get("selections", ()), contents.get("scenario", ""))


def has_corrected_strata(folder: Path) -> bool:
    """Tell whether a folder of results has a table of strata that is the user's."""
    manifest = Manifest.read(folder / MANIFEST)
    path = folder / STRATA_FILE
    return bool(manifest.contents) and path.is_file() and not manifest.is_unchanged(path)


def suggested_folder(source: Path, fallback: Path) -> Path:
    """Return a new folder for a delivery's results, or that of its last run: beside it, if that can be written."""
    parent = source.parent if os.access(source.parent, os.W_OK) else fallback
    return next(
        one for one in _numbered(parent, source.stem if source.is_file() else source.name) if _suits(one, source)
    )


def _numbered(parent: Path, name: str) -> Iterator[Path]:
    return (parent / (f"{name} screening" + (f" {number}" if number > 1 else "")) for number in count(1))


def _suits(folder: Path, source: Path) -> bool:
    last = last_run(folder)
    return not folder.exists() or (last is not None and same_file(last.parameters.get("FOLDER", folder), source))


def _is_path(name: str) -> bool:
    return name.endswith(("FOLDER", "_FILE")) or name in _LAYERS


def _exists(source: object) -> bool:
    return isinstance(source, str) and os.path.exists(archives.split(source.partition("|")[0])[0])
