"""Where refusal stops a site's soundings, and what it would change to take the ground below as firm."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Flags
from ..liquefaction.consequences.coverage import LEAST_COVERAGE
from ..liquefaction.consequences.indices import INDEX_DEPTH, lpi_weight
from ..workflow.evaluate import EndDepths
from ..workflow.neighbours import mark_contradicted
from .site import Site


class Refusals(NamedTuple):
    """The soundings that refusal stops above the 20 m of the indices. Depths are in m."""

    soundings: int
    shallowest: float
    median: float
    deepest: float
    taken_as_firm: int
    """Below how many ``BELOW_END`` takes the ground as firm."""
    bounds: int
    """How many of the others are lower bounds, or have no LPI."""
    would_be_complete: int
    """How many of those would be neither, with firm ground below."""
    would_be_contradicted: int
    """And how many would stay lower bounds, because a neighbour liquefies below their end."""
    would_become_bounds: int
    """How many results that are complete now would become lower bounds for that reason."""


def refusals_of(site: Site, case: int) -> Refusals | None:
    """Return None if refusal stops no sounding."""
    is_stopped = site.ends_short(case) & (site.numbers("refusal", case) == 1)
    if not is_stopped.any():
        return None
    ends = np.array([one.end for one in site.outcomes])
    is_firm = np.array([bool(one and one.below_end != "unknown") for one in site.scenarios(case)])
    is_open = is_stopped & ~is_firm & (site.numbers("lpi_bound", case) == 1)
    is_contradicted = _contradicted_if_firm(site, case, (site.numbers("refusal", case) == 1) & ~is_firm)
    is_covered = np.array([is_one and _is_covered_if_firm(site, case, point) for point, is_one in enumerate(is_open)])
    is_complete = is_covered & ~is_contradicted & ~site.hangs_on_doubt(case)
    would_open = is_contradicted & (site.numbers("lpi_bound", case) == 0)
    groups = (is_stopped & is_firm, is_open, is_complete, is_contradicted & is_open, would_open)
    counts = (int(flags.sum()) for flags in groups)
    return Refusals(int(is_stopped.sum()), *np.percentile(ends[is_stopped], (0, 50, 100)).tolist(), *counts)


def _is_covered_if_firm(site: Site, case: int, point: int) -> bool:
    outcome = site.outcomes[point]
    summary, scenario = outcome.cases[case], site.scenarios(case)[point]
    if scenario is None:
        return False
    fill = scenario.fill_height
    water = min(max(summary.gwt_used + fill, 0.0), INDEX_DEPTH)
    base = INDEX_DEPTH if scenario.base_depth is None else min(scenario.base_depth + fill, INDEX_DEPTH)
    end = min(max(outcome.end + fill, water), base)
    gained, whole = lpi_weight(np.array((end, water)), np.array((base, INDEX_DEPTH)))
    return not whole or summary.lpi_cover + 100.0 * gained / whole >= LEAST_COVERAGE


def _contradicted_if_firm(site: Site, case: int, would_be_firm: Flags) -> Flags:
    trial, scenarios = list(site.outcomes), site.scenarios(case)
    for point, deepest in site.depths.deepest.items():
        end, scenario = None, scenarios[point]
        if scenario and would_be_firm[point]:
            base = np.inf if scenario.base_depth is None else scenario.base_depth
            end = trial[point].end if trial[point].end < min(base, INDEX_DEPTH - scenario.fill_height) else None
        depths = tuple(EndDepths(end if own == case else None, one) for own, one in enumerate(deepest))
        trial[point] = replace(trial[point], depths=depths, contradicted_before="")
    mark_contradicted(trial, lambda: site.positions.points)
    return would_be_firm & replace(site, outcomes=trial).is_contradicted(case)
