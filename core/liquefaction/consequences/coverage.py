"""What the indices rest on: the share of the ground that was assessed, the water and the shaking."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...field import HIGHER, column
from ...messages import Message, note, warning
from . import indices
from .ground import Consequence, Ground
from .indices import INDEX_DEPTH

FULL_COVERAGE = 99.0
"""Scattered voids that leave at least this coverage, in %, are noted without a warning."""
WIDE_GAP = 0.2
LEAST_COVERAGE = 90.0
"""With less coverage than this, in %, the indices are lower bounds."""


@dataclass(frozen=True)
class Coverage(Consequence):
    NEEDS_READINGS = False

    lpi_cover: float = column(
        float, "LPI coverage", "%", "Share of LPI's depth weight, from the water table to 20 m, that was assessed."
    )
    lpi_bound: int = column(
        int,
        "Lower bound",
        "",
        "1 where the indices are only lower bounds: the coverage is under 90 %, a neighbour contradicts "
        "firm ground, or a borehole's doubtful silt or untested bed could decide.",
        classes=((0, "no"), (1, "yes")),
        worse=HIGHER,
        is_new=True,
    )
    gwt_used: float = column(float, "Water depth used", "m", "During the earthquake.", is_setting=True)
    pga_used: float = column(float, "PGA used", "g", "At the surface.", is_setting=True)

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        whole = float(indices.lpi_weight(np.array(ground.water), np.array(INDEX_DEPTH)))
        cover = 100.0 * (1.0 - ground.missing_weight / whole) if whole else 100.0
        cover = round(max(cover, 0.0), 6)
        return cls(cover, int(cover < LEAST_COVERAGE), ground.assessment.gwt, ground.assessment.scenario.pga)

    def remarks(self, ground: Ground) -> Iterator[Message]:
        if ground.is_unknown:
            yield warning(
                "hazard_unknown",
                f"no usable reading in the saturated ground ({ground.water:g} to 20 m): the hazard is unknown",
            )
        elif ground.missing_weight > 0:
            tops, bottoms = ground.unmeasured
            widest = np.sort(np.argsort(tops - bottoms)[:3])
            spans = ", ".join(f"{tops[i]:.2f}–{bottoms[i]:.2f}" for i in widest)
            more = " and elsewhere" if tops.size > 3 else ""
            serious = self.lpi_cover < FULL_COVERAGE or (bottoms - tops).max() >= WIDE_GAP - 1e-9
            yield (warning if serious else note)(
                "partial_coverage",
                f"coverage {math.floor(10 * self.lpi_cover + 1e-6) / 10:.1f} %: not assessed at {spans} m{more}, "
                "so the "
                "hazard can only be worse",
            )
