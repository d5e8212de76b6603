"""XML of the Dutch subsurface register (BRO), of any schema generation."""

from __future__ import annotations

import re

import numpy as np

from ..errors import ReadError
from .numbers import number
from .raw import RawSounding, no_soundings
from .records import prefer_corrected_depth, read_records
from .xmltree import Node, parse_xml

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
    root = parse_xml(text)
    found = []
    for node in root.walk():
        names = {child.name for child in node.children}
        if "conePenetrometerSurvey" in names:
            found.append(_sounding(node))
        elif {"broId", "deregistered"} <= names:
            found.append(
                RawSounding(id=node.by_name()["broId"].text, problem="deregistered: the register holds no readings")
            )
    if found:
        return found
    if any(name.startswith("BHR") or name == "boring" for name in root.by_name()):
        raise no_soundings("a borehole log")
    raise no_soundings(f"XML with the root <{root.children[0].name[:40]}>")


def _sounding(document: Node) -> RawSounding:
    nodes = document.by_name()

    def text(name: str) -> str:
        return nodes[name].text if name in nodes else ""

    raw = RawSounding(
        id=text("broId") or text("objectIdAccountableParty"),
        units={quantity: "m" if quantity in ("length", "depth") else "MPa" for quantity in COLUMNS},
        elevation=number(text("offset")),
        gwt=number(text("groundwaterLevel")),
        predrill=number(text("predrilledDepth")),
        area_ratio=number(text("coneSurfaceQuotient")),
    )
    for name in ("deliveredLocation", "standardizedLocation"):
        if name in nodes and raw.position is None:
            _locate(raw, nodes[name])
    try:
        _read_values(raw, nodes)
    except ReadError as error:
        raw.problem = str(error)
    return raw


def _locate(raw: RawSounding, location: Node) -> None:
    nodes = list(location.walk())
    pair = next((node.text.split() for node in nodes if node.name == "pos"), [])
    system = next((node.attributes["srsName"] for node in nodes if "srsName" in node.attributes), "")
    code = re.search(r"(\d{4,5})\s*$", system)
    crs = f"EPSG:{code.group(1)}" if code else None
    if len(pair) >= 2:
        x, y = pair[1::-1] if crs in ("EPSG:4258", "EPSG:4326") else pair[:2]  # latitude comes first
        raw.locate(number(x), number(y), crs)


def _read_values(raw: RawSounding, nodes: dict[str, Node]) -> None:
    # Dissipation tests have their values under another element.
    result = nodes["cptResult"].by_name() if "cptResult" in nodes else {}
    if "values" not in result:
        raise ReadError("no readings")
    encoding = result["TextEncoding"].attributes if "TextEncoding" in result else {}
    records = result["values"].text.split(encoding.get("blockSeparator") or ";")
    # Every record has all 25 places; <parameters> says which of them were measured.
    unmeasured = (
        {node.name for node in nodes["parameters"].children if node.text == "nee"} if "parameters" in nodes else ()
    )
    wanted = {quantity: index for quantity, (name, index) in COLUMNS.items() if name not in unmeasured}
    read_records(raw, records, encoding.get("tokenSeparator", ",").strip() or None, WIDTH, wanted, 1, "record")
    for values in raw.columns.values():
        values[values == VOID] = np.nan
    prefer_corrected_depth(raw)
