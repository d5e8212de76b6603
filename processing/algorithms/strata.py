"""``liqscreen:strata``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.errors import check_range
from ...core.ground.strata.points import MOST_UNITS, with_found_strata
from ...core.ground.strata.units import summarise
from ...core.messages import report
from ...core.output import fields, rows
from ...core.output.extents import UnitExtents
from ...core.soil.fines import FC_METHODS
from ...core.workflow.batch import Batch, tally
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs.checks import ON_SOUNDINGS
from ..inputs.design import soil
from ..inputs.design.plan import PlanInput, read_plan
from ..inputs.design.samples import sample_parameters
from ..inputs.soundings.points import PointsInput, attachment_parameters, read_points
from ..inputs.soundings.source import points_of
from ..outputs.sinks import Layout, write_rows


@dataclass(frozen=True)
class Request:
    points: PointsInput
    plan: PlanInput
    unit_count: int | None
    max_depth: float
    output: Destination
    units: Destination | None


class Strata(Algorithm):
    """One sequence of units through all the soundings of a site."""

    ID, TITLE, GROUP = "strata", "Find the site's strata", "ground"
    CHECKS = ON_SOUNDINGS
    HELP = """Draws the same few units through all soundings, in one order. Any unit may be missing at any sounding.

    The units are called U1, U2 and so on, from the top. They are units of behaviour under the cone, not of geology:
    fill and the sand below it may be one unit, and one deposit may be two. The search goes by level where levels are
    known, and else by depth.

    Give the table to STRATA in 'Characterize soil' or 'Screen a site', as it is or after correcting it. It covers
    the measured ground down to MAX_DEPTH.

    MIXED is the share of the ground that is averaged with more soil of the other kind, sand-like or clay-like.
    MIXED_BREAKS is the same for breaks at 2, 5, 10 and 20 m. The log warns if the units fit badly or gain nothing."""

    def declare(self) -> Iterable[Any]:
        return [
            *attachment_parameters(),
            p.integer("UNIT_COUNT", "Number of units", f"1 to {MOST_UNITS}. Empty: found, at most 8.", None, 1),
            p.number("MAX_DEPTH", "Greatest depth (m)", "Deeper ground gets no unit.", 20.0),
            *soil.ground_parameters(),
            *p.advanced(*soil.fines_parameters(FC_METHODS), *soil.density_parameters(), *sample_parameters()),
            p.sink("OUTPUT", "Strata", "A row for each stratum of each sounding, with depths.", p.TABLE),
            p.sink("UNITS", "Units", "A row for each unit: its description, levels, thickness and soil.", p.TABLE),
            QgsProcessingOutputNumber("MIXED", "Ground averaged with soil of the other kind (%)"),
            QgsProcessingOutputNumber("MIXED_BREAKS", "The same with the default breaks (%)"),
        ]

    def read(self, arguments: Arguments) -> Request:
        count = arguments.number("UNIT_COUNT")
        check_range("UNIT_COUNT", count, 1, MOST_UNITS, "")
        check_range("MAX_DEPTH", arguments.number("MAX_DEPTH"), 0.5, 200.0, "m")
        return Request(
            points=read_points(arguments),
            plan=read_plan(arguments),
            unit_count=None if count is None else int(count),
            max_depth=arguments.number("MAX_DEPTH"),
            output=arguments.required_destination("OUTPUT"),
            units=arguments.destination("UNITS"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        source = request.points.open(log)
        plan = request.plan.load(source, log)
        jobs = list(source.jobs(log.progress(0, 40)))
        positions = points_of(source, log)
        progress = log.progress(40, 85)
        plan, found = with_found_strata(plan, jobs, positions, request.max_depth, request.unit_count, progress)
        outcomes = [outcome for outcome, _ in Batch(plan, log).run(log.until_cancelled(jobs))]
        counts = tally(outcomes, (outcome.soil_status for outcome in outcomes))
        units = summarise(plan, outcomes, UnitExtents(plan, outcomes), positions)
        strata = ((row, None) for row in rows.strata_rows(outcomes))
        write_rows(request.output, Layout(fields.STRATA), strata, log, delivery)
        write_rows(request.units, Layout(fields.UNITS), ((vars(one), None) for one in units), log, delivery)
        log.info(counts)
        if found:
            report(found.messages, log)
            delivery.results.update(MIXED=found.mixed, MIXED_BREAKS=found.mixed_breaks)
        for one in units:
            log.info(f"{one.title}: met by {one.soundings} of the soundings.")
