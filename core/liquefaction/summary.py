"""One sounding's indices in one earthquake."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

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
from .consequences.indices import INDEX_DEPTH

if TYPE_CHECKING:
    from .assessment import Assessment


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


CONSEQUENCES = tuple(base for base in Summary.__bases__ if issubclass(base, Consequence))


def summarise(assessment: Assessment) -> Summary:
    """Work out each consequence that the method defines and the readings allow."""
    ground = Ground.of(assessment)
    messages = list(_scenario_remarks(assessment))
    values: dict[str, Any] = {}
    for consequence in CONSEQUENCES:
        defined = consequence.NEEDS is None or consequence.NEEDS in assessment.method.gives
        if defined and not (consequence.NEEDS_READINGS and ground.is_unknown):
            found = consequence.of(ground)
            values.update(vars(found))
            messages += found.remarks(ground)
    return Summary(**values, messages=tuple(messages))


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
    if scenario.skip_transitions:
        skipped = (assessment.slices.bottom - assessment.slices.top) @ assessment.in_transition
        yield note("transitions", f"{skipped:.2f} m of transition zones left out")
