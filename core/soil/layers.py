"""Layers, and the thickness-weighted averages over them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, Flags
from ..errors import LiqScreenError
from ..samples import Stratum
from ..text import Namer, rising_numbers, safe_name
from .behaviour import ZONE_NAMES
from .classes import CLASS_NAMES, CLAY, INTERMEDIATE, SAND
from .profile import SoilProfile
from .thickness import thickest, weighted_mean

MAX_LAYERS = 100
"""Each layer adds up to 16 fields, and a GeoPackage table holds 2,000."""


def layers_from_breaks(breaks: str | Sequence[float]) -> tuple[Stratum, ...]:
    """Return the layers between rising depths, in m.

    >>> [layer.label for layer in layers_from_breaks("0,2,5")]
    ['0–2 m', '2–5 m']
    """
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


def plain_suffix(layer: Stratum) -> str:
    """Return what ends a layer's field names: ``2p5_4`` for depths, or the unit made safe."""
    return safe_name(layer.unit, "unit") if layer.unit else f"{_depth_name(layer.top)}_{_depth_name(layer.bottom)}"


def field_suffixes(layers: Iterable[Stratum]) -> dict[str, str]:
    """Return each label's field suffix, made distinct."""
    namer = Namer("_")
    suffixes = {}
    for layer in layers:
        if layer.label not in suffixes:
            suffixes[layer.label] = namer(plain_suffix(layer))
    if len(suffixes) > MAX_LAYERS:
        raise LiqScreenError(
            f"STRATA names {len(suffixes)} units; the limit is {MAX_LAYERS}. Is the unit column right?"
        )
    return suffixes


def _depth_name(depth: float) -> str:
    return f"{depth + 0.0:.3f}".rstrip("0").rstrip(".").replace(".", "p")


@dataclass(frozen=True)
class LayerMeans:
    """The results over one layer, or over several of the same unit. The names are those of the fields of ``LAYERS``."""

    parts: tuple[Stratum, ...]
    cov: float
    qt: float | None
    ic: float | None
    fc: float | None
    n: float | None
    dr: float | None
    drs: float | None
    dcs: float | None
    snd: float | None
    qt_sd: float | None
    ic_sd: float | None
    fc_sd: float | None
    drs_sd: float | None
    dcs_sd: float | None
    fzs: float | None
    fzm: float | None
    fzc: float | None
    fzu: float | None
    sbt: int | None
    sbq: int | None
    sbt_name: str | None
    sbq_name: str | None
    cls: str | None
    sh_sand: float | None
    sh_inter: float | None
    sh_clay: float | None
    sh_undr: float | None
    sh_doubt: float | None
    sh_dr: float | None
    sh_capped: float | None

    @property
    def label(self) -> str:
        """The unit's name, or the depths."""
        return self.parts[0].label

    @property
    def usable_thickness(self) -> float:
        """Of its usable readings, in m."""
        return sum(part.bottom - part.top for part in self.parts) * self.cov / 100.0

    @property
    def sand_thickness(self) -> float:
        """Of its usable, sand-like readings, in m."""
        return self.usable_thickness * (self.snd or 0.0) / 100.0

    def as_row(self) -> dict[str, Any]:
        """Return the values by field name, with the top, bottom and unit."""
        values = {name: value for name, value in vars(self).items() if name != "parts"}
        return {"top": self.parts[0].top, "bottom": self.parts[-1].bottom, "unit": self.parts[0].unit or None, **values}


def average(profile: SoilProfile, parts: Sequence[Stratum], min_sand: float | None = None) -> LayerMeans:
    """Return the means over one layer, or over several of the same unit. ``min_sand`` replaces the profile's."""
    weights = np.sum([profile.slices.within(part.top, part.bottom) for part in parts], axis=0) * profile.usable
    inside = np.flatnonzero(weights >= 1e-9)
    weights = weights[inside]

    def mean(values: Array) -> float | None:
        return weighted_mean(values[inside], weights)

    def spread(values: Array) -> float | None:
        centre = mean(values)
        return None if centre is None else math.sqrt(mean((values - centre) ** 2) or 0.0)

    def share(flags: Flags, of: Array) -> float | None:
        return mean(np.where(np.isnan(of), np.nan, 100.0 * flags))

    sbt, sbq, code = (thickest(codes[inside], weights) for codes in (profile.sbt, profile.sbq, profile.soil_class))
    sand, silt, clay = profile.memberships
    snd = mean(100.0 * profile.sand_like)
    # A seam does not speak for a layer of clay.
    is_sand = snd is not None and snd >= (profile.options.min_sand if min_sand is None else min_sand) - 1e-9
    return LayerMeans(
        parts=tuple(parts),
        cov=round(100.0 * float(weights.sum()) / sum(part.bottom - part.top for part in parts), 6),
        qt=mean(profile.qt),
        ic=mean(profile.ic),
        fc=mean(profile.fc),
        n=mean(profile.n),
        dr=mean(profile.dr) if is_sand else None,
        drs=mean(profile.drs) if is_sand else None,
        dcs=mean(profile.dcs) if is_sand else None,
        snd=snd,
        qt_sd=spread(profile.qt),
        ic_sd=spread(profile.ic),
        fc_sd=spread(profile.fc),
        drs_sd=spread(profile.drs) if is_sand else None,
        dcs_sd=spread(profile.dcs) if is_sand else None,
        fzs=mean(sand),
        fzm=mean(silt),
        fzc=mean(clay),
        fzu=mean(profile.fuzzy_u),
        sbt=sbt,
        sbq=sbq,
        sbt_name=ZONE_NAMES.get(sbt or 0),
        sbq_name=ZONE_NAMES.get(sbq or 0),
        cls=None if code is None else CLASS_NAMES[code],
        sh_sand=share(profile.soil_class == SAND, profile.fc),
        sh_inter=share(profile.soil_class == INTERMEDIATE, profile.fc),
        sh_clay=share(profile.soil_class == CLAY, profile.fc),
        sh_undr=share(profile.undrained, profile.bq),
        sh_doubt=share(profile.doubtful, profile.fc),
        sh_dr=snd,
        sh_capped=share(profile.drs_uncapped > 100.0, profile.drs) if is_sand else None,
    )


def layer_mean(profile: SoilProfile, layer: Stratum, quantity: str) -> float | None:
    """Return one of a layer's means, as ``average`` would, without the others."""
    weights = profile.slices.within(layer.top, layer.bottom) * profile.usable
    weights[weights < 1e-9] = 0.0
    sand = weighted_mean(100.0 * profile.sand_like, weights) or 0.0
    has_none = quantity in ("dr", "drs", "dcs") and sand < profile.options.min_sand - 1e-9
    return None if has_none else weighted_mean(getattr(profile, quantity), weights)


def layer_means(profile: SoilProfile, layers: Sequence[Stratum]) -> list[dict[str, Any]]:
    """Return a dictionary for each layer, under the field names of ``LAYERS``.

    >>> import liqscreen, numpy as np
    >>> depth = np.arange(1, 101) / 10
    >>> sand = liqscreen.Sounding("A", depth, qc=np.full(100, 4.0), fs=np.full(100, 25.0))
    >>> (layer,) = liqscreen.layer_means(liqscreen.interpret(sand, gwt=1.0), [liqscreen.Stratum(2, 5)])
    >>> layer["cls"], round(layer["qt"], 1), round(layer["cov"])
    ('sand', 4.0, 100)
    """
    return [average(profile, [layer]).as_row() for layer in layers]
