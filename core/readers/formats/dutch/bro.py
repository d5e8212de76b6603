"""XML of the Dutch subsurface register (BRO), of any schema generation."""

from __future__ import annotations

import re

from ....errors import NoTestError, ReadError
from ...labels.systems import GEOGRAPHIC
from ...raw import RawSounding, other_test
from ...repairs.deriving import still_needed
from ..xmldocument import Document
from . import register
from .records import Block, read_records

_INDEX = {name: index for index, name in enumerate(register.PARAMETERS)}


def matches(head: str) -> bool:
    """Tell whether the start of a file is XML."""
    return re.match(r"\s*<(\?xml|!|[\w:]+(\s+[\w:]+\s*=|>\s*<))", head) is not None


def parse(text: str) -> list[RawSounding]:
    """Return an entry for each cone test or deregistered object in the file."""
    if text[:100].lstrip().lower().startswith("<!doctype html"):
        raise NoTestError("a web page, not a sounding or table")
    if "<!ELEMENT" in text[:10_000] and "<!DOCTYPE" not in text[:10_000]:
        raise NoTestError("a DTD, not a sounding or table")
    document = Document(text, bulk="values")
    found = []
    for element, name in enumerate(document.names):
        if name == "conePenetrometerSurvey":
            found.append(_sounding(document, document.parents[element], element))
        elif name == "BRO_DO":
            key = document.text(document.find("broId", element))
            found.append(RawSounding(id=key, problem="deregistered: the register holds no readings", is_withdrawn=True))
    if found:
        return found
    if any(name.startswith("BHR") or name == "boring" for name in document.names):
        raise other_test("a borehole log")
    raise NoTestError(
        f"XML of a kind that is not known (its root is <{document.names[1][:40]}>); BRO, DOV and DIGGS are read"
    )


def _sounding(document: Document, entry: int, survey: int) -> RawSounding:
    raw = register.entry(lambda name: document.text(document.find(name, entry)))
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
    (x, y, _), crs = document.point(location)
    raw.locate(*((y, x) if crs in GEOGRAPHIC else (x, y)), crs)  # latitude comes first


def _read_values(raw: RawSounding, document: Document, survey: int) -> None:
    result = document.find("cptResult", survey)  # dissipation tests have their values under another element
    values = document.text(document.find("values", result))
    encoding = document.find("TextEncoding", result)
    if not values:
        raise ReadError("no readings")
    marks = {} if encoding is None else document.attributes(encoding)
    separator, end = marks.get("tokenSeparator", ",").strip() or None, marks.get("blockSeparator") or ";"
    # Every record has all 25 places; <parameters> says which of them were measured.
    listed = document.find("parameters", survey)
    answers = {document.names[item]: document.text(item) for item in document.below(listed)} if listed else {}
    block = Block(values, separator, end, len(register.PARAMETERS))

    def read(names: dict[str, str]) -> None:
        wanted = {quantity: _INDEX[name] for quantity, name in names.items() if answers.get(name) != "nee"}
        read_records(raw, block, wanted, dict.fromkeys(wanted, register.VOID))

    read(register.MAIN)
    read({quantity: register.SPARE[quantity] for quantity in still_needed(raw, register.SPARE)})
    register.name_unused(raw, (name for name, answer in answers.items() if answer == "ja"))
