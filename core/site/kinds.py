"""Whether a site's boreholes and CPTs agree. One map mixes them, so a bias of either would pass for a pattern."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..spatial.reach import LEAST_REACH
from .site import Site

NEAR = LEAST_REACH
"""In m: a borehole and a CPT that are no farther apart are a pair."""
FEWEST_TESTS, N_FACTOR = 5, 1.5
"""Measured and equivalent N disagree if, over so many tests, one is usually this many times the other."""
LPI_POINTS, LPI_SHARE = 3.0, 0.3
"""The two LPIs disagree if their means differ by so many points, and by this share of the greater."""


class NearPair(NamedTuple):
    """A borehole and its nearest CPT, by the numbers of their points."""

    borehole: int
    cone: int
    distance: float
    measured: Array
    equivalent: Array
    """N at 78 % energy, at the tests where both have sand."""


class LpiGap(NamedTuple):
    """The mean LPI of some boreholes, and of the CPT that is nearest to each."""

    pairs: int
    boreholes: float
    cones: float
    distance: float
    """The median between the two, in m."""


@dataclass(frozen=True)
class Agreement:
    """How the two kinds of test compare on a site."""

    pairs: Sequence[NearPair]
    """Those that are near each other."""
    n_ratio: float | None
    """The median of measured over equivalent N in the pairs; None with too few tests."""
    lpi: Sequence[LpiGap | None]
    """For each scenario. It rests on the pairs; with fewer than three, on every borehole."""

    @property
    def n_disagrees(self) -> bool:
        """True if the two N differ by more than is usual."""
        return self.n_ratio is not None and not 1.0 / N_FACTOR <= self.n_ratio <= N_FACTOR

    def lpi_disagrees(self, case: int) -> bool:
        """Tell whether the two LPIs do."""
        gap = self.lpi[case]
        if gap is None:
            return False
        return abs(gap.boreholes - gap.cones) > max(LPI_POINTS, LPI_SHARE * max(gap.boreholes, gap.cones))


def agreement_of(site: Site) -> Agreement | None:
    """Return None unless both kinds have a result and a position."""
    points = site.positions.points
    is_used = np.array([point in site.blows for point in range(len(points))]) & ~np.isnan(points[:, 0])
    is_used[list(site.spots.off_the_map)] = False
    boreholes, cones = np.flatnonzero(is_used & site.is_borehole), np.flatnonzero(is_used & ~site.is_borehole)
    if not (boreholes.size and cones.size):
        return None
    every = []
    for borehole in boreholes.tolist():
        distances = np.hypot(*(points[cones] - points[borehole]).T)
        cone = int(cones[distances.argmin()])
        every.append(NearPair(borehole, cone, float(distances.min()), *site.blows[borehole].beside(site.blows[cone])))
    pairs = [one for one in every if one.distance <= NEAR]
    ratios = np.concatenate(
        [np.zeros(0), *(np.maximum(one.measured, 0.5) / np.maximum(one.equivalent, 0.5) for one in pairs)]
    )
    n_ratio = float(np.median(ratios)) if ratios.size >= FEWEST_TESTS else None
    return Agreement(pairs, n_ratio, [_gap(site, pairs if len(pairs) >= 3 else every, case) for case in site.cases])


def _gap(site: Site, pairs: Sequence[NearPair], case: int) -> LpiGap | None:
    """A pair whose lower LPI is only a lower bound shows no disagreement."""
    lpi, is_bound = site.numbers("lpi", case), site.is_bound(case)
    telling = [
        (lpi[one.borehole], lpi[one.cone], one.distance)
        for one in pairs
        if not np.isnan(lpi[one.borehole] + lpi[one.cone])
        and not is_bound[min(one.borehole, one.cone, key=lambda point: lpi[point])]
    ]
    if not telling:
        return None
    boreholes, cones, distances = np.array(telling).T
    return LpiGap(len(telling), float(boreholes.mean()), float(cones.mean()), float(np.median(distances)))
