"""``liqscreen:characterize``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from ...core.messages import report
from ...core.output import fields, rows
from ...core.output.extents import UnitExtents
from ...core.output.profiles import soil_columns
from ...core.soil.fines import FC_METHODS
from ...core.workflow.batch import Batch, conclude, tally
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
from ..inputs.design.strata import layering_parameters, read_layering
from ..inputs.soundings.points import PointsInput, attachment_parameters, read_points
from ..inputs.soundings.source import points_of
from ..outputs import styles
from ..outputs.points import PointTable
from ..outputs.sinks import Layout, optional_table, write_rows


@dataclass(frozen=True)
class Request:
    points: PointsInput
    plan: PlanInput
    output: Destination
    layers: Destination | None
    profile: Destination | None


class Characterize(Algorithm):
    """Layer-averaged soil properties for each point."""

    ID, TITLE, GROUP = "characterize", "Characterize soil", "steps"
    CHECKS = ON_SOUNDINGS
    HELP = """Gives each sounding its layer-averaged fines content, soil classes and relative density.

    Attach the soundings by a field with each file's path, or as a table of readings. Each result is written for
    each layer, as in fc_2_5 for 2 to 5 m, or fc_Fill for a unit of the strata table. A unit also gets its top and
    its thickness. Unknown is NULL.

    Judge liquefaction by dcs, the density of a clean sand that resists as well, and not by Dr*: the default Dr* runs
    high, and reads 70 % or more in about a quarter of the layers that are known to have liquefied. Use Dr* where a
    specification is written in it. A layer with too little sand has neither.

    A sounding that cannot be used keeps its point, marked as failed, with the cause."""
    FIELDS = (*fields.PER_LAYER, *fields.PER_UNIT, fields.WATER_SOURCE, *fields.SOIL_STATUS)

    def declare(self) -> Iterable[p.Parameter]:
        return [
            *attachment_parameters(),
            *soil.ground_parameters(),
            *layering_parameters(),
            *soil.fines_parameters(FC_METHODS),
            *soil.density_parameters(),
            *sample_parameters(),
            p.sink("OUTPUT", "Soil properties", "The input points with each layer's results.", p.POINTS),
            p.sink("LAYERS", "Layers", "A point for each layer of each sounding, with spreads and shares.", p.POINTS),
            p.sink("PROFILE", "Soil profile", "A row for each reading, with every intermediate.", p.TABLE),
        ]

    def read(self, arguments: Arguments) -> Request:
        return Request(
            points=read_points(arguments),
            plan=read_plan(arguments, layering=read_layering(arguments)),
            output=arguments.required_destination("OUTPUT"),
            layers=arguments.destination("LAYERS"),
            profile=arguments.destination("PROFILE"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        source = request.points.open(log)
        outcomes = []
        plan = request.plan.load(source, log)
        if plan.layering and plan.layering.detect and not request.layers:
            log.warn("Detected layers go to the LAYERS output, which is not asked for.")
        with optional_table(request.profile, fields.SOIL_PROFILE, log, delivery) as table:
            for outcome, result in Batch(plan, log).run(source.jobs(log.progress(0, 95))):
                outcomes.append(outcome)
                if table and result:
                    table.add_columns(outcome.name, soil_columns(result.profile))
        conclude(outcomes, partial(points_of, source, log), log)
        counts = tally(outcomes, (outcome.soil_status for outcome in outcomes))
        extents = UnitExtents(plan, outcomes)
        report(extents.messages(), log)
        own = (*rows.layer_fields(plan.suffixes), fields.WATER_SOURCE, *fields.SOIL_STATUS, *extents.fields())
        points = PointTable(source, own)
        results = ({**rows.soil_row(one), **extents.row(one)} for one in outcomes)
        style = styles.soil_layer_points(plan.suffixes)
        write_rows(request.output, points.layout, points.rows(results, log), log, delivery, style)
        layers = ((row, point.feature) for point, one in zip(source.points, outcomes) for row in rows.layer_rows(one))
        layout = Layout(fields.LAYERS, None, source.geometry_type, source.crs)
        write_rows(request.layers, layout, layers, log, delivery, styles.soil_points())
        log.info(counts)
