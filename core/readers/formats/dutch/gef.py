"""GEF-CPT, the Dutch and Belgian exchange format."""

from __future__ import annotations

import re
from collections import Counter, defaultdict

from ....errors import NoTestError, ReadError
from ... import limits
from ...labels.names import is_level
from ...numbers import number
from ...raw import RawSounding, UnusedItem, other_test
from ...repairs.deriving import TILTS, still_needed
from ...units import declared_unit
from .gefheader import Header, fields, read_facts
from .records import Block, read_records

MAIN = {1: "length", 2: "qc", 3: "fs", 6: "u2", 11: "depth", 13: "qt"}
SPARE = {4: "rf", 8: "tilt", 9: "tilt_ns", 10: "tilt_ew", 21: "tilt_x", 22: "tilt_y"}
OTHER_FILTERS = (5, 7)
STANDARD_UNITS = {"length": "m", "depth": "m", "qc": "MPa", "qt": "MPa", "fs": "MPa", "u2": "MPa"}

_SIGNATURE = re.compile(r"^[ \t\"]*#[ \t]*(GEFID|COLUMNINFO)[ \t]*=", re.IGNORECASE | re.MULTILINE)
_END = re.compile(r"^[ \t]*#[ \t]*EOH\b.*\n?", re.IGNORECASE | re.MULTILINE)
_LINE_TAIL = re.compile(r"(?<![ \t])[ \t]+\n")
_QUOTED_LINE = re.compile(r'^"(.*)"[ \t]*$', re.MULTILINE)


def matches(head: str) -> bool:
    """Tell whether the start of a file is GEF."""
    return "#" in head and _SIGNATURE.search(head) is not None


def parse(text: str) -> list[RawSounding]:
    """Return the file's one sounding."""
    if '\n"' in text[:20_000] or text.startswith('"'):  # a spreadsheet has put quotes round the lines with commas
        text = _QUOTED_LINE.sub(r"\1", text).replace('""', '"')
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
            raise NoTestError(f"{name}, without readings along the depth") if code == "DISS" else other_test(name)
    if "," not in header["COLUMNSEPARATOR"] and re.search(r"\d,\d", text[end.end() : end.end() + 500]):
        for key in ("XYID", "ZID", "MEASUREMENTVAR", "COLUMNVOID"):  # decimal commas, as in "31000, 1,25"
            header[key] = [
                re.sub(r"(?<=\d),(?=\d)", ".", line) if ", " in line and "." not in line else line
                for line in header[key]
            ]
    raw = RawSounding(id=header["TESTID"][0].strip() if header["TESTID"] else "", usual_units=STANDARD_UNITS)
    _read_data(raw, header, text[end.end() :], text.count("\n", 0, end.end()) + 1)
    read_facts(raw, header)
    return [raw]


def _block(header: Header, body: str, declared: int, first_line: int) -> Block:
    """Return the data as one record a line, without the marks that end a record."""
    separator = (header["COLUMNSEPARATOR"] or [""])[0].strip()[:1] or None
    record_end = (header["RECORDSEPARATOR"] or [""])[0].strip()[:1]
    place = "line"
    if record_end and record_end != separator and record_end in body:
        ends, lines = body.count(record_end), body.count("\n")
        if ends > lines + 1 or 2 * ends <= lines:
            body = body.replace("\n", " ").replace(record_end, "\n")
            first_line = 1
            place = "record"
        else:
            body = body.replace(record_end, "")
    if separator is None or separator not in body:
        separator = ";" if re.match(r"\s*[-+.,\deE]+ *;", body) else None
    body = body.rstrip() + "\n"
    if separator:
        body = _LINE_TAIL.sub("\n", body) if " \n" in body or "\t\n" in body else body
        if 2 * body.count(separator + "\n", 0, 20_000) > body.count("\n", 0, 20_000):  # else it is an empty last cell
            body = body.replace(separator + "\n", "\n")
    body = body[:-1]
    if header["COLUMNTEXT"] and not (
        separator and body.count(separator) == (declared - 1) * (body.count("\n") + 1)
    ):  # remarks may follow the numbers
        body = "\n".join((separator or " ").join(line.split(separator)[:declared]) for line in body.split("\n"))
    # Some writers count #COLUMN wrongly, or leave a column undeclared; the records say how many there are.
    widths = Counter(len(line.split(separator)) for line in body.split("\n", 21)[:21] if line)
    return Block(body, separator, "\n", max(declared, widths.most_common(1)[0][0] if widths else 0), first_line, place)


def _read_data(raw: RawSounding, header: Header, body: str, first_line: int) -> None:
    offered, labels, declared = {}, {}, 0
    for value in header["COLUMNINFO"]:
        parts = fields(value)
        column, code = int(number(parts[0]) or 0), int(number(value.rstrip(", \t").rpartition(",")[2]) or 0)
        if not 1 <= column <= limits.COLUMNS:
            raise ReadError(f"'#COLUMNINFO= {value[:40]}' has no usable column number")
        declared = max(declared, column)
        quantity = MAIN.get(code) or SPARE.get(code)
        labels[column - 1] = UnusedItem(parts[2] or f"column {column}", may_be="u2" if code in OTHER_FILTERS else "")
        if quantity and quantity not in offered and not (quantity == "depth" and is_level(value)):
            offered[quantity] = column - 1
            raw.units[quantity] = declared_unit(parts[1])

    block = _block(header, body, declared, first_line)
    stated = {number(parts[0]): number(parts[1]) for parts in map(fields, header["COLUMNVOID"])}
    voids = {quantity: stated.get(index + 1) for quantity, index in offered.items()}
    first = [*MAIN.values(), *(() if "depth" in offered else TILTS)]
    read_records(raw, block, {name: offered[name] for name in first if name in offered}, voids)
    read_records(raw, block, {name: offered[name] for name in still_needed(raw, offered) if name not in first}, voids)
    used = {offered[quantity] for quantity in raw.columns}
    raw.unused += [label for index, label in labels.items() if index not in used]
    promised = number((header["LASTSCAN"] or [""])[0]) or 0
    count = next(iter(raw.columns.values())).size if raw.columns else 0
    if count < promised - 1 and (count := block.text.count("\n") + 1) < promised - 1:
        raw.warn("cut_short", f"{count} rows where the header promises {promised:g}: the file may be cut short")
