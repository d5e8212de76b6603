"""A sounding's id, position, water depth and the like, from a table's title rows or columns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from .names import FACTS, is_level
from .numbers import degrees, is_number, leading_number, number, plain
from .raw import RawSounding
from .units import LENGTHS, recognise

_UTM_BASES = (("27", 26700), ("83", 26900), ("84", 32600), ("89", 25800))
"""By the year in the datum's name: NAD27, NAD83, WGS 84 and ETRS89."""
_FROM_GROUND = re.compile(r"^\s*(g\.?l\.?|mv|gok)\s*", re.IGNORECASE)
_LEVEL_PREFIX = re.compile(r"^\s*(t\.?p\.?|nap|el\.?|rl)\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Fact:
    """A value as written, with its label."""

    label: str
    value: str
    unit: str | None = None
    rank: int = 0


Facts = dict[str, Fact]


def facts_in(rows: Iterable[list[str]]) -> tuple[Facts, list[Facts]]:
    """Return the facts written as key and value, and those written as rows under a row of keys."""
    pairs: Facts = {}
    records: list[Facts] = []
    keys: list[str] = []
    for cells in rows:
        cells = [cell.strip() for cell in cells]
        if not any(cells):
            keys = []
        elif _is_row_of_keys(cells):
            keys = cells
        elif keys:
            records.append(_recognised(zip(keys, cells), {}))
        else:
            _recognised(_pairs(cells), pairs)
    return pairs, records


def _is_row_of_keys(cells: list[str]) -> bool:
    known = [bool(cell and FACTS.recognise(cell)) for cell in cells]
    side_by_side = any(left and right for left, right in zip(known, known[1:]))
    return side_by_side and not any(is_number(cell) or re.search(r"[:=：]", cell) for cell in cells)


def _pairs(cells: list[str]) -> Iterator[tuple[str, str]]:
    filled = [cell for cell in cells[:50] if cell not in ("", ":", "=")]
    for index, cell in enumerate(filled):
        key, *value = re.split(r"\s*[:=：＝]\s*", cell, maxsplit=1)
        after = filled[index + 1 : index + 3]
        if value and value[0]:
            # An unquoted decimal comma splits "Water depth: 1,5 m" in two.
            split = after and re.fullmatch(r"[-+]?\d+", value[0]) and re.fullmatch(r"\d+ ?[a-z]*", after[0])
            yield key, value[0] + ("," + after[0] if split else "")
        elif after[1:] and recognise(after[0].rstrip(":")):  # the unit has a cell of its own, before the value
            yield f"{key} ({after[0]})", after[1]
        elif after and is_number(after[0]):
            unit = after[1] if after[1:] and (recognise(after[1]) or is_level(after[1])) else ""
            yield key, f"{after[0]} {unit}".strip()
        elif after and not after[0].endswith(":"):
            yield key, after[0]


def _recognised(pairs: Iterable[tuple[str, str]], found: Facts) -> Facts:
    for label, value in pairs:
        name = FACTS.recognise(label) if value else None
        if name and (name.quantity not in found or name.rank < found[name.quantity].rank):
            found[name.quantity] = Fact(label, value, name.unit, name.rank)
    return found


def apply_facts(raw: RawSounding, facts: Facts, mark: str, depth_unit: str | None, downwards_negative: bool) -> None:
    """Fill in a sounding's header. A length without a unit has that of the depth column."""

    def value(key: str) -> float | None:
        return leading_number(facts[key].value, mark)[0] if key in facts else None

    def length(key: str) -> float | None:
        if key not in facts:
            return None
        text = _LEVEL_PREFIX.sub("", _FROM_GROUND.sub("", plain(facts[key].value)))
        found, rest = leading_number(text, "," if mark == "," and "." not in text else "")
        unit = recognise(rest) or facts[key].unit or depth_unit or "m"
        return None if found is None or abs(found) in (999, 9999, 32768) else found * LENGTHS.get(unit, 1.0)

    raw.elevation, raw.area_ratio = (
        length("ground"),
        number(facts["area_ratio"].value) if "area_ratio" in facts else None,
    )
    raw.predrill = abs(length("predrill") or 0.0)
    water = "gwt" if "gwt" in facts else "water_level"
    depth = length(water)
    if depth is not None:
        written = f"{facts[water].label} {facts[water].value}"
        if water == "water_level" or is_level(written):
            depth = None if raw.elevation is None else round(raw.elevation - depth, 6)
        elif depth < 0 and (
            downwards_negative or re.search(r"g\.?l|\bmv\b|gok|地下水位", plain(written), re.IGNORECASE)
        ):
            depth = -depth
    if depth is None and water in facts and re.search(r"\d", facts[water].value):
        raw.warnings.append(f"'{facts[water].label} {facts[water].value[:30]}' gives no water depth")
    raw.gwt = depth

    survey_axes = "x" in facts and "座標" in facts["x"].label
    raw.locate(value("x"), value("y"), _crs(facts), survey_axes)
    if raw.position is None and "lon" in facts and "lat" in facts:
        raw.locate(degrees(facts["lon"].value), degrees(facts["lat"].value), "EPSG:4326")


def _crs(facts: Facts) -> str | None:
    if "crs" in facts:
        text = plain(facts["crs"].value)
        code = re.search(r"EPSG\W*(\d{4,5})|^(\d{4,5})(?:\.0)?$", text, re.IGNORECASE)
        if code:
            return f"EPSG:{code.group(1) or code.group(2)}"
    zone = re.fullmatch(r"(\d\d?) ?([A-Z]?)", facts["zone"].value.upper()) if "zone" in facts else None
    base = next((base for year, base in _UTM_BASES if "datum" in facts and year in facts["datum"].value), None)
    if not zone or not base or not re.search("NAD|WGS|ETRS", facts["datum"].value.upper()):
        return None
    if base == 32600:  # the letter is a latitude band, but S is also written for south
        band = zone.group(2)
        if band == "S" and "grid" not in facts["zone"].label.lower():
            return None
        base += 100 if band and band < "N" else 0
    return f"EPSG:{base + int(zone.group(1))}"
