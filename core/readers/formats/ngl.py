"""Exports of the Next Generation Liquefaction database (NGL): groups as in AGS, but joined by numbered keys."""

from __future__ import annotations

import re

from ...errors import ReadError
from ..numbers import number
from ..raw import RawSounding
from .ags.groups import Group, read_groups, take_columns

HEADINGS = {"depth": "DPTH", "qc": "RES", "fs": "FRES", "u2": "PWP"}
UNITS = {"depth": "m", "qc": "MPa", "fs": "MPa", "u2": "MPa"}


def matches(head: str) -> bool:
    """Tell whether the start of a file is such an export."""
    return "TEST_ID" in head and "LOCA_ID" not in head and bool(re.search(r'^"?HEADING\W.*TEST_ID', head, re.MULTILINE))


def parse(text: str) -> list[RawSounding]:
    """Return an entry for each cone test."""
    groups = read_groups(text, ("TEST", "SCPG", "SCPT", "WATR"))
    tests, cones, readings, water = (groups.get(name, Group()) for name in ("TEST", "SCPG", "SCPT", "WATR"))
    if not readings.rows:
        raise ReadError("an NGL export without cone readings (group SCPT)")
    test_rows, cone_rows, water_rows = tests.rows_by("TEST_ID"), cones.rows_by("SCPG_ID"), water.rows_by("TEST_ID")
    found = []
    for cone, rows in readings.rows_by("SCPG_ID").items():
        raw = RawSounding(usual_units=UNITS)
        take_columns(raw, readings, rows, HEADINGS)
        if readings.damaged:
            raw.warn(
                "damaged_rows", f"line {readings.damaged[0][1]} does not match its headings; such rows are left out"
            )
        for cone_row in cone_rows.get(cone, [])[:1]:
            test = cones.cell("TEST_ID", cone_row)
            raw.area_ratio = number(cones.cell("CAR", cone_row))
            raw.gwt = min(filter(None, map(number, water.cells("DPTH", water_rows.get(test, [])))), default=None)
            for row in test_rows.get(test, [])[:1]:
                raw.id = tests.cell("NAME", row)
                raw.elevation = number(tests.cell("ELEV", row))
                raw.locate(number(tests.cell("LON", row)), number(tests.cell("LAT", row)), "EPSG:4326")
        if not raw.id:
            raw.warn(
                "no_header", "no row of the group TEST belongs to these readings, so they have no name or position"
            )
        found.append(raw)
    return found
