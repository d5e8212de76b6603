"""AGS4 (SCPT, CPTT) and AGS3 (STCN): a sounding for each location, with its pushes joined."""

from __future__ import annotations

import re
from collections import defaultdict

import numpy as np

from ....text import counted
from ...labels.names import is_below_seabed, is_level
from ...labels.systems import crs_named, datum_of
from ...numbers import degrees, number
from ...raw import RawSounding, depth_below
from ...units import declared_unit
from .groups import Group, Source, read_groups, take_columns
from .own_headings import descriptions_in, fill_in, own_headings

HEADINGS = {
    "SCPT": {"depth": "DPTH", "qc": "RES", "qt": "QT", "fs": "FRES", "u2": "PWP2"},
    "STCN": {"depth": "DPTH", "qc": "RES", "qt": "QT", "fs": "FRES", "u2": "PWP2"},
    "CPTT": {"depth": "DPTH", "length": "PLEN", "qc": "QC", "qt": "QT", "fs": "FS", "u2": "U2"},
}
SPARE = {
    "SCPT": {"rf": "FRR"},
    "STCN": {"rf": "FRR"},
    "CPTT": {"rf": "RF", "tilt_x": "INCX", "tilt_y": "INCY"},
}
SEABED = ("SB", "SEABED", "SEA BED", "SEAFLOOR")

_SIGNATURE = re.compile(
    r'^[ \t]*("?GROUP"?[ \t]*[,;\t][ \t]*"?[A-Z0-9]{3,4}"?|"?\*\*\??[A-Z0-9]{4}"?)[,;\t "]*$', re.MULTILINE
)
_LONE_GROUP = re.compile(r'\s*"?HEADING"? *[,;\t] *"?[A-Z]{4}_[A-Z]')


def matches(head: str) -> bool:
    """Tell whether the start of a file is AGS."""
    if ("GROUP" in head or "*" in head) and _SIGNATURE.search(head):
        return True
    return "HEADING" in head and _LONE_GROUP.match(head) is not None


def parse(source: Source) -> list[RawSounding]:
    """Return an entry for each location that has cone readings."""
    groups = read_groups(source, {*HEADINGS, "LOCA", "HOLE", "SCPG", "CPTG", "DICT"})
    name = next((name for name in HEADINGS if name in groups and groups[name].rows), None)
    if name is None:
        return []
    readings = groups[name]
    places = groups.get("LOCA") or groups.get("HOLE") or Group()
    tests = groups.get("SCPG") or groups.get("CPTG") or Group()
    place_rows = places.rows_by("ID")
    test_rows = tests.rows_by("ID")
    described = descriptions_in(groups.get("DICT") or Group())
    of_places, of_tests = own_headings(places, described), own_headings(tests, described)
    damaged = defaultdict(list)
    for location, line in (*readings.damaged, *places.damaged, *tests.damaged):
        damaged[location].append(line)

    found = []
    for location, all_rows in readings.rows_by("ID").items():
        for index, rows in enumerate(_separate_tests(readings, all_rows)):
            raw = RawSounding(id=f"{location}/{readings.cell('TESN', rows[0])}" if index else location)
            _read_columns(raw, readings, name, rows)
            if location in damaged:
                count = counted(len(damaged[location]), "such row")
                raw.warn("damaged_rows", f"line {damaged[location][0]} does not match its headings ({count} left out)")
            if location in place_rows:
                read_place(raw, places, place_rows[location][0])
            _read_pushes(raw, readings.cells("TESN", rows), tests, test_rows.get(location, []))
            fill_in(raw, places, place_rows.get(location, [])[:1], of_places)
            fill_in(raw, tests, test_rows.get(location, []), of_tests)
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
        cells = readings.cells("DPTH" if any(readings.cells("DPTH", push)) else "PLEN", push)
        depths = [abs(depth) for depth in map(number, cells) if depth is not None] or [0.0]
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
    headings = dict(HEADINGS[group])
    if group == "STCN" and not any(readings.cells("PWP2", rows)) and any(readings.cells("PWP1", rows)):
        headings["u2"] = "PWP1"  # AGS3 numbers the gauges, not their positions
        raw.warn("pore_pressure_gauge", "STCN_PWP1 is taken as u2: check that the filter was behind the tip")
    take_columns(raw, readings, rows, headings, SPARE[group])
    raw.under_water |= is_below_seabed(readings.unit("DPTH"))


def _length(raw: RawSounding, group: Group, heading: str, row: int) -> float | None:
    return raw.metres(number(group.cell(heading, row)), group.unit(heading), group.name(heading))


def _read_pushes(raw: RawSounding, pushes: list[str], tests: Group, rows: list[int]) -> None:
    names = {push.strip() for push in set(pushes)}
    rows = [row for row in rows if tests.cell("TESN", row) in names] or rows
    ratios = {tests.cell("TESN", row): number(tests.cell("CAR", row)) for row in rows}
    if len(set(ratios.values())) == 1:
        raw.area_ratio = next(iter(ratios.values()))
    elif ratios:
        raw.columns["area_ratio"] = np.array([ratios.get(push.strip()) for push in pushes], dtype=float)
    raw.gwt = min(filter(None, (_water_depth(raw, tests, row) for row in rows)), default=raw.gwt)
    raw.predrill = min((_length(raw, tests, "PED", row) or 0.0 for row in rows), default=None)
    raw.under_water |= any(tests.cell(heading, row).upper() in SEABED for row in rows for heading in ("RLOC", "ZLOC"))
    if len(names) > 1:
        raw.note("pushes_joined", f"{len(names)} pushes joined")


def _water_depth(raw: RawSounding, tests: Group, row: int) -> float | None:
    value = _length(raw, tests, "WAT", row)
    if value is None or not is_level(tests.unit("WAT")):
        return value
    if raw.elevation is None:
        raw.warn("water_unclear", f"{tests.label('WAT')} is a level, and is not used: there is no ground level")
        return None
    return depth_below(raw.elevation, value)


def read_place(raw: RawSounding, places: Group, row: int) -> None:
    """Take a location's level, and its position: on a known grid, else in degrees, else on any grid."""

    def cell(heading: str) -> str:
        return places.cell(heading, row)

    raw.elevation = _length(raw, places, "GL", row)
    if raw.elevation is None and number(cell("LOCZ")) is not None:
        raw.elevation = _length(raw, places, "LOCZ", row)
        named = cell("DATM") or cell("LREF")
        is_doubtful = not named or any(places.cells("GL", range(len(places.rows))))
        say = raw.warn if is_doubtful else raw.note
        say("local_level", f"the ground level is {places.name('LOCZ')}, on {named[:40] or 'a local datum'}")
    raw.under_water |= (_length(raw, places, "WDEP", row) or 0.0) > 0
    unit = declared_unit(places.unit("NATE"))
    raw.locate_on(number(cell("NATE")), number(cell("NATN")), crs_named(cell("GREF")), cell("GREF"), unit=unit)
    datum = datum_of(crs_named(cell("LLZ")))
    if (
        raw.prefer_degrees(degrees(cell("LON")), degrees(cell("LAT")), datum or "EPSG:4326")
        and cell("LLZ")
        and not datum
    ):
        raw.warn("datum_assumed", f"the datum '{cell('LLZ')[:40]}' is not known, and is taken as WGS 84")
    if raw.position is None:
        raw.locate(number(cell("LOCX")), number(cell("LOCY")), unit=declared_unit(places.unit("LOCX")))
        if raw.position:
            raw.warn("local_grid", "the position is on a local grid")
