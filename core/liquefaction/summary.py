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
from .consequences.indices import INDEX_DEPTH, RANKS, lpi_class, lpi_weight

if TYPE_CHECKING:
    from .assessment import Assessment

CONTRADICTED, DOUBT_DECIDES = "firm_contradicted", "doubt_decides"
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
    if summary.lpi is not None and (doubt := _deciding_doubt(ground, bool(summary.lpi_bound))):
        summary = summary.doubted(doubt)
    if assessment.contradicted_by:
        return summary.contradicted_by(assessment.contradicted_by)
    return summary.as_bound() if summary.lpi_bound else summary


def _deciding_doubt(ground: Ground, has_little_coverage: bool) -> Message | None:
    """Return a warning if what a borehole leaves out could add over 5 points, or make the class high or very high."""
    assessment, lpi = ground.assessment, ground.lpi
    if assessment.profile.sounding.test == CPT:
        return None
    with_silt = assessment.with_silt if assessment.profile.options.spt_fines == "cautious" else None
    parts = {
        "silt without an Ip": float(with_silt.lpi_parts().sum()) - lpi if with_silt else 0.0,
        "logged ground without a test": 0.0 if has_little_coverage else float(lpi_weight(*ground.untested).sum()),
    }
    worst = lpi + sum(parts.values())
    if worst <= HIGH_LPI or (worst <= lpi + HIGH_LPI and lpi_class(worst) == lpi_class(lpi)):
        return None
    left_out = " and ".join(name for name, part in parts.items() if part > 1e-6)
    return warning(DOUBT_DECIDES, f"the indices are lower bounds: {left_out} could raise LPI to {worst:.1f}")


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
