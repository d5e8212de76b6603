"""The shaking at which a sounding's LPI reaches a value."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array
from .assessment import Assessment, assess
from .consequences.ground import Ground
from .consequences.indices import lpi_weight
from .scenario import MAX_PGA

FEEBLE = 0.001
"""In g."""


def critical_pga(assessment: Assessment, targets: Sequence[float]) -> list[float | None]:
    """Return the least PGA for each of some rising values of LPI; None where 1.5 g does not reach it.

    FS falls as 1/PGA, so the answer follows from any one assessment. Where rd itself falls with PGA, each answer
    is too low, and is improved from there.
    """

    def at(pga: float) -> Ground:
        return Ground.of(assess(assessment.profile, replace(assessment.scenario, pga=pga)))

    ground = at(FEEBLE)
    found = []
    for target in targets:
        pga = np.inf
        for _ in range(200):
            before = ground.assessment.scenario.pga
            pga = _reaching(target, before * ground.fos, lpi_weight(ground.top, ground.bottom))
            if pga > MAX_PGA or abs(pga - before) < 1e-5 * pga:
                break
            if pga < FEEBLE:  # by aij, sand with N = 0 has no resistance at all
                break
            ground = at(pga)
        found.append(pga if pga <= MAX_PGA else None)
    return found


def _reaching(target: float, onsets: Array, weights: Array) -> float:
    """Solve sum(weight × (1 - onset/PGA)) = target over the slices that have liquefied, the weakest first."""
    order = np.argsort(onsets)[: np.count_nonzero(onsets == onsets)]
    spare = np.cumsum(weights[order]) - target
    return float(np.min(np.cumsum((weights * onsets)[order])[spare > 0] / spare[spare > 0], initial=np.inf))
