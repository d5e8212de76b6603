"""``liqscreen:liquefaction``."""

from __future__ import annotations

from collections.abc import Iterable

from ...core import fields
from ...core.results import liquefaction_columns
from .. import batch, options, pairing, styles
from .. import parameters as p
from ..base import Algorithm, Results
from ..run import Run
from ..sinks import write_rows
from ..source import LayerSource, Point, attachment_parameters


class Liquefaction(Algorithm):
    """The factor of safety and the severity indices for each point."""

    ID, TITLE, GROUP = "liquefaction", "Assess liquefaction", "steps"
    HELP = """Gives each sounding its factor of safety against liquefaction, and the severity indices over 0–20 m.

    It takes the same attachments as 'Characterize soil', and that algorithm's output. aij and jra are the
    Japanese SPT procedures via equivalent N. What a method does not define is NULL.

    Unknown is never safe. A short or pre-drilled sounding is a warning with its coverage, and its true hazard
    can only be worse. Where lpi_lo and lpi_hi lie in different classes, a sieve test could change the verdict."""
    FIELDS = (*fields.INDICES, *fields.LIQUEFACTION_STATUS)

    def declare(self) -> Iterable[p.Parameter]:
        return [
            *attachment_parameters(),
            *options.ground_parameters(),
            *options.scenario_parameters(),
            *options.fines_parameters(options.ALL_FINES),
            *pairing.sample_parameters(),
            p.sink("OUTPUT", "Liquefaction", "The input points with the indices.", p.POINTS),
            p.sink(
                "PROFILE",
                "Liquefaction profile",
                "A row for each reading: every intermediate, or why it has no FS.",
                p.TABLE,
            ),
        ]

    def validate(self, run: Run) -> None:
        options.read_soil_options(run)
        options.read_scenario(run)

    def execute(self, run: Run) -> Results:
        source, outputs = LayerSource(run), Results()
        interpret = batch.Interpreter(run, source, pairing.attached_samples(run, source))
        with batch.optional_table(run, "PROFILE", fields.LIQUEFACTION_PROFILE, outputs) as table:

            def assess(point: Point) -> None:
                recipe, _, assessment = interpret(point)
                batch.record_liquefaction(point, recipe, assessment)
                if table:
                    table.add_columns(point.name, liquefaction_columns(assessment))

            batch.process(run, source.load(run.progress(0, 95)), ("liq",), assess)
        interpret.log_sources()
        counts = batch.tally(source.points, "liq")
        write_rows(
            run,
            "OUTPUT",
            batch.point_layout(source, self.FIELDS),
            batch.point_rows(source),
            outputs,
            styles.lpi_points(),
        )
        run.info(counts)
        return outputs
