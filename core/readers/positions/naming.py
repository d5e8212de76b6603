"""Which columns of a table of positions hold the soundings' names, and which only count the rows."""

from __future__ import annotations

import re
from enum import IntEnum

from ...text import id_key
from ..labels.names import is_of_soundings
from ..labels.vocabularies import LOCATIONS
from .table import LocationTable

_ROW_KEY = re.compile(
    r"(ogc_)?fid|objectid|[og]id|row(_?(id|no|number))?|index|idx|pk|#|item|(s[lr]?|lfd)?\W*(no|nr|num|number)\W*",
    re.IGNORECASE,
)
_NAME = re.compile(r"label|ref|reference|code|punkt|nom[e]?|nombre|nama|navn|namn", re.IGNORECASE)
_BARE = re.compile(r"[-\d.,]+")


class Standing(IntEnum):
    """How likely a column is to hold names, by its label and its cells. The higher wins."""

    COUNTER = 0
    NUMBERS = 1
    """Bare numbers under a label that says nothing, such as ``Lot``."""
    IDS = 2
    """Bare numbers under ``id``, which may be either."""
    TEXTS = 3
    NAMES_IN_ORDER = 4
    """Labelled as names, but they run 1, 2, 3 with the rows."""
    NAMES = 5
    SOUNDINGS = 6


def cells_of(table: LocationTable, column: str) -> list[str]:
    """Return those that are filled."""
    return [cell for row in table.rows if (cell := id_key(row.cells.get(column)))]


def standing_of(table: LocationTable, column: str) -> Standing:
    """Judge a column."""
    cells = cells_of(table, column)
    label = column.strip()
    bare = sum(_BARE.fullmatch(cell) is not None for cell in cells)
    named = LOCATIONS.recognise(label)
    if _ROW_KEY.fullmatch(label) and 2 * bare > len(cells):
        return Standing.COUNTER
    if label.lower() == "id" and bare == len(cells):
        return Standing.IDS
    if (
        is_of_soundings(label)
        or column == table.id_label
        or (named and named.quantity == "id")
        or _NAME.fullmatch(label)
    ):
        if _counts_rows(cells):
            return Standing.NAMES_IN_ORDER
        return Standing.SOUNDINGS if is_of_soundings(label) else Standing.NAMES
    if bare < len(cells):
        return Standing.TEXTS
    return Standing.COUNTER if _counts_rows(cells) or not _are_distinct(cells) else Standing.NUMBERS


def contradicts(table: LocationTable, names: str, numbers: str) -> bool:
    """Tell whether a column has numbered names, such as ``K-3``, beside another's row numbers that are not theirs."""
    cells = cells_of(table, names)
    pairs = ((_last_number(row.cells.get(names, "")), _last_number(row.cells.get(numbers, ""))) for row in table.rows)
    known = [(name, number) for name, number in pairs if name is not None and number is not None]
    may_count = standing_of(table, numbers) == Standing.COUNTER or any(number <= 1 for _, number in known)
    return may_count and _are_distinct(cells) and any(name != number for name, number in known)


def _last_number(cell: str) -> int | None:
    found = re.findall(r"\d{1,18}", id_key(cell))
    return int(found[-1]) if found else None


def _are_distinct(cells: list[str]) -> bool:
    return len(set(cells)) > 0.8 * len(cells)


def _counts_rows(cells: list[str]) -> bool:
    if not all(cell.rstrip(".").isdecimal() for cell in cells):
        return False
    numbers = [int(cell.rstrip(".")) for cell in cells]
    return numbers == sorted(set(numbers)) and min(numbers, default=0) <= 1
