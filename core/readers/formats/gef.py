"""GEF-CPT, the Dutch and Belgian exchange format."""

from __future__ import annotations

import re
from collections import Counter, defaultdict

import numpy as np

from ...errors import ReadError
from .. import limits
from ..names import is_level
from ..numbers import number
from ..raw import RawSounding, depth_below, no_soundings
from ..units import LENGTHS, recognise, stated_unit
from .records import Block, prefer_corrected_depth, read_records

QUANTITIES = {1: "length", 2: "qc", 3: "fs", 6: "u2", 11: "depth", 13: "qt"}
STANDARD_UNITS = {"length": "m", "depth": "m", "qc": "MPa", "qt": "MPa", "fs": "MPa", "u2": "MPa"}
COORDINATE_CODES = {31000: "EPSG:28992", 32000: "EPSG:31370"}
AREA_RATIO, PREDRILL, WATER_LEVEL, OFFSHORE_DEPTH = 3, 13, 14, 15

_SIGNATURE = re.compile(r"^[ \t]*#[ \t]*(GEFID|COLUMNINFO)[ \t]*=", re.IGNORECASE | re.MULTILINE)
_END = re.compile(r"^[ \t]*#[ \t]*EOH\b.*\n?", re.IGNORECASE | re.MULTILINE)
_LINE_TAIL = re.compile(r"(?<![ \t])[ \t]+\n")
_BELOW_GROUND = re.compile(r"maaiveld|\bmv\b|below|depth|diepte|\bbgl\b", re.IGNORECASE)

Header = dict[str, list[str]]


def matches(head: str) -> bool:
    """Tell whether the start of a file is GEF."""
    return _SIGNATURE.search(head) is not None


def parse(text: str) -> list[RawSounding]:
    """Return the file's one sounding."""
    end = _END.search(text)
    if not end:
        raise ReadError("the GEF header has no #EOH line; the file may be cut short")
    header: Header = defaultdict(list)
    for line in text[: end.start()].split("\n"):
        key, _, value = line.partition("=")
        header[key.strip(" \t#").upper()].append(value.strip(" "))
    kind = " ".join(header["REPORTCODE"] + header["PROCEDURECODE"]).upper()
    for code, name in (("BORE", "a borehole log"), ("DISS", "a dissipation test"), ("SIEVE", "a sieve test")):
        if code in kind and "CPT" not in kind:
            raise no_soundings(name)
    if "," not in header["COLUMNSEPARATOR"] and re.search(r"\d,\d", text[end.end() : end.end() + 500]):
        for key in ("XYID", "ZID", "MEASUREMENTVAR", "COLUMNVOID"):  # decimal commas, as in "31000, 1,25"
            header[key] = [
                re.sub(r"(?<=\d),(?=\d)", ".", line) if ", " in line and "." not in line else line
                for line in header[key]
            ]
    raw = RawSounding(id=header["TESTID"][0].strip() if header["TESTID"] else "", usual_units=STANDARD_UNITS)
    _read_data(raw, header, text[end.end() :], text.count("\n", 0, end.end()) + 1)
    _read_facts(raw, header)
    return [raw]


def _fields(value: str) -> list[str]:
    return [part.strip() for part in value.split(",")] + [""] * 3


def _block(header: Header, body: str, declared: int, first_line: int) -> Block:
    """Return the data as one record a line, without the marks that end a record."""
    separator = (header["COLUMNSEPARATOR"] or [""])[0].strip()[:1] or None
    record_end = (header["RECORDSEPARATOR"] or [""])[0].strip()[:1]
    place = "line"
    if record_end and record_end != separator and record_end in body:
        ends, lines = body.count(record_end), body.count("\n")
        if ends > lines + 1 or 2 * ends <= lines:
            body, first_line, place = body.replace("\n", " ").replace(record_end, "\n"), 1, "record"
        else:
            body = body.replace(record_end, "")
    if separator is None or separator not in body:
        separator = ";" if re.match(r"\s*[-+.,\deE]+ *;", body) else None
    body = body.rstrip() + "\n"
    if separator:
        body = _LINE_TAIL.sub("\n", body) if " \n" in body or "\t\n" in body else body
        if 2 * body.count(separator + "\n") > body.count("\n"):  # else it is an empty last cell
            body = body.replace(separator + "\n", "\n")
    body = body[:-1]
    if header["COLUMNTEXT"]:  # remarks may follow the numbers
        body = "\n".join((separator or " ").join(line.split(separator)[:declared]) for line in body.split("\n"))
    # Some writers count #COLUMN wrongly, or leave a column undeclared; the records say how many there are.
    widths = Counter(len(line.split(separator)) for line in body.split("\n", 21)[:21] if line)
    return Block(body, separator, "\n", max(declared, widths.most_common(1)[0][0] if widths else 0), first_line, place)


def _read_data(raw: RawSounding, header: Header, body: str, first_line: int) -> None:
    wanted, declared = {}, 0
    for value in header["COLUMNINFO"]:
        parts = _fields(value)
        column = int(number(parts[0]) or 0)
        quantity = QUANTITIES.get(int(number(value.rstrip(", \t").rpartition(",")[2]) or 0))
        if not 1 <= column <= limits.COLUMNS:
            raise ReadError(f"'#COLUMNINFO= {value[:40]}' has no usable column number")
        declared = max(declared, column)
        if quantity and quantity not in wanted and not (quantity == "depth" and is_level(value)):
            wanted[quantity], raw.units[quantity] = column - 1, stated_unit(parts[1])

    block = _block(header, body, declared, first_line)
    read_records(raw, block, wanted)

    voids = {number(parts[0]): number(parts[1]) for parts in map(_fields, header["COLUMNVOID"])}
    for quantity, index in wanted.items():
        void, values = voids.get(index + 1), raw.columns[quantity]
        if void is not None:
            values[np.abs(values - void) <= 1e-7 * abs(void)] = np.nan
    prefer_corrected_depth(raw)
    promised = number((header["LASTSCAN"] or [""])[0]) or 0
    count = block.text.count("\n") + 1
    if count < promised - 1:
        raw.warn("cut_short", f"{count} rows where the header promises {promised:g}: the file may be cut short")


def _read_facts(raw: RawSounding, header: Header) -> None:
    place = _fields((header["XYID"] or [""])[0])
    code = int(number(place[0]) or 0)
    # Codes at or just past a round thousand, and small ones, are GEF's own; the register writes EPSG codes instead.
    crs = COORDINATE_CODES.get(code) or (f"EPSG:{code}" if 2000 < code < 33000 and code % 1000 > 9 else None)
    x, y = number(place[1]), number(place[2])
    if crs in ("EPSG:4326", "EPSG:4258") and x is not None and y is not None and 49 < x < 56 and y < 10:
        x, y = y, x  # latitude first, as the register writes it
    raw.locate(x, y, crs)
    raw.elevation = number(_fields((header["ZID"] or [""])[0])[1])

    variables = {number(parts[0]): parts for parts in map(_fields, header["MEASUREMENTVAR"])}

    def value(key: int) -> float | None:
        parts = variables.get(key)
        found = number(parts[1]) if parts else None
        if not parts or found is None or abs(found) >= 999:
            return None
        return found * LENGTHS.get(recognise(parts[2]) or "m", 1.0)

    raw.area_ratio, raw.predrill = value(AREA_RATIO), abs(value(PREDRILL) or 0.0)
    level = value(WATER_LEVEL)
    if level:
        _read_water(raw, level, " ".join(variables[WATER_LEVEL][2:]), bool(value(OFFSHORE_DEPTH)))


def _read_water(raw: RawSounding, level: float, label: str, offshore: bool) -> None:
    """The standard gives a level on the height datum, but many writers give a depth."""
    if _BELOW_GROUND.search(label) and not re.search("datum|nap|taw", label, re.IGNORECASE):
        raw.gwt = abs(level)
    elif raw.elevation is None:
        raw.warn("water_unclear", f"the water level of {level:g} m is not used: the file has no ground level (#ZID)")
    elif level > max(raw.elevation, 0.0) and not offshore:
        raw.gwt = level
        raw.warn(
            "water_as_depth", f"the water level of {level:g} m would lie above the ground, so it is read as a depth"
        )
    else:
        raw.gwt = depth_below(raw.elevation, level)
        say = raw.warn if raw.gwt > level > 0 else raw.note  # as a depth it would be less safe
        say("water_as_level", f"the water level of {level:g} m is read on the height datum: {raw.gwt:.2f} m deep")
