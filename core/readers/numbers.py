"""Numbers as people write them: decimal commas, thousands separators, full-width digits."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

from ..arrays import Array

_SIGNS = str.maketrans({**dict.fromkeys("−‐‑‒–—―ー▲△", "-"), "’": "'", "_": "?"})
_BLANKS = {"", "-", "--", "---", "nan", "na", "n/a", "n.a.", "#n/a", "null", "none", "*", "nd", "n.d.", "欠測"}
_NUMBER = re.compile(r"^[-+]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?$", re.MULTILINE)
_ACCOUNTANTS_MINUS = re.compile(r"^(?:\((\d[\d.,]*)\)|(\d[\d.,]*)-)$")
_TRAILING_MINUS = re.compile(r"\s?-\s*$|-(?:\s+[^\d\s.,-]|m? ?(?:nap|taw)\b)", re.IGNORECASE)
_SIMPLE = re.compile(r" ?-?[0-9]{1,15}(\.[0-9]+)?")
_GROUP_SPACE = re.compile(r"(?<=\d)[ '](?=\d{3}(?!\d))")
_LEADING = re.compile(r"([-+]?\s?[.,]?\d(?:[\d.,]|[ '](?=\d{3}(?!\d)))*(?:[eE][-+]?\d+)?)(.*)", re.DOTALL)
# A mark is surely decimal unless it could close a group of thousands.
_SURELY_DECIMAL = {
    mark: re.compile(rf"[{mark}](?!\d{{3}}(?:[.,]|$))|^[-+]?0*[{mark}]|\d{{4}}[{mark}]|[{other}]\d{{3}}[{mark}]", re.M)
    for mark, other in (".,", ",.")
}


class AmbiguousNumberError(ValueError):
    """A comma that could be decimal or could separate thousands."""


def plain(text: str) -> str:
    """Return the text with ASCII digits and minus signs."""
    return (text if text.isascii() else unicodedata.normalize("NFKC", text)).translate(_SIGNS)


def is_number(cell: str) -> bool:
    """Tell whether a cell holds a number in any convention."""
    return bool(_SIMPLE.fullmatch(cell) or _NUMBER.fullmatch(_tidy(plain(cell))))


def is_blank(cell: str) -> bool:
    """Tell whether a cell is empty, or says that it has no value."""
    return plain(cell).strip().lower() in _BLANKS


def is_non_plastic(cell: str) -> bool:
    """Tell whether a cell says that a soil has no plasticity."""
    return bool(re.fullmatch(r"\s*(n\.?/?p\.?|non.?plastic|非塑性)\s*", plain(cell), re.IGNORECASE))


def _tidy(cell: str) -> str:
    cell = cell.strip().lstrip("'").rstrip("% ")
    if cell.endswith(("-", ")")):
        cell = _ACCOUNTANTS_MINUS.sub(r"-\1\2", cell)
    return _GROUP_SPACE.sub("", cell) if " " in cell or "'" in cell else cell


def _tidied(cells: Sequence[str]) -> list[str]:
    return [_tidy(cell) for cell in plain("\0".join(cells).replace("\n", " ")).split("\0")]


def _marks(cells: Sequence[str]) -> set[str]:
    text = "\n".join(_NUMBER.findall("\n".join(cells)))
    return {mark for mark, pattern in _SURELY_DECIMAL.items() if pattern.search(text)}


def decimal_mark(columns: Iterable[Sequence[str]]) -> str:
    """Return the decimal mark that a table's numbers show beyond doubt, or nothing."""
    marks = set().union(*(_marks(_tidied(cells[:2000])) for cells in columns))
    return marks.pop() if len(marks) == 1 else ""


def parse(cells: Sequence[str], mark: str = ".") -> tuple[Array, list[int]]:
    """Return a column's numbers, NaN where it has none, and the indices of cells that are not numbers.

    The column's own evidence decides its decimal mark; failing that, ``mark`` does.
    """
    if mark != "," and "_" not in "".join(cells):
        filled = [cell or "nan" for cell in cells] if "" in cells else cells
        try:
            return _finite(np.fromiter(map(float, filled), float, len(cells))), []
        except ValueError:
            return _parse_slowly(cells, mark)
    return _parse_slowly(cells, mark)


def _parse_slowly(cells: Sequence[str], mark: str) -> tuple[Array, list[int]]:
    tidy = _tidied(cells) if cells else []
    own = _marks(tidy)
    mark = next(iter(own)) if len(own) == 1 else "mixed" if own else mark
    values = np.full(len(tidy), np.nan)
    bad = []
    for index, cell in enumerate(tidy):
        if not mark and "," in cell and _NUMBER.fullmatch(cell):
            raise AmbiguousNumberError(index)
        try:
            values[index] = float(_with_point(cell, mark))
        except ValueError:
            if cell.lower() not in _BLANKS:
                bad.append(index)
    return _finite(values), bad


def _with_point(cell: str, mark: str) -> str:
    if mark not in (".", ","):  # the last mark of the cell is the decimal one
        mark = "," if cell.rfind(",") > cell.rfind(".") else "."
    return cell.replace(".", "").replace(",", ".") if mark == "," else cell.replace(",", "")


def _finite(values: Array) -> Array:
    values[~(np.abs(values) < 1e30)] = np.nan
    return values


def leading_number(text: str, mark: str = "") -> tuple[float | None, str]:
    """Return the number that a header value such as ``1,5 m`` starts with, and the rest."""
    match = _LEADING.match(plain(text).strip())
    if not match:
        return None, text
    cell = re.sub(r"[ ']", "", match.group(1)).rstrip(".,")
    own = _marks([cell]) | {other for sign, other in (".,", ",.") if cell.count(sign) > 1}
    try:
        value = float(_with_point(cell, own.pop() if len(own) == 1 else mark))
    except ValueError:
        return None, text
    rest = match.group(2)
    if _TRAILING_MINUS.match(rest) and cell[0] not in "+-":
        value, rest = -value, rest.lstrip()[1:]
    return (value if math.isfinite(value) and abs(value) < 1e30 else None), rest.strip()


def number(text: str) -> float | None:
    """Return the number that a text starts with, or None."""
    return float(text) if _SIMPLE.fullmatch(text) else leading_number(text)[0]


def lone_number(text: str) -> float | None:
    """Return the number of a text that holds nothing else, or None."""
    return number(text) if is_number(text) else None


def degrees(text: str) -> float | None:
    """Return decimal degrees from ``51.5``, ``-0:07:40.1`` or ``3°2'24.1"W``."""
    text = plain(text).strip().upper()
    parts = [float(part.replace(",", ".")) for part in re.findall(r"\d{1,9}(?:[.,]\d+)?", text)]
    if not 1 <= len(parts) <= 3:
        return None
    value = sum(part / 60**power for power, part in enumerate(parts))
    return -value if text.startswith(("-", "S", "W")) or text.endswith(("-", "S", "W")) else value
