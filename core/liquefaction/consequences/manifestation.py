"""The probability that liquefaction shows at the surface (Geyin & Maurer 2020)."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...field import index
from ..method import Gives
from .ground import Consequence, Ground


def manifestation(lpi: float) -> float:
    """Return the probability, 0 to 1."""
    return 0.5 * math.erfc(-math.log(lpi / 4.095) / 1.774 / math.sqrt(2.0)) if lpi > 0 else 0.0


@dataclass(frozen=True)
class Manifestation(Consequence):
    NEEDS = Gives.MANIFESTATION

    p_manif: float | None = index(
        "Probability of manifestation",
        "0–1",
        "Of boils or cracks at the surface, from LPI. NULL for a lower bound, unless it is 0.5 or more already.",
    )

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        return cls(manifestation(ground.lpi))
