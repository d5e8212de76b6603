"""One sounding's indices in one earthquake."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ..borehole import CPT
from ..messages import Message, note, notes_in, warning, warnings_in
from .consequences import (
    coverage,
    cyclic_displacement,
    deformation,
    dry_sand,
    firm_ground,
    manifestation,
    potential,
    rank,
    softening,
    thicknesses,
    weakest,
)
from .consequences.ground import Consequence, Ground
from .consequences.indices import INDEX_DEPTH, RANKS, lpi_class

if TYPE_CHECKING:
    from .assessment import Assessment

CONTRADICTED, SILT_DECIDES = "firm_contradicted", "silt_decides"
HIGH_LPI = 5.0


@dataclass(frozen=True)
class Summary(
    potential.Potential,
    deformation.Deformation,
    weakest.Weakest,
    thicknesses.Thicknesses,
    rank.Rank,
    coverage.Coverage,
    firm_ground.FirmGround,
    manifestation.Manifestation,
    cyclic_displacement.CyclicDisplacement,
    dry_sand.DrySand,
    softening.Softening,
):
    """The fields of each consequence above. None is unknown, or not defined by the method."""

    messages: tuple[Message, ...] = ()

    @property
    def notes(self) -> tuple[Message, ...]:
        """What was assumed."""
        return notes_in(self.messages)

    @property
    def warnings(self) -> tuple[Message, ...]:
        """What the user should check."""
        return warnings_in(self.messages)

    def as_bound(self) -> Summary:
        """Return it as a lower bound, which cannot reassure: a low probability is then unknown."""
        return replace(self, lpi_bound=1, p_manif=self.p_manif if (self.p_manif or 0.0) >= 0.5 else None)

    def contradicted_by(self, neighbour: str) -> Summary:
        """Return it for a sounding whose end was taken as firm, though a neighbour liquefies well below that."""
        message = warning(
            CONTRADICTED,
            f"the ground below its end is taken as firm, but {neighbour} nearby liquefies over 1 m deeper: it may have "
            "stopped on an obstruction, and its indices are lower bounds",
        )
        return self.doubted(message)

    def doubted(self, message: Message) -> Summary:
        """Return it as a lower bound for some other reason than its coverage."""
        worst_rank = self.rank if self.rank == RANKS[-1] else None
        return replace(self.as_bound(), rank=worst_rank, messages=(message, *self.messages))


CONSEQUENCES = tuple(base for base in Summary.__bases__ if issubclass(base, Consequence))


def summarise(assessment: Assessment) -> Summary:
    """Work out each consequence that the method defines and the readings allow."""
    ground = Ground.of(assessment)
    messages = list(_scenario_remarks(assessment))
    values: dict[str, Any] = {}
    for consequence in CONSEQUENCES:
        defined = consequence.NEEDS is None or consequence.NEEDS in assessment.method.gives
        defined &= assessment.profile.sounding.test in consequence.TESTS
        if defined and not (consequence.NEEDS_READINGS and ground.is_unknown):
            found = consequence.of(ground)
            values.update(vars(found))
            messages += found.remarks(ground)
    summary = Summary(**values, messages=tuple(messages))
    if _silt_decides(summary.lpi, assessment.lpi_with_silt):
        text = f"silt without an Ip is left out, so the indices are lower bounds: LPI is {assessment.lpi_with_silt:.1f}"
        summary = summary.doubted(warning(SILT_DECIDES, f"{text} if it is not plastic"))
    if assessment.contradicted_by:
        return summary.contradicted_by(assessment.contradicted_by)
    return summary.as_bound() if summary.lpi_bound else summary


def _silt_decides(lpi: float | None, with_silt: float | None) -> bool:
    """It does if it would add over 5 points, or raise the class to high or very high."""
    if lpi is None or with_silt is None or with_silt <= HIGH_LPI:
        return False
    return with_silt > lpi + HIGH_LPI or lpi_class(with_silt) != lpi_class(lpi)


def _scenario_remarks(assessment: Assessment) -> Iterator[Message]:
    scenario = assessment.scenario
    if scenario.pga > 1.0:
        yield warning("extreme_pga", f"a PGA of {scenario.pga:g} g is extreme: check that it is not in m/s²")
    tested = assessment.profile.gwt
    if assessment.gwt > max(tested, 0.0) + 0.005:
        yield warning(
            "water_lowered",
            f"the water in the earthquake ({assessment.gwt:g} m) is deeper than at testing ({tested:g} m), which "
            "lowers the hazard",
        )
    if assessment.water >= INDEX_DEPTH:
        yield note("all_dry", "the water table is below 20 m, so the indices are 0")
    yield from assessment.method.remarks(scenario, assessment.water)
    if scenario.skip_transitions and assessment.profile.sounding.test == CPT:
        skipped = (assessment.slices.bottom - assessment.slices.top) @ assessment.in_transition
        yield note("transitions", f"{skipped:.2f} m of transition zones left out")
