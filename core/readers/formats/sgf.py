"""SGF, the Swedish Geotechnical Society's format: blocks of ``code=value`` pairs."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ...errors import NoTestError
from .. import limits
from ..numbers import number
from ..raw import RawSounding, UnusedItem

CPT_METHODS = ("7", "107", "107A", "107B")
CODES = {"depth": ("D",), "qc": ("QC", "Q"), "fs": ("FS", "F"), "u2": ("U",)}
"""The first code that a test uses wins: beside FS, F is a flag."""
REMARKS = ("K", "T")
UNITS = {"depth": "m", "qc": "MPa", "fs": "kPa", "u2": "kPa"}

_SIGNATURE = re.compile(r"^\$[ \t]*\n(?:[ \t]*\n)*[^\n=]{0,20}\w=", re.MULTILINE)
_PAIR = re.compile(r"(?<![^,\s])([A-Za-z]\w{0,15})=[ \t]*([^,\t]*)")


@dataclass
class _Test:
    header: dict[str, str] = field(default_factory=dict)
    rows: list[dict[str, str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def matches(head: str) -> bool:
    """Tell whether the start of a file is SGF."""
    return "$" in head and _SIGNATURE.search(head) is not None


def parse(text: str) -> list[RawSounding]:
    """Return the cone tests. Pushes that carry on down the same hole are joined; other methods are passed over."""
    tests = _tests(text)
    cones: list[_Test] = []
    for test in tests:
        if test.header.get("HM", "").upper().lstrip("0") in CPT_METHODS and test.rows:
            if cones and _carries_on(cones[-1], test):
                cones[-1].rows += test.rows
                cones[-1].lines += test.lines
            else:
                cones.append(test)
    if not cones:
        methods = ", ".join(dict.fromkeys(test.header.get("HM") or "not stated" for test in tests))[:60]
        raise NoTestError(f"an SGF file without cone readings (method HM: {methods}; a CPT is 7 or 107)")
    return [_sounding(test) for test in cones]


def _tests(text: str) -> list[_Test]:
    tests = [_Test()]
    state = ""
    for line_number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line in ("$", "#", "#$"):
            if line == "$":
                tests.append(_Test())
            elif line == "#" and state == "#":  # a second block of data under the same header
                tests.append(_Test(tests[-1].header))
            state = line
        elif state == "$":
            tests[-1].header.update({code: value.strip() for code, value in _PAIR.findall(line) if value.strip()})
        elif state == "#":
            test = tests[-1]
            row: dict[str, str] | None = None
            for code, value in _PAIR.findall(line):
                if code == "D":
                    row = {}
                    test.rows.append(row)
                    test.lines.append(line_number)
                if row is not None:
                    row.setdefault(code, value)
            limits.check_readings(len(test.rows))
    return [test for test in tests if test.header]


def _carries_on(upper: _Test, lower: _Test) -> bool:
    same = all(upper.header.get(code) == lower.header.get(code) for code in ("HK", "HX", "HY", "IE", "MA"))
    end, start = number(upper.rows[-1]["D"]), number(lower.rows[0]["D"])
    return same and end is not None and start is not None and start >= end


def _sounding(test: _Test) -> RawSounding:
    def value(*codes: str) -> float | None:
        return next((number(test.header[code]) for code in codes if code in test.header), None)

    raw = RawSounding(
        id=test.header.get("HK", ""),
        units=dict(UNITS),
        elevation=value("HZ") or None,
        gwt=value("HG"),
        predrill=value("HO"),
        area_ratio=value("IE", "MA"),
    )
    x, y = value("HX"), value("HY")
    if x is not None and y is not None and 5.9e6 < x < 8e6 and not 5.9e6 < y < 8e6:
        x, y = y, x
        raw.note("axes_swapped", "HX is read as the northing")
    raw.locate(x, y)
    used = set().union(*test.rows)
    unused = set(used)
    if "QC" in used:
        used.discard("F")
    for quantity, codes in CODES.items():
        code = next((code for code in codes if code in used), None)
        if code:
            unused.remove(code)
            raw.set_cells(quantity, [row.get(code, "") for row in test.rows], test.lines)
    raw.unused += [UnusedItem(code, may_be="") for code in sorted(unused) if code not in REMARKS]
    return raw
