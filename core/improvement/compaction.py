"""A sounding's ground as compaction would leave it: with a higher qt, at the same Ic or at the same friction ratio.

The truth lies between the two. At the same friction ratio Ic falls, and with it the credit for estimated fines.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Array, Flags, Indices, blank
from ..liquefaction.assessment import Assessment, assess
from ..liquefaction.method import Triggering
from ..soil.cone import ConeProfile, cone_of
from ..soil.interpretation import interpret
from ..sounding import Sounding

SAME_IC, SAME_RF = "Ic", "Rf"
GREATEST_QT = 100.0
"""In MPa: what a cone can measure."""
HALVINGS = 11


class RaisedReadings:
    """Some readings of an assessment with other tip resistances, under the stresses of some ground."""

    def __init__(self, before: Assessment, stresses: Assessment, rows: Indices, path: str) -> None:
        self._before, self._rows, self._path = before, rows, path
        self._original = cone_of(before.profile, "Raising qt")
        self._fr = self._original.fr[rows]
        profile, loading = cone_of(stresses.profile, "Raising qt"), stresses.loading
        kept = {name: getattr(profile, name)[rows] for name in ("gamma", "sigma_v", "sigma_eff", "usable")}
        self._profile = replace(profile, samples=(), **kept)
        self._loading = replace(
            loading, depth=loading.depth[rows], sigma_v=loading.sigma_v[rows], sigma_eff=loading.sigma_eff[rows]
        )

    def at(self, qt: Array) -> tuple[ConeProfile, Triggering]:
        """Return the readings at some qt, in MPa, and what the method makes of them."""
        before, rows = self._before, self._rows
        if self._path == SAME_RF:
            trial = self._trial(qt, 10.0 * self._original.rf[rows] * qt)
            own = before.method.fines
            fines = blank(qt.size) if own is None else trial.fines(trial.options.fines_law(own))
            return trial, before.method.trigger(trial, fines, self._loading)
        ic = before.triggering.ic[rows]
        for _ in range(6):
            trial = self._trial(qt, self._fr * (1000.0 * qt - self._profile.sigma_v) / 100.0)
            found = before.method.trigger(trial, before.fc[rows], self._loading)
            if not (np.abs(found.ic - ic) > 2e-4).any():
                break
            # Ic is a radius, of which log Fr + 1.22 is one side.
            side = np.log10(self._fr) + 1.22
            self._fr = 10.0 ** (np.sqrt(np.fmax(side**2 + ic**2 - found.ic**2, 0.22**2)) - 1.22)
        return trial, found

    def _trial(self, qt: Array, fs: Array) -> ConeProfile:
        original = self._original
        sounding = Sounding("", original.depth[self._rows], qt, fs)
        net = np.maximum(1000.0 * qt - self._profile.sigma_v, 1.0)
        trial = replace(self._profile, sounding=sounding, qt=qt, q_net=net, rf=np.maximum(0.1 * fs / qt, 0.1))
        return trial.with_laboratory(original, self._rows)


def least_qt(low: Array, high: Array, meets: Callable[[Array], Flags]) -> Array:
    """Return the least qt that meets a test, between one that does not and one that does."""
    for _ in range(HALVINGS):
        middle = np.sqrt(low * high)
        met = meets(middle)
        low, high = np.where(met, low, middle), np.where(met, middle, high)
    return high


def compacted(before: Assessment, stresses: Assessment, qt: Array, path: str) -> Assessment:
    """Assess the whole sounding with its readings raised to some qt; where that is NaN they stay as they are."""
    profile = cone_of(before.profile, "Raising qt")
    rows = np.flatnonzero(qt > profile.qt)
    tip, sleeve = profile.qt.copy(), profile.sounding.fs.copy()
    if rows.size:
        tip[rows] = qt[rows]
        sleeve[rows] = RaisedReadings(before, stresses, rows, path).at(qt[rows])[0].sounding.fs
    sounding = replace(profile.sounding, qt=tip, fs=sleeve)
    return assess(interpret(sounding, profile.gwt, profile.options, profile.samples), before.scenario)
