"""The net under the readers: what a file states in numbers, and no reader took, is named."""

from __future__ import annotations

from collections.abc import Collection
from functools import lru_cache

from ...text import listed
from ..labels.lexicon import HINTS
from ..labels.names import bracketed_unit, is_derived, without_brackets
from ..labels.words import UNKNOWN, folded, has_all, meanings_of, words_in
from ..raw import RawSounding, UnusedItem
from ..units import PRESSURES

MOST_NAMED = 100
NEEDS = {
    "u2": "the pore pressure",
    "gwt": "the water depth",
    "predrill": "the pre-drilled depth",
    "area_ratio": "the area ratio",
    "position": "the position",
    "elevation": "the ground level",
}


def report_unused(raw: RawSounding, lacking: Collection[str]) -> None:
    """Name it all in a note, but warn of whatever may be something that the sounding lacks."""
    named: dict[str, list[str]] = {}
    for item in dict.fromkeys(raw.unused):
        label = f"'{item.label[:50]}'"
        need = hint_of(item) if item.is_live else None
        if not need or need not in lacking:
            named.setdefault(item.kind, []).append(label)
        elif need == "u2" and (not raw.is_table or "other_filter" in _meanings(item.label)):
            raw.warn(
                "unused_need", f"there is no u2, and {label} is not used: it may be the pressure at another filter"
            )
        else:
            remedy = "; if so, name it in READINGS_COLUMNS" if raw.is_table else ""
            raw.warn("unused_need", f"the {item.kind} {label} is not used, but may hold {NEEDS[need]}{remedy}")
    for kind, labels in named.items():
        kinds = f"{kind}s" if len(labels) > 1 else kind
        raw.note("unused", f"{kinds} not used: {listed(labels, MOST_NAMED)}")


def _meanings(label: str) -> frozenset[str]:
    return meanings_of(word for word in words_in(folded(label)) if not word.isdigit())


@lru_cache(maxsize=1024)
def hint_of(item: UnusedItem) -> str | None:
    """Return what a column or title line that was not used may hold, as a key of ``NEEDS``."""
    if item.may_be is not None:
        return item.may_be
    meanings = _meanings(item.label)
    if meanings & {"derived", "other"} or is_derived(item.label):
        return None
    if meanings & {"usual", "extreme"}:
        return "gwt" if meanings & {"water", "groundwater"} and not meanings & {"pressure", "pore"} else None
    if item.kind == "column" and bracketed_unit(item.label) in PRESSURES:
        own = _meanings(without_brackets(item.label))
        return "u2" if own <= {UNKNOWN, "pressure", "water"} or has_all(meanings, HINTS[0][1]) else None
    hints = HINTS if item.kind == "column" else HINTS[1:]
    return next(
        (need for need, signs, against in hints if has_all(meanings, signs) and meanings.isdisjoint(against.split())),
        None,
    )
