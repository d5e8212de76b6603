"""The block of numbers in a GEF or BRO file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ....arrays import Array
from ....text import counted
from ... import limits
from ...raw import RawSounding
from .decimals import read_block


@dataclass(frozen=True)
class Block:
    """Records of ``width`` cells. Without a separator, cells are split at spaces."""

    text: str
    separator: str | None
    record_end: str
    width: int
    first: int = 1
    """The number of the first record, in messages."""
    place: str = "record"


def read_records(raw: RawSounding, block: Block, wanted: dict[str, int], voids: Mapping[str, float | None]) -> None:
    """Put the wanted columns, by index, into ``raw``, without their void values."""
    if wanted:
        _read_columns(raw, block, wanted)
    for quantity in wanted:
        void = voids.get(quantity)
        values = raw.columns[quantity]
        if void is not None:
            values[np.abs(values - void) <= 1e-7 * abs(void)] = np.nan


def _read_columns(raw: RawSounding, block: Block, wanted: dict[str, int]) -> None:
    """A record of another length could put a value under the wrong quantity, so it is left out."""
    if len(block.text) > limits.READINGS:
        limits.check_readings(block.text.count(block.record_end))
    clean = _read_clean(block, list(wanted.values())) if block.text and not block.text.isspace() else None
    if clean is not None:
        raw.columns.update(zip(wanted, clean))
        return
    rows = [record.split(block.separator) for record in block.text.split(block.record_end)]
    width = block.width
    numbers = [number for number, row in enumerate(rows, block.first) if len(row) == width]
    if len(numbers) < len(rows):
        odd = [number for number, row in enumerate(rows, block.first) if len(row) != width and any(map(str.strip, row))]
        rows = [row for row in rows if len(row) == width]
        if odd:
            message = f"{block.place} {odd[0]} does not have the {width} values that the header declares"
            if len(odd) > len(rows):
                raw.problem = message
            raw.warn("damaged_rows", f"{message} ({counted(len(odd), 'such row')} left out)")
    for quantity, index in wanted.items():
        raw.set_cells(quantity, [row[index] for row in rows], numbers, block.place)


def _read_clean(block: Block, columns: list[int]) -> Array | None:
    """Read a block without a flaw as a whole; None at any flaw."""
    if block.separator:
        return read_block(block.text, block.separator, block.record_end, block.width, columns)
    try:
        table = np.loadtxt(block.text.split(block.record_end), comments=None, ndmin=2)
    except ValueError:
        return None
    return table.T[columns] if table.shape[1] == block.width and (np.abs(table) < 1e30).all() else None
