"""What a logged name says of a soil: in Japanese, in English, or as a USCS symbol."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

SAND, GRAVEL, FILL, SILT, CLAY, PEAT, ROCK = "sand", "gravel", "fill", "silt", "clay", "peat", "rock"
KINDS = (SAND, GRAVEL, FILL, SILT, CLAY, PEAT, ROCK)
"""The worst for liquefaction comes first. ``FILL`` is made ground of no named soil, and ``ROCK`` includes paving."""
CAUTIOUS_FINES = 15.0


class NamedSoil(NamedTuple):
    """A soil, with the values that stand in where none is measured."""

    kind: str
    weight_wet: float
    weight_dry: float
    """Below and above the water, in kN/m³."""
    d50: float | None
    """mm."""
    fc: float | None
    """%."""
    is_named: bool = True


# The Japan Road Association's table
TOPSOIL = NamedSoil(FILL, 17.0, 15.0, 0.02, 80.0)
PLAIN_SILT = NamedSoil(SILT, 17.5, 15.5, 0.025, 75.0)
SANDY_SILT = NamedSoil(SILT, 18.0, 16.0, 0.04, 65.0)
SILTY_SAND = NamedSoil(SAND, 18.0, 16.0, 0.07, 50.0)
VERY_FINE_SAND = NamedSoil(SAND, 18.5, 16.5, 0.10, 40.0)
FINE_SAND = NamedSoil(SAND, 19.5, 17.5, 0.15, 30.0)
MEDIUM_SAND = NamedSoil(SAND, 20.0, 18.0, 0.35, 10.0)
COARSE_SAND = NamedSoil(SAND, 20.0, 18.0, 0.6, 0.0)
SANDY_GRAVEL = NamedSoil(GRAVEL, 21.0, 19.0, 2.0, 0.0)
# Ours, for what that table lacks
PLAIN_SAND = NamedSoil(SAND, 19.5, 17.5, None, CAUTIOUS_FINES)
CLEAN_SAND = PLAIN_SAND._replace(fc=5.0)
UNNAMED = PLAIN_SAND._replace(is_named=False)
WEATHERED = SILTY_SAND._replace(kind=SILT)
_USUAL = {
    GRAVEL: SANDY_GRAVEL,
    FILL: PLAIN_SAND._replace(kind=FILL),
    CLAY: NamedSoil(CLAY, 16.5, 16.5, None, 90.0),
    PEAT: NamedSoil(PEAT, 12.0, 12.0, None, 90.0),
    ROCK: NamedSoil(ROCK, 22.0, 22.0, None, None),
}

_JAPANESE = {
    ROCK: "(?<!軽)岩(?!塊|屑|片|砕|ずり|ズリ)|土丹|コンクリート|アスファルト|舗装",
    GRAVEL: "礫|れき|レキ|玉石|砕石|転石|砂利|岩塊|岩屑|岩片|岩砕|岩ずり|岩ズリ",
    SAND: "砂|シラス|しらす|軽石|浮石|マサ|まさ|スコリア",
    SILT: "シルト|ローム|火山灰|黒ボク",
    CLAY: "粘土|粘性土",
    PEAT: "腐植|腐食土|泥炭|ピート|有機質土|黒泥",
}
_JAPANESE_FILL = re.compile("盛り?土|埋め?土|埋め?立|埋め?戻|表土|耕土|耕作土|客土")
_QUALIFIES = re.compile(
    "(?:物|分|片)?(?:質(?!土)|混|ま[じざ]り|交[じざ]?り|入り|化|[をが]|挟|含|点在|散在|介在|薄層|多|少)"
)
_ENGLISH = {
    ROCK: r"(?:sand|silt|mud|clay|lime|iron)stones?|(?:bed)?rock(?! ?fill)|shale|slate|coal|granite|basalt|gneiss"
    r"|schist|conglomerate|asphalt|tarmac|concrete",
    GRAVEL: r"gravels?|cobbles|boulders|ballast|hardcore|rubble|rock ?fill",
    SAND: r"sands?|pumice",
    SILT: r"silts?|loam|loess|ash|chalk",
    CLAY: r"clays?",
    PEAT: r"peat",
}
_ENGLISH_FILL = re.compile(r"\b(?:made ground|fill|backfill|topsoil)\b", re.IGNORECASE)
_PAVING = re.compile("asphalt|tarmac|concrete|コンクリート|アスファルト|舗装", re.IGNORECASE)
_MINOR = re.compile(
    r"\b(?:with|w/|trace|some|little|occasional|rare|containing|of(?! (?:sand|silt) and))\b|[.;]\s", re.I
)
_PIECES = re.compile(
    r" (?:lens|pocket|ball|lump|band|layer|parting|seam|clast|nodule|inclusion|fragment|debris)", re.IGNORECASE
)
_BROKEN = re.compile(r"\b(?:crushed|broken|tailings|spoil|waste|bricks?|(?:back)?fill)\b", re.IGNORECASE)
_BEDDED = re.compile(r"互層|inter-?(?:bed|laminat|layer)|alternat", re.IGNORECASE)
_SYMBOL = re.compile(r"(?<![A-Za-z])(?:[GS][WPMC]|[MCO][LH]|P[Tt])(?![A-Za-z])")
_SYMBOLS = {"SW": CLEAN_SAND, "SP": CLEAN_SAND, "SM": SILTY_SAND, "SC": SILTY_SAND, "ML": PLAIN_SILT, "MH": PLAIN_SILT}
_SYMBOLS.update(OL=PLAIN_SILT, CL=_USUAL[CLAY], CH=_USUAL[CLAY], OH=_USUAL[CLAY], PT=_USUAL[PEAT])


@lru_cache(maxsize=4096)
def soil_named(name: str) -> NamedSoil:
    """Return the soil of a name. One that is not understood is sand.

    >>> [soil_named(name).kind for name in ("砂質シルト", "シルト質砂", "silty fine SAND", "CH", "砂岩")]
    ['silt', 'sand', 'sand', 'clay', 'rock']
    """
    text = re.sub("(?<=[ァ-ヶ])[-‐−―]", "ー", unicodedata.normalize("NFKC", name))
    kinds = _japanese_kinds(text) or _english_kinds(text)
    soils = [_soil(min(kinds, key=KINDS.index), text)] if kinds else []
    symbols = [symbol.upper() for symbol in _SYMBOL.findall(text.upper() if len(text) <= 5 else text)]
    soils += [SANDY_GRAVEL if symbol[0] == "G" else _SYMBOLS[symbol] for symbol in symbols]
    if not kinds and CLEAN_SAND in soils and SILTY_SAND in soils:  # 5 to 12 % of fines
        return CLEAN_SAND._replace(fc=10.0)
    if soils:
        return min(soils, key=lambda soil: KINDS.index(soil.kind))
    if re.search("表土|topsoil", text, re.IGNORECASE):
        return TOPSOIL
    return _USUAL[FILL] if _JAPANESE_FILL.search(text) or _ENGLISH_FILL.search(text) else UNNAMED


def is_made_ground(name: str) -> bool:
    """Tell whether a name is that of fill or paving."""
    return bool(_JAPANESE_FILL.search(name) or _ENGLISH_FILL.search(name[:40]) or _PAVING.search(name[:30]))


def is_bedded(name: str) -> bool:
    """Tell whether a name is that of interbedded soils."""
    return bool(_BEDDED.search(name))


def shown_kind(name: str) -> str:
    """Return the kind of a name's soil for a drawing; nothing if it is not understood."""
    soil = soil_named(name)
    return soil.kind if soil.is_named else ""


def _words(text: str, words: dict[str, str], flags: int = 0, edge: str = "") -> list[tuple[str, re.Match[str]]]:
    """Return the kind of each soil word of a text, in order."""
    pattern = "|".join(f"(?P<{kind}>{edge}(?:{own}){edge})" for kind, own in words.items())
    return [(found.lastgroup or "", found) for found in re.finditer(pattern, text, flags)]


def _before(words: list[tuple[str, re.Match[str]]], mark: re.Match[str]) -> list[tuple[str, re.Match[str]]]:
    return [(kind, found) for kind, found in words if found.start() < mark.start()]


def _japanese_kinds(text: str) -> list[str]:
    """The last soil word of each part is its main one. What stands before 質 or 混じり only qualifies."""
    text = re.sub("(?:砂|礫|シルト|粘土|泥|火山灰)岩", "岩", text)
    kinds = []
    for part in re.split("[・、,/~〜() ]|と|及び|および", text):
        words = _words(part, _JAPANESE)
        main = [kind for kind, found in words if not _QUALIFIES.match(part, found.end())]
        kinds += [kind for kind, _ in words] if _BEDDED.search(text) else main[-1:]
    if _JAPANESE_FILL.search(text):  # rock in a fill is loose stone
        return [GRAVEL if kind == ROCK else kind for kind in kinds]
    return kinds


def _english_kinds(text: str) -> list[str]:
    """The main soil is in capitals. Without any, it is each soil noun that comes before the minor ones."""
    words = _words(text, _ENGLISH, re.IGNORECASE, r"\b")
    # Pieces of a soil are minor, but a log that stresses sand or silt in capitals is heeded.
    words = [
        (kind, found)
        for kind, found in words
        if not _PIECES.match(text, found.end()) or (found[0].isupper() and kind in (SAND, SILT))
    ]
    first = re.split(r"\. |recovered", text, flags=re.IGNORECASE)[0]
    minor = _MINOR.search(text)
    leading = _before(words, minor) if minor else words
    main = [] if text.isupper() else [kind for kind, found in words if found[0].isupper()]
    if not main and re.search(r"\b[A-Z]{3,}(?:TONE|SONE)\b", first) and not text.isupper():
        return [ROCK]  # misspelt
    if not main or not any(found[0].isupper() for _, found in leading):
        main += [kind for kind, _ in leading]
    elif (pause := re.search("[,(]", text)) and not any(found[0].isupper() for _, found in _before(leading, pause)):
        main += [kind for kind, _ in _before(leading, pause)]  # "Loose sand, CLAY at top"
    if _BEDDED.search(first):
        main += [kind for kind, found in words if found.start() < len(first)]
    is_loose = _BROKEN.search(first[:40]) or (_ENGLISH_FILL.search(first[:40]) and not _PAVING.search(first[:30]))
    return [GRAVEL if kind == ROCK and is_loose else kind for kind in main]


def _soil(kind: str, text: str) -> NamedSoil:
    """Return the table's row for a kind of soil. Of a range of grain sizes, the coarser counts."""
    if kind == SILT:
        return SANDY_SILT if re.search("砂質|(?<!slightly )sandy", text, re.IGNORECASE) else PLAIN_SILT
    if kind != SAND:
        return _USUAL[kind]
    text = re.split(r"\. | with ", text.lower())[0]
    grades = (
        ("(?:シルト|粘土|粘性土|細粒分)質.{0,6}砂|(?<!slightly )(?:silty|clayey)[^.]*sand", SILTY_SAND),
        ("粗砂|粗粒砂|(?<!to )coarse", COARSE_SAND),
        ("中砂|中粒砂|medium(?![ -]dense)|to coarse", MEDIUM_SAND),
        ("微細砂|微砂|very fine", VERY_FINE_SAND),
        (r"細砂|細粒砂|\bfine\b", FINE_SAND),
        (r"\bclean|\bs[pw]\b|(?:poorly|well)[ -]graded", CLEAN_SAND),
    )
    return next((soil for words, soil in grades if re.search(words, text)), PLAIN_SAND)
