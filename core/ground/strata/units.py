"""What each unit is like over the whole site, whether it was found or given."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...output.extents import UnitExtents
from ...soil.behaviour import IC_BOUNDS, SAND_LIMIT
from ...soil.layers import LayerMeans
from ...soil.softness import ROUGH_NKT, VERY_SOFT
from ...soil.succession import down_to
from ...soil.thickness import weighted_mean
from ...workflow.evaluate import Outcome
from ...workflow.plan import Plan
from .finding import shares_of_places

SOILS = ("sand", "sand", "silty sand", "silt", "clay", "organic clay")
"""Between ``IC_BOUNDS``. Near the surface any dense sand has the Ic of gravel."""
DENSITIES = ((2.5, "very loose"), (5.0, "loose"), (10.0, "medium dense"), (20.0, "dense"), (math.inf, "very dense"))
"""Up to each qt, in MPa."""
STRENGTHS = ((VERY_SOFT, "very soft"), (40.0, "soft"), (75.0, "firm"), (150.0, "stiff"), (math.inf, "very stiff"))
"""Up to each rough undrained strength, in kPa."""
SAND_BLOWS, CLAY_BLOWS = (4.0, 10.0, 30.0, 50.0), (2.0, 4.0, 8.0, 15.0)
"""The same words hold up to each of these N."""
ROUGH_WEIGHT = 18.0
LEAST_FUZZY_SAND = 10.0
"""In %. With less, a unit is no sand, whatever its Ic."""
BEDDED, BEDDED_SPREAD = 20.0, 0.25
"""A unit with this much of the other kind of soil, in %, and such a spread of Ic, is said to have beds of it."""


@dataclass(frozen=True)
class UnitSummary:
    """The names are those of the fields of ``UNITS``. Heights are levels, or depths where no point has a level."""

    unit: str
    descr: str | None
    soundings: int
    n_bound: int
    top: float | None
    bottom: float | None
    highest: float | None
    lowest: float | None
    thk: float | None
    thk_min: float | None
    thk_max: float | None
    snd: float | None
    ic: float | None
    ic_sd: float | None
    qt: float | None
    qt_sd: float | None
    fc: float | None
    fc_sd: float | None
    drs: float | None
    drs_sd: float | None
    dcs: float | None
    dcs_sd: float | None

    @property
    def title(self) -> str:
        """Its name, with its description."""
        return f"{self.unit} ({self.descr})" if self.descr else self.unit


class _Meeting(NamedTuple):
    """A unit in one sounding."""

    means: LayerMeans
    share: float
    """What the sounding counts for."""
    thickness: float
    is_bound: bool
    heights: tuple[float | None, float | None]


def summarise(plan: Plan, outcomes: Sequence[Outcome], extents: UnitExtents, positions: Array) -> list[UnitSummary]:
    """Return the units from the top. Soundings at one place count as one in every mean."""
    if not plan.units:
        return []
    layered = [point for point, one in enumerate(outcomes) if one.units]
    met: dict[str, list[_Meeting]] = {unit: [] for unit in plan.units}
    for point, share in zip(layered, shares_of_places(positions[layered])):
        outcome = outcomes[point]
        own = extents.at(outcome)
        for means in outcome.units:
            if (extent := own.get(means.label)) and extent.thickness:
                parts = down_to(means.parts, outcome.end)
                top, bottom = parts[0].top, parts[-1].bottom
                heights = extents.height(outcome, top), extents.height(outcome, bottom)
                meeting = _Meeting(means, share, extent.thickness, extent.is_bound, heights)
                met[means.label].append(meeting)
    return [_summary(unit, met[unit], extents.by_level, plan.soil.min_sand) for unit in plan.units]


def _summary(unit: str, met: Sequence[_Meeting], by_level: bool, min_sand: float) -> UnitSummary:
    shares = np.array([one.share for one in met])
    soil = _soil([one.means for one in met], shares, min_sand)
    heights = [height for one in met for height in one.heights if height is not None]
    heights.sort(reverse=by_level)
    thicknesses = [one.thickness for one in met]
    return UnitSummary(
        unit=unit,
        descr=description_of([one.means for one in met], shares),
        soundings=len(met),
        n_bound=sum(one.is_bound for one in met),
        top=_mean([one.heights[0] for one in met], shares),
        bottom=_mean([one.heights[1] for one in met], shares),
        highest=heights[0] if heights else None,
        lowest=heights[-1] if heights else None,
        thk=_mean(thicknesses, shares),
        thk_min=min(thicknesses, default=None),
        thk_max=max(thicknesses, default=None),
        **soil,
    )


def _soil(layers: Sequence[LayerMeans], shares: Array, min_sand: float) -> dict[str, float | None]:
    """Return the sand-like share of one unit in some soundings, and the mean and spread of its readings."""
    usable = shares * [one.usable_thickness for one in layers]
    soil = {"snd": _mean([one.snd for one in layers], usable)}
    is_sand = (soil["snd"] or 0.0) >= min_sand - 1e-9
    sand = shares * [one.sand_thickness if is_sand else 0.0 for one in layers]
    for quantity, weights in {"ic": usable, "qt": usable, "fc": usable, "drs": sand, "dcs": sand}.items():
        soil[quantity], soil[f"{quantity}_sd"] = _pooled(layers, quantity, weights)
    return soil


def description_of(layers: Sequence[LayerMeans], shares: Array) -> str | None:
    """Return one unit in words, from its means in some soundings."""
    soil = {name: value or 0.0 for name, value in _soil(layers, shares, 0.0).items()}
    middles = [(one.parts[0].top + one.parts[-1].bottom) / 2 for one in layers]
    usable = shares * [one.usable_thickness for one in layers]
    depth = _mean(middles, usable)
    if depth is None:
        return None
    if not soil["ic"]:
        return describe_logged(
            soil["snd"], _mean([one.fc for one in layers], usable), _mean([one.n for one in layers], usable)
        )
    # Under little stress a crust of clay has the Ic of a silty sand. The fuzzy memberships know no stress.
    is_fine = (_mean([one.fzs for one in layers], usable) or 0.0) < LEAST_FUZZY_SAND
    ic = IC_BOUNDS[3] if is_fine and soil["ic"] <= SAND_LIMIT else soil["ic"]
    return describe(ic, soil["ic_sd"], soil["qt"], soil["snd"] if ic == soil["ic"] else 0.0, depth)


def _mean(values: Sequence[float | None] | Array, weights: Array) -> float | None:
    return weighted_mean(np.array(values, dtype=float), weights)


def _pooled(layers: Sequence[LayerMeans], quantity: str, weights: Array) -> tuple[float | None, float | None]:
    """Return the mean and the standard deviation of all the readings in some layers."""
    means, spreads = (np.array([getattr(one, name) for one in layers], float) for name in (quantity, f"{quantity}_sd"))
    centre = _mean(means, weights)
    if centre is None:
        return None, None
    return centre, math.sqrt(_mean(spreads**2 + (means - centre) ** 2, weights) or 0.0)


def describe(ic: float, ic_spread: float, qt: float, sand_share: float, depth: float) -> str:
    """Return a soil in words, from its mean Ic and qt (MPa), its sand-like share (%) and its depth (m).

    >>> describe(2.2, 0.1, 4.0, 100.0, 5.0)
    'loose silty sand'
    """
    soil = SOILS[int(np.searchsorted(IC_BOUNDS, ic))]
    if soil.endswith("sand"):
        state = next(word for most, word in DENSITIES if qt <= most)
        other, other_share = "clay", 100.0 - sand_share
    else:
        strength = (1000.0 * qt - ROUGH_WEIGHT * depth) / ROUGH_NKT
        state = next(word for most, word in STRENGTHS if strength <= most)
        other, other_share = "sand", sand_share
    is_bedded = other_share >= BEDDED and ic_spread >= BEDDED_SPREAD
    return f"{state} {soil} with beds of {other}" if is_bedded else f"{state} {soil}"


def describe_logged(sand_share: float, fc: float | None, n: float | None) -> str:
    """Return a soil that only boreholes meet, from its sand-like share and Fc (%) and its mean N."""
    if fc is None:
        return "rock"
    is_sand = sand_share >= 50.0
    soil = ("silty sand" if fc > 20.0 else "sand") if is_sand else "silt or clay"
    limits, words = (SAND_BLOWS, DENSITIES) if is_sand else (CLAY_BLOWS, STRENGTHS)
    state = "" if n is None else words[int(np.searchsorted(limits, n))][1]
    beds = f" with beds of {'clay' if is_sand else 'sand'}" if BEDDED <= sand_share <= 100.0 - BEDDED else ""
    return f"{state} {soil}{beds}".strip()
