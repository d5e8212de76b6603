"""A blow count as people write it: ``12``, ``50/10``, ``>50``, ``WOH`` or 自沈."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...borehole import REFUSAL_N, blow_count
from ..numbers import lone_number, plain

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, '"': 25.4, "''": 25.4, "”": 25.4}
SELF_SINKING = re.compile(r"自沈|\bw\.?o\.?[hrp]\b|\bw/?[hr]\b|weight of|self.?(weight|sink)|\bh/?w\b", re.IGNORECASE)
REFUSAL = re.compile(r"[>≥≧]|\d\s*[+<]$|以上|不能|反発|refus|^r(ef)?\.?$|bounc", re.IGNORECASE)
_FRACTION = re.compile(r"(\d+)\s*(?:blows?\s*)?(?:/|for)\s*(\d+(?:[.,]\d+)?)\s*(mm|cm|m\b|in|\"|''|”)?", re.IGNORECASE)
_LABELLED = re.compile(r"n\s*=\s*(\d+)\s*(?:\(.*)?", re.IGNORECASE)
_NUMBER = re.compile(r"\d+")
LONGEST_IN_CM = 60.0
LEAST_REFUSAL = 50.0


def usual_unit(cells: Iterable[str], is_in_feet: bool) -> str:
    """Return the unit of the bare penetrations in a column of counts such as ``50/10``."""
    found = (_FRACTION.fullmatch(plain(cell).strip()) for cell in cells)
    longest = max((lone_number(one[2]) or 0.0 for one in found if one and not one[3]), default=0.0)
    return "mm" if longest > LONGEST_IN_CM else "in" if is_in_feet else "cm"


def count_in(cell: str, penetration: float | None, unit: str) -> float | None:
    """Return N; None if the cell is no count. ``penetration`` is in mm, and ``unit`` that of a bare one in the cell."""
    text = plain(cell).strip()
    labelled = _LABELLED.fullmatch(text)
    blows = lone_number(labelled[1] if labelled else text)
    if blows is not None:
        return blows if penetration is None or blows == 0 else blow_count(blows, penetration)
    if fraction := _FRACTION.fullmatch(text):
        length = (lone_number(fraction[2]) or 0.0) * MILLIMETRES[(fraction[3] or unit).lower()]
        return blow_count(float(fraction[1]), length)
    if SELF_SINKING.search(text):
        return 0.0
    if REFUSAL.search(text):
        least = max(map(float, _NUMBER.findall(text)), default=LEAST_REFUSAL)
        if least < LEAST_REFUSAL:  # ">10" is no dense ground
            return least
        return blow_count(least, penetration) if penetration else REFUSAL_N
    return None
