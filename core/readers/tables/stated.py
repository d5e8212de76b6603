"""Put what a table states about a sounding, in its title or in columns, into that sounding's header."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..labels.names import is_below_seabed, is_level, strange_unit, unit_of
from ..labels.systems import GEOGRAPHIC, crs_named, datum_of
from ..labels.words import label_meanings
from ..numbers import degrees, leading_number, number, plain
from ..raw import RawSounding, UnusedItem, depth_below, written_upwards
from ..units import LENGTHS, recognise, stated_unit
from .facts import DATE, FROM_GROUND, LEVEL_PREFIX, UNIT_OF, WRITTEN, Fact, Facts
from .table import is_label

_LENGTHS = {
    "ground": "ground level",
    "predrill": "pre-drilled depth",
    "gwt": "water depth",
    "water_level": "water depth",
}
_IS_DEPTH = re.compile(r"depth|below|bg[ls]|tiefe|diepte|深|gl ?-|prof|derin|kedalam|심도", re.IGNORECASE)
_IS_FROM_GROUND = re.compile(r"g\.?l|\bmv\b|gok|地下水位", re.IGNORECASE)
_SAYS_LEVEL = re.compile(r"(?<![a-z])[gs]?wl(?![a-z])|spiegel", re.IGNORECASE)
NOTICEABLE, GLARING = 1.0, 3.0
"""In m: how much shallower as a level a "water level" beside an "elevation" must be to be doubted, and a "GWT"."""
FLOOD = 1.0
"""In m: water may stand so far above the ground."""
_NORDIC_GRID = re.compile(r"utm|ntm|sweref|euref|tm35", re.IGNORECASE)
"""No easting on these reaches 1,000 km. Nordic surveyors call the northing X."""
_UP_TO = re.compile(
    r"^\s*(?:from )?0(?:[.,]0*)? ?(?:m|ft)? ?(?:-|~|〜|to|bis|tot)\s*(?=\d)|^\D{0,20}\b(?:to|bis|tot) (?=\d)"
)


def choose_lines(facts: Facts, chosen: Mapping[str, str]) -> Facts:
    """Return the facts, with those title lines that the user named."""
    written = [fact for key, fact in facts.items() if key.startswith(WRITTEN)]
    named = {quantity: fact for quantity, label in chosen.items() for fact in written if is_label(fact.label, label)}
    kept = {key: fact for key, fact in facts.items() if key.startswith(WRITTEN) or fact not in named.values()}
    return {
        **kept,
        **{key: Fact(fact.label, fact.value, fact.unit or unit_of(fact.label)) for key, fact in named.items()},
    }


def apply_units(raw: RawSounding, facts: Facts) -> None:
    """Give the columns whose labels have no unit the one that a title or footer states."""
    for quantity in raw.columns:
        stated = facts.get(UNIT_OF + quantity)
        if stated and not raw.units.get(quantity):
            raw.units[quantity] = stated.unit
            raw.note("unit_in_title", f"units from the line '{stated.label[:60]}'")


def name_unused_lines(raw: RawSounding, facts: Facts) -> None:
    """Record the title lines with numbers that gave no fact."""
    taken = {(fact.label, fact.value) for key, fact in facts.items() if not key.startswith(WRITTEN)}
    for key, fact in facts.items():
        if key.startswith(WRITTEN) and (fact.label, fact.value) not in taken and re.search(r"\d", fact.value):
            is_live = bool(re.search(r"[1-9]", fact.value)) and not DATE.match(fact.value)
            raw.unused.append(UnusedItem(fact.label or fact.value, "title line", is_live=is_live))


def apply_facts(raw: RawSounding, facts: Facts, mark: str, depth_label: str) -> None:
    """Fill in a sounding's header."""

    def length(key: str) -> float | None:
        return _length(raw, facts[key], mark, key) if key in facts else None

    raw.elevation = length("ground")
    raw.predrill = abs(length("predrill") or 0.0)
    raw.area_ratio = number(facts["area_ratio"].value) if "area_ratio" in facts else None
    water = "gwt" if "gwt" in facts else "water_level"
    raw.under_water = is_below_seabed(depth_label) or (
        raw.elevation is not None and is_below_seabed(facts["ground"].label)
    )
    if water in facts and not raw.under_water:
        is_ground_a_level = "ground" in facts and "level" in label_meanings(facts["ground"].label)
        _apply_water(raw, facts[water], length(water), water == "water_level", is_ground_a_level)
        if sheet := facts[water].beside_log:
            raw.warn(
                "water_of_other_sheet", f"the water is taken from the sheet '{sheet}', which may be of another test"
            )
    _apply_position(raw, facts, mark)


def _length(raw: RawSounding, fact: Fact, mark: str, key: str) -> float | None:
    """Return a length in m. Without a unit it is in the depths' feet, or in their cm or mm if too large for m."""
    text = LEVEL_PREFIX.sub("", FROM_GROUND.sub("", plain(fact.value)))
    text = _UP_TO.sub("", text) if key == "predrill" else text
    found, rest = leading_number(text, "," if mark == "," and "." not in text else "")
    if found is None or abs(found) in (999, 9999, 32768) or DATE.match(text):
        if found is None and re.search(r"\d", text):
            raw.warn("fact_unclear", f"'{fact.label} {fact.value[:40]}' gives no {_LENGTHS[key]}")
        return None
    depth_unit = raw.units.get("depth")
    usual = depth_unit if depth_unit == "ft" or abs(found) > 30 else "m"
    unit = ("ft" if rest.startswith("'") else recognise(rest) or stated_unit(rest.partition(" ")[0])) or fact.unit
    unit = unit or strange_unit(rest) or usual or "m"
    if unit not in LENGTHS and found:
        raw.warn(
            "unknown_unit", f"'{fact.label} {fact.value[:40]}' gives no {_LENGTHS[key]}: its unit is no known length"
        )
    return found * LENGTHS[unit] if unit in LENGTHS else None


def _apply_water(
    raw: RawSounding, fact: Fact, value: float | None, is_elevation: bool, is_ground_a_level: bool
) -> None:
    ground, written = raw.elevation, f"{fact.label} {fact.value[:40]}"
    is_depth = bool(_IS_DEPTH.search(plain(written)))
    if value is None:
        return
    if is_elevation or is_level(written):
        raw.gwt = None if ground is None else depth_below(ground, value)
        if ground is None:
            raw.warn("water_unclear", f"'{written}' gives no water depth")
    elif ground is not None and value > 10.0 and 0 <= ground - value < value and not is_depth:
        raw.gwt = depth_below(ground, value)
        raw.warn("water_as_level", f"'{written}' is read as a level, {raw.gwt:.2f} m below the ground")
    elif written_upwards(raw.columns["depth"]) or _IS_FROM_GROUND.search(plain(written)):
        raw.gwt = abs(value)
    elif value < 0:
        raw.gwt = value if is_depth else min(-value, -value if ground is None else depth_below(ground, value))
        where = f"{raw.gwt:g} m below the ground" if raw.gwt > 1e-6 else "water at or above the ground"
        raw.warn("water_negative", f"'{written}' is negative, and is read as {where}")
    else:
        raw.gwt = value
        if doubt := water_doubt(written, value, ground, is_ground_a_level):
            raw.warn("water_open", doubt)


def water_doubt(written: str, depth: float, ground: float | None, is_ground_a_level: bool = True) -> str:
    """Return why what is taken for a water depth may be a level; nothing if it says that it is none."""
    margin = GLARING
    if "level" in label_meanings(written) or _SAYS_LEVEL.search(written) or is_level(written):
        margin = 0.0 if is_ground_a_level else NOTICEABLE
    if _IS_DEPTH.search(plain(written)) or not ground or not -FLOOD <= ground - depth < depth - margin:
        return ""
    as_level = f"{ground - depth:g} m deep" if ground > depth else "at or above the ground"
    return f"'{written}' is read as a depth; as a level it would be {as_level}"


def _apply_position(raw: RawSounding, facts: Facts, mark: str) -> None:
    crs, name = _crs(facts)
    if "x" in facts and "y" in facts:
        (x, unit), (y, _) = (leading_number(facts[key].value, mark) for key in "xy")
        may_be_angles = "lon" in label_meanings(facts["x"].label)
        if may_be_angles and x is not None and y is not None and abs(x) <= 180 and abs(y) <= 90:
            raw.locate(_angle(facts["x"]), _angle(facts["y"]), datum_of(crs) or "EPSG:4326")
        else:
            if x is not None and y is not None and y < 1e6 < x and _NORDIC_GRID.search(facts["x"].label):
                x, y = y, x
                raw.note("axes_swapped", f"'{facts['x'].label}' is read as the northing")
            survey_axes = "座標" in facts["x"].label
            raw.locate_on(x, y, crs, name, survey_axes=survey_axes, unit=recognise(unit) or _place_unit(facts["x"]))
    if "lon" in facts and "lat" in facts:
        raw.prefer_degrees(_angle(facts["lon"]), _angle(facts["lat"]), datum_of(crs) or "EPSG:4326")


def _place_unit(fact: Fact) -> str | None:
    return None if re.search(r"deg|°|grad|\bdd\b", fact.label, re.IGNORECASE) else fact.unit


def _angle(fact: Fact) -> float | None:
    value = degrees(fact.value)
    return -abs(value) if value and re.search(r"[(\[]\W*(W|S|west|south)\W*[)\]]", fact.label, re.IGNORECASE) else value


def _crs(facts: Facts) -> tuple[str | None, str]:
    """Return the CRS, and the name that the table gives it."""
    name, datum, zone = (plain(facts[key].value) if key in facts else "" for key in ("crs", "datum", "zone"))
    zone = zone and f"{facts['zone'].label} {zone}"
    datum = re.sub(r"(19\d\d) ?NAD", r"NAD\1", datum)
    in_label = facts["x"].label if "x" in facts else ""
    found = [crs for crs in map(crs_named, (name, f"{datum} {name} {zone} ", f"{datum} {in_label} ")) if crs]
    return next((crs for crs in found if crs not in GEOGRAPHIC), found[0] if found else None), f"{name} {zone}"
