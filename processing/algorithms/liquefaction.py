"""``liqscreen:liquefaction``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from ...core.output import fields
from ...core.output.profiles import liquefaction_columns
from ...core.output.scenario_rows import case_row, hazard_fields, overall_status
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
    output: Destination
    profile: Destination | None


class Liquefaction(Algorithm):
    """The factor of safety and the severity indices for each point."""

    ID, TITLE, GROUP = "liquefaction", "Assess liquefaction", "steps"
    CHECKS = ON_SOUNDINGS
    HELP = """Gives each sounding its factor of safety against liquefaction, and the severity indices over 0–20 m.

    It takes the same attachments as 'Characterize soil', and that algorithm's output. aij and jra are the Japanese SPT
    procedures via equivalent N; aij misses a fifth of the liquefied case histories, and nearly half with
    N_METHOD=robertson. What a method does not define is NULL.

    Without a PGA it works each point with the settings and scenarios that an earlier step stored. Several scenarios
    each get fields of their own, and the plain fields and the profile are those of the first.

    Unknown is never safe. A short or pre-drilled sounding is a warning with its coverage, and its true hazard can only
    be worse. If it stopped on rock, say so in BELOW_END or BASE_DEPTH. Where lpi_lo and lpi_hi lie in different
    classes, a sieve test could change the verdict."""
    FIELDS = fields.HAZARD

    def declare(self) -> Iterable[p.Parameter]:
        return [
            *attachment_parameters(),
            *soil.ground_parameters(),
            *scenario_parameters(),
            *soil.fines_parameters(soil.ALL_FINES),
            *sample_parameters(),
            p.sink("OUTPUT", "Liquefaction", "The input points with the indices.", p.POINTS),
            p.sink(
                "PROFILE",
                "Liquefaction profile",
                "A row for each reading: every intermediate, or why it has no FS.",
                p.TABLE,
            ),
        ]

    def read(self, arguments: Arguments) -> Request:
        return Request(
            points=read_points(arguments),
            plan=read_plan(arguments),
            output=arguments.required_destination("OUTPUT"),
            profile=arguments.destination("PROFILE"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        source = request.points.open(log)
        outcomes = []
        plan = request.plan.load(source, log)
        with optional_table(request.profile, fields.LIQUEFACTION_PROFILE, log, delivery) as table:
            for outcome, result in Batch(plan, log).run(source.jobs(log.progress(0, 95))):
                outcomes.append(outcome)
                if table and result:
                    table.add_columns(outcome.name, liquefaction_columns(result.cases[0]))
        conclude(outcomes, partial(points_of, source, log), log)
        counts = tally(outcomes, map(overall_status, outcomes))
        suffixes = plan.scenario_suffixes
        points = PointTable(source, hazard_fields(suffixes))
        results = points.rows((case_row(outcome, suffixes) for outcome in outcomes), log)
        style = styles.lpi_points(points.bounds(suffixes.values()), "lpi_worst" if suffixes else "")
        write_rows(request.output, points.layout, results, log, delivery, style)
        log.info(counts)
