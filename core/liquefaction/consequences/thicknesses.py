"""How thick the crust is, and the liquefied and the doubtful ground."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ...field import NON_NEGATIVE, column, index
from ...messages import Message, note
from .ground import Consequence, Ground


@dataclass(frozen=True)
class Thicknesses(Consequence):
    h_crust: float | None = column(
        float,
        "Crust H1",
        "m",
        "From the finished surface to the first liquefied or unmeasured run; 20 if none.",
        limits=NON_NEGATIVE,
    )
    h_liq: float | None = index("Liquefied thickness", "m", "With FS below 1.")
    h_doubt: float | None = index("Doubtful thickness", "m", "Saturated ground whose soil type a sample should settle.")

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        return cls(
            h_crust=ground.crust,
            h_liq=float(ground.thickness @ ground.liquefied),
            h_doubt=float(ground.thickness @ ground.assessment.profile.doubtful[ground.readings]),
        )

    def remarks(self, ground: Ground) -> Iterator[Message]:
        if ground.crust < ground.best_crust - 1e-9:
            yield note("crust_unmeasured", f"the crust ends at {ground.crust:.2f} m because of unmeasured ground")
