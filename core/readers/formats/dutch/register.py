"""What the Dutch subsurface register (BRO) means, in its XML and in its GeoPackage alike."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ...numbers import number
from ...raw import RawSounding, UnusedItem

PARAMETERS = [
    "penetrationLength",
    "depth",
    "elapsedTime",
    "coneResistance",
    "correctedConeResistance",
    "netConeResistance",
    "magneticFieldStrengthX",
    "magneticFieldStrengthY",
    "magneticFieldStrengthZ",
    "magneticFieldStrengthTotal",
    "electricalConductivity",
    "inclinationEW",
    "inclinationNS",
    "inclinationX",
    "inclinationY",
    "inclinationResultant",
    "magneticInclination",
    "magneticDeclination",
    "localFriction",
    "poreRatio",
    "temperature",
    "porePressureU1",
    "porePressureU2",
    "porePressureU3",
    "frictionRatio",
]
"""In the order of the schema, which is that of a record's values."""
MAIN = {
    "length": "penetrationLength",
    "depth": "depth",
    "qc": "coneResistance",
    "qt": "correctedConeResistance",
    "fs": "localFriction",
    "u2": "porePressureU2",
}
SPARE = {
    "tilt": "inclinationResultant",
    "tilt_ns": "inclinationNS",
    "tilt_ew": "inclinationEW",
    "tilt_x": "inclinationX",
    "tilt_y": "inclinationY",
    "rf": "frictionRatio",
}
VOID = -999999.0
_UNITS = {quantity: "m" if quantity in ("length", "depth") else "MPa" for quantity in MAIN}


def entry(text: Callable[[str], str]) -> RawSounding:
    """Return a sounding with its header, whose facts ``text`` gives by their names in the schema."""
    return RawSounding(
        id=text("broId") or text("objectIdAccountableParty"),
        units=dict(_UNITS),
        elevation=number(text("offset")),
        gwt=number(text("groundwaterLevel")),
        predrill=number(text("predrilledDepth")),
        area_ratio=number(text("coneSurfaceQuotient")),
        under_water=text("localVerticalReferencePoint") == "waterbodem" or (number(text("waterDepth")) or 0.0) > 0,
    )


def name_unused(raw: RawSounding, measured: Iterable[str]) -> None:
    """Record those of the measured parameters that were not read."""
    used = {name for quantity, name in {**MAIN, **SPARE}.items() if quantity in raw.columns}
    raw.unused += [
        UnusedItem(name, may_be="u2" if name.startswith("porePressure") else "")
        for name in measured
        if name not in used
    ]
