"""A blow count as people write it: ``12``, ``50/10``, ``>50``, ``WOH`` or 自沈."""

from __future__ import annotations

import re
from collections.abc import Iterable
from statistics import median

from ...borehole import DRIVE, REFUSAL_N, blow_count
from ..numbers import lone_number, plain

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, '"': 25.4, "''": 25.4, "”": 25.4}
SELF_SINKING = re.compile(
    r"自沈|自重|\bw\.?o\.?[hrp]\b|\bw/?[hr]\b|weight of|self.?(weight|sink)|\bh/?w\b", re.IGNORECASE
)
_REFUSAL = re.compile(r"[>≥≧]|\d\s*[+<]$|以上|貫入不能|反発|refus|^r(ef)?\.?$|bounc", re.IGNORECASE)
_NOT_MADE = re.compile(
    r"blow(ing|n)|collaps|abandon|heav|boil|piping|no test|崩壊|ボイリング|ヒービング|噴砂", re.IGNORECASE
)
_FRACTION = re.compile(r"(\d+)\s*(?:blows?\s*)?(?:/|for)\s*(\d+(?:[.,]\d+)?)\s*(mm|cm|m\b|in|\"|''|”)?", re.IGNORECASE)
_LABELLED = re.compile(r"n\s*=\s*(\d+)\s*(?:\(.*)?", re.IGNORECASE)
_NUMBER = re.compile(r"\d+")
LONGEST_IN_CM = 70.0
LEAST_REFUSAL, FEWEST_SCALED = 50.0, 20.0


class UnscaledBlows(float):
    """So few blows for so short a drive are a slip or another notation, and no refusal. They count as N."""


def n_of(blows: float, penetration: float | None) -> float:
    """Return N from the blows for a penetration in mm."""
    if blows < FEWEST_SCALED and (penetration or 0.0) < 0.9 * DRIVE:
        return UnscaledBlows(blows) if blows else 0.0
    return blow_count(blows, penetration)


def is_refusal(text: str) -> bool:
    """Tell whether a text says that the ground stopped a test, and not that the test failed."""
    return bool(_REFUSAL.search(text)) and not _NOT_MADE.search(text) and not SELF_SINKING.search(text)


def unit_of_drives(drives: Iterable[tuple[float | None, float | None]], is_in_feet: bool) -> str:
    """Return the unit of some penetrations, each given after its blows. It shows in the usual whole drive."""
    known = [(blows or 0.0, length) for blows, length in drives if length]
    whole = [length for blows, length in known if 0 < blows < LEAST_REFUSAL]
    usual = median(whole) if whole else max((length for _, length in known), default=LONGEST_IN_CM / 2)
    if usual < 1.0 or usual > LONGEST_IN_CM:
        return "m" if usual < 1.0 else "mm"
    return "in" if (is_in_feet and usual <= 24.0) or (len(whole) > 2 and usual in (12.0, 18.0)) else "cm"


def usual_unit(cells: Iterable[str], is_in_feet: bool) -> str:
    """Return the unit of the bare penetrations in a column of counts such as ``50/10``."""
    found = (_FRACTION.fullmatch(plain(cell).strip()) for cell in cells)
    return unit_of_drives(((float(one[1]), lone_number(one[2])) for one in found if one and not one[3]), is_in_feet)


def count_in(cell: str, penetration: float | None, unit: str) -> float | None:
    """Return N; None if the cell is no count. ``penetration`` is in mm, and ``unit`` that of a bare one in the cell."""
    text = plain(cell).strip()
    labelled = _LABELLED.fullmatch(text)
    blows = lone_number(labelled[1] if labelled else text)
    if blows is not None:
        return blows if penetration is None or blows <= 0 else n_of(blows, penetration)
    if fraction := _FRACTION.fullmatch(text):
        length = (lone_number(fraction[2]) or 0.0) * MILLIMETRES[(fraction[3] or unit).lower()]
        return n_of(float(fraction[1]), length)
    if SELF_SINKING.search(text):
        return 0.0
    if is_refusal(text):
        least = max(map(float, _NUMBER.findall(text)), default=LEAST_REFUSAL)
        if least < LEAST_REFUSAL:  # ">10" is no dense ground
            return least
        return blow_count(least, penetration) if penetration else REFUSAL_N
    return None
