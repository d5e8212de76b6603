"""AGS4 (SCPT, CPTT) and AGS3 (STCN): a sounding for each location, with its pushes joined."""

from __future__ import annotations

import re
from collections import defaultdict

import numpy as np

from ...text import counted
from ..numbers import degrees, number
from ..raw import RawSounding, no_soundings
from ..units import LENGTHS, recognise, stated_unit
from .agsgroups import Group, read_groups

HEADINGS = {
    "SCPT": {"depth": "DPTH", "qc": "RES", "qt": "QT", "fs": "FRES", "u2": "PWP2"},
    "STCN": {"depth": "DPTH", "qc": "RES", "qt": "QT", "fs": "FRES", "u2": "PWP2"},
    "CPTT": {"depth": "DPTH", "qc": "QC", "qt": "QT", "fs": "FS", "u2": "U2"},
}
GRIDS = {"OSGB": "EPSG:27700", "OSGB36": "EPSG:27700", "BNG": "EPSG:27700", "OSI": "EPSG:29903", "ITM": "EPSG:2157"}

_SIGNATURE = re.compile(
    r'^[ \t]*("?GROUP"?[ \t]*[,;\t][ \t]*"?[A-Z0-9]{3,4}"?|"?\*\*\??[A-Z0-9]{4}"?)[,;\t "]*$', re.MULTILINE
)


def matches(head: str) -> bool:
    """Tell whether the start of a file is AGS."""
    return bool(_SIGNATURE.search(head) or re.match(r'\s*"?HEADING"?,.*SCPT_DPTH', head))


def parse(text: str) -> list[RawSounding]:
    """Return an entry for each location that has cone readings."""
    groups = read_groups(text, {*HEADINGS, "LOCA", "HOLE", "SCPG", "CPTG"})
    name = next((name for name in HEADINGS if name in groups and groups[name].rows), None)
    if name is None:
        raise no_soundings("an AGS file of borehole or laboratory data (no readings in SCPT or STCN)")
    readings = groups[name]
    places = groups.get("LOCA") or groups.get("HOLE") or Group()
    tests = groups.get("SCPG") or groups.get("CPTG") or Group()
    place_rows, test_rows, damaged = places.by_location(), tests.by_location(), defaultdict(list)
    for location, line in (*readings.damaged, *places.damaged, *tests.damaged):
        damaged[location].append(line)

    found = []
    for location, all_rows in readings.by_location().items():
        for index, rows in enumerate(_separate_tests(readings, all_rows)):
            raw = RawSounding(id=f"{location}/{readings.cell('TESN', rows[0])}" if index else location)
            _read_columns(raw, readings, name, rows)
            if location in damaged:
                count = counted(len(damaged[location]), "such row")
                raw.warn("damaged_rows", f"line {damaged[location][0]} does not match its headings ({count} left out)")
            _read_pushes(raw, readings.cells("TESN", rows), tests, test_rows.get(location, []))
            if location in place_rows:
                _read_place(raw, places, place_rows[location][0])
            found.append(raw)
    return found


def _separate_tests(readings: Group, rows: list[int]) -> list[list[int]]:
    """Return a location's rows as one sounding, or as several where a push repeats the depths of the others."""
    pushes = defaultdict(list)
    for row, name in zip(rows, readings.cells("TESN", rows)):
        pushes[name].append(row)
    if len(pushes) == 1:
        return [rows]
    spans = []
    for push in pushes.values():
        depths = [abs(depth) for depth in map(number, readings.cells("DPTH", push)) if depth is not None] or [0.0]
        spans.append((min(depths), max(depths), push))
    soundings: list[list[int]] = [[]]
    reached = 0.0
    for top, bottom, push in sorted(spans):
        if min(reached, bottom) - top > max(0.5, 0.5 * (bottom - top)):
            soundings.append(push)
        else:
            soundings[0] += push
            reached = max(reached, bottom)
    return soundings


def _read_columns(raw: RawSounding, readings: Group, group: str, rows: list[int]) -> None:
    headings, lines = dict(HEADINGS[group]), [readings.lines[row] for row in rows]
    if group == "STCN" and not any(readings.cells("PWP2", rows)) and any(readings.cells("PWP1", rows)):
        headings["u2"] = "PWP1"  # AGS3 numbers the gauges, not their positions
        raw.warn("pore_pressure_gauge", "STCN_PWP1 is taken as u2: check that the filter was behind the tip")
    for quantity, heading in headings.items():
        if heading in readings.headings:
            raw.set_cells(quantity, readings.cells(heading, rows), lines)
            raw.units[quantity] = stated_unit(readings.unit(heading))


def _length(group: Group, heading: str, row: int) -> float | None:
    value = number(group.cell(heading, row))
    return None if value is None else value * LENGTHS.get(recognise(group.unit(heading)) or "m", 1.0)


def _read_pushes(raw: RawSounding, pushes: list[str], tests: Group, rows: list[int]) -> None:
    ratios = {tests.cell("TESN", row): number(tests.cell("CAR", row)) for row in rows}
    if len(set(ratios.values())) == 1:
        raw.area_ratio = next(iter(ratios.values()))
    elif ratios:
        raw.columns["area_ratio"] = np.array([ratios.get(push.strip()) for push in pushes], dtype=float)
    depths = [depth for row in rows if (depth := _length(tests, "WAT", row))]
    raw.gwt = min(depths, default=None)
    if len(set(pushes)) > 1:
        raw.note("pushes_joined", f"{len(set(pushes))} pushes joined")


def _read_place(raw: RawSounding, places: Group, row: int) -> None:
    def cell(heading: str) -> str:
        return places.cell(heading, row)

    grid = cell("GREF").upper()
    code = re.search(r"EPSG\W*(\d{4,5})", grid)
    raw.locate(number(cell("NATE")), number(cell("NATN")), f"EPSG:{code.group(1)}" if code else GRIDS.get(grid))
    if raw.position is None:
        raw.locate(degrees(cell("LON")), degrees(cell("LAT")), "EPSG:4326")
    if raw.position is None:
        raw.locate(number(cell("LOCX")), number(cell("LOCY")))
        if raw.position:
            raw.warn("local_grid", "the position is on a local grid")
    raw.elevation = _length(places, "GL", row)
