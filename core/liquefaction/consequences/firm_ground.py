"""Where a sounding ends, and whether its readings bear out the firm base that the user stated."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...field import column
from ...messages import Message, note, warning
from .ground import Consequence, Ground
from .indices import INDEX_DEPTH


@dataclass(frozen=True)
class FirmGround(Consequence):
    NEEDS_READINGS = False

    refusal: int = column(
        int,
        "Ends in refusal",
        "",
        "1 if qt reaches 20 MPa in the last 0.2 m, or a borehole ends in rock or at N of 50. It may be a boulder.",
        classes=((0, "no"), (1, "yes")),
    )

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        return cls(int(ground.assessment.profile.ends_in_refusal))

    def remarks(self, ground: Ground) -> Iterator[Message]:
        if ground.base >= INDEX_DEPTH:
            return
        base = ground.assessment.base
        yield note("firm_base", f"the ground below {base:.2f} m is assumed to be firm")
        below = np.maximum(ground.bottom - np.maximum(ground.top, ground.base), 0.0) @ ground.liquefied
        if below > 1e-6:
            yield warning(
                "base_contradicted",
                f"{below:.2f} m of ground liquefies below the firm base at {base:g} m, and counts: check the base",
            )
