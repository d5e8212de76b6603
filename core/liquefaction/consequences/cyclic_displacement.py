"""AIJ's Dcy: the cyclic shear strain of the liquefied ground, integrated."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...field import HIGHER, column, index
from ..method import Gives
from .ground import Consequence, Ground
from .indices import DCY_CLASSES, class_of

STRESS_RATIOS = (0.05, 0.08, 0.10, 0.15, 0.20, 0.30, 0.40, 0.50, 0.60)
LEAST_NA = {
    4.0: (0, 3.20, 4.50, 5.85, 6.50, 6.55, 6.25, 6.00, 5.70),
    2.0: (0, 4.25, 5.75, 8.50, 10.00, 11.05, 11.20, 11.10, 10.75),
    1.0: (0, 4.75, 6.95, 11.25, 13.85, 16.50, 17.25, 17.50, 17.00),
    0.5: (0, 5.25, 7.70, 13.00, 16.60, 20.75, 22.25, 22.75, 22.50),
    0.0: (0, 5.75, 8.45, 15.75, 20.35, 25.00, 27.25, 28.00, 28.00),
}
"""For each strain in %, at each stress ratio: the midlines between the chart's curves."""
GREATEST_STRAIN = 8.0


def cyclic_strain(na: Array, stress_ratio: Array) -> Array:
    """Return γcy in %: that of the chart's nearest curve."""
    strain = np.full(na.size, GREATEST_STRAIN)
    for value, least in LEAST_NA.items():
        strain[na >= np.interp(stress_ratio, STRESS_RATIOS, least)] = value
    return strain


@dataclass(frozen=True)
class CyclicDisplacement(Consequence):
    NEEDS = Gives.CYCLIC_STRAIN

    dcy_cm: float | None = index("Dcy", "cm", "AIJ's cyclic displacement at the surface; good to a factor of 2.")
    dcy_class: str | None = column(
        str,
        "Dcy class",
        "",
        "none (0), slight (to 5), small (10), medium (20), large (40) or very large.",
        understated=True,
        worse=HIGHER,
    )

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        steps, readings = ground.assessment.triggering.steps, ground.readings[ground.liquefied]
        dcy = float(cyclic_strain(steps["na"][readings], steps["csr"][readings]) @ ground.thickness[ground.liquefied])
        return cls(dcy, class_of(round(dcy, 9), DCY_CLASSES))
