"""The acceptance line: the qt at which each reading would have a target factor of safety.

Any method can be inverted, as only its ``trigger`` is called: on ground with a higher qt, the same stresses and Fc,
and the fs that keeps the method's own Ic.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array, Flags, Indices
from ..liquefaction.assessment import Assessment
from ..sounding import Sounding

GREATEST_QT = 100.0
"""In MPa: what a cone can measure."""
GROWTH, HALVINGS = 1.5, 11


def needed_tip(assessment: Assessment, target: float) -> Array:
    """Return qt in MPa for each susceptible reading: its own if that will do, NaN if none will."""
    needed = np.where(assessment.susceptible, assessment.profile.qt, np.nan)
    weak = np.flatnonzero(assessment.fos < target)
    if not weak.size:
        return needed
    raised = _RaisedReadings(assessment, weak, target)
    low = needed[weak]
    high = needed[weak]
    met = np.zeros(weak.size, bool)
    while (growing := ~met & (high < GREATEST_QT)).any():
        low, high = np.where(growing, high, low), np.where(growing, np.minimum(GROWTH * high, GREATEST_QT), high)
        met |= raised.meets(high)
    for _ in range(HALVINGS):
        middle = np.sqrt(low * high)
        meets = raised.meets(middle)
        low, high = np.where(meets, low, middle), np.where(meets, middle, high)
    needed[weak] = np.where(met, high, np.nan)
    return needed


def highest_line(cases: Sequence[Assessment], lines: Sequence[Array]) -> Array:
    """Return the qt that meets the lines of all scenarios; NaN where any has none that will do."""
    out_of_reach = np.any([case.susceptible & np.isnan(line) for case, line in zip(cases, lines)], axis=0)
    return np.where(out_of_reach, np.nan, np.fmax.reduce(lines))


class _RaisedReadings:
    """Some readings of an assessment, with other tip resistances."""

    def __init__(self, assessment: Assessment, rows: Indices, target: float) -> None:
        profile, loading = assessment.profile, assessment.loading
        self._method, self._target = assessment.method, target
        self._fines, self._ic, self._fr = assessment.fc[rows], assessment.triggering.ic[rows], profile.fr[rows]
        self._depth = profile.depth[rows]
        stresses = {name: getattr(profile, name)[rows] for name in ("gamma", "sigma_v", "sigma_eff", "usable")}
        self._profile = replace(profile, samples=(), **stresses)
        self._loading = replace(
            loading, depth=loading.depth[rows], sigma_v=loading.sigma_v[rows], sigma_eff=loading.sigma_eff[rows]
        )

    def meets(self, qt: Array) -> Flags:
        """Flag the readings that have the target at these qt, or are too dense to liquefy."""
        net = 1000.0 * qt - self._profile.sigma_v
        for _ in range(6):
            fs = self._fr * net / 100.0
            sounding = Sounding("", self._depth, qt, fs)
            trial = replace(self._profile, sounding=sounding, qt=qt, q_net=net, rf=np.maximum(0.1 * fs / qt, 0.1))
            found = self._method.trigger(trial, self._fines, self._loading)
            if not (np.abs(found.ic - self._ic) > 2e-4).any():
                break
            # Ic is a radius, of which log Fr + 1.22 is one side.
            side = np.log10(self._fr) + 1.22
            self._fr = 10.0 ** (np.sqrt(np.maximum(side**2 + self._ic**2 - found.ic**2, 0.22**2)) - 1.22)
        return ~(found.fos < self._target)
