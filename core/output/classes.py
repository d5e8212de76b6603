"""A column's values as numbers for a map, with the names of its classes if it holds any."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..errors import LiqScreenError
from ..liquefaction.consequences.indices import DCY_CLASSES, LPI_CLASSES, LSN_CLASSES, RANKS
from ..readers.numbers import is_number, number
from ..soil.classes import CLASS_NAMES
from .columns import Column

MAX_CLASSES = 255


def encode(column: Column, cells: Sequence[object]) -> tuple[Array, dict[int, str]]:
    """Return a column's values as numbers, NaN for NULL, and the name of each class if it holds classes."""
    cells = [(cell.strip() or None) if isinstance(cell, str) else cell for cell in cells]
    texts = {str(cell) for cell in cells if cell is not None and not isinstance(cell, (int, float))}
    if not all(map(is_number, texts)):
        codes = _class_codes(column.name, texts)
        values = np.array([None if cell is None else codes.get(str(cell)) for cell in cells], dtype=float)
        return values, {code: label for label, code in codes.items()}
    values = np.array([number(cell) if isinstance(cell, str) else cell for cell in cells], dtype=float)
    values[np.isinf(values)] = np.nan
    if any(isinstance(cell, bool) for cell in cells):
        return values, {0: "no", 1: "yes"}
    declared = dict(column.field.classes) if column.field else {}
    present = np.unique(values[~np.isnan(values)]).tolist()
    if declared and set(present) <= set(declared):
        return values, {int(code): declared[code] for code in present}
    return values, {}


def _class_codes(name: str, texts: set[str]) -> dict[str, int]:
    if sum(map(is_number, texts)) > max(len(texts) / 2, 5):
        odd = min(text for text in texts if not is_number(text))
        raise LiqScreenError(f"The field '{name}' holds numbers and the text '{odd[:30]}'; make that a number or NULL.")
    if len(texts) > MAX_CLASSES:
        raise LiqScreenError(f"The field '{name}' has {len(texts)} different texts, too many to map as classes.")
    order = next(
        (
            known
            for known in (LPI_CLASSES, CLASS_NAMES, RANKS, tuple(LSN_CLASSES), tuple(DCY_CLASSES))
            if texts <= set(known)
        ),
        sorted(texts),
    )
    return {label: code for code, label in enumerate(order, 1)}
