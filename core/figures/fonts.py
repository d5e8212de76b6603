"""Fonts for a user's text, chosen by the characters that they cover."""

from __future__ import annotations

from contextlib import suppress
from functools import cache, lru_cache
from typing import Any

from ..errors import require

DEFAULT = "DejaVu Sans"
"""It comes with matplotlib."""
_PREFERRED = ("Noto Sans", "Yu Gothic", "Meiryo", "Microsoft YaHei", "Malgun Gothic", "Leelawadee", "Hiragino Sans")


def lettering(text: str) -> dict[str, Any]:
    """Return the keyword arguments with which matplotlib can draw a text."""
    families = families_for(frozenset(ord(character) for character in text if character.isprintable()))
    if families == (DEFAULT,):
        return {"family": DEFAULT}
    # As outlines: matplotlib 3.3 cannot put an OpenType font into a PDF.
    return {"family": list(families), "path_effects": [require("matplotlib.patheffects", "Drawing").Normal()]}


@lru_cache(maxsize=1024)
def families_for(characters: frozenset[int]) -> tuple[str, ...]:
    """Return installed families that cover some characters. Before 3.6 matplotlib takes only the first."""
    manager = require("matplotlib.font_manager", "Drawing")
    missing = characters - _covered(manager.findfont(DEFAULT))
    chosen = []
    while missing:
        best = ""
        most = frozenset[int]()
        for name, path in _installed():
            found = missing & _covered(path)
            if len(found) > len(most):
                best, most = name, found
            if most == missing:
                break
        if not most:
            break
        chosen.append(best)
        missing -= most
    return (*chosen, DEFAULT)


@cache
def _installed() -> list[tuple[str, str]]:
    """Return each family's upright, regular file; the usual ones for a screen first."""
    manager = require("matplotlib.font_manager", "Drawing")
    fonts = manager.fontManager.ttflist
    for path in set(manager.findSystemFonts()) - {font.fname for font in fonts}:  # newer than matplotlib's own list
        with suppress(OSError, RuntimeError, ValueError):
            manager.fontManager.addfont(path)
    # A last-resort font claims every character, and draws a box for it.
    upright = (
        font for font in fonts if font.style == "normal" and "lastresort" not in font.name.lower().replace(" ", "")
    )
    ordered = sorted(upright, key=lambda font: (not font.name.startswith(_PREFERRED), font.name, font.weight != 400))
    files: dict[str, str] = {}
    for font in ordered:
        files.setdefault(font.name, font.fname)
    return list(files.items())


@lru_cache(maxsize=64)
def _covered(path: str) -> frozenset[int]:
    try:
        return frozenset(require("matplotlib.ft2font", "Drawing").FT2Font(path).get_charmap())
    except (OSError, RuntimeError):  # removed since matplotlib listed it, or damaged
        return frozenset()
