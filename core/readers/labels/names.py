"""What a label means: its quantity and its unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from ..units import PRESSURES, recognise, stated_unit
from .lexicon import RULES
from .systems import crs_named
from .words import UNKNOWN, folded, has_all, label_meanings, meanings_of, words_in

_BRACKETS = re.compile(r"[(\[{【〔<]([^)\]}】〕>]*)[)\]}】〕>]?")
_RULES = [(name, needs, {*re.split("[ |]", needs), *others.split()}) for name, needs, others in RULES]
PRESSURE_NAMES = ("qc", "qt", "fs", "u2")
_QUALIFIES = re.compile(r"q[ct]|u[0-3]|(hydro)?static|net|excess|normali[sz]ed")
_ON_DATUM = re.compile(
    r"(?<![a-z])(m?(nap|taw|nhn|nn|a?od|ahd|asl|a?msl|rl)|m(cd|pd|lat|slm|snm|oh)|m cd|ngf|ordnance datum"
    r"|ft ?(a?msl|navd)|navd|ngvd|nzvd|sea level|el|elev|t\.?p)(?![a-z])|標高"
)

_DOTTED = re.compile(r"(?<![a-z])(?:[a-z]\.)+[a-z](?![a-z])\.?")
_FORMULA = re.compile(r"(?<![a-z])(q[ct]|fs|u[0-2]) ?([/*×÷+−-] ?\(?(q[ct]|fs|u[0-2]|p_?a(tm)?\b|σ|s(ig|v))|/ ?\(?\d)")
_FACTORS = re.compile(r"nkt?|nke|ndu|ocr|undrained")
_PROPERTY = re.compile(r"s[ _]?u[r\d]?|c[ _]?u|[emg]|es|eoed|g0|gmax|pc|sv[o0]?|(su|cu|es|m)[ _-](q[ct]|u2?|fs)")
_NUMBERINGS = (
    re.compile(r"^[(\[#]?(?:(?:c|ch|col|column|channel)\.? ?)?(?P<number>\d{1,2})[\W_]+(?=[^\W\d])", re.IGNORECASE),
    re.compile(r"(?:[(\[{]|[ _#]+)(?P<number>\d{1,2})[)\]}]?(?=\s*(?:[(\[].*)?$)"),
)
_GRID = re.compile(
    r"(?<=^[enxy][ _-])utm[ _]?\d+[ns]$|"
    r"(?<![a-z])(?:utm|ntm|mga|gda|gk|etrs|euref|sweref|nad|wgs|lv|ch|epsg|jgd|twd|itrf|lambert|osgb|nzgd|ed|tm|zone)"
    r"[ _:-]?\d+(?:[a-z](?=[\W_]+[a-z])|fin|[ _]?tm)?|(?<![a-z])(?:sweref|euref|ntm|gk|l72|l93)(?![a-z])"
)
_HEIGHT_DATUM = re.compile(r"(?<![a-z])(?:nn|rh|dvr|n(?=60|2000)|navd|ngvd|nzvd|dhhn|egm|evrf|cgvd|ngf)[ _-]?\d+")


def is_level(text: str) -> bool:
    """Tell whether a label or value names a height datum, so that it is a level and no depth."""
    return _ON_DATUM.search(_undotted(unicodedata.normalize("NFKC", text).lower())) is not None


def _undotted(text: str) -> str:
    """Return a text with ``asl`` for ``a.s.l.``."""
    return _DOTTED.sub(lambda found: found[0].replace(".", "") + " ", text) if "." in text else text


def is_of_soundings(label: str) -> bool:
    """Tell whether a label says no more than that it names soundings, as ``CPT`` and ``cpt_id`` do."""
    return label_meanings(label) - {"number"} == {"sounding"}


def is_derived(label: str) -> bool:
    """Tell whether a label is a formula or a soil property, as ``qc/(Nk=14)``, ``Cu(qt)`` and ``Su`` are."""
    text = folded(label)
    if _FORMULA.search(text) or any(_FACTORS.fullmatch(word) for word in words_in(text)):
        return True
    return _PROPERTY.fullmatch(re.sub(r"[ _][km]pa$", "", without_brackets(text).strip())) is not None


def without_numbering(labels: list[str]) -> list[str]:
    """Return a row's labels without the numbers that count them, as in ``1. Depth`` or ``Depth[1]``."""
    filled = [label for label in labels if label]
    for pattern in _NUMBERINGS if len(filled) > 2 else ():
        if pattern.search(filled[0]) or pattern.search(filled[1]):
            numbers = {found["number"] for found in map(pattern.search, filled) if found}
            if len(numbers) >= max(3, 0.75 * len(filled)):
                return [pattern.sub(" ", label).strip() for label in labels]
    return labels


def is_below_seabed(text: str) -> bool:
    """Tell whether a label or unit counts from the bed of open water."""
    return re.search(r"(sea|river|lake) ?(bed|floor)|mudline|mbs[bf]|waterbodem", text, re.IGNORECASE) is not None


def bracketed_unit(label: str) -> str | None:
    """Return the unit that a label states in brackets, as ``stated_unit`` does."""
    return next(filter(None, map(stated_unit, _BRACKETS.findall(unicodedata.normalize("NFKC", label)))), None)


def without_brackets(label: str) -> str:
    """Return a label without what it has in brackets."""
    return _BRACKETS.sub(" ", label)


def strange_unit(text: str) -> str | None:
    """Return, in quotes, a lone word that stands where a unit would and means nothing that is known."""
    text = text.strip(" .")
    is_lone = re.fullmatch(r"[^\W\d_]{2,12}2?", text) is not None
    is_known = not is_lone or UNKNOWN not in label_meanings(text) or is_level(text) or crs_named(text)
    return None if is_known else f"'{text}'"


def unit_of(label: str) -> str | None:
    """Return the unit that a label has in brackets, known or not."""
    parts = _BRACKETS.findall(unicodedata.normalize("NFKC", label))
    return bracketed_unit(label) or next(filter(None, map(strange_unit, parts)), None)


def _is_other_filter(words: list[str]) -> bool:
    """Tell whether a pore pressure is that on the cone's face, behind its sleeve, or of the ground at rest."""
    meanings = meanings_of(word for word in words if "u2" not in words or not word.isdigit())
    is_at_tip = "tip" in meanings and "shoulder" not in meanings and "u2" not in words
    return is_at_tip or "other_filter" in meanings or not {"situ", "insitu", "eq", "hydro"}.isdisjoint(words)


@dataclass(frozen=True)
class Name:
    """A recognised label."""

    quantity: str
    unit: str | None
    rank: float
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
        if len(label) > 120 or not any(map(str.isalpha, label)):
            return None
        text = _HEIGHT_DATUM.sub(" nap ", _GRID.sub(" utm ", folded(label)))
        words, inside = words_in(without_brackets(text)), words_in(" ".join(_BRACKETS.findall(text)))
        symbols = [word for word in inside if _QUALIFIES.fullmatch(word)]
        unit = bracketed_unit(text)
        endings = [(words[:cut] + symbols, recognise(" ".join(words[cut:]))) for cut in range(len(words), 0, -1)]
        readings = [(kept, unit or trailing) for index, (kept, trailing) in enumerate(endings) if trailing or not index]
        found = (
            next((Name(hit[0], unit, hit[1]) for kept, unit in readings if (hit := self._look_up(kept))), None)
            or self._written_together("".join(words))
            or next((name for kept, unit in reversed(readings) if (name := self._by_meanings(kept, unit))), None)
        )
        if found and found.quantity in PRESSURE_NAMES and is_derived(label):
            return None
        if found and found.quantity == "u2" and _is_other_filter(words + inside):
            return None
        if found and found.quantity == "id" and (unit or re.search(r"[(\[] ?[-–] ?[)\]]", text)) and words == ["id"]:
            return None  # the density index
        if found and not found.unit and not any(self._look_up([word]) for word in inside):
            return Name(found.quantity, unit_of(label), found.rank)
        return found

    def _written_together(self, whole: str) -> Name | None:
        """Match a name that runs into its unit, as in ``qcMPa``."""
        for size in (4, 3, 2):
            trailing = recognise(whole[-size:])
            if trailing and whole[:-size] in self._names and len(whole) > size + 1:
                return Name(self._names[whole[:-size]][0], trailing, self._names[whole[:-size]][1])
        return None

    def _by_meanings(self, words: list[str], unit: str | None) -> Name | None:
        """Match by the first rule that the words fit, in any order. It ranks just behind the rule's name."""
        meanings = meanings_of(words)
        for name, needs, allowed in _RULES:
            if meanings <= allowed and has_all(meanings, needs):
                if name not in self._names:
                    return None
                quantity, rank = self._names[name]
                if UNKNOWN not in meanings:
                    return Name(quantity, unit, rank + 0.5)
                # Among strange words, a symbol counts only with a unit of pressure.
                return Name(quantity, unit, 1000) if unit in PRESSURES or name not in PRESSURE_NAMES else None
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
