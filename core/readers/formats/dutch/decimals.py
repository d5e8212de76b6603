"""Columns of plain decimals out of a flawless block of text, as array arithmetic on its bytes.

It is several times faster than splitting the text, and gives the same floats: a whole number of up
to 15 digits, divided by a power of ten, is rounded correctly.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....arrays import Array, Indices

MAX_WIDTH = 15
_ZERO, _POINT, _MINUS, _SPACE = b"0.- "
_POWERS = np.array([sign * float(10**power) for sign in (1, -1) for power in range(MAX_WIDTH)])


def read_block(block: str, separator: str, record_end: str, width: int, columns: Sequence[int]) -> Array | None:
    """Return the chosen columns, one to a row; or None unless every record has ``width`` cells and theirs are plain."""
    if len(separator) != 1 or len(record_end) != 1 or not (block.isascii() and (separator + record_end).isascii()):
        return None
    last_end = "" if block.endswith(record_end) else record_end
    text = np.frombuffer(f"{' ' * MAX_WIDTH}{record_end}{block}{last_end}".encode(), np.uint8)
    is_mark = text == ord(record_end)
    count = int(np.count_nonzero(is_mark)) - 1
    is_mark |= text == ord(separator)
    marks = is_mark.nonzero()[0]  # cell i lies between marks i and i + 1
    if marks.size != count * width + 1 or (text[marks[::width]] != ord(record_end)).any():
        return None
    ends = np.concatenate([marks[column + 1 :: width] for column in columns])
    lengths = ends - np.concatenate([marks[column:-1:width] for column in columns]) - 1
    values = _decimals(text, ends, lengths) if 0 < lengths.min() <= lengths.max() <= MAX_WIDTH else None
    return None if values is None else values.reshape(len(columns), count)


def _decimals(text: Indices, ends: Indices, lengths: Indices) -> Array | None:
    """Read all cells at once, a character position at a time: spaces, a minus, then digits with one point."""
    longest = int(lengths.max())
    starts = ends - MAX_WIDTH
    back = np.arange(longest, 0, -1, dtype=np.uint8)[:, None]
    characters = np.array([text[MAX_WIDTH - place :].take(starts) for place in range(longest, 0, -1)])
    characters -= (characters - np.uint8(_SPACE)) * (back > lengths.astype(np.uint8))  # blank what precedes the cell
    digits = characters - np.uint8(_ZERO)
    is_digit, is_point, is_minus = digits < 10, characters == _POINT, characters == _MINUS
    is_body = is_digit | is_point
    is_space = characters == _SPACE
    known = (is_body | is_minus | is_space).all() and (is_space[:-1] | is_body[1:]).all() and is_digit[-1].all()
    if not known or is_point.sum(axis=0, dtype=np.uint8).max() > 1:
        return None
    whole: Any = np.zeros(ends.size, np.int32 if longest <= 9 else np.int64)
    for factor, digit in zip(np.uint8(10) - np.uint8(9) * is_point, digits * is_digit):
        whole *= factor
        whole += digit
    decimals = (is_point * (back - np.uint8(1))).sum(axis=0, dtype=np.uint8)
    return whole / _POWERS.take(decimals + np.uint8(MAX_WIDTH) * is_minus.any(axis=0))
