"""The acceptance line: the qt from which each reading has a target factor of safety, however compaction changes fs."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Array, Flags, Indices
from ..borehole import CPT
from ..liquefaction.assessment import Assessment
from .compaction import GREATEST_QT, SAME_IC, SAME_RF, RaisedReadings, compacted, least_qt

GROWTH = {SAME_IC: 2.0, SAME_RF: 1.08}
"""From one trial qt to the next. At the same Rf the factor of safety can fall as qt rises, so the steps are small."""
STEADY_FROM = 40.0
"""Above this qt, in MPa, it no longer falls."""
MARGIN = 1.002
"""Where ground turns too dense to liquefy, FS jumps: rounding must not leave the line on the wrong side of that."""


def needed_tip(assessment: Assessment, target: float) -> Array:
    """Return qt in MPa for each susceptible reading: its own if that and all above it will do, NaN if none will."""
    if assessment.profile.sounding.test != CPT:
        return assessment.profile.qt
    needed = np.where(assessment.susceptible, assessment.profile.qt, np.nan)
    for path in (SAME_IC, SAME_RF):
        needed = _raised(assessment, assessment, needed, target, path)
    if assessment.profile.options.unit_weight is None:
        # Denser ground is taken to weigh more, so a test after compaction is judged under higher stresses.
        for path in (SAME_IC, SAME_RF, SAME_IC, SAME_RF):
            needed = _raised(assessment, compacted(assessment, assessment, needed, path), needed, target, path)
    return np.where(needed > assessment.profile.qt, MARGIN * needed, needed)


def _raised(before: Assessment, stresses: Assessment, line: Array, target: float, path: str) -> Array:
    """Return a line, raised to above the highest qt that misses the target."""

    def tester(rows: Indices) -> Callable[[Array], Flags]:
        readings = RaisedReadings(before, stresses, rows, path)
        return lambda qt: ~(readings.at(qt)[1].fos < target)

    rows = np.flatnonzero(~np.isnan(line))
    if path == SAME_IC and rows.size:  # here it only rises with qt
        rows = rows[~tester(rows)(line[rows])]
    if not rows.size:
        return line
    steps = 2 + np.ceil(np.log(np.maximum(STEADY_FROM / line[rows], 1.0)) / np.log(GROWTH[path])).astype(int)
    ends = np.cumsum(steps)
    owners = np.repeat(rows, steps)
    trials = line[owners] * GROWTH[path] ** (np.arange(ends[-1]) - np.repeat(ends - steps, steps))
    trials[ends - 1] = np.maximum(GREATEST_QT, trials[ends - 2])
    last_miss = np.maximum.reduceat(np.where(tester(owners)(trials), -1, np.arange(trials.size)), ends - steps)
    raised = line.copy()
    raised[rows[last_miss == ends - 1]] = np.nan
    within = (last_miss >= 0) & (last_miss < ends - 1)
    if within.any():
        raised[rows[within]] = least_qt(trials[last_miss[within]], trials[last_miss[within] + 1], tester(rows[within]))
    return raised


def highest_line(cases: Sequence[Assessment], lines: Sequence[Array]) -> Array:
    """Return the qt that meets the lines of all scenarios; NaN where any has none that will do."""
    out_of_reach = np.any([case.susceptible & np.isnan(line) for case, line in zip(cases, lines)], axis=0)
    return np.where(out_of_reach, np.nan, np.fmax.reduce(lines))
