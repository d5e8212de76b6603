"""DIGGS, the American exchange format: a sounding for each static cone penetration test."""

from __future__ import annotations

import re

from ...errors import ReadError
from .. import limits
from ..labels.names import bracketed_unit
from ..labels.systems import GEOGRAPHIC
from ..labels.vocabularies import READINGS
from ..labels.words import folded, meanings_of, words_in
from ..numbers import number
from ..raw import RawSounding, UnusedItem
from ..repairs.deriving import still_needed
from ..units import declared_unit
from .xmldocument import Document

PROPERTIES = {
    "tip_resistance": "qc",
    "tip_resistance_corrected": "qt",
    "corrected_tip_resistance": "qt",
    "sleeve_friction": "fs",
    "pore_pressure_u2": "u2",
    "friction_ratio": "rf",
}
_ROOT = re.compile(r"\s*(?:(?:<\?[^>]*>|<!--(?:[^-]|-(?!->))*-->)\s*)*<(\w+:)?Diggs[\s>]")
FEATURES = ("Sounding", "Borehole")
_IN_FEET = re.compile(r"(?:(?<!\d)|%\w\w)(6360|5702|8228)(?!\d)")
"""The EPSG codes of NAVD88 and NGVD29 in feet."""


def matches(head: str) -> bool:
    """Tell whether the start of a file is DIGGS."""
    return _ROOT.match(head) is not None


def parse(text: str) -> list[RawSounding]:
    """Return an entry for each cone test. Dissipation and other tests are passed over."""
    document = Document(text, bulk="dataValues")
    tests = [test for test in document.find_all("Test", 0) if _is_cone_test(document, test)]
    if not tests:
        raise ReadError("a DIGGS file without a Test of StaticConePenetrationTest, or of tip resistance")
    named = {document.attribute(element, "id"): element for element in document.below(0)}
    features = [element for name in FEATURES for element in document.find_all(name, 0)]
    return [_sounding(document, test, named, features) for test in tests]


def _is_cone_test(document: Document, test: int) -> bool:
    quantities = {_quantity(document, item) for item in document.find_all("Property", test)}
    return bool(document.find("StaticConePenetrationTest", test) or {"qc", "qt"} & quantities)


def _class(document: Document, item: int) -> str:
    """Return a property's code in the dictionary, which stands after the # of its code space or as its text."""
    element = document.find("propertyClass", item)
    return document.attribute(element, "codeSpace").partition("#")[2] or "_".join(
        words_in(folded(document.text(element)))
    )


def _is_other_filter(document: Document, item: int) -> bool:
    """A pore pressure's code need not say where it was measured; its name may."""
    words = words_in(folded(f"{_class(document, item)} {document.text(document.find('propertyName', item))}"))
    return "other_filter" in meanings_of(words) and not meanings_of(words).isdisjoint(("pore", "u2", "pressure"))


def _quantity(document: Document, item: int) -> str | None:
    code = _class(document, item)
    if code in PROPERTIES or _is_other_filter(document, item):
        return PROPERTIES.get(code)
    name = READINGS.recognise(code or document.text(document.find("propertyName", item)))
    return name.quantity if name and name.quantity in PROPERTIES.values() else None


def _sounding(document: Document, test: int, named: dict[str, int], features: list[int]) -> RawSounding:
    def target(reference: str) -> int | None:
        return named.get(reference.rpartition("#")[2]) if reference else None

    places = document.find("location", document.find("outcome", test))
    scale = target(document.inherited(places, "srsName"))
    holders = (feature for feature in features if scale in document.below(feature) or len(features) == 1)
    feature = target(document.attribute(document.find("samplingFeatureRef", test), "href")) or next(holders, None)
    scale = scale or document.find("LinearSpatialReferenceSystem", feature)
    method = target(document.attribute(document.find("lrm", scale), "href")) or scale
    depth_unit = document.text(document.find("units", method)) or document.attribute(
        document.find("totalMeasuredDepth", feature), "uom"
    )
    raw = RawSounding(
        id=document.text(document.child("name", feature or test)) or document.attribute(feature, "id"),
        units={"depth": declared_unit(depth_unit)},
        area_ratio=number(document.text(document.find("netAreaRatioCorrection", test))),
    )
    if feature:
        _read_feature(raw, document, feature, depth_unit)
    water = document.find("estimatedWaterDepth", test)
    estimate = raw.metres(number(document.text(water)), document.attribute(water, "uom"), "estimatedWaterDepth")
    raw.gwt = estimate or raw.gwt
    depths = document.text(document.find("posList", places)).split()
    limits.check_readings(len(depths))
    raw.set_cells("depth", depths, range(1, len(depths) + 1), "reading")
    _read_values(raw, document, test)
    return raw


def _read_feature(raw: RawSounding, document: Document, feature: int, depth_unit: str) -> None:
    point = document.find("referencePoint", feature)
    (x, y, z), crs = document.point(point)
    system = document.inherited(point, "srsName")
    axes = document.inherited(point, "axisLabels").lower()
    if crs in GEOGRAPHIC and x is not None and y is not None:
        if (abs(x) <= 90 and abs(y) <= 90) and not axes:
            raw.warn("axis_order", "the position is read as latitude, then longitude, as its CRS lays down: check it")
        if abs(x) <= 90 and (abs(y) > 90 or not axes.startswith("lon")):
            x, y = y, x
    raw.locate_on(x, y, crs, system)
    units = document.inherited(point, "uomLabels").split()[2:] or ["ft" if _IN_FEET.search(system) else "m"]
    raw.elevation = raw.metres(z, units[0], "the ground level")
    strikes = (document.find("pos", place) for place in document.find_all("waterLocation", feature))
    depths = [number(text) for text in map(document.text, strikes) if len(text.split()) == 1]
    raw.gwt = raw.metres(min(filter(None, depths), default=None), depth_unit, "the water depth")


def _read_values(raw: RawSounding, document: Document, test: int) -> None:
    results = document.find("ResultSet", test)
    items = document.find_all("Property", results)
    values = document.find("dataValues", results)
    between, after = document.attribute(values, "cs") or ",", document.attribute(values, "ts").strip() or None
    text = document.text(values).replace(document.attribute(values, "decimal") or ".", ".")
    text = re.sub(f"[ \\t]*{re.escape(between)}[ \\t]*", between, text) if between.strip() else text
    rows = [record.strip().split(between) for record in text.split(after) if record.strip()]
    if not rows or len(rows) != raw.columns["depth"].size or any(len(row) != len(items) for row in rows):
        expected = f"{raw.columns['depth'].size} depths and {len(items)} properties"
        raw.problem = f"dataValues does not match the test's {expected} (it has {len(rows)} rows)"
        return
    items.sort(key=lambda item: number(document.attribute(item, "index")) or 0.0)
    columns = dict(zip(items, zip(*rows)))
    found = {_quantity(document, item): item for item in reversed(items)}

    def take(quantity: str) -> None:
        item = found[quantity]
        label, void = (document.text(document.find(name, item)) for name in ("propertyName", "nullValue"))
        cells = ["" if cell == void else cell for cell in columns.pop(item)]
        raw.set_cells(quantity, cells, range(1, len(rows) + 1), "reading")
        raw.units[quantity] = declared_unit(document.text(document.find("uom", item))) or bracketed_unit(label)

    for quantity in ("qc", "qt", "fs", "u2"):
        if quantity in found:
            take(quantity)
    for quantity in still_needed(raw, [name for name in found if name]):
        take(quantity)
    for item, cells in columns.items():
        if any(number(cell) is not None for cell in cells):
            label = document.text(document.find("propertyName", item)) or _class(document, item)
            raw.unused.append(UnusedItem(label, may_be="u2" if _is_other_filter(document, item) else None))
