"""Ids, names and counts as text."""

from __future__ import annotations

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeVar

from .errors import LiqScreenError

Key = TypeVar("Key")
Item = TypeVar("Item")

_WHOLE = re.compile(r"(-?\d+)\.0+")
_FORMULA = re.compile(r"\s*[=+\-@]")
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


def id_key(value: object) -> str:
    """Return the text by which ids match: ``7``, ``7.0`` and ``" 7 "`` are alike."""
    text = "" if value is None else unicodedata.normalize("NFKC", str(value)).strip()
    if text.startswith("'") and _FORMULA.match(text[1:]):  # undo spreadsheet_text
        text = text[1:]
    whole = _WHOLE.fullmatch(text)
    return whole.group(1) if whole else text


def spreadsheet_text(text: str) -> str:
    """Return text that a spreadsheet opening a CSV file will not run as a formula."""
    if _FORMULA.match(text) and not re.fullmatch(r"\s*[-+]?[\d.,]*(e[-+]?\d+)?\s*", text, re.IGNORECASE):
        return "'" + text
    return text


def safe_name(text: str, fallback: str) -> str:
    """Return letters, digits and underscores only, fit for a field name or part of a file name."""
    name = re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", text)).strip("_")[:48]
    return name or fallback


def file_stem(text: str) -> str:
    """Return a file name, without extension, that is valid on every system."""
    name = safe_name(text, "sounding")
    return name + "_" if _RESERVED.fullmatch(name) else name


class Namer:
    """Hands out distinct names. Fields and files must differ in more than case; ids need not."""

    def __init__(self, separator: str, ignore_case: bool = True, taken: Iterable[str] = ()) -> None:
        self._separator = separator
        self._key = str.casefold if ignore_case else str
        self._uses = dict.fromkeys(map(self._key, taken), 1)

    def __call__(self, name: str) -> str:
        """Return the name, numbered from 2 if it has been used."""
        unique = name
        while self._key(unique) in self._uses:
            self._uses[self._key(name)] += 1
            unique = f"{name}{self._separator}{self._uses[self._key(name)]}"
        self._uses[self._key(unique)] = 1
        return unique


def counted(count: int, noun: str) -> str:
    """Return ``1 reading`` or ``3 readings``."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def in_words(value: object) -> str:
    """Return a setting's value as a reader would write it."""
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)


def joined(notes: Iterable[str]) -> str | None:
    """Return notes as one text without repeats, or None if there are none."""
    return "; ".join(dict.fromkeys(note.rstrip(".") for note in notes if note)) or None


def rising_numbers(text: str, name: str) -> list[float]:
    """Return the numbers of a list such as ``0,2,5``, or ``0; 2,5; 5`` with decimal commas."""
    plain = unicodedata.normalize("NFKC", text).replace("、", ",").strip(" []()")
    plain = plain.replace(",", ".") if ";" in plain else plain
    try:
        numbers = [float(part) for part in re.split(r"[,;\s]+", plain) if part]
    except ValueError:
        raise LiqScreenError(f"{name} is '{text}'; give numbers separated by commas, such as 0,2,5,10.") from None
    if not all(map(math.isfinite, numbers)) or any(b <= a for a, b in zip(numbers, numbers[1:])):
        raise LiqScreenError(f"{name} is '{text}'; each number must rise above the one before, as in 0,2,5,10.")
    return numbers


def grouped(pairs: Iterable[tuple[Key, Item]]) -> dict[Key, list[Item]]:
    """Return the items of each id or name, in the order in which they come."""
    groups = defaultdict(list)
    for key, item in pairs:
        groups[key].append(item)
    return dict(groups)


def with_first(items: Sequence[Item], index: int) -> tuple[Item, ...]:
    """Return some items with one of them moved to the front."""
    return items[index], *items[:index], *items[index + 1 :]


def listed(names: Iterable[str], most: int = 10) -> str:
    """Return the first of some names, and how many more there are."""
    every = list(names)
    more = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + more


def cause_of(problem: str) -> str:
    """Return a problem without its file, its names and its numbers, so that those of one kind can be told together."""
    return re.sub(r"^[^:]*(:[\\/][^:]*)?: |'[^']*'|\d[\d.,]*", "", problem)


def span_of(values: Iterable[float], form: str = "g") -> str:
    """Return the least and the greatest of some numbers, or one if they read the same.

    >>> span_of([2.5, 1, 2]), span_of([1.01, 1.02], ".1f")
    ('1 to 2.5', '1.0')
    """
    known = list(values)
    return " to ".join(dict.fromkeys(format(end(known), form) for end in (min, max)))
