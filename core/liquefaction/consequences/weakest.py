"""The reading with the least factor of safety."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...field import LOWER, index
from .ground import Consequence, Ground


@dataclass(frozen=True)
class Weakest(Consequence):
    fos_min: float | None = index("Least FS", "", "NULL where no reading has a factor of safety.", LOWER)
    z_fos_min: float | None = index("Depth of least FS", "m", "Below the ground as tested.", worse=0)
    p_max: float | None = index("Greatest probability", "0–1", "Of triggering.")

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        probability = ground.assessment.method.probability
        if np.isnan(ground.fos).all():
            return cls(p_max=0.0 if probability else None)
        worst = np.nanargmin(ground.fos)
        return cls(
            fos_min=float(ground.fos[worst]),
            z_fos_min=float(ground.assessment.profile.depth[ground.readings[worst]]),
            p_max=float(probability(ground.fos[worst])) if probability else None,
        )
