"""A label's words, and what they mean."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache

from .lexicon import MEANINGS

UNKNOWN = "?"

_WORDS = re.compile(r"[a-z0-9]+|[^\W_a-z0-9]+|%")
_ACCENTS = {code: unicodedata.normalize("NFD", chr(code))[0] for code in range(0xC0, 0x250)}
_FOLD = {**_ACCENTS, **str.maketrans({"ø": "o", "ı": "i", "ł": "l", "\u0307": ""})}
_MEANING = {word: meaning for meaning, words in MEANINGS.items() for word in words.split()}
_OF_THE_TEST = re.compile(r"\b(at (the )?time of|during) (the )?(test(ing)?|drilling|sounding|cpt)\b")


def folded(text: str) -> str:
    """Return a text in lower case, without accents or full-width letters."""
    plain = text.lower() if text.isascii() else unicodedata.normalize("NFKC", text).casefold().translate(_FOLD)
    return _OF_THE_TEST.sub("", plain)


def words_in(text: str) -> list[str]:
    """Return the words of a folded text."""
    return _WORDS.findall(text)


def meanings_of(words: Iterable[str]) -> frozenset[str]:
    """Return what some words mean. Fillers mean nothing, and other words ``UNKNOWN``."""
    return frozenset(meaning for word in words for meaning in _parts(word) or (UNKNOWN,)) - {"filler"}


@lru_cache(maxsize=4096)
def label_meanings(label: str) -> frozenset[str]:
    """Return what the words of a label mean."""
    return meanings_of(words_in(folded(label)))


def has_all(meanings: Collection[str], needs: str) -> bool:
    """Tell whether meanings meet a need such as ``water depth|level``."""
    return all(any(one in meanings for one in need.split("|")) for need in needs.split())


@lru_cache(maxsize=4096)
def _parts(word: str) -> tuple[str, ...]:
    """Return the meanings of a word, or of those that it is made of, as ``groundlvl`` and ``孔隙水压力`` are."""
    if word in _MEANING:
        return (_MEANING[word],)
    shortest = 1 if word[:1] > "\u2e80" else 3
    for cut in range(min(len(word), 40) - shortest, shortest - 1, -1):
        if word[:cut] in _MEANING and (rest := _parts(word[cut:])):
            return (_MEANING[word[:cut]], *rest)
    return ()
