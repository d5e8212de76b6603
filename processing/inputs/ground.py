"""The parameters that ``section`` and ``groundmodel`` share, and the model that they make of them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Progress
from ...core.ground.model import GroundModel
from ...core.ground.steps import QUANTITIES, Stepping, stepped_by_scenario
from ...core.messages import report
from ...core.output.scenario_rows import overall_status
from ...core.spatial.masks import Mask
from ...core.spatial.sites import on_other_sites, one_site
from ...core.workflow.batch import Batch, governing_case, on_governing, tally
from ..framework import parameters as p
from ..framework.arguments import Arguments
from ..framework.feedback import Feedback
from .design import soil
from .design.earthquake import scenario_parameters
from .design.plan import PlanInput, read_plan
from .design.samples import sample_parameters
from .geometry.maps import GridInput
from .geometry.plane import Plane, locate
from .soundings.points import PointsInput, attachment_parameters, read_points


def model_parameters(*own: p.Parameter) -> list[p.Parameter]:
    """The soundings, an algorithm's own parameters, the quantity, and a scenario where one is needed."""
    tip = (
        "liquefied is the share of a step with FS below 1, and needs a PGA, or points with a stored "
        "earthquake; of several, the governing one is shown. drs is empty where the ground is not sand."
    )
    return [
        *attachment_parameters(),
        *own,
        p.choice("QUANTITY", "Quantity", tip, QUANTITIES),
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
        outcomes = []
        steps = {}
        for number, (outcome, result) in enumerate(Batch(plan, log).run(source.jobs(progress))):
            outcomes.append(outcome)
            if result:
                steps[number] = stepped_by_scenario(outcome.name, result, stepping)
        log.info(tally(outcomes, map(overall_status, outcomes)))
        located = locate([point.feature for point in source.points], source.crs, source.transforms, log)
        names = [outcome.name for outcome in outcomes]
        mask = self.grid.mask(located.plane, log)
        area = wanted(located.plane)
        has_result = np.array([not outcome.problem for outcome in outcomes])
        spots = one_site(located.spots(names, log), has_result, mask or area)
        report(on_other_sites(spots.elsewhere, names), log)
        case = governing_case(plan, outcomes, spots.off_the_map) if plan.earthquakes else 0
        caption = plan.named_caption(case) if plan.earthquakes else ""
        if len(plan.earthquakes) > 1:
            log.info(f"{on_governing(plan, case)} It is the one that is shown.")
        soundings = {number: each[case] for number, each in steps.items()}
        model = GroundModel.at_spots(soundings, spots, stepping, lambda _: log.check_cancel(), mask)
        report(model.messages(), log)
        return model, located.plane, caption


def read_model(arguments: Arguments, grid: GridInput) -> ModelInput:
    """Return the settings of a ground model."""
    stepping = Stepping(arguments.choice("QUANTITY"), arguments.number("STEP"), arguments.number("MAX_DEPTH"))
    return ModelInput(read_points(arguments), read_plan(arguments), stepping, grid)
