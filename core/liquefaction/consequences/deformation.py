"""Settlement, LSN and the lateral displacement index: the strains, integrated."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...field import HIGHER, column, index
from ..method import Gives
from . import indices
from .ground import Consequence, Ground

if TYPE_CHECKING:
    from ..assessment import Assessment


@dataclass(frozen=True)
class Deformation(Consequence):
    NEEDS = Gives.STRAINS

    lsn: float | None = index("LSN", "", "Liquefaction severity number.")
    settle_cm: float | None = index("Settlement", "cm", "Free-field reconsolidation.")
    ldi_cm: float | None = index("LDI", "cm", "Lateral displacement index.")
    lsn_class: str | None = column(
        str,
        "LSN class",
        "",
        "little to none (to 10), minor, moderate, moderate to severe, major, or severe (over 50).",
        understated=True,
        worse=HIGHER,
    )

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        volumetric, shear = (np.fmax(strain[ground.readings], 0.0) for strain in ground.assessment.strains)
        lsn = 10.0 * float(volumetric @ indices.inverse_depth_weight(ground.top, ground.bottom))
        return cls(
            lsn=lsn,
            lsn_class=indices.class_of(lsn, indices.LSN_CLASSES),
            settle_cm=float(volumetric @ ground.thickness),
            ldi_cm=float(shear @ ground.thickness),
        )


def ldi_above(assessment: Assessment, depth: float) -> float:
    """Return the part of LDI that comes from above a depth below the finished surface."""
    ground = Ground.of(assessment)
    thickness = np.clip(depth - ground.top, 0.0, ground.thickness)
    return float(np.fmax(assessment.strains[1][ground.readings], 0.0) @ thickness)
