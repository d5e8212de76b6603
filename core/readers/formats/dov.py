"""XML of the subsurface database of Flanders (DOV)."""

from __future__ import annotations

import re

from ...errors import ReadError
from .. import limits
from ..numbers import number
from ..raw import RawSounding, UnusedItem
from ..repairs.deriving import still_needed
from .xmldocument import Document

MAIN = {"length": "lengte", "depth": "diepte", "qc": "qc", "fs": "fs", "u2": "u"}
"""``Qt`` is the total force in kN, and no qt."""
SPARE = {"tilt": "i", "tilt_ns": "i_ns", "tilt_ew": "i_ew"}
UNITS = {"length": "m", "depth": "m", "qc": "MPa", "fs": "kPa", "u2": "kPa"}
LEVELS = ("aanvangspeil", "oorspronkelijk_maaiveld", "maaiveld", "z")
"""Where older files state the level. The depths count from the first."""
SYSTEMS = {"EPSG:6190": "EPSG:31370", "EPSG:8370": "EPSG:3812"}
"""The horizontal parts of the systems with a height."""


def matches(head: str) -> bool:
    """Tell whether the start of a file is DOV's XML."""
    return head.lstrip().startswith("<") and re.search("dov-schema|sondeernummer>", head[:1500]) is not None


def parse(text: str) -> list[RawSounding]:
    """Return an entry for each sounding."""
    document = Document(text)
    tests = [test for test in document.find_all("sondering", 0) if document.find("sondeernummer", test)]
    if not tests:
        raise ReadError("a DOV file without a <sondering>")
    return [_sounding(document, test) for test in tests]


def _sounding(document: Document, test: int) -> RawSounding:
    def value(name: str) -> float | None:
        return number(document.text(document.find(name, test)))

    raw = RawSounding(
        id=document.text(document.find("sondeernummer", test)),
        units=dict(UNITS),
        gwt=value("grondwaterstand"),
        predrill=value("diepte_put"),
        area_ratio=value("net_area_ratio"),
    )
    (x, y, raw.elevation), crs = document.point(document.find("ligging", test))
    if x is None:  # before the schema took up GML
        x = value("x")
        y = value("y")
        crs = "EPSG:31370"
    if raw.elevation is None:
        levels = (document.find(name, test) for name in LEVELS)
        stated = (number(document.text(document.find("waarde", level) or level)) for level in levels)
        raw.elevation = next((level for level in stated if level is not None), None)
    raw.locate(x, y, SYSTEMS.get(crs or "", crs))
    start = document.text(document.find("referentiepunt_type", test)).lower()
    raw.under_water = "waterbodem" in start
    if "platform" in start:
        raw.warn("from_platform", "the depths and the level count from a platform, which may stand above the ground")
    _read_values(raw, document, document.find_all("meetdata", test))
    position = document.text(document.find("filterlocatie", test)).lower()
    if position in ("u1", "u3") and raw.columns.pop("u2", None) is not None:
        raw.unused.append(UnusedItem(f"u ({position})", may_be="u2"))
    return raw


def _read_values(raw: RawSounding, document: Document, records: list[int]) -> None:
    limits.check_readings(len(records))
    rows = [{document.names[cell]: document.text(cell) for cell in document.below(record)} for record in records]
    names = dict.fromkeys(name for row in rows for name in row)
    places = range(1, len(rows) + 1)

    def take(quantity: str, name: str) -> None:
        if name in names:
            del names[name]
            raw.set_cells(quantity, [row.get(name, "") for row in rows], places, "reading")

    take("length", "sondeerdiepte")
    for quantity, name in MAIN.items():
        take(quantity, name)
    for quantity in still_needed(raw, SPARE):
        take(quantity, SPARE[quantity])
    raw.unused += [UnusedItem(name, may_be="") for name in names]
    raw.problem = raw.problem if rows else "no readings"
