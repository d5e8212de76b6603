"""Layers, and the thickness-weighted averages over them."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import LiqScreenError
from ..samples import Stratum
from ..text import Namer, safe_name
from .behaviour import ZONE_NAMES
from .classes import CLASS_NAMES
from .profile import SoilProfile
from .thickness import thickest, weighted_mean

MAX_LAYERS = 100
"""Each layer adds 11 fields, and a GeoPackage table holds 2,000."""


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


def layers_from_breaks(breaks: str | Sequence[float]) -> tuple[Stratum, ...]:
    """Return the layers between rising depths, in m."""
    text = breaks if isinstance(breaks, str) else ",".join(map(str, breaks))
    depths = rising_numbers(text, "BREAKS")
    if not 2 <= len(depths) <= MAX_LAYERS + 1 or depths[0] < 0:
        raise LiqScreenError(f"BREAKS is '{text}'; give 2 to {MAX_LAYERS + 1} depths in m, from 0 downwards.")
    if any(_depth_name(a) == _depth_name(b) for a, b in zip(depths, depths[1:])):
        raise LiqScreenError(f"BREAKS is '{text}'; the depths must rise by at least 1 mm.")
    return tuple(Stratum(top, bottom) for top, bottom in zip(depths, depths[1:]))


def check_strata(strata: Sequence[Stratum]) -> None:
    """Refuse the strata of one sounding if a row is bad or two overlap."""
    for stratum in strata:
        if stratum.problem:
            raise LiqScreenError(stratum.problem)
    ordered = sorted(strata, key=lambda stratum: stratum.top)
    for upper, lower in zip(ordered, ordered[1:]):
        if lower.top < upper.bottom - 1e-6:
            raise LiqScreenError(
                f"STRATA: '{upper.unit}' ({upper.top:g} to {upper.bottom:g} m) overlaps "
                f"'{lower.unit}' ({lower.top:g} to {lower.bottom:g} m)."
            )


def layer_label(layer: Stratum) -> str:
    """Return the unit's name, or the depths as ``2–5 m``."""
    return layer.unit or f"{layer.top:g}–{layer.bottom:g} m"


def field_suffixes(layers: Iterable[Stratum]) -> dict[str, str]:
    """Return each label's field suffix: ``2p5_4`` for depths, or the unit made safe and distinct."""
    namer, suffixes = Namer("_"), {}
    for layer in layers:
        label = layer_label(layer)
        if label not in suffixes:
            by_depth = f"{_depth_name(layer.top)}_{_depth_name(layer.bottom)}"
            suffixes[label] = namer(safe_name(layer.unit, "unit") if layer.unit else by_depth)
    if len(suffixes) > MAX_LAYERS:
        raise LiqScreenError(
            f"STRATA names {len(suffixes)} units; the limit is {MAX_LAYERS}. Is the unit column right?"
        )
    return suffixes


def _depth_name(depth: float) -> str:
    return f"{depth + 0.0:.3f}".rstrip("0").rstrip(".").replace(".", "p")


def average(profile: SoilProfile, layers: Sequence[Stratum]) -> dict[str, Any]:
    """Return the results, by field name, over one layer or over several of the same unit."""
    weights = sum(profile.slices.within(layer.top, layer.bottom) for layer in layers) * profile.usable
    weights[weights < 1e-9] = 0.0
    inside = np.flatnonzero(weights)
    weights = weights[inside]

    def mean(values: Array) -> float | None:
        return weighted_mean(values[inside], weights)

    def spread(values: Array) -> float | None:
        centre = mean(values)
        return None if centre is None else math.sqrt(mean((values - centre) ** 2) or 0.0)

    def share(flags: Array, of: Array) -> float | None:
        return mean(np.where(np.isnan(of), np.nan, 100.0 * flags))

    sbt, sbq, code = (thickest(codes[inside], weights) for codes in (profile.sbt, profile.sbq, profile.soil_class))
    thickness = sum(layer.bottom - layer.top for layer in layers)
    return {
        **{name: mean(getattr(profile, name)) for name in ("qt", "ic", "fc", "n", "dr", "drs")},
        **{f"{name}_sd": spread(getattr(profile, name)) for name in ("ic", "fc", "drs")},
        **dict(zip(("fzs", "fzm", "fzc"), map(mean, profile.memberships))),
        "fzu": mean(profile.fuzzy_u),
        "sbt": sbt,
        "sbq": sbq,
        "sbt_name": ZONE_NAMES.get(sbt or 0),
        "sbq_name": ZONE_NAMES.get(sbq or 0),
        "cls": None if code is None else CLASS_NAMES[code],
        "cov": round(100.0 * float(weights.sum()) / thickness, 6),
        "sh_sand": share(profile.soil_class == 0, profile.ic),
        "sh_inter": share(profile.soil_class == 1, profile.ic),
        "sh_clay": share(profile.soil_class == 2, profile.ic),
        "sh_undr": share(profile.undrained, profile.bq),
        "sh_doubt": share(profile.doubtful, profile.ic),
        "sh_dr": share(~np.isnan(profile.drs), profile.ic),
        "sh_capped": share(profile.drs_uncapped > 100.0, profile.drs),
    }


def layer_means(profile: SoilProfile, layers: Sequence[Stratum]) -> list[dict[str, Any]]:
    """Return a dictionary for each layer, under the field names of ``LAYERS``."""
    return [
        {"top": layer.top, "bottom": layer.bottom, "unit": layer.unit or None, **average(profile, [layer])}
        for layer in layers
    ]
