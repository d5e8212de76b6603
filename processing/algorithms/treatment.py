"""``liqscreen:treatment``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

from ...core.improvement.rows import treatment_row
from ...core.improvement.treatment import Goal, treat_for_worst
from ...core.output import fields, palettes
from ...core.output.scenario_rows import hazard_fields
from ...core.workflow.batch import Batch, conclude, tally
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs.checks import ON_SOUNDINGS
from ..inputs.design import soil
from ..inputs.design.earthquake import scenario_parameters
from ..inputs.design.plan import PlanInput, read_plan
from ..inputs.design.samples import sample_parameters
from ..inputs.soundings.points import PointsInput, attachment_parameters, read_points
from ..inputs.soundings.source import points_of
from ..outputs import styles
from ..outputs.points import PointTable
from ..outputs.sinks import optional_table, write_rows


@dataclass(frozen=True)
class Request:
    points: PointsInput
    plan: PlanInput
    goal: Goal
    output: Destination
    profile: Destination | None


class TreatmentAlgorithm(Algorithm):
    """How deep and how much to improve the ground."""

    ID, TITLE, GROUP = "treatment", "Size a ground treatment", "ground"
    CHECKS = ON_SOUNDINGS
    HELP = """Sizes a first estimate of ground improvement at each sounding. It is no design.

    z_treat is how deep the ground must be made safe for the LPI of the rest to meet the target; map it with
    'Interpolate'. qt_needed is the acceptance line: the qt from which a CPT after treatment has the target FS, whether
    Ic or the friction ratio stays as it is. The CPT log draws it. A borehole has no such line.
    The points also get the fields of 'Assess liquefaction'.

    On points that have been assessed, leave the PGA empty: each is then worked with its stored design case. With
    several scenarios the treatment meets them all, and trt_note names the worst.

    With a target Dr*, it gives the replacement ratio and spacing of compaction piles. That is a volume balance without
    heave, so silty sand needs more. The default Dr* runs high: accept the work by qt_needed, not by Dr*."""
    FIELDS = fields.TREATMENT

    def declare(self) -> Iterable[p.Parameter]:
        return [
            *attachment_parameters(),
            *soil.ground_parameters(),
            *scenario_parameters(),
            p.number("TARGET_LPI", "Target LPI", "For the ground that is left untreated.", 5.0),
            p.number("TARGET_FS", "Target factor of safety", "For the acceptance line; 1 to 5.", 1.2),
            p.number("TARGET_DRS", "Target Dr* (%)", "For the replacement ratio. Empty: none is given."),
            p.number("PILE_DIAMETER", "Pile diameter (m)", "For the spacing.", 0.7),
            *p.advanced(*soil.fines_parameters(soil.ALL_FINES), *soil.density_parameters(), *sample_parameters()),
            p.sink("OUTPUT", "Treatment", "The input points with the depth of treatment.", p.POINTS),
            p.sink("PROFILE", "Acceptance line", "A row for each reading: qt, and the qt needed.", p.TABLE),
        ]

    def read(self, arguments: Arguments) -> Request:
        targets = (arguments.number(name) for name in ("TARGET_LPI", "TARGET_FS", "TARGET_DRS", "PILE_DIAMETER"))
        return Request(
            points=read_points(arguments),
            plan=read_plan(arguments),
            goal=Goal(*targets),
            output=arguments.required_destination("OUTPUT"),
            profile=arguments.destination("PROFILE"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        source = request.points.open(log)
        goal = request.goal
        outcomes = []
        treatments = []
        plan = replace(request.plan.load(source, log), target_fs=goal.target_fs)
        with optional_table(request.profile, fields.ACCEPTANCE, log, delivery) as table:
            for outcome, result in Batch(plan, log).run(source.jobs(log.progress(0, 95))):
                treatment = None
                if result:
                    treatment, needed = treat_for_worst(result.cases, goal)
                    if table:
                        table.add_columns(
                            outcome.name, {"depth": result.profile.depth, "qt": result.profile.qt, "qt_needed": needed}
                        )
                outcomes.append(outcome)
                treatments.append(treatment)
        conclude(outcomes, partial(points_of, source, log), log)
        results = [treatment_row(*one, plan.scenario_suffixes) for one in zip(outcomes, treatments)]
        counts = tally(outcomes, (row["trt_stat"] for row in results))
        points = PointTable(source, (*self.FIELDS, *hazard_fields(plan.scenario_suffixes)))
        is_bound = styles.is_any_set(points.bounds(plan.scenario_suffixes.values()))
        style = styles.scaled_points("z_treat", palettes.TREATED_DEPTH, is_bound)
        write_rows(request.output, points.layout, points.rows(results, log), log, delivery, style)
        log.info(counts)
