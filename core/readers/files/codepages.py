"""Which code page a text that is not Unicode was saved in."""

from __future__ import annotations

import re
from functools import lru_cache

from ..labels.words import UNKNOWN, folded, meanings_of, words_in

WESTERN = "cp1252"
NAMES = {
    "cp932": "Japanese (Shift_JIS)",
    "euc_jp": "Japanese (EUC-JP)",
    "gb18030": "Chinese (GBK)",
    "cp949": "Korean (CP949)",
    "cp950": "Chinese (Big5)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1250": "Central European (Windows-1250)",
    WESTERN: "Western (Windows-1252)",
}
_SCRIPTS = ("cp932", "euc_jp", "gb18030", "cp949", "cp950", "cp1251")
_RUNS = re.compile(r"[^\x00-\x7f]+")
_TURKISH = re.compile(rb"[A-Za-z][\xd0\xdd\xde\xf0\xfd\xfe]|[\xdd\xde\xfd\xfe][a-z]")
_SIGN_IN_WORD = re.compile(rb"[A-Za-z][\xa3\xa5\xaf\xb3\xb9\xbe\xbf\x8c\x8f\x9d\x9f][a-z]")


@lru_cache(maxsize=16)
def guess(data: bytes) -> tuple[str, bool]:
    """Return the likeliest code page, and whether the text bears it out."""
    texts = {name: data.decode(name, "replace") for name in _SCRIPTS}
    known = {name: _known_letters(text) for name, text in texts.items()}
    best = max(known, key=known.__getitem__)
    if known[best] >= 2 and sum(count == known[best] for count in known.values()) == 1:
        return best, True
    runs = re.findall(rb"[\x80-\xff]{3,}", data)
    letters = b"".join(runs)
    if letters and min(letters) >= 0xA8 and sum(byte >= 0xE0 for byte in letters) > 0.7 * len(letters):
        return "cp1251", False
    score, name = max((_japanese_score(texts[name]), name) for name in ("cp932", "euc_jp"))
    if score > 0.5:  # only kana, or bytes that the other code pages lack, prove Japanese
        return name, bool(re.search("[ぁ-ヶ]", texts[name]) or (name == "cp932" and re.search(rb"[\x81-\x9f]", data)))
    if runs:
        return next((name for name in ("gb18030", "cp950") if "\ufffd" not in texts[name]), WESTERN), False
    if _TURKISH.search(data):
        return "cp1254", False
    return ("cp1250", False) if _SIGN_IN_WORD.search(data) else (WESTERN, True)


def _known_letters(text: str) -> int:
    """Return how many letters of another script make words that labels are known to have."""
    words = {word for run in set(_RUNS.findall(text)) for word in words_in(folded(run))}
    known = sum(
        len(word) for word in words if len(word) > 1 and not word.isascii() and UNKNOWN not in meanings_of([word])
    )
    return known if text.count("\ufffd") <= known else 0


def _japanese_score(text: str) -> float:
    """Return how much the non-ASCII characters look like Japanese words, from 0 to 1.

    Western text decodes as lone, mostly rare kanji that swallow the next Latin letter.
    """
    words = _RUNS.findall(text)
    score = 0.0
    for word in words:
        for character in word:
            code = character.encode("cp932", "replace")
            if len(code) == 2 and code[0] <= 0x98:  # symbols, kana and the common kanji
                score += 1.0 if len(word) > 1 or code[1] >= 0x80 or code[0] <= 0x83 else 0.4
            elif len(code) == 2 or code >= b"\xa6":  # rare kanji and half-width kana
                score += 0.6 if len(word) > 2 else 0.0
            elif character == "\ufffd":
                score -= 2.0
    return score / max(1, sum(map(len, words)))
