"""What a GEF header says of the place, the water and the cone."""

from __future__ import annotations

import re

from ...labels.systems import GEOGRAPHIC
from ...numbers import number
from ...raw import RawSounding, depth_below

SYSTEMS = {1: 4326, 31000: 28992, 31001: 32631, 31002: 32632, 32000: 31370}
WITHOUT_DATUM = (31001, 31002)
"""UTM about the meridians of 3° and 9° east."""
GAUSS_KRUGER = 49000
AREA_RATIO, PREDRILL, WATER_LEVEL, DEPTH_OF_OPEN_WATER = 3, 13, 14, 15
REFERENCE_SURFACE = 9

Header = dict[str, list[str]]

_BELOW_GROUND = re.compile(r"maaiveld|\bmv\b|below|depth|diepte|\bbgl\b", re.IGNORECASE)
_ON_DATUM = re.compile(r"datum|nap|taw|zid", re.IGNORECASE)
_BED = re.compile(r"bodem|^wb$|flow ?bed|bottom|sea ?(bed|floor)|mudline|river ?bed", re.IGNORECASE)


def fields(value: str) -> list[str]:
    """Return the parts of a line's value, and some empty ones after them."""
    return [part.strip() for part in value.split(",")] + [""] * 3


def read_facts(raw: RawSounding, header: Header) -> None:
    """Fill in a sounding's header."""
    _read_position(raw, _stated(header["XYID"]))
    raw.elevation = number(_stated(header["ZID"])[1])
    variables = {number(parts[0]): parts for parts in map(fields, header["MEASUREMENTVAR"])}

    def value(key: int) -> float | None:
        found = number(variables[key][1]) if key in variables else None
        return found if found and abs(found) < 999 else None

    def length(key: int) -> float | None:
        return raw.metres(value(key), variables[key][2], f"variable {key}") if value(key) else None

    raw.area_ratio = value(AREA_RATIO)
    raw.predrill = abs(length(PREDRILL) or 0.0)
    texts = {number(parts[0]): parts[1] for parts in map(fields, header["MEASUREMENTTEXT"])}
    raw.under_water = bool(length(DEPTH_OF_OPEN_WATER) or _BED.search(texts.get(REFERENCE_SURFACE, "")))
    level = length(WATER_LEVEL)
    if level and not raw.under_water:
        owner = " ".join(header["FILEOWNER"]).lower()
        is_registers = "basisregistratie" in owner or any(fields(line)[0] == "BRO" for line in header["PROJECTID"])
        _read_water(raw, level, " ".join(variables[WATER_LEVEL][2:]), is_registers)


def _stated(lines: list[str]) -> list[str]:
    """Of a repeated line, take the first that is no placeholder of zeros."""
    every = [fields(line) for line in lines] or [fields("")]
    return next((parts for parts in every if number(parts[1])), every[0])


def _read_position(raw: RawSounding, parts: list[str]) -> None:
    code = int(number(parts[0]) or 0)
    x = number(parts[1])
    y = number(parts[2])
    if x is None or y is None:
        return
    # Codes at or just past a round thousand, and small ones, are GEF's own; the register writes EPSG codes instead.
    epsg = SYSTEMS.get(code) or (code if 2000 < code < 33000 and code % 1000 > 9 else None)
    if code == GAUSS_KRUGER and 2e6 < x < 6e6:  # the easting starts with its zone
        epsg = 31464 + int(x // 1e6)
    crs = f"EPSG:{epsg}" if epsg else None
    if crs in GEOGRAPHIC and 49 < x < 56 and 0 < y < 10:
        x, y = y, x  # latitude first: the other way round, it would lie in the ocean
    raw.locate_on(x, y, crs, f"#XYID= {parts[0]}" if code else "")
    if raw.position and code in WITHOUT_DATUM:
        raw.warn("datum_assumed", f"the code {code} names no datum; it is taken as {crs}, and ED50 would lie 200 m off")


def _read_water(raw: RawSounding, level: float, label: str, is_registers: bool) -> None:
    """The standard gives a level on the height datum; the register and many other writers give a depth."""
    said = f"the water level of {level:g} m"
    on_datum = bool(_ON_DATUM.search(label))
    if not on_datum and (is_registers or _BELOW_GROUND.search(label)):
        raw.gwt = abs(level)
    elif raw.elevation is None:
        raw.warn("water_unclear", f"{said} is not used: the file has no ground level (#ZID)")
    elif on_datum or level < 0:
        raw.gwt = depth_below(raw.elevation, level)
        raw.note("water_as_level", f"{said} is read on the height datum: {raw.gwt:.2f} m deep")
    elif level > raw.elevation:
        raw.gwt = level
        raw.warn("water_as_depth", f"{said} would lie above the ground, so it is read as a depth")
    else:
        raw.gwt = min(level, depth_below(raw.elevation, level))
        raw.warn("water_open", f"{said} may be a depth or a level; the shallower is taken, {raw.gwt:.2f} m deep")
