"""The block of numbers in a GEF or BRO file."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..text import counted
from . import limits
from .raw import RawSounding


def read_records(
    raw: RawSounding,
    records: list[str],
    separator: str | None,
    width: int,
    wanted: dict[str, int],
    first: int,
    place: str,
) -> None:
    """Put the wanted columns, by index, into ``raw``. ``first`` numbers the first record in messages.

    A record of another length could put a value under the wrong quantity, so it is left out.
    """
    limits.check_readings(len(records) - 1)
    if _read_clean(raw, records, separator, width, wanted):
        return
    rows = [record.split(separator) for record in records]
    numbers = [number for number, row in enumerate(rows, first) if len(row) == width]
    if len(numbers) < len(rows):
        odd = [number for number, row in enumerate(rows, first) if len(row) != width and any(map(str.strip, row))]
        rows = [row for row in rows if len(row) == width]
        if odd:
            message = f"{place} {odd[0]} does not have the {width} values that the header declares"
            if len(odd) > len(rows):
                raw.problem = message
            raw.warnings.append(f"{message} ({counted(len(odd), 'such row')} left out)")
    for quantity, index in wanted.items():
        raw.set_cells(quantity, [row[index] for row in rows], numbers, place)


def _read_clean(
    raw: RawSounding, records: list[str], separator: str | None, width: int, wanted: dict[str, int]
) -> bool:
    """Read a block without a flaw in one call, several times faster. Return False at any flaw."""
    if not (wanted and records and records[0].strip()) or (separator and len(separator) > 1):
        return False
    if separator and {record.count(separator) for record in records if record} != {width - 1}:
        return False
    columns = list(wanted.values())
    only: dict[str, Any] = {"usecols": columns} if separator else {}  # without a separator, the width is checked after
    try:
        block = np.loadtxt(records, delimiter=separator, comments=None, ndmin=2, **only)
    except ValueError:
        return False
    if not (separator or block.shape[1] == width) or not (np.abs(block) < 1e30).all():
        return False
    raw.columns.update(zip(wanted, np.array((block if separator else block[:, columns]).T)))
    return True


def prefer_corrected_depth(raw: RawSounding) -> None:
    """Make ``depth`` the inclination-corrected depth where there is one, else the penetration ``length``."""
    length, depth = raw.columns.pop("length", None), raw.columns.get("depth")
    length_unit = raw.units.pop("length", None)
    if length is None:
        return
    if depth is None or not (abs(depth) > 0).any():
        raw.columns["depth"], raw.units["depth"] = length, length_unit
    elif length_unit == raw.units.get("depth"):
        missing = np.isnan(depth) & ~np.isnan(length + raw.columns.get("qc", 0.0))
        if missing.any():
            depth[missing] = abs(length[missing]) * (-1.0 if (depth < 0).any() else 1.0)
            raw.notes.append(
                f"penetration length used for {counted(int(missing.sum()), 'row')} without a corrected depth"
            )
