"""Settlement, LSN and the lateral displacement index: the strains, integrated."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...field import index
from ..method import Gives
from . import indices
from .ground import Consequence, Ground


@dataclass(frozen=True)
class Deformation(Consequence):
    NEEDS = Gives.STRAINS

    lsn: float | None = index("LSN", "", "Liquefaction severity number.")
    settle_cm: float | None = index("Settlement", "cm", "Free-field reconsolidation.")
    ldi_cm: float | None = index("LDI", "cm", "Lateral displacement index.")

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        volumetric, shear = (np.fmax(strain[ground.readings], 0.0) for strain in ground.assessment.strains)
        return cls(
            lsn=10.0 * float(volumetric @ indices.inverse_depth_weight(ground.top, ground.bottom)),
            settle_cm=float(volumetric @ ground.thickness),
            ldi_cm=float(shear @ ground.thickness),
        )
