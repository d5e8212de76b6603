"""Units that a table states outside its labels: "Tip units: tsf" above it, or "qc and fs in bar" below it."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from ..labels.names import PRESSURE_NAMES, strange_unit
from ..labels.words import label_meanings
from ..numbers import is_number
from ..units import LENGTHS, PRESSURES, recognise, stated_unit

SUBJECTS = {
    "depth": ("depth",),
    "tip": ("qc", "qt"),
    "qc": ("qc", "qt"),
    "qt": ("qt",),
    "sleeve": ("fs",),
    "fs": ("fs",),
    "pore": ("u2",),
    "u2": ("u2",),
}
NOT_METRIC = ("imperial", "english", "us", "customary")
_OF_SOMETHING_ELSE = {"derived", "other", "groundwater", "ground", "predrill", "area", "ratio", "elevation", "level"}
_OF_SOMETHING_ELSE |= {"usual", "extreme", "coordinate", "easting", "northing", "system"}
_TOKENS = re.compile(r"[^\s:=,;()\[\]、]+")


@lru_cache(maxsize=1024)
def units_in(line: str) -> dict[str, str]:
    """Return the unit that a line gives to each quantity."""
    clauses = re.split(r";|\. |。", unicodedata.normalize("NFKC", line[:300]))
    return {quantity: unit for clause in reversed(clauses) for quantity, unit in _in_clause(clause).items()}


def _in_clause(clause: str) -> dict[str, str]:
    """A unit goes to what was named since the last one. Beside a number, it is that number's."""
    words = _TOKENS.findall(clause)
    found: dict[str, str] = {}
    said: list[str] = []
    for index, word in enumerate(words):
        if is_number(word) and word != "2":
            said = []
            continue
        is_last = index == len(words) - 1
        unit = None if word.lower() == "in" and not is_last else _unit(word, said[-1] if is_last and said else "")
        if unit is None:
            said.append(word)
            continue
        meanings = label_meanings(" ".join(said))
        beside = [*words[index + 1 : index + 2], *(words[index - 1 : index] if not said else ())]
        if not any(map(is_number, beside)) and meanings.isdisjoint(_OF_SOMETHING_ELSE):
            speaks_of_all = "unit" in meanings or bool({"in", "all"}.intersection(map(str.lower, said)))
            for quantity in _subjects(meanings, unit, speaks_of_all):
                found.setdefault(quantity, unit)
        said = ["units"] if "unit" in meanings and meanings.isdisjoint(_OF_SOMETHING_ELSE) else []
    return found


def _unit(token: str, before: str) -> str | None:
    """A word that is no known unit counts as one only at the end of a line, straight after the word for unit."""
    token = token.rstrip(".")
    if "unit" in label_meanings(before):
        is_metric = token.lower() in ("si", "metric")
        return stated_unit(token) or (
            f"'{token}'" if token.lower() in NOT_METRIC else None if is_metric else strange_unit(token)
        )
    return recognise(token)


def _subjects(meanings: frozenset[str], unit: str, speaks_of_all: bool) -> list[str]:
    named = [quantity for meaning in sorted(meanings) for quantity in SUBJECTS.get(meaning, ())]
    if "water" in meanings and "pore" not in meanings:
        return ["u2"] if "pressure" in meanings else []
    if unit in LENGTHS:
        named = [quantity for quantity in named if quantity in ("depth", "u2")]
        return named or (["depth"] if meanings == {"unit"} else [])
    if unit in PRESSURES:
        is_general = speaks_of_all or not meanings.isdisjoint(("pressure", "resistance"))
        return [quantity for quantity in named if quantity != "depth"] or (list(PRESSURE_NAMES) if is_general else [])
    if "unit" not in meanings and not named or unit == "%":
        return []
    may_be_any = unit.strip("'").lower() in NOT_METRIC or "pressure" in meanings or "/" in unit
    return named or (["depth", *PRESSURE_NAMES] if may_be_any else [])
