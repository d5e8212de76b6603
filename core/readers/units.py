"""Units of length and pressure, and how files spell them."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from ..errors import check_choice

LENGTHS = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254, "um": 1e-6}
"""To m."""
PRESSURES = {
    "MPa": 1000.0,
    "kPa": 1.0,
    "Pa": 0.001,
    "bar": 100.0,
    "kgf/cm2": 98.0665,
    "tf/m2": 9.80665,
    "tsf": 95.7605,
    "ksf": 47.8803,
    "psf": 0.0478803,
    "psi": 6.89476,
    "atm": 101.325,
    "N/cm2": 10.0,
}
"""To kPa."""
FORCES = ("kN", "MN", "kgf", "'kg'")
HEADS = {"m": 9.81, "cm": 0.0981, "ft": 9.81 * 0.3048}
"""A head of water to kPa."""

CHOICES = {
    "depth": ("auto", "m", "cm", "ft"),
    "qc": ("auto", "MPa", "kPa", "bar", "kgf/cm2", "tsf", "psi"),
    "fs": ("auto", "MPa", "kPa", "bar", "kgf/cm2", "tsf", "psi"),
    "u2": ("auto", "MPa", "kPa", "bar", "kgf/cm2", "tsf", "psi", "m", "ft"),
}
PARAMETERS = {"depth": "DEPTH_UNIT", "qc": "QC_UNIT", "qt": "QC_UNIT", "fs": "FS_UNIT", "u2": "U_UNIT"}

_SPELLINGS = {
    "m": (
        "meter meters metre metres mbgl mbg mbsf mbsb mbgs glm mmv mh2o mwk mws mwc mwater mofwater メートル "
        "metro metri metros м 米 미터"
    ),
    "dm": "decimeter decimetre",
    "cm": "см 厘米 centimeter centimeters centimetre centimetres cmh2o",
    "mm": "мм 毫米 millimeter millimetre",
    "ft": (
        "feet foot ftbgs ftbgl fth2o ftwater ftofwater feetofwater ftus usft usfeet usfoot "
        "pies pie piedi pieds voet fuss"
    ),
    "in": "inch inches",
    "um": "μm micron microns",
    "MPa": "мпа 兆帕 mnm2 mnsqm nmm2 megapascal megapascals",
    "kPa": "кпа 千帕 knm2 knsqm kilopascal kilopascals",
    "Pa": "nm2 pascal",
    "bar": "бар bars dancm2",
    "kgf/cm2": "kgcm2 kgcmq kpcm2 ksc kgfcmq кгссм2 кгсм2",
    "tf/m2": "tm2 tonm2 тсм2",
    "tsf": "tonft2 tonsft2 tft2 tonsqft tonssqft tonfft2 tonfusft2",
    "ksf": "kipft2 kipsft2",
    "psf": "lbft2 lbfft2",
    "psi": "lbin2 lbfin2 psig",
    "atm": "",
    "N/cm2": "",
    "kN": "кн",
    "MN": "",
    "kgf": "",
    "phi": "φ",
    "%": "percent pct procent prozent",
}


def _key(text: str) -> str:
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", text).casefold())


_UNITS = {_key(spelling): unit for unit, others in _SPELLINGS.items() for spelling in (unit, *others.split())}


_ON_DATUM = re.compile(r"(m|ft)(a?od|nap|taw|nhn|nn|ahd|asl|a?msl|rl|cd|pd|lat|navd(88)?|ngvd(29)?|slm|snm)")


@lru_cache(maxsize=2048)
def recognise(text: str) -> str | None:
    """Return the unit that a text names, such as ``MN/m²`` or ``m (meter)``; None if it names none."""
    if len(text) > 60:
        return None
    first = re.split(r"[\s(,;]", text.strip(" ([{（［"), maxsplit=1)[0]
    return _UNITS.get(_key(text)) or (
        _UNITS.get(_key(first)) if first.casefold() != "in" else _UNITS.get(_key(text)[2:])
    )


@lru_cache(maxsize=2048)
def stated_unit(text: str) -> str | None:
    """Return the unit in the place where a file states one, as in ``bgs, ft``.

    What looks like a unit but is none that we know, or has a factor, comes back in quotes: it must
    be refused, not guessed at.
    """
    text = unicodedata.normalize("NFKC", text).strip()
    unit = recognise(text)
    if unit or len(text) > 60:
        return unit
    if (bare := _ON_DATUM.fullmatch(_key(text))) is not None:
        return bare.group(1)
    among = next(filter(None, (recognise(word) for word in re.split(r"[\s,;]+", text) if word != "in")), None)
    has_factor = re.search(r"(?<![a-wyzA-WYZ/^\d])\d", text)
    if (among and has_factor) or (not among and re.search(r"[^\W\d]/\s?[^\W\d]", text)):
        return f"'{text}'"
    return among


def declared_unit(text: str) -> str | None:
    """Return the unit in a place that holds nothing else, as in GEF and AGS. Any unknown word comes back in quotes."""
    text = text.strip()
    return stated_unit(text) or (f"'{text[:40]}'" if re.search(r"[^\W_]", text) else None)


@dataclass(frozen=True)
class Units:
    """Units chosen by the user. They overrule the file's; ``auto`` leaves those in force."""

    depth: str = "auto"
    qc: str = "auto"
    fs: str = "auto"
    u2: str = "auto"

    def __post_init__(self) -> None:
        for quantity, choices in CHOICES.items():
            check_choice(PARAMETERS[quantity], getattr(self, quantity), choices)

    def chosen(self, quantity: str) -> str | None:
        """Return the user's unit for a quantity, if there is one."""
        unit: str = getattr(self, "qc" if quantity == "qt" else quantity)
        return None if unit == "auto" else unit
