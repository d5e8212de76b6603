"""XML of the Dutch subsurface register (BRO), of any schema generation."""

from __future__ import annotations

import re

import numpy as np

from ...errors import ReadError
from ..numbers import number
from ..raw import RawSounding, no_soundings
from .records import Block, prefer_corrected_depth, read_records
from .xmldocument import Document

WIDTH = 25
COLUMNS = {
    "length": ("penetrationLength", 0),
    "depth": ("depth", 1),
    "qc": ("coneResistance", 3),
    "qt": ("correctedConeResistance", 4),
    "fs": ("localFriction", 18),
    "u2": ("porePressureU2", 22),
}
VOID = -999999.0


def matches(head: str) -> bool:
    """Tell whether the start of a file is XML."""
    return re.match(r"\s*<(\?xml|!|[\w:]+(\s+[\w:]+\s*=|>\s*<))", head) is not None


def parse(text: str) -> list[RawSounding]:
    """Return an entry for each cone test or deregistered object in the file."""
    document, found = Document(text, bulk="values"), []
    for element, name in enumerate(document.names):
        if name == "conePenetrometerSurvey":
            found.append(_sounding(document, document.parents[element], element))
        elif name == "BRO_DO":
            key = document.text(document.find("broId", element))
            found.append(RawSounding(id=key, problem="deregistered: the register holds no readings"))
    if found:
        return found
    if any(name.startswith("BHR") or name == "boring" for name in document.names):
        raise no_soundings("a borehole log")
    raise no_soundings(f"XML with the root <{document.names[1][:40]}>")


def _sounding(document: Document, entry: int, survey: int) -> RawSounding:
    def text(name: str) -> str:
        return document.text(document.find(name, entry))

    raw = RawSounding(
        id=text("broId") or text("objectIdAccountableParty"),
        units={quantity: "m" if quantity in ("length", "depth") else "MPa" for quantity in COLUMNS},
        elevation=number(text("offset")),
        gwt=number(text("groundwaterLevel")),
        predrill=number(text("predrilledDepth")),
        area_ratio=number(text("coneSurfaceQuotient")),
    )
    for name in ("deliveredLocation", "standardizedLocation"):
        location = document.find(name, entry)
        if location is not None and raw.position is None:
            _locate(raw, document, location)
    try:
        _read_values(raw, document, survey)
    except ReadError as error:
        raw.problem = str(error)
    return raw


def _locate(raw: RawSounding, document: Document, location: int) -> None:
    pair = document.text(document.find("pos", location)).split()
    systems = (document.attributes[element].get("srsName") for element in (location, *document.below(location)))
    code = re.search(r"(\d{4,5})\s*$", next(filter(None, systems), ""))
    crs = f"EPSG:{code.group(1)}" if code else None
    if len(pair) >= 2:
        x, y = pair[1::-1] if crs in ("EPSG:4258", "EPSG:4326") else pair[:2]  # latitude comes first
        raw.locate(number(x), number(y), crs)


def _read_values(raw: RawSounding, document: Document, survey: int) -> None:
    result = document.find("cptResult", survey)  # dissipation tests have their values under another element
    values, encoding = document.text(document.find("values", result)), document.find("TextEncoding", result)
    if not values:
        raise ReadError("no readings")
    marks = {} if encoding is None else document.attributes[encoding]
    separator, end = marks.get("tokenSeparator", ",").strip() or None, marks.get("blockSeparator") or ";"
    # Every record has all 25 places; <parameters> says which of them were measured.
    listed = document.find("parameters", survey)
    wanted = {
        quantity: index
        for quantity, (name, index) in COLUMNS.items()
        if document.text(document.find(name, listed)) != "nee"
    }
    read_records(raw, Block(values.removesuffix(end), separator, end, WIDTH), wanted)
    for column in raw.columns.values():
        column[column == VOID] = np.nan
    prefer_corrected_depth(raw)
