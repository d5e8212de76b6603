"""At which depths a site's LPI arises, and how much of its ground is very soft: summed while the soundings pass."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..liquefaction.assessment import Assessment
from ..liquefaction.consequences.indices import INDEX_DEPTH
from ..soil.softness import is_very_soft
from ..workflow.evaluate import Result

BIN = 0.5
BINS = int(INDEX_DEPTH / BIN)


def _by_depth(case: Assessment, fos: Array) -> Array:
    bins = np.minimum(case.profile.depth / BIN, BINS - 1).astype(int)
    return np.bincount(bins, case.lpi_parts(fos), BINS).astype(float)


class Depths:
    """Depths are below the ground as tested."""

    def __init__(self, cases: int) -> None:
        self._lpi = np.zeros((cases, BINS))
        self.to_sample: dict[tuple[int, int], float] = {}
        """By point and scenario: the top of the metre in which the error of Fc moves LPI most."""
        self.deepest: dict[int, tuple[float | None, ...]] = {}
        """By point, the bottom of the deepest ground that liquefies in each scenario."""
        self.soft: dict[int, tuple[float, float]] = {}
        """By point, the very soft clay and peat in its top 20 m, and all that is measured there, in m."""

    def add(self, point: int, result: Result) -> None:
        """Count one sounding."""
        profile = result.profile
        thickness = profile.slices.within(0.0, INDEX_DEPTH) * profile.usable
        liquefies = np.any([case.fos < 1.0 for case in result.cases], axis=0)
        self.soft[point] = (float(thickness @ (is_very_soft(profile) & ~liquefies)), float(thickness.sum()))
        self.deepest[point] = tuple(case.deepest_liquefied for case in result.cases)
        for number, case in enumerate(result.cases):
            self._lpi[number] += _by_depth(case, case.fos)
            if case.fos_range:
                doubt = np.abs(np.subtract(*(_by_depth(case, fos) for fos in case.fos_range)))
                self.to_sample[point, number] = BIN * int(np.argmax(doubt[:-1] + doubt[1:]))

    def governing(self, case: int) -> tuple[float, float] | None:
        """Return the depths between which at least 80 % of the site's LPI arises; None if there is none."""
        total = np.cumsum(self._lpi[case])
        if not total[-1]:
            return None
        return BIN * int(np.searchsorted(total, 0.1 * total[-1], "right")), BIN * (
            int(np.searchsorted(total, 0.9 * total[-1])) + 1
        )
