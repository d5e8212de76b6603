"""What a label means: its quantity and its unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from .units import recognise, stated_unit

_WORDS = re.compile(r"[a-z0-9]+|[^\W_a-z0-9]+|%")
_BRACKETS = re.compile(r"[(\[{【〔<]([^)\]}】〕>]*)[)\]}】〕>]?")
_FOLD = str.maketrans({"ä": "a", "ö": "o", "ü": "u", "ë": "e", "é": "e", "ï": "i", "ø": "o"})
_ON_DATUM = re.compile(
    r"(?<![a-z])(m?(nap|taw|nhn|nn|a?od|ahd|asl|a?msl|rl)|navd|ngvd|nzvd|sea level|el|elev|t\.?p)(?![a-z])|標高"
)


def is_level(text: str) -> bool:
    """Tell whether a label or value names a height datum, so that it is a level and no depth."""
    return _ON_DATUM.search(unicodedata.normalize("NFKC", text).lower()) is not None


def bracketed_unit(label: str) -> str | None:
    """Return the unit that a label states in brackets, as ``stated_unit`` does."""
    return next(filter(None, map(stated_unit, _BRACKETS.findall(unicodedata.normalize("NFKC", label)))), None)


@dataclass(frozen=True)
class Name:
    """A recognised label."""

    quantity: str
    unit: str | None
    rank: int
    """Among labels of one quantity, the lowest is the most specific."""


class Vocabulary:
    """The labels of one kind of table."""

    def __init__(self, kind: str, names: Mapping[str, str], fillers: str = "") -> None:
        self.kind = kind
        self.quantities = tuple(names)
        self._names = {
            name: (quantity, rank) for quantity, listed in names.items() for rank, name in enumerate(listed.split())
        }
        self._fillers = set(fillers.split())
        self.recognise = lru_cache(maxsize=2048)(self._recognise)

    def _recognise(self, label: str) -> Name | None:
        """Return what a label such as ``Tip resistance qc (MN/m²)``, ``fs_kpa`` or ``深度[m]`` means."""
        if len(label) > 120:
            return None
        text = unicodedata.normalize("NFKC", label).casefold().translate(_FOLD)
        unit = bracketed_unit(text)
        words = _WORDS.findall(_BRACKETS.sub(" ", text))
        symbols = [
            word
            for part in _BRACKETS.findall(text)
            for word in _WORDS.findall(part)
            if re.fullmatch(r"q[ct]|u[0-3]|(hydro)?static", word)
        ]
        for cut in range(len(words), 0, -1):  # the longest name whose remainder is a unit
            rest = " ".join(words[cut:])
            trailing = recognise(rest) if rest else None
            found = self._look_up(words[:cut] + symbols) if trailing or not rest else None
            if found:
                return Name(found[0], unit or trailing, found[1])
        whole = "".join(words)
        for size in (4, 3, 2):  # written together, as in qcMPa
            trailing = recognise(whole[-size:])
            if trailing and whole[:-size] in self._names and len(whole) > size + 1:
                return Name(self._names[whole[:-size]][0], trailing, self._names[whole[:-size]][1])
        return None

    def _look_up(self, words: list[str]) -> tuple[str, int] | None:
        """Match the whole, or a name beside its symbol, as in ``cone resistance qt``."""
        for kept in (words, [word for word in words if word not in self._fillers]):
            if "".join(kept) in self._names:
                return self._names["".join(kept)]
            for cut in range(1, len(kept)):
                left, right = self._names.get("".join(kept[:cut])), self._names.get("".join(kept[cut:]))
                if left and right and (left[0] == right[0] or {left[0], right[0]} == {"qc", "qt"}):
                    return right if right[0] == "qt" else left
        return None
