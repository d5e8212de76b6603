"""The liquefaction potential index, its range from the error of Fc, and its form that allows for the crust."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ...field import HIGHER, column, index
from ...messages import Message, note, warning
from ...sounding import Sounding
from . import indices
from .ground import Consequence, Ground


@dataclass(frozen=True)
class Potential(Consequence):
    lpi: float | None = index("LPI", "", "Liquefaction potential index (PL) over 0–20 m.")
    lpi_class: str | None = column(
        str, "LPI class", "", "very low (0), low (to 5), high (to 15) or very high.", understated=True, worse=HIGHER
    )
    lpi_lo: float | None = index(
        "LPI, low end",
        "",
        "Least LPI with Fc one standard error up or down. At a borehole: with the table's Fc, and a strong hammer "
        "where none is stated. A sensitivity.",
    )
    lpi_hi: float | None = index(
        "LPI, high end",
        "",
        "Greatest LPI with Fc one standard error up or down. At a borehole: with unsampled sand as clean, doubtful "
        "silt assessed, and a weak hammer where none is stated. A sensitivity.",
    )
    lpi_ish: float | None = index("LPIish", "", "LPI that allows for the crust.")

    @classmethod
    def of(cls, ground: Ground) -> Consequence:
        top, bottom = ground.top, ground.bottom
        others = [indices.lpi(fos[ground.readings], top, bottom) for fos in ground.assessment.fos_range]
        return cls(
            lpi=ground.lpi,
            lpi_class=indices.lpi_class(ground.lpi),
            lpi_lo=min(ground.lpi, *others) if others else None,
            lpi_hi=max(ground.lpi, *others) if others else None,
            lpi_ish=indices.lpi_ish(ground.fos, top, bottom, ground.crust),
        )

    def remarks(self, ground: Ground) -> Iterator[Message]:
        sounding = ground.assessment.profile.sounding
        if isinstance(sounding, Sounding):
            yield from _on_drift(ground, sounding)
        if self.lpi_lo is None or self.lpi_hi is None:
            if ground.assessment.scenario.fc_range and ground.assessment.method.fines:
                yield note("no_fines_range", "no Fc range: this Fc relation has no standard error; give FC_SE")
            return
        low, high = indices.lpi_class(self.lpi_lo), indices.lpi_class(self.lpi_hi)
        if low != high and isinstance(sounding, Sounding):
            yield note(
                "fines_decide",
                f"the Fc error moves the LPI class from {low} to {high}: a sieve test could change the verdict",
            )
        elif low != high:
            is_worse = self.lpi_hi > 5.0 and high != self.lpi_class
            yield (warning if is_worse else note)(
                "assumptions_decide",
                f"what is assumed of Fc, silt and the hammer's energy moves the LPI class from {low} to {high}",
            )


def _on_drift(ground: Ground, sounding: Sounding) -> Iterator[Message]:
    drifted = sounding.fs[ground.readings] <= 0
    share = indices.lpi(ground.fos[drifted], ground.top[drifted], ground.bottom[drifted])
    if share > max(1.0, 0.1 * ground.lpi):
        yield warning(
            "lpi_from_drift",
            f"readings with fs ≤ 0 give {share:.1f} of the LPI of {ground.lpi:.1f}: they read as loose sand, "
            "and may be soft mud",
        )
