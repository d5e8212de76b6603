"""``liqscreen:scenarios``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from ...core.errors import LiqScreenError
from ...core.liquefaction.critical import critical_pga
from ...core.output import fields, scenario_rows
from ...core.workflow.batch import Batch, conclude, tally
from ...core.workflow.scenarios import renamed
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs.checks import check_files
from ..inputs.design import soil
from ..inputs.design.earthquake import read_earthquakes, scenario_parameters, scenarios_parameter
from ..inputs.design.plan import PlanInput, read_plan
from ..inputs.design.samples import sample_parameters
from ..inputs.soundings.points import PointsInput, attachment_parameters, read_points
from ..inputs.soundings.source import points_of
from ..outputs import styles
from ..outputs.points import PointTable
from ..outputs.sinks import write_rows


@dataclass(frozen=True)
class Request:
    points: PointsInput
    plan: PlanInput
    output: Destination
    results: Destination | None


def _check_rows(arguments: Arguments) -> None:
    if not read_earthquakes(arguments):
        raise LiqScreenError("SCENARIOS has no row. Each needs a name and a PGA.")


class Scenarios(Algorithm):
    """Several earthquakes or methods in one run."""

    ID, TITLE, GROUP = "scenarios", "Compare earthquakes and methods", "steps"
    CHECKS = (_check_rows, check_files)
    HELP = """Assesses each sounding for several named earthquakes, or methods, side by side.

    Each row of the table equals a run of 'Assess liquefaction', and gives the fields lpi_<name>, lsn_<name>,
    set_<name> (settlement, cm), cvr_<name> (coverage) and bnd_<name> (lower bound). Each file is read once.
    The results table has every field of every scenario.

    pga_lpi5 and pga_lpi15 map the ground's weakness without any design earthquake: they are the PGA at which LPI
    reaches 5 and 15, with the first row's magnitude, water and method."""
    FIELDS = (*fields.SIDE_BY_SIDE, fields.WATER_SOURCE, *fields.LIQUEFACTION_STATUS)

    def declare(self) -> Iterable[p.Parameter]:
        return [
            *attachment_parameters(),
            *soil.ground_parameters(),
            scenarios_parameter(optional=False),
            *(one for one in scenario_parameters() if one.name() not in ("PGA", "PGA_FIELD")),
            *soil.fines_parameters(soil.ALL_FINES),
            *sample_parameters(),
            p.sink("OUTPUT", "Scenarios", "The input points with the indices of each scenario.", p.POINTS),
            p.sink(
                "RESULTS", "Results by scenario", "A point for each sounding and scenario, with every index.", p.POINTS
            ),
        ]

    def read(self, arguments: Arguments) -> Request:
        _check_rows(arguments)
        return Request(
            points=read_points(arguments),
            plan=read_plan(arguments),
            output=arguments.required_destination("OUTPUT"),
            results=arguments.destination("RESULTS"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        source = request.points.open(log)
        outcomes = []
        critical = []
        plan = request.plan.load(source, log)
        suffixes = plan.scenario_suffixes
        for sentence in renamed(suffixes):
            log.warn(sentence)
        for outcome, result in Batch(plan, log).run(source.jobs(log.progress(0, 95))):
            outcomes.append(outcome)
            critical.append(critical_pga(result.cases[0], (5.0, 15.0)) if result else [None, None])
        conclude(outcomes, partial(points_of, source, log), log)
        rows = [
            {**scenario_rows.side_by_side_row(outcome, suffixes), "pga_lpi5": for_5, "pga_lpi15": for_15}
            for outcome, (for_5, for_15) in zip(outcomes, critical)
        ]
        counts = tally(outcomes, (row["liq_stat"] for row in rows))
        points = PointTable(source, (*scenario_rows.named_fields(suffixes), *self.FIELDS))
        style = styles.lpi_points(points.bounds(), "lpi_worst")
        write_rows(request.output, points.layout, points.rows(rows, log), log, delivery, style)
        results = PointTable(source, fields.BY_SCENARIO)
        each = (
            results.row(point, row)
            for point, outcome in zip(source.points, outcomes)
            for row in scenario_rows.result_rows(outcome, plan.names)
        )
        write_rows(request.results, results.layout, each, log, delivery, styles.lpi_points(results.bounds()))
        log.info(counts)
