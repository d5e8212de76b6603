"""Cyclic softening of clay (Boulanger & Idriss 2007). It is not liquefaction, and feeds no index."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Array, blank
from ...borehole import CPT
from ...field import LOWER, index
from ...messages import Message, note
from ...soil.behaviour import SAND_LIMIT
from ...soil.classes import LOW_PLASTICITY
from ...soil.cone import ConeProfile
from .. import bi2014
from .ground import Consequence, Ground

if TYPE_CHECKING:
    from ..assessment import Assessment


def magnitude_scaling(mw: float) -> float:
    """Return the MSF of clay."""
    return min(1.13, 1.12 * math.exp(-mw / 4.0) + 0.828)


def softening_safety(assessment: Assessment) -> Array:
    """Return the factor of safety of each saturated clay-like reading, on level ground; NaN for the others."""
    profile, scenario, loading = assessment.profile, assessment.scenario, assessment.loading
    if not isinstance(profile, ConeProfile):
        return blank(profile.depth.size)
    is_clay = (assessment.triggering.ic > scenario.ic_limit) | (assessment.clay_like & (profile.ip > LOW_PLASTICITY))
    # A higher cut-off does not make soft clay strong: where it is not found to liquefy, it may still soften.
    is_clay |= (assessment.triggering.ic > SAND_LIMIT) & ~(assessment.fos < 1.0)
    is_clay &= assessment.assessed & (profile.depth >= assessment.gwt) & (loading.depth <= bi2014.METHOD.max_depth)
    crr = 0.8 * profile.q_net / scenario.nkt / loading.sigma_eff
    csr = loading.stress_ratio(bi2014.stress_reduction(loading.depth, loading.mw))
    return np.where(is_clay, crr * magnitude_scaling(loading.mw) / csr, np.nan)


@dataclass(frozen=True)
class Softening(Consequence):
    TESTS = (CPT,)

    fos_clay: float | None = index(
        "Least FS of clay", "", "Against cyclic softening. NULL without saturated clay.", LOWER
    )
    h_soft: float | None = index("Softened thickness", "m", "Of clay with that FS below 1, to the depth limit.")

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        assessment = ground.assessment
        scenario, fos = assessment.scenario, assessment.clay_fos
        if np.isnan(fos).all():
            return cls(h_soft=0.0)
        wet = assessment.profile.slices.cut(max(assessment.gwt, 0.0), scenario.max_depth - scenario.fill_height)
        return cls(float(np.nanmin(fos)), float((wet.bottom - wet.top) @ (fos < 1.0)))

    def remarks(self, ground: Ground) -> Iterator[Message]:
        if self.h_soft and self.h_soft >= 0.05:
            yield note("softening", f"{self.h_soft:.1f} m of clay may soften, which no index counts")
