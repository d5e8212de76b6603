"""What a screening found, as numbers and names. ``reports`` puts them into sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Flags
from ..borehole import SPT
from ..ground.strata.units import UnitSummary
from ..liquefaction.consequences.indices import INDEX_DEPTH, LPI_CLASSES, lpi_class
from ..liquefaction.scenario import Scenario, needs_cone
from ..output.maps import Map
from ..output.zones import LPI_BREAKS
from ..soil.thickness import weighted_mean
from ..text import grouped
from ..workflow.evaluate import LpiPart
from .maps import SiteMap, lpi_maps
from .refusals import Refusals, refusals_of
from .site import Site

HIGH_LPI = LPI_BREAKS[0]
MUCH_SOFT = 10.0
"""From this share, in %, very soft ground is a key fact."""
SOFT_CLAY, DOUBTFUL_SOIL = 0.5, 1.0
"""The thicknesses, in m, from which a sounding counts."""


class SoundingValue(NamedTuple):
    """A sounding's name, with one of its results."""

    name: str
    value: float


class ClassCount(NamedTuple):
    """How much of a site is in one class of LPI. Without a map it has no area."""

    name: str
    soundings: int
    bounds: int
    """How many of those soundings are only lower bounds."""
    area_ha: float | None
    share: float | None
    """The share of the tested ground, in %."""


class Area(NamedTuple):
    """The ground of a map of LPI."""

    tested_ha: float
    untested_ha: float
    """What is mapped, but lies beyond the reach of every sounding."""
    reach: float
    """R, in m."""
    share_over: float | None
    """The share of the tested ground above a threshold, in %; None if no ground is tested."""
    is_bound: bool
    """True if the map, or a part of it, is only a lower bound."""
    is_poor: bool
    """True if the map predicts a withheld sounding no better than the mean does."""


class OpenVerdict(NamedTuple):
    """A sounding whose class hangs on its fines content, or on what is assumed of a borehole."""

    name: str
    top: float
    """The top of the metre in which a sample would tell most, in m."""
    lpi_lo: float
    lpi_hi: float
    is_borehole: bool


class UnitShare(NamedTuple):
    """A unit, with its share of the LPI of the mapped site's soundings together, in %, and the soil that gives it."""

    unit: UnitSummary
    share: float
    liquefying: LpiPart


@dataclass(frozen=True)
class Findings:
    """What is true of a site in one scenario. Wherever soundings are listed, the worst come first."""

    case: int
    """The scenario's number."""
    soundings: int
    over: int
    """How many soundings have an LPI above 5."""
    elsewhere: frozenset[str]
    """Those at other sites than the one that is mapped."""
    area: Area | None
    """None without a map."""
    classes: tuple[ClassCount, ...]
    highest: SoundingValue | None
    """The greatest LPI; None if nothing liquefies."""
    highest_is_bound: bool
    settlement: SoundingValue | None
    """The greatest settlement below the water, in cm; None if nothing settles there."""
    dry_settlement: SoundingValue | None
    """The same for the sand above the water."""
    total_settlement: SoundingValue | None
    """The greatest sum of the two at one sounding."""
    bounds: int
    """How many soundings have an LPI that is only a lower bound."""
    contradicted: tuple[str, ...]
    """Those of them below whose end a neighbour contradicts firm ground."""
    on_doubt: tuple[str, ...]
    """And the boreholes among them whose doubtful silt or untested bed could decide."""
    unknown: tuple[str, ...]
    need_cone: int
    """How many of the unknown are boreholes that the method cannot take."""
    unused: int
    """How many delivered tests were left out, or cannot be read."""
    depth_limit: float | None
    """``MAX_DEPTH``, in m, if it stops the assessment above the 20 m of the indices."""
    taken_as_safe: tuple[str, ...]
    """In words, the soil that a setting excludes, and that would count by default."""
    refusals: Refusals | None
    soft_share: float
    """The share of the mapped site's measured ground, to 20 m, that is very soft clay or peat, in %."""
    soft_elsewhere: int
    """How many soundings at other sites have much of it."""
    depths: tuple[float, float] | None
    """Between these, in m, at least 80 % of the site's LPI arises."""
    units: tuple[UnitShare, ...]
    """Those in which any of it arises, the greatest share first. What their shares lack of 100 arises in no unit."""
    by_level: bool
    """False if the units' heights are depths."""
    soft_clay: tuple[SoundingValue, ...]
    """The thickness of clay that may soften, in m."""
    open_verdicts: tuple[OpenVerdict, ...] | None
    """None if the fines content has no stated error."""
    doubtful: tuple[SoundingValue, ...]
    """The thickness of soil that may be liquefiable silt or clay, in m."""

    @property
    def is_open(self) -> bool:
        """True if the hazard may be worse than was found."""
        return bool(self.bounds or self.unknown or self.unused or self.depth_limit)


def findings_of(site: Site, maps: Sequence[SiteMap]) -> list[Findings]:
    """Return the findings of each scenario, the governing one's first."""
    return [_findings(site, one.case or 0, one.map) for one in lpi_maps(maps)]


def _findings(site: Site, case: int, surface: Map | None) -> Findings:
    lpi = site.numbers("lpi", case)
    wet, dry = site.numbers("settle_cm", case), site.numbers("dry_cm", case)
    highest = _greatest(site, lpi)
    used = [one for one in site.scenarios(case) if one]
    return Findings(
        case=case,
        soundings=len(site.outcomes),
        over=int((lpi > HIGH_LPI).sum()),
        elsewhere=frozenset(site.outcomes[point].name for point in site.spots.off_the_map),
        area=area_of(surface, HIGH_LPI) if surface else None,
        classes=tuple(_classes(site, case, surface)),
        highest=highest,
        highest_is_bound=highest is not None and bool(site.is_bound(case)[lpi == highest.value].any()),
        settlement=_greatest(site, wet),
        dry_settlement=_greatest(site, dry),
        total_settlement=_greatest(site, wet + dry),
        bounds=int(site.is_bound(case).sum()),
        contradicted=tuple(one.name for one in _ranked(site, lpi, site.is_contradicted(case))),
        unknown=tuple(one.name for one in _ranked(site, lpi, np.isnan(lpi))),
        on_doubt=tuple(one.name for one in _ranked(site, lpi, site.hangs_on_doubt(case))),
        need_cone=_need_cone(site, case),
        unused=site.unread + sum(site.left_out.values()),
        depth_limit=min((one.max_depth for one in used if one.max_depth < INDEX_DEPTH), default=None),
        taken_as_safe=tuple(_taken_as_safe(site, case, used)),
        refusals=refusals_of(site, case),
        soft_share=_soft_share(site, set(site.depths.soft) - site.spots.off_the_map - site.duplicates),
        soft_elsewhere=sum(_soft_share(site, {point}) >= MUCH_SOFT for point in site.spots.off_the_map),
        depths=site.depths.governing(case),
        units=_unit_shares(site, case),
        by_level=site.extents.by_level,
        soft_clay=_at_least(site, site.numbers("h_soft", case), SOFT_CLAY),
        open_verdicts=_open_verdicts(site, case),
        doubtful=_at_least(site, site.numbers("h_doubt", case), DOUBTFUL_SOIL),
    )


def area_of(surface: Map, threshold: float) -> Area:
    """Return how much of a map is tested ground, and how much of that lies above a value."""
    tested = surface.tested
    hectare = surface.sampled.grid.cell**2 / 1e4
    untested = np.count_nonzero(~np.isnan(surface.sampled.estimate)) - tested.size
    share = 100.0 * np.count_nonzero(tested > threshold) / tested.size if tested.size else None
    is_bound = surface.fitted.is_bound or bool(surface.fitted.bounds_in_full.any())
    is_poor = surface.surface.validation.no_better_than_mean
    return Area(tested.size * hectare, untested * hectare, surface.far.reach_m, share, is_bound, is_poor)


def _classes(site: Site, case: int, surface: Map | None) -> Iterator[ClassCount]:
    own = np.array([name or "" for name in site.hazard("lpi_class", case)])
    tested = surface.tested if surface else np.zeros(0)
    edges = (-np.inf, 0.0, *LPI_BREAKS, np.inf)
    for name, low, high in reversed(list(zip(LPI_CLASSES, edges, edges[1:]))):
        cells = int(np.count_nonzero((tested > low) & (tested <= high)))
        area = cells * surface.sampled.grid.cell**2 / 1e4 if surface else None
        share = 100.0 * cells / tested.size if tested.size else None
        yield ClassCount(name, int((own == name).sum()), int(site.is_bound(case)[own == name].sum()), area, share)


def _unit_shares(site: Site, case: int) -> tuple[UnitShare, ...]:
    elsewhere = site.spots.off_the_map
    counting = [one for point, one in enumerate(site.outcomes) if one.lpi_parts and point not in elsewhere]
    total = sum(one.cases[case].lpi or 0.0 for one in counting)
    pairs = (pair for one in counting for pair in zip(one.layers, one.lpi_parts[case]))
    parts = grouped((layer.label, part) for layer, part in pairs if part and part.lpi)
    shares = []
    for unit in (one for one in site.units if one.unit in parts):
        lpi, *soil = np.array(parts[unit.unit], dtype=float).T
        liquefying = LpiPart(float(lpi.sum()), *(weighted_mean(values, lpi) for values in soil))
        shares.append(UnitShare(unit, 100.0 * liquefying.lpi / total, liquefying))
    return tuple(sorted(shares, key=lambda one: -one.share))


def _need_cone(site: Site, case: int) -> int:
    if site.methods[case].form_for(SPT):
        return 0
    reasons = [needs_cone(one.scenario.method) for one in site.plan.earthquakes]
    refused = sum(any(reason in one.problem for reason in reasons) for one in site.outcomes)
    return refused + int((site.is_borehole & [not one.problem for one in site.outcomes]).sum())


def _taken_as_safe(site: Site, case: int, used: Sequence[Scenario]) -> Iterator[str]:
    if limits := [one.ic_limit for one in used if one.ic_limit < Scenario.ic_limit]:
        yield f"soil with Ic over {min(limits):g} (IC_LIMIT)"
    if any(one.skip_transitions for one in used):
        yield "transition zones (SKIP_TRANSITIONS)"
    if "fc_only" in site.methods[case].options and any(one.fc_only for one in used):
        yield "all soil with Fc over 35 % (FC_ONLY)"
    if any(
        one.settings and one.settings.test == SPT and one.settings.soil.spt_fines != "cautious" for one in site.outcomes
    ):
        yield "silt without an Ip, and unsampled sand with the high Fc of the JRA's table (SPT_FINES)"


def _soft_share(site: Site, points: set[int]) -> float:
    soft, measured = np.sum([(0.0, 0.0), *(site.depths.soft[point] for point in points & site.depths.soft.keys())], 0)
    return 100.0 * float(soft / measured) if measured else 0.0


def _greatest(site: Site, values: Array) -> SoundingValue | None:
    return next(iter(_ranked(site, values, values > 0)), None)


def _ranked(site: Site, values: Array, chosen: Flags) -> tuple[SoundingValue, ...]:
    order = site.highest_first(values)
    return tuple(SoundingValue(site.outcomes[point].name, float(values[point])) for point in order if chosen[point])


def _at_least(site: Site, values: Array, least: float) -> tuple[SoundingValue, ...]:
    return _ranked(site, values, values >= least)


def _open_verdicts(site: Site, case: int) -> tuple[OpenVerdict, ...] | None:
    low, high = site.numbers("lpi_lo", case), site.numbers("lpi_hi", case)
    names = site.names
    if np.isnan(low).all():
        return None
    return tuple(
        OpenVerdict(names[point], site.depths.to_sample[point, case], low[point], high[point], site.is_borehole[point])
        for point in site.highest_first(high - low)
        if high[point] > HIGH_LPI and lpi_class(low[point]) != lpi_class(high[point])
    )
