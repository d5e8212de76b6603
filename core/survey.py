"""Every sounding in a folder, with distinct ids and duplicates flagged. No file is passed over in silence."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .errors import LiqScreenError, explain
from .readers import COPY_MARK, open_file
from .readers.units import Units
from .sounding import Sounding
from .text import Namer, joined


@dataclass(frozen=True)
class Found:
    """A sounding, and its row under the names of ``fields.IMPORTED``."""

    sounding: Sounding
    row: dict[str, Any]


@dataclass(frozen=True)
class Rejected:
    """A file, or one entry of it, that gave no sounding."""

    file: str
    reason: str


def list_files(folder: str) -> list[str]:
    """Return the absolute paths of all files in and below a folder, in order of name."""
    if os.path.isfile(folder):
        return [os.path.abspath(folder)]
    if not os.path.isdir(folder):
        raise LiqScreenError(f"FOLDER '{folder}' does not exist.")
    paths: list[str] = []
    seen = set()
    walk = os.walk(os.path.abspath(folder), onerror=lambda error: paths.append(error.filename), followlinks=True)
    for root, folders, names in walk:
        if os.path.realpath(root) in seen:  # a link back into the tree
            folders.clear()
            continue
        seen.add(os.path.realpath(root))
        folders.sort()
        paths += [os.path.join(root, name) for name in sorted(names)]
    if not paths:
        raise LiqScreenError(f"FOLDER '{folder}' holds no files.")
    return paths


def survey(
    paths: Sequence[str], units: Units, columns: Mapping[str, str], progress: Callable[[float], None]
) -> Iterator[Found | Rejected]:
    """Read the files one at a time."""
    namer = Namer(COPY_MARK, ignore_case=False)
    by_readings: dict[bytes, str] = {}
    by_position: dict[tuple[float, float], str] = {}
    for done, path in enumerate(paths):
        progress(done / len(paths))
        try:
            contents = open_file(path, units, columns)
        except Exception as error:  # no file may stop the others
            yield Rejected(path, explain(error))
            continue
        ids = contents.ids
        for index, key in enumerate(ids):
            progress((done + index / len(ids)) / len(paths))
            try:
                sounding = contents.get(key)
            except Exception as error:
                yield Rejected(path, explain(error))
                continue
            name = namer(key)
            while name != key and name in ids:  # it would pick another sounding of this file
                name = namer(key)
            position = sounding.position
            twin = by_readings.setdefault(_fingerprint(sounding), name)
            beside = by_position.setdefault((round(position.x, 7), round(position.y, 7)), name) if position else name
            notes = [
                f"duplicate of {twin}"
                if twin != name
                else f"at the same position as {beside}"
                if beside != name
                else "",
                f"renamed: the id {key} is taken" if name != key else "",
                *sounding.warnings,
                *sounding.notes,
            ]
            row = {"cpt_id": name, "file": path, "gwt": sounding.gwt, "elev": sounding.elevation}
            row.update(z_max=float(sounding.depth[-1]), n_read=sounding.depth.size, read_note=joined(notes))
            yield Found(sounding, {**row, "dup_of": twin if twin != name else None})


def _fingerprint(sounding: Sounding) -> bytes:
    tip = sounding.qc if sounding.qt is None else np.where(np.isnan(sounding.qc), sounding.qt, sounding.qc)
    readings = np.concatenate((sounding.depth, tip, sounding.fs))
    return hashlib.sha256(
        np.rint(np.where(np.isnan(readings), -1e6, readings) * 1e4).astype(np.int64).tobytes()
    ).digest()
