"""The parameters that ``section`` and ``groundmodel`` share, and the model that they make of them."""

from __future__ import annotations

from dataclasses import dataclass

from ...core.arrays import Progress
from ...core.errors import LiqScreenError
from ...core.ground.model import GroundModel
from ...core.ground.steps import QUANTITIES, Stepping, stepped
from ...core.messages import report
from ...core.workflow.batch import Batch, tally
from ..framework import parameters as p
from ..framework.arguments import Arguments
from ..framework.feedback import Feedback
from .design import soil
from .design.earthquake import read_earthquakes, scenario_parameters
from .design.plan import PlanInput, read_plan
from .design.samples import sample_parameters
from .geometry.maps import GridInput
from .geometry.plane import Plane, locate
from .soundings.points import PointsInput, attachment_parameters, read_points


def model_parameters(*own: p.Parameter) -> list[p.Parameter]:
    """The soundings, an algorithm's own parameters, the quantity, and a scenario where one is needed."""
    tip = (
        "liquefied is the share of a step with FS below 1, and needs a PGA. drs is empty where the ground is not sand."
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

    def build(self, log: Feedback, progress: Progress) -> tuple[GroundModel, Plane, str]:
        """Return the model, its plane, and the scenario in words if there is one."""
        source = self.points.open(log)
        plan = self.plan.load(source, log)
        outcomes = []
        soundings = {}
        for number, (outcome, result) in enumerate(Batch(plan, log).run(source.jobs(progress))):
            outcomes.append(outcome)
            if result:
                soundings[number] = stepped(outcome.name, result, self.stepping)
        states = (outcome.hazard_status() if plan.earthquakes else outcome.soil_status for outcome in outcomes)
        log.info(tally(outcomes, states))
        located = locate([point.feature for point in source.points], source.crs, source.transforms, log)
        spots = located.spots([outcome.name for outcome in outcomes], log)
        model = GroundModel.at_spots(
            soundings, spots, self.stepping, lambda _: log.check_cancel(), self.grid.mask(located.plane, log)
        )
        report(model.messages(), log)
        return model, located.plane, plan.caption() if plan.earthquakes else ""


def read_model(arguments: Arguments, grid: GridInput) -> ModelInput:
    """Return the settings of a ground model."""
    stepping = Stepping(arguments.choice("QUANTITY"), arguments.number("STEP"), arguments.number("MAX_DEPTH"))
    earthquakes = read_earthquakes(arguments, required=False)
    if stepping.quantity == "liquefied" and not earthquakes:
        raise LiqScreenError("The QUANTITY liquefied needs an earthquake: give PGA or PGA_FIELD.")
    return ModelInput(read_points(arguments), read_plan(arguments, earthquakes), stepping, grid)
