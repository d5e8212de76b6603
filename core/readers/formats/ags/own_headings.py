"""A contractor's own headings in LOCA and SCPG, for the pre-drilled depth, the water and the ground level."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...labels.names import is_below_seabed, is_level
from ...labels.vocabularies import FACTS
from ...labels.words import has_all, label_meanings
from ...numbers import lone_number
from ...raw import RawSounding, UnusedItem, depth_below
from .groups import Group

STANDARD = {"GL", "WAT", "WATA", "PED", "WDEP", "LOCZ", "ZTRL", "FDEP", "ELAT", "ELON", "ZLOC", "RLOC"}
"""Headings of the dictionary that might pass for one of these."""
SHORT_FORMS = {
    "predrill": re.compile(r"PRE([DBHX]\w*)?|PD(RL?|EP|PT|TH)?|PRDR?|PBOR|PEXC"),
    "gwt": re.compile(r"GW\w*|S?WL\w*|WAT\w+|WT(BL|AB|D)?|WTR\w*"),
    "ground": re.compile(r"G?ELE?V?|G?LE?V\w*|GR?N?D\w?|SURF|RL|Z"),
}
WORDS = {
    "predrill": "the pre-drilled depth",
    "gwt": "the water depth",
    "water_level": "the water level",
    "ground": "the ground level",
    "open_water": "the depth of open water",
}


class OwnHeading(NamedTuple):
    """A heading, what it holds, and how sure that is."""

    heading: str
    quantity: str
    """One that starts with "unsure" is not taken, but named in a warning."""
    is_described: bool


def descriptions_in(dictionary: Group) -> dict[str, str]:
    """Return what the group DICT says of each heading, by its full name."""
    rows = range(len(dictionary.rows))
    return {dictionary.cell("HDNG", row).lstrip("*?").upper(): dictionary.cell("DESC", row) for row in rows}


def own_headings(group: Group, descriptions: Mapping[str, str]) -> list[OwnHeading]:
    """Return those of a group's headings that hold one of these facts, by their description or else by their name."""
    found = []
    for heading in (one for one in group.headings if one not in STANDARD):
        description = descriptions.get(group.name(heading), "")
        quantity = _described(description) if description else _named(heading)
        if quantity == "gwt" and is_level(f"{description} {group.unit(heading)}"):
            quantity = "water_level"
        if quantity:
            found.append(OwnHeading(heading, quantity, bool(description)))
    return sorted(found, key=lambda one: one.quantity != "ground")  # a water level needs it


def _described(description: str) -> str:
    meanings = label_meanings(description)
    if has_all(meanings, "predrill|drill") and not re.search(r"diam|size|rig|method", description, re.IGNORECASE):
        is_before = has_all(meanings, "predrill|pre") or "before" in description.lower()
        if is_before or ("depth" in meanings and meanings.isdisjoint(("water", "groundwater", "other"))):
            return "predrill" if is_before else "unsure predrill"
    if re.search(r"pre-?bor", description, re.IGNORECASE) and "depth" in meanings:
        return "predrill"
    if "groundwater" in meanings or has_all(meanings, "water depth|table|level|elevation"):
        if is_below_seabed(description) or re.search(r"above (the )?ground", description, re.IGNORECASE):
            return "open_water"
        if meanings & {"pressure", "pore", "other", "derived", "extreme"}:
            return "unsure gwt"
        return "water_level" if meanings & {"elevation", "datum"} else "gwt"
    is_bare = "elevation" in meanings and meanings <= {"elevation", "level", "datum", "sounding", "z", "coordinate"}
    return (
        "ground" if is_bare or (has_all(meanings, "ground|seabed level|elevation") and "below" not in meanings) else ""
    )


def _named(heading: str) -> str:
    name = FACTS.recognise(heading)
    if name and name.quantity in WORDS:
        return name.quantity
    return next((quantity for quantity, form in SHORT_FORMS.items() if form.fullmatch(heading)), "")


def fill_in(raw: RawSounding, group: Group, rows: Sequence[int], headings: Sequence[OwnHeading]) -> None:
    """Take what the standard headings left open. What only a heading's name suggests comes with a warning."""
    for heading, quantity, is_described in headings:
        values = [value for value in map(lone_number, group.cells(heading, rows)) if value]
        value = raw.metres(min(values), group.unit(heading), group.name(heading)) if values else None
        if value is None:
            continue
        if quantity == "open_water":
            raw.under_water |= value > 0
        elif quantity == "ground" and raw.elevation is None:
            raw.elevation = value
        elif quantity == "predrill" and not raw.predrill and (is_described or len(heading) > 3):
            raw.predrill = abs(value)
        elif quantity == "gwt" and not raw.gwt:
            raw.gwt = abs(value)
        elif quantity == "water_level" and not raw.gwt and raw.elevation is not None:
            raw.gwt = depth_below(raw.elevation, value)
        else:
            need = {"ground": "elevation", "water_level": "gwt"}.get(quantity, quantity.removeprefix("unsure "))
            raw.unused.append(UnusedItem(group.name(heading), "heading", need))
            continue
        text = f"{group.name(heading)} is taken as {WORDS[quantity]}"
        if is_described and not (quantity == "gwt" and _may_be_level(raw, value)):
            raw.note("own_heading", f"{text}, as DICT describes it")
        else:
            raw.warn("water_open" if quantity == "gwt" else "own_heading", f"{text}: check that")


def _may_be_level(raw: RawSounding, value: float) -> bool:
    return value < 0 or (raw.elevation is not None and 0 <= raw.elevation - value < value)
