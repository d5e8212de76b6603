"""The parameters that ``section`` and ``groundmodel`` share, and the model that they make of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Progress
from ...core.errors import LiqScreenError
from ...core.ground.model import GroundModel
from ...core.ground.section import BY_UNIT
from ...core.ground.steps import QUANTITIES, Stepping, stepped_by_scenario
from ...core.messages import report
from ...core.output.scenario_rows import overall_status
from ...core.samples import Stratum
from ...core.spatial.masks import Mask
from ...core.spatial.sites import on_other_sites, one_site
from ...core.text import counted
from ...core.workflow.batch import Batch, governing_case, on_governing, tally
from ...core.workflow.mixture import mixture_of
from ..framework import parameters as p
from ..framework.arguments import Arguments
from ..framework.feedback import Feedback
from .design import soil
from .design.earthquake import scenario_parameters
from .design.plan import PlanInput, read_plan
from .design.samples import sample_parameters
from .design.strata import LayeringInput
from .geometry.maps import GridInput
from .geometry.plane import Plane, locate
from .soundings.points import PointsInput, attachment_parameters, read_points
from .soundings.source import Source


def model_parameters(*own: p.Parameter, with_units: bool = False) -> list[p.Parameter]:
    """The soundings, an algorithm's own parameters, the quantity, and a scenario where one is needed."""
    tip = (
        "liquefied is the share of a step with FS below 1, and needs a PGA, or points with a stored "
        "earthquake; of several, the governing one is shown. drs is empty where the ground is not sand. ic and qt "
        "need a cone, so boreholes are then only drawn."
    )
    if with_units:
        tip += f" {BY_UNIT} colours the section by its strata; the table then holds Ic, or Fc if there are boreholes."
    return [
        *attachment_parameters(),
        *own,
        p.choice("QUANTITY", "Quantity", tip, (*QUANTITIES, BY_UNIT) if with_units else QUANTITIES),
        p.number("STEP", "Step of level (m)", "Each sounding is averaged over these.", 0.5),
        *soil.ground_parameters(),
        *scenario_parameters(),
        *p.advanced(*soil.fines_parameters(soil.ALL_FINES), *soil.density_parameters(), *sample_parameters()),
    ]


@dataclass(frozen=True)
class ModelInput:
    """What makes a ground model."""

    points: PointsInput
    plan: PlanInput
    stepping: Stepping
    grid: GridInput
    layering: LayeringInput | None = None
    """For a section: its strata. Without a table of them, it shows those that the points store."""

    def build(
        self, log: Feedback, progress: Progress, wanted: Callable[[Plane], Mask | None] = lambda _: None
    ) -> tuple[GroundModel, Plane, str]:
        """Return the model, its plane, and the scenario in words if there is one.

        Of several sites it takes those at the mask, else those at the area that ``wanted`` gives, else the largest.
        """
        source = self.points.open(log)
        plan = self.plan.load_for_site(source, log)
        stepping = self.stepping
        if plan.earthquakes:  # a stored depth limit holds for the model too
            stepping = replace(stepping, max_depth=max(one.scenario.max_depth for one in plan.earthquakes))
        strata = self._strata(source, log)
        outcomes = []
        steps = {}
        for number, (outcome, result) in enumerate(Batch(plan, log).run(source.jobs(progress))):
            outcomes.append(outcome)
            if result:
                steps[number] = stepped_by_scenario(outcome.name, result.with_units(strata[number]), stepping)
        log.info(tally(outcomes, map(overall_status, outcomes)))
        located = locate([point.feature for point in source.points], source.crs, source.transforms, log)
        names = [outcome.name for outcome in outcomes]
        mask = self.grid.mask(located.plane, log)
        area = wanted(located.plane)
        has_result = np.array([not outcome.problem for outcome in outcomes])
        spots = one_site(located.spots(names, log), has_result, mask or area)
        report(on_other_sites(spots.elsewhere, names), log)
        case = governing_case(plan, outcomes, spots.off_the_map) if plan.earthquakes else 0
        caption = plan.of_tests(one.settings for one in outcomes).named_caption(case) if plan.earthquakes else ""
        if len(plan.earthquakes) > 1:
            log.info(f"{on_governing(plan, case)} It is the one that is shown.")
        soundings = {number: each[case] for number, each in steps.items()}
        model = GroundModel.at_spots(soundings, spots, stepping, lambda _: log.check_cancel(), mask)
        report(model.messages(), log)
        return model, located.plane, caption

    def _strata(self, source: Source, log: Feedback) -> list[Sequence[Stratum]]:
        """Return those of each point."""
        if self.layering is None:
            return [()] * len(source.points)
        if self.layering.strata is None:
            stored = [one.soil_case for _, one in source.stored()]
            if mixed := mixture_of(stored):
                log.warn(f"This section mixes design cases: {mixed}.")
            return [one.layers if one else () for one in stored]
        layering = self.layering.load(log)
        strata: list[Sequence[Stratum]] = []
        problems = []
        for point in source.points:
            try:
                strata.append(layering.of(point.key))
            except LiqScreenError as error:
                strata.append(())
                problems.append(f"{point.name}: {error}")
        if problems:
            log.warn(f"No strata are drawn at {counted(len(problems), 'point')}. The first is {problems[0]}")
        return strata


def read_model(arguments: Arguments, grid: GridInput, layering: LayeringInput | None = None) -> ModelInput:
    """Return the settings of a ground model."""
    quantity = arguments.choice("QUANTITY")
    stepping = Stepping(
        "ic" if quantity == BY_UNIT else quantity,
        arguments.number("STEP"),
        arguments.number("MAX_DEPTH"),
        or_fines=quantity == BY_UNIT,
    )
    return ModelInput(read_points(arguments), read_plan(arguments), stepping, grid, layering)
