"""Where a sounding's end is taken as firm ground, and a neighbour liquefies below it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..errors import MissingLibraryError, require
from ..messages import Reporter
from ..spatial.reach import FARTHEST, reach_of
from ..text import counted, listed
from .evaluate import Outcome
from .settings import Settings

MARGIN = 1.0
"""A neighbour contradicts firm ground if it liquefies more than this far below it, in m."""


def check_firm_ground(outcomes: list[Outcome], positions: Callable[[], Array], log: Reporter) -> None:
    """Make a lower bound of each outcome that a neighbour within 3 R contradicts. The positions are in m."""
    if problem := mark_contradicted(outcomes, positions):
        log.warn(problem)
    names = [one.name for one in outcomes if one.settings and one.settings.contradicted]
    if names:
        log.warn(
            f"BELOW_END takes the ground as firm below {counted(len(names), 'sounding')} whose neighbours liquefy "
            f"deeper: {listed(names)}. Their indices are lower bounds."
        )


def mark_contradicted(outcomes: list[Outcome], positions: Callable[[], Array]) -> str:
    """Do the same without a log. Return why the neighbours cannot be asked, if they cannot."""
    firm = [point for point, one in enumerate(outcomes) if any(end is not None for end, _ in one.depths)]
    if not firm:
        return ""
    points, problem = positions(), ""
    placed = np.flatnonzero(~np.isnan(points[:, 0]) & [bool(one.depths) for one in outcomes])
    try:
        spatial = require("scipy.spatial", "Checking firm ground against the neighbours")
    except MissingLibraryError as error:
        problem = str(error)
        placed = placed[:0]
    tree = spatial.cKDTree(points[placed]) if placed.size else None
    radius = FARTHEST * reach_of(points[placed]) if placed.size else 0.0
    present = {outcomes[point].name for point in placed}
    for point in firm:
        is_placed = not np.isnan(points[point, 0])
        near = placed[tree.query_ball_point(points[point], radius)] if tree and is_placed else placed[:0]
        apart = np.hypot(*(points[near] - points[point]).T)
        nearest_first = sorted(zip(apart, near), key=lambda pair: (pair[0], outcomes[pair[1]].name))
        # What a neighbour showed in an earlier run stands, unless this run can ask it again.
        earlier = outcomes[point].contradicted_before
        absent = "" if is_placed and earlier in present else earlier
        outcomes[point] = _checked(outcomes[point], [outcomes[other] for _, other in nearest_first], absent)
    return problem


def _checked(outcome: Outcome, neighbours: list[Outcome], absent: str) -> Outcome:
    settings, cases = outcome.settings, list(outcome.cases)
    if settings is None:
        return outcome
    names = list(settings.contradicted or [""] * len(cases))
    for case, (end, _) in enumerate(outcome.depths):
        if end is not None and not names[case]:
            names[case] = next(_liquefying_below(settings, case, end, neighbours), absent)
            if names[case]:
                cases[case] = cases[case].contradicted_by(names[case])
    if not any(names):
        return outcome
    return replace(outcome, settings=replace(settings, contradicted=tuple(names)), cases=tuple(cases))


def _liquefying_below(settings: Settings, case: int, end: float, neighbours: list[Outcome]) -> Iterator[str]:
    """Yield the neighbours that liquefy well below a sounding's end: by level if both have one, else by depth."""
    for other in neighbours:
        theirs = other.settings or settings
        has_levels = settings.elevation is not None and theirs.elevation is not None
        higher = (theirs.elevation or 0.0) - (settings.elevation or 0.0) if has_levels else 0.0
        for scenario, (_, deepest) in zip(theirs.scenarios, other.depths):
            if scenario.name == settings.scenarios[case].name and deepest and deepest - higher > end + MARGIN:
                yield other.name or "a sounding"
