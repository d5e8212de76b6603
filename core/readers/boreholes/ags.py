"""The boreholes of an AGS4 or AGS3 file: its tests (ISPT), log, water strikes, diameters and gradings."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from ...borehole import DRIVE, REFUSAL_N, blow_count
from ...errors import ReadError
from ...samples import Sample, Stratum
from ...text import counted, grouped, id_key, listed
from ..formats.ags import side_tables
from ..formats.ags.groups import Group, Source, read_groups
from ..formats.ags.own_headings import descriptions_in, fill_in, own_headings
from ..formats.ags.soundings import read_place
from ..numbers import lone_number
from ..side_tables import laboratory
from ..units import LENGTHS, declared_unit
from . import counts
from .raw import RawBorehole, RawTest

WATER = {"WSTG": ("DPTH",), "WSTD": ("DPTH", "POST"), "WSTK": ("DEP", "POST")}
LABORATORY = ("GRAG", "GRAT", "GRAD", "LLPL", "CLSS")
GROUPS = ("ISPT", "LOCA", "HOLE", "DICT", "GEOL", "HDIA", "MOND", *WATER, *LABORATORY)
SEATING, SEATING_REFUSAL = 150.0, 25.0
"""The seating drive, in mm, and the blows at which it is given up."""
TO_THE_MIDDLE = 0.30
"""In m, from ``ISPT_TOP``, which is the top of the seating drive."""
_SHORT_DRIVE = re.compile(r"(\d+) ?(?:for|/) ?(\d+) ?mm\)?\s*$")


def parse(source: Source) -> list[RawBorehole]:
    """Return a borehole for each location that has tests."""
    if isinstance(source, str) and "ISPT" not in source:
        return []
    found = read_groups(source, GROUPS)
    groups = {name: found.get(name, Group()) for name in GROUPS}
    rows = {name: group.rows_by("ID") for name, group in groups.items()}
    place = "LOCA" if groups["LOCA"].rows else "HOLE"
    described = own_headings(groups[place], descriptions_in(groups["DICT"]))
    damaged = grouped(pair for name in ("ISPT", "GEOL", place, *WATER) for pair in groups[name].damaged)
    samples = _samples(source) if rows["ISPT"] and any(rows[name] for name in LABORATORY) else {}
    boreholes = []
    for location in rows["ISPT"]:
        raw = RawBorehole(id=location)
        own = {name: rows[name].get(location, []) for name in GROUPS}
        for row in own[place][:1]:
            read_place(raw, groups[place], row)
        try:
            _read_hole(raw, groups, own)
        except ReadError as error:
            raw.problem = str(error)
        fill_in(raw, groups[place], own[place][:1], described)
        _take_samples(raw, samples.get(id_key(location), samples.get("", [])))
        if location in damaged:
            count = counted(len(damaged[location]), "such row")
            raw.warn("damaged_rows", f"line {damaged[location][0]} does not match its headings ({count} left out)")
        if untested := [name for name in rows["GEOL"] if name not in rows["ISPT"]]:
            raw.note("logs_untested", f"the file also logs {listed(untested, 5)} without an SPT, which gives no result")
        boreholes.append(raw)
    return boreholes


def _length(group: Group, heading: str, row: int, usual: str = "m") -> float | None:
    """Return a length in its usual unit."""
    value, unit = lone_number(group.cell(heading, row)), declared_unit(group.unit(heading)) or usual
    if value is not None and unit not in LENGTHS:
        raise ReadError(f"{group.name(heading)} is in {unit}, which is no known length")
    return None if value is None else round(value * LENGTHS[unit] / LENGTHS[usual], 6)


def _read_hole(raw: RawBorehole, groups: Mapping[str, Group], rows: Mapping[str, Sequence[int]]) -> None:
    tests, geology, sizes = groups["ISPT"], groups["GEOL"], groups["HDIA"]
    for row in rows["GEOL"]:
        top, bottom = _length(geology, "TOP", row), _length(geology, "BASE", row)
        if top is not None and bottom is not None:
            raw.strata.append(Stratum(top, bottom, geology.cell("DESC", row) or geology.cell("GEOL", row)))
    drilled = sorted(
        (
            _length(sizes, "DPTH", row) or _length(sizes, "HDEP", row) or 0.0,
            _length(sizes, "DIAM", row, "mm") or _length(sizes, "HOLE", row, "mm") or 0.0,
        )
        for row in rows["HDIA"]
    )
    for row in rows["ISPT"]:
        top = _length(tests, "TOP", row)
        if top is None:
            raise ReadError(f"line {tests.lines[row]}: the test has no depth in {tests.name('TOP')}")
        n = _blow_count(raw, tests, row)
        if n is None:
            raw.warn("not_a_number", f"line {tests.lines[row]} has no blow count, so that ground is unmeasured")
        diameter = next((size for base, size in drilled if base >= top), None)
        raw.tests.append(RawTest(top + TO_THE_MIDDLE, n, lone_number(tests.cell("ERAT", row)), diameter))
    if cones := sum(tests.cell("TYPE", row).upper() == "C" for row in rows["ISPT"]):
        raw.note("solid_cone", f"{counted(cones, 'test')} with the solid cone, which can give a higher N")
    strikes = (_length(groups[name], one, row) for name, own in WATER.items() for row in rows[name] for one in own)
    monitored = _standpipe_depths(groups["MOND"], rows["MOND"])
    raw.take_water([*(depth for depth in strikes if depth is not None), *monitored], bool(monitored))


def _standpipe_depths(readings: Group, rows: Sequence[int]) -> list[float]:
    found = (
        (lone_number(readings.cell("RDNG", row)), declared_unit(readings.cell("UNIT", row)) or "m")
        for row in rows
        if readings.cell("TYPE", row).upper() == "WDEP"
    )
    return [depth * LENGTHS[unit] for depth, unit in found if depth is not None and unit in LENGTHS]


def _blow_count(raw: RawBorehole, tests: Group, row: int) -> float | None:
    """``ISPT_NVAL`` is empty for most refusals; they are told by their increments, their totals or their text."""

    def total(heading: str, parts: Sequence[int]) -> float | None:
        cells = (lone_number(tests.cell(f"{heading}{part}", row)) for part in parts)
        values = [value for value in cells if value is not None]
        return sum(values) if values else None

    text = tests.cell("REP", row)
    stated = counts.count_in(tests.cell("NVAL", row), None, "mm")
    seating = lone_number(tests.cell("SEAT", row)) or total("INC", (1, 2)) or 0.0
    main, parts = lone_number(tests.cell("MAIN", row)), total("INC", (3, 4, 5, 6))
    blows = min(main, parts) if main and parts else main or parts
    if stated is None and main and parts and main != parts:
        differ = f"its total is {main:g} blows and its parts add up to {parts:g}"
        raw.warn("total_differs", f"line {tests.lines[row]}: {differ}; the lower is taken")
    length = total("PEN", (3, 4, 5, 6))
    whole = _length(tests, "NPEN", row, "mm")
    if length is None and whole is not None:
        length = max(whole - (total("PEN", (1, 2)) or SEATING), 0.0)
    short = _SHORT_DRIVE.search(text)
    if not blows and not stated and not length and (seating >= SEATING_REFUSAL or (short and int(short[2]) == 0)):
        return REFUSAL_N
    if stated is not None and not (stated == blows and stated >= counts.LEAST_REFUSAL and length and length < DRIVE):
        return stated
    if blows and length is None and blows < counts.LEAST_REFUSAL and not short:
        return blows
    if blows:
        return blow_count(blows, float(short[2]) if length is None and short else length)
    if blows == 0 and length:
        return 0.0
    return blow_count(float(short[1]), float(short[2])) if short else counts.count_in(text, None, "mm")


def _samples(source: Source) -> dict[str, list[Sample]]:
    """Return each location's samples. If they cannot be read, the reason stands under no name."""
    try:
        samples = laboratory.samples_in(side_tables.tables(source, laboratory.SAMPLES), "the gradings")
    except ReadError as error:
        return {"": [Sample(problem=str(error))]}
    return grouped((one.cpt_id, one) for one in samples if one.cpt_id)


def _take_samples(raw: RawBorehole, samples: Sequence[Sample]) -> None:
    raw.samples = [one for one in samples if one.span and not one.problem]
    for problem in [one.problem for one in samples if one.problem][:1]:
        raw.warn("samples_unread", f"some laboratory results are not used ({problem})")
    if any(one.fc is not None for one in raw.samples):
        raw.note("sieve", "Fc of the file's gradings may be on a sieve of 0.063 mm; the methods take 0.075 mm")
