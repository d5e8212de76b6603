"""Find the keys and values in a table's title rows: the id, the position, the water depth and the like."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..labels.names import bracketed_unit, is_level
from ..labels.vocabularies import FACTS, SAMPLES, STRATA
from ..numbers import is_number, number, plain
from ..units import recognise
from .title_units import units_in

_ASSIGNS = re.compile(r"(?<!EPSG)(?<!epsg)[:=：＝]")
_LABEL_THEN_NUMBER = re.compile(r"(\D{1,60}?) +([-+]?\d.*)")
DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d")
FROM_GROUND = re.compile(r"^\s*(g\.?l\.?|mv|gok)\s*", re.IGNORECASE)
LEVEL_PREFIX = re.compile(r"^\s*(t\.?p\.?|nap|el\.?|rl)\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Fact:
    """A value as written, with its label."""

    label: str
    value: str
    unit: str | None = None
    rank: float = 0
    beside_log: str = ""
    """Its sheet, if that holds a table which may be of another test."""


Facts = dict[str, Fact]
"""By quantity. Every key and value is also kept as it stands, under ``WRITTEN`` and its label."""
WRITTEN = "as written: "
UNIT_OF = "unit of "


def facts_in(rows: Sequence[list[str]]) -> tuple[Facts, list[Facts]]:
    """Return the facts written as key and value, and those written as rows under a row of keys."""
    pairs: Facts = {}
    records: list[Facts] = []
    keys: list[str] = []
    tidy = [[cell.strip() for cell in cells[:100]] for cells in rows]
    for cells, below in zip(tidy, [*tidy[1:], []]):
        if keys and _are_values(keys, cells):
            records.append(_recognised(zip(keys, cells), {}))
        elif _are_keys(cells) and _are_values(cells, below):
            keys = cells
        else:
            keys = []
            if not _is_header(cells):
                _read_line(cells, pairs)
    return pairs, records


def _read_line(cells: list[str], found: Facts) -> None:
    own = list(_pairs(cells))
    line = " ".join(filter(None, cells))
    _recognised(own, found)
    units = units_in(line) if line else {}
    for quantity, unit in units.items():
        found.setdefault(UNIT_OF + quantity, Fact(line, "", unit))
    if not own and not units and re.search(r"\d", line):  # a sentence, which no reader takes
        found.setdefault(WRITTEN + line, Fact(line, line))


def _is_header(cells: list[str]) -> bool:
    """Tell the labels of some other table, such as ``Borehole, Specimen, Top``, from keys and values."""
    filled = list(filter(None, cells))
    if len(filled) < 2 or any(_ASSIGNS.search(cell) or number(cell) is not None for cell in filled):
        return False
    is_label = [bool(bracketed_unit(cell) or SAMPLES.recognise(cell) or STRATA.recognise(cell)) for cell in filled]
    is_other = [label and not _quantity(cell) for label, cell in zip(is_label, filled)]
    return _quantity(filled[0]) == "id" and not re.search(r"\d", filled[1]) and any(is_other)


def _are_keys(cells: list[str]) -> bool:
    known = {name.quantity for name in map(FACTS.recognise, filter(None, cells)) if name}
    return len(known) > 1 and all(number(cell) is None and not _ASSIGNS.search(cell) for cell in cells)


def _are_values(keys: list[str], cells: list[str]) -> bool:
    """Tell whether a row has a number under a key that takes one, and is no key and value itself."""
    if cells and cells[0] and _quantity(cells[0]) not in (None, "id"):
        return False
    return any(_quantity(key) not in (None, "id") and number(cell) is not None for key, cell in zip(keys, cells))


def _quantity(label: str) -> str | None:
    name = FACTS.recognise(label) if label else None
    return name.quantity if name else None


def _pairs(cells: list[str]) -> Iterator[tuple[str, str]]:
    """Yield each key of a row with its value, which may share its cell or follow it."""
    rest = deque(cell for cell in cells if cell not in ("", ":", "="))
    while rest:
        key, *value = (side.strip() for side in _ASSIGNS.split(rest.popleft(), maxsplit=1))
        together = _LABEL_THEN_NUMBER.fullmatch(key)
        if not value and together and not _quantity(key) and _quantity(together.group(1)) not in (None, "id"):
            key, *value = together.groups()
        if value and value[0]:
            # An unquoted decimal comma splits "Water depth: 1,5 m" in two.
            split = rest and re.fullmatch(r"[-+]?\d+", value[0]) and re.fullmatch(r"\d+ ?[a-z]*", rest[0])
            yield key, value[0] + ("," + rest.popleft() if split else "")
        elif rest and not rest[0].endswith(":") and (_quantity(key) or _quantity(rest[0]) in (None, "id")):
            yield _value_after(key, rest)


def _value_after(key: str, rest: deque[str]) -> tuple[str, str]:
    """Take a key's value from the next cells; a unit, a datum or a date may have a cell of its own."""
    value = rest.popleft().removeprefix(":").strip()
    if rest and recognise(value.rstrip(":")):
        key = f"{key} ({value})"
        value = rest.popleft()
    elif rest and DATE.match(value) and _quantity(key) != "id" and number(rest[0]) is not None:
        value = rest.popleft()
    elif rest and (FROM_GROUND.fullmatch(plain(value).rstrip("+-")) or LEVEL_PREFIX.fullmatch(value.rstrip("+-"))):
        value += rest.popleft()
    if rest and not _quantity(rest[0]) and not is_number(rest[0]) and (recognise(rest[0]) or is_level(rest[0])):
        unit = rest.popleft()
        if _quantity(key) != "id":
            value += f" {unit}"
    return key, value


def _recognised(pairs: Iterable[tuple[str, str]], found: Facts) -> Facts:
    for label, value in pairs:
        name = FACTS.recognise(label) if value else None
        fact = Fact(label, value, name.unit, name.rank) if name else Fact(label, value)
        found.setdefault(WRITTEN + label, fact)
        if name and (name.quantity not in found or name.rank < found[name.quantity].rank):
            found[name.quantity] = fact
    return found
