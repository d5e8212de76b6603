"""A sounding's id, position, water depth and the like, from a table's title rows or columns."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..names import is_level
from ..numbers import degrees, is_number, leading_number, number, plain
from ..raw import AT_SURFACE, RawSounding, depth_below, written_upwards
from ..units import LENGTHS, recognise
from .vocabularies import FACTS

_UTM_BASES = (("27", 26700), ("83", 26900), ("84", 32600), ("89", 25800))
"""By the year in the datum's name: NAD27, NAD83, WGS 84 and ETRS89."""
_ASSIGNS = re.compile(r"(?<!EPSG)(?<!epsg)[:=：＝]")
_LABEL_THEN_NUMBER = re.compile(r"(\D{1,60}?) +([-+]?\d.*)")
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d")
_SEABED = re.compile(r"sea ?(bed|floor)|mudline|mbs[bf]", re.IGNORECASE)
_IS_DEPTH = re.compile(r"depth|below|bg[ls]|tiefe|diepte|深|gl ?-", re.IGNORECASE)
_IS_FROM_GROUND = re.compile(r"g\.?l|\bmv\b|gok|地下水位", re.IGNORECASE)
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
            _recognised(_pairs(cells), pairs)
    return pairs, records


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
    value = rest.popleft()
    if rest and recognise(value.rstrip(":")):
        key, value = f"{key} ({value})", rest.popleft()
    elif rest and _DATE.match(value) and _quantity(key) != "id" and number(rest[0]) is not None:
        value = rest.popleft()
    elif rest and (_FROM_GROUND.fullmatch(plain(value).rstrip("+-")) or _LEVEL_PREFIX.fullmatch(value.rstrip("+-"))):
        value += rest.popleft()
    if rest and not _quantity(rest[0]) and not is_number(rest[0]) and (recognise(rest[0]) or is_level(rest[0])):
        value += f" {rest.popleft()}" * (_quantity(key) != "id")
    return key, value


def _recognised(pairs: Iterable[tuple[str, str]], found: Facts) -> Facts:
    for label, value in pairs:
        name = FACTS.recognise(label) if value else None
        if name and (name.quantity not in found or name.rank < found[name.quantity].rank):
            found[name.quantity] = Fact(label, value, name.unit, name.rank)
    return found


def apply_facts(raw: RawSounding, facts: Facts, mark: str, depth_label: str) -> None:
    """Fill in a sounding's header."""
    if "depth_unit" in facts and not raw.units.get("depth"):
        raw.units["depth"] = recognise(facts["depth_unit"].value)

    def value(key: str) -> float | None:
        return leading_number(facts[key].value, mark)[0] if key in facts else None

    def length(key: str) -> float | None:
        return _length(facts[key], mark, raw.units.get("depth")) if key in facts else None

    raw.elevation, raw.predrill = length("ground"), abs(length("predrill") or 0.0)
    raw.area_ratio = number(facts["area_ratio"].value) if "area_ratio" in facts else None
    water = "gwt" if "gwt" in facts else "water_level"
    if _SEABED.search(depth_label):
        raw.gwt = AT_SURFACE
        raw.note("under_water", "a seabed test: the ground is saturated from the top")
    elif water in facts:
        _apply_water(raw, f"{facts[water].label} {facts[water].value[:40]}", length(water), water == "water_level")

    survey_axes = "x" in facts and "座標" in facts["x"].label
    raw.locate(value("x"), value("y"), _crs(facts), survey_axes)
    if raw.position is None and "lon" in facts and "lat" in facts:
        raw.locate(_angle(facts["lon"]), _angle(facts["lat"]), "EPSG:4326")


def _length(fact: Fact, mark: str, depth_unit: str | None) -> float | None:
    """Return a length in m. Without a unit it is in the depths' feet, or in their cm or mm if too large for m."""
    text = _LEVEL_PREFIX.sub("", _FROM_GROUND.sub("", plain(fact.value)))
    found, rest = leading_number(text, "," if mark == "," and "." not in text else "")
    if found is None or abs(found) in (999, 9999, 32768) or _DATE.match(text):
        return None
    usual = depth_unit if depth_unit == "ft" or abs(found) > 30 else "m"
    unit = ("ft" if rest.startswith("'") else recognise(rest)) or fact.unit or usual or "m"
    return found * LENGTHS[unit] if unit in LENGTHS else None


def _apply_water(raw: RawSounding, written: str, value: float | None, is_elevation: bool) -> None:
    ground, depth = raw.elevation, raw.columns["depth"]
    if value is None or ((is_elevation or is_level(written)) and ground is None):
        if re.search(r"\d", written):
            raw.warn("water_unclear", f"'{written}' gives no water depth")
    elif ground is not None and (is_elevation or is_level(written)):
        raw.gwt = depth_below(ground, value)
    elif ground is not None and value > 10.0 and 0 <= ground - value < value and not _IS_DEPTH.search(plain(written)):
        raw.gwt = depth_below(ground, value)
        raw.warn("water_as_level", f"'{written}' is read as a level, {raw.gwt:.2f} m below the ground")
    else:
        upwards = written_upwards(depth) or _IS_FROM_GROUND.search(plain(written))
        raw.gwt = abs(value) if upwards else value


def _angle(fact: Fact) -> float | None:
    value = degrees(fact.value)
    return -abs(value) if value and re.search(r"[(\[]\W*(W|S|west|south)\W*[)\]]", fact.label, re.IGNORECASE) else value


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
