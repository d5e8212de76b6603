"""Fixed, colour-blind-safe scales, shared by map styles and figures so that a colour means one thing."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..arrays import round_up
from ..liquefaction.consequences.indices import DCY_CLASSES, LPI_CLASSES, LSN_CLASSES, RANKS
from ..soil.behaviour import IC_BOUNDS, ZONE_NAMES
from ..soil.classes import CLASS_NAMES
from ..soil.spt.names import KINDS
from .columns import Column

HEAT = ("#ffffcc", "#fee391", "#fea83e", "#ec6414", "#bd1f26", "#67001f")
"""Light to dark with rising hazard; it also reads in grey."""
BLUES = ("#f0f9e8", "#c5e8c2", "#8fd4bd", "#52b6cf", "#2782b9", "#084081")
PURPLES = ("#f7f4f9", "#dcd8ea", "#b9b3d8", "#938cc2", "#6e55a5", "#3f007d")
SPREAD = ("#fde725", "#7ad151", "#22a884", "#2a788e", "#414487", "#440154")
DIVERGING = ("#2166ac", "#67a9cf", "#d1e5f0", "#fddbc7", "#ef8a62", "#b2182b")
UNKNOWN = "#7f7f7f"

LPI_COLOURS = dict(zip(LPI_CLASSES, ("#4393c3", "#fee391", "#ec6414", "#67001f")))
LPI_LABELS = dict(zip(LPI_CLASSES, ("very low (LPI = 0)", "low (0–5)", "high (5–15)", "very high (over 15)")))
BOUND_COLOURS = {**LPI_COLOURS, LPI_CLASSES[0]: "#ffffff"}
"""For an LPI that is only a lower bound. One of 0 proves nothing, so it does not get the colour of safe ground."""
CLASS_COLOURS = dict(zip(CLASS_NAMES, ("#f0c541", "#56b4e9", "#1f4e79")))
LOGGED_COLOURS = dict(
    zip(("", *KINDS), ("#ffffff", "#f6dd7a", "#e8a857", "#d9c7b0", "#a5d3ee", "#8fa8cc", "#a58a6c", "#b0b0b0"))
)
"""For the kinds of soil in a borehole's log. The first is for one that is not known."""
BOREHOLE_LABEL = "borehole (SPT)"
RANK_COLOURS = dict(zip(RANKS, ("#4393c3", *HEAT[1:4], HEAT[5])))
ZONE_COLOURS = dict(
    zip(ZONE_NAMES, ("#cc79a7", "#6b4c2a", "#1f4e79", "#56b4e9", "#9bd3a5", "#f0c541", "#e08214", "#8c8c8c", "#4d4d4d"))
)


UNIT_COLOURS = (
    *("#eedd88", "#ee8866", "#99ddff", "#44bb99", "#ffaabb", "#77aadd"),
    *("#bbcc33", "#b39ddb", "#c49a6c", "#bbbbbb", "#cc6677", "#88ccaa"),
)


def unit_colour(number: int) -> str:
    """Return the colour of a site's unit, by its number from 1."""
    return UNIT_COLOURS[(number - 1) % len(UNIT_COLOURS)]


def shown_class(name: str | None, is_bound: object) -> str | None:
    """Return a class as a person reads it: that of a lower bound is "at least"."""
    return f"at least {name}" if name and is_bound else name


BOUND_LABELS = {name: f"at least {name}" for name in LPI_CLASSES}
BOUND_LABELS[LPI_CLASSES[0]] += ": proves nothing"


@dataclass(frozen=True)
class Scale:
    """Colours for the classes up to each break, and one more for what lies above."""

    breaks: tuple[float, ...]
    colours: tuple[str, ...]
    unit: str = ""

    def labels(self) -> list[str]:
        """Return each class's range, with the unit."""
        return range_labels(self.breaks, self.unit)


def range_labels(breaks: Sequence[float], unit: str = "") -> list[str]:
    """Return ``≤ 5``, ``5–15`` and ``> 15`` for the breaks 5 and 15."""
    dash = " to " if breaks[0] < 0 else "–"
    inner = [f"{low:g}{dash}{high:g}" for low, high in zip(breaks, breaks[1:])]
    return [f"{label} {unit}".strip() for label in (f"≤ {breaks[0]:g}", *inner, f"> {breaks[-1]:g}")]


LPI = Scale((2, 5, 10, 15, 25), HEAT)
_PERCENT = Scale((10, 20, 35, 50, 75), BLUES, "%")
_DENSITY = Scale((35, 50, 65, 75, 85), SPREAD, "%")
PROBABILITY = Scale((0.1, 0.3, 0.5, 0.7, 0.9), DIVERGING)
DISPLACEMENT = Scale((10, 30, 50, 100, 200), HEAT, "cm")
TREATED_DEPTH = Scale((1, 3, 6, 10, 15), HEAT, "m")
GROUND_SCALES = {
    "ic": Scale(IC_BOUNDS, tuple(ZONE_COLOURS[zone] for zone in range(7, 1, -1))),
    "qt": Scale((1, 2.5, 5, 10, 20), SPREAD[::-1], "MPa"),
    "fc": _PERCENT,
    "drs": _DENSITY,
    "liquefied": Scale((0.1, 0.3, 0.5, 0.7, 0.9), HEAT),
}
LPI_ERROR = Scale((1, 2, 4, 6, 10), PURPLES)
_FIXED = {
    **dict.fromkeys(("lpi", "lpi_lo", "lpi_hi", "lpi_ish", "lpi_worst"), LPI),
    **dict.fromkeys(("fc", "fzs", "fzm", "fzc", "snd"), _PERCENT),
    **dict.fromkeys(("dr", "drs", "dcs"), _DENSITY),
    "lsn": Scale((10, 20, 30, 40, 50), HEAT),
    "settle_cm": Scale((2, 5, 10, 20, 40), HEAT, "cm"),
    **dict.fromkeys(("p_max", "p_manif"), PROBABILITY),
    **dict.fromkeys(("pga_lpi5", "pga_lpi15"), Scale((0.1, 0.15, 0.2, 0.3, 0.5), HEAT[::-1], "g")),
    **dict.fromkeys(("ld_cm", "ld_face", "ld_slope"), DISPLACEMENT),
    "z_treat": TREATED_DEPTH,
    "thk": Scale((0.5, 1, 2, 4, 8), SPREAD, "m"),
}


def scale_for(column: Column, low: float, high: float) -> Scale:
    """Return a result's fixed scale or, for a column without one, round steps over its values."""
    return _FIXED.get(column.quantity) or stepped_scale(low, high, SPREAD, column.unit)


def is_lpi(column: Column) -> bool:
    """Tell whether a column is on the scale of LPI."""
    return _FIXED.get(column.quantity) is LPI


def error_scale(column: Column, low: float, high: float) -> Scale:
    """Return the scale for the standard error of a column."""
    return LPI_ERROR if is_lpi(column) else stepped_scale(low, high, PURPLES, column.unit)


def stepped_scale(low: float, high: float, colours: Sequence[str], unit: str = "") -> Scale:
    """Return at most six classes with round breaks between two values."""
    span = high - low if high - low > 1e-5 * abs(high) else abs(high) or 1.0
    step = round_up(span / 5.0)
    first = math.floor(low / step) + 1
    breaks = [float(f"{(first + i) * step:.12g}") for i in range(5) if i == 0 or (first + i) * step < high]
    return Scale(tuple(breaks), spread_over(colours, len(breaks) + 1), unit)


def spread_over(colours: Sequence[str], count: int) -> tuple[str, ...]:
    """Return so many colours, evenly along a ramp."""
    channels = [[int(colour[i : i + 2], 16) for i in (1, 3, 5)] for colour in colours]
    picked = []
    for index in range(count):
        place = index * (len(colours) - 1) / max(count - 1, 1)
        lower = min(int(place), len(colours) - 2)
        mixed = (round(a + (b - a) * (place - lower)) for a, b in zip(channels[lower], channels[lower + 1]))
        picked.append("#" + "".join(f"{channel:02x}" for channel in mixed))
    return tuple(picked)


def class_colours(labels: Sequence[str]) -> tuple[str, ...]:
    """Return the colours of named classes: our own where all are ours, else a spread."""
    zones = {f"{zone} {name}": ZONE_COLOURS[zone] for zone, name in ZONE_NAMES.items()}
    for palette in (
        LPI_COLOURS,
        CLASS_COLOURS,
        RANK_COLOURS,
        zones,
        dict(zip(LSN_CLASSES, HEAT)),
        dict(zip(DCY_CLASSES, HEAT)),
    ):
        if set(labels) <= set(palette):
            return tuple(palette[label] for label in labels)
    return spread_over(SPREAD, len(labels))
