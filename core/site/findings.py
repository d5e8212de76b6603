"""What a screening found, as numbers and names. ``reports`` puts them into sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Flags
from ..liquefaction.consequences.coverage import FULL_COVERAGE
from ..liquefaction.consequences.indices import LPI_CLASSES, lpi_class
from ..output.maps import Map
from ..output.zones import LPI_BREAKS
from .maps import SiteMap, lpi_maps
from .site import Site

HIGH_LPI = LPI_BREAKS[0]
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
    """The share of the mapped area, in %."""


class OpenVerdict(NamedTuple):
    """A sounding whose class hangs on its fines content."""

    name: str
    top: float
    """The top of the metre in which a sample would tell most, in m."""
    lpi_lo: float
    lpi_hi: float


@dataclass(frozen=True)
class Findings:
    """What is true of a site in one scenario. Wherever soundings are listed, the worst come first."""

    case: int
    """The scenario's number."""
    soundings: int
    over: int
    """How many soundings have an LPI above 5."""
    share_over: float | None
    """The share of the mapped area above 5, in %; None without a map."""
    map_is_bound: bool
    classes: tuple[ClassCount, ...]
    highest: SoundingValue | None
    """The greatest LPI; None if nothing liquefies."""
    settlement: float | None
    """The greatest settlement, in cm; None if nothing settles."""
    bounds: int
    """How many soundings have an LPI that is only a lower bound."""
    unknown: tuple[str, ...]
    depths: tuple[float, float] | None
    """Between these, in m, at least 80 % of the site's LPI arises."""
    soft_clay: tuple[SoundingValue, ...]
    """The thickness of clay that may soften, in m."""
    open_verdicts: tuple[OpenVerdict, ...] | None
    """None if the fines content has no stated error."""
    doubtful: tuple[SoundingValue, ...]
    """The thickness of soil that may be liquefiable silt or clay, in m."""


def findings_of(site: Site, maps: Sequence[SiteMap]) -> list[Findings]:
    """Return the findings of each scenario, the governing one's first."""
    return [_findings(site, one.case or 0, one.map) for one in lpi_maps(maps)]


def _findings(site: Site, case: int, surface: Map | None) -> Findings:
    lpi = site.numbers("lpi", case)
    settlement = site.numbers("settle_cm", case)
    classes = tuple(_classes(site, case, surface))
    return Findings(
        case=case,
        soundings=len(site.outcomes),
        over=int((lpi > HIGH_LPI).sum()),
        share_over=sum(one.share or 0.0 for one in classes[:2]) if surface else None,
        map_is_bound=surface is not None and surface.fitted.is_bound,
        classes=classes,
        highest=next(iter(_ranked(site, lpi, lpi > 0)), None),
        settlement=float(np.nanmax(settlement)) if (settlement > 0).any() else None,
        bounds=sum(one.bounds for one in classes),
        unknown=tuple(one.name for one in _ranked(site, lpi, np.isnan(lpi))),
        depths=site.depths.governing(case),
        soft_clay=_at_least(site, site.numbers("h_soft", case), SOFT_CLAY),
        open_verdicts=_open_verdicts(site, case),
        doubtful=_at_least(site, site.numbers("h_doubt", case), DOUBTFUL_SOIL),
    )


def _classes(site: Site, case: int, surface: Map | None) -> Iterator[ClassCount]:
    own = np.array([name or "" for name in site.hazard("lpi_class", case)])
    is_bound = site.lpi_cover(case) < FULL_COVERAGE
    for number, name in reversed(list(enumerate(LPI_CLASSES))):
        is_in = own == name
        yield ClassCount(name, int(is_in.sum()), int((is_in & is_bound).sum()), *_area(surface, number))


def _area(surface: Map | None, number: int) -> tuple[float | None, float | None]:
    """Return the hectares in a class, and their share of the map in %."""
    if surface is None:
        return None, None
    sampled = surface.sampled
    values = sampled.estimate[~np.isnan(sampled.estimate)]
    cells = int(np.count_nonzero(np.searchsorted((0.0, *LPI_BREAKS), values) == number))
    return cells * sampled.grid.cell**2 / 1e4, 100.0 * cells / values.size


def _ranked(site: Site, values: Array, chosen: Flags) -> tuple[SoundingValue, ...]:
    order = site.highest_first(values)
    return tuple(SoundingValue(site.outcomes[point].name, float(values[point])) for point in order if chosen[point])


def _at_least(site: Site, values: Array, least: float) -> tuple[SoundingValue, ...]:
    return _ranked(site, values, values >= least)


def _open_verdicts(site: Site, case: int) -> tuple[OpenVerdict, ...] | None:
    low, high = site.numbers("lpi_lo", case), site.numbers("lpi_hi", case)
    if np.isnan(low).all():
        return None
    return tuple(
        OpenVerdict(site.outcomes[point].name, site.depths.to_sample[point, case], low[point], high[point])
        for point in site.highest_first(high - low)
        if high[point] > HIGH_LPI and lpi_class(low[point]) != lpi_class(high[point])
    )
