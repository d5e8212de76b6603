"""``liqscreen:characterize``."""

from __future__ import annotations

from collections.abc import Iterable

from ...core import fields
from ...core.results import soil_columns
from ...core.soil.fines import FC_METHODS
from .. import batch, options, pairing, styles
from .. import parameters as p
from ..base import Algorithm, Results
from ..layering import Layering, check_layering, layering_parameters
from ..run import Run
from ..sinks import Layout, write_rows
from ..source import LayerSource, Point, attachment_parameters


class Characterize(Algorithm):
    """Layer-averaged soil properties for each point."""

    ID, TITLE, GROUP = "characterize", "Characterize soil", "steps"
    HELP = """Gives each sounding its layer-averaged fines content, soil classes and relative density.

    Attach the soundings by a field with each file's path, or as a table of readings. Each result is written for
    each layer, as in fc_2_5 for 2 to 5 m, or fc_Fill for a unit of the strata table. Unknown is NULL.

    Dr and Dr* rest on an equivalent N whose default formula is unchecked against its source, and the chain from
    CPT to Dr* is LiqScreen's own. A sounding that cannot be used keeps its point, marked as failed, with the cause."""
    FIELDS = (*fields.PER_LAYER, *fields.SOIL_STATUS)

    def declare(self) -> Iterable[p.Parameter]:
        return [
            *attachment_parameters(),
            *options.ground_parameters(),
            *layering_parameters(),
            *options.fines_parameters(FC_METHODS),
            *options.density_parameters(),
            *pairing.sample_parameters(),
            p.sink("OUTPUT", "Soil properties", "The input points with each layer's results.", p.POINTS),
            p.sink("LAYERS", "Layers", "A point for each layer of each sounding, with spreads and shares.", p.POINTS),
            p.sink("PROFILE", "Soil profile", "A row for each reading, with every intermediate.", p.TABLE),
        ]

    def validate(self, run: Run) -> None:
        options.read_soil_options(run)
        check_layering(run)

    def execute(self, run: Run) -> Results:
        source, outputs = LayerSource(run), Results()
        interpret = batch.Interpreter(run, source, pairing.attached_samples(run, source))
        layering = Layering(run, keep_rows=run.wants("LAYERS"))
        if run.flag("AUTO_LAYERS") and not run.wants("LAYERS"):
            run.warn("Detected layers go to the LAYERS output, which is not asked for.")
        with batch.optional_table(run, "PROFILE", fields.SOIL_PROFILE, outputs) as table:

            def characterize(point: Point) -> None:
                recipe, profile, _ = interpret(point)
                layering.record(point, recipe, profile)
                if table:
                    table.add_columns(point.name, soil_columns(profile))

            batch.process(run, source.load(run.progress(0, 95)), ("soil",), characterize)
        interpret.log_sources()
        counts = batch.tally(source.points, "soil")
        layout = batch.point_layout(source, (*layering.fields, *fields.SOIL_STATUS))
        write_rows(run, "OUTPUT", layout, batch.point_rows(source), outputs, layering.style())
        layout = Layout(fields.LAYERS, None, source.geometry_type, source.crs)
        write_rows(run, "LAYERS", layout, layering.layer_rows(), outputs, styles.soil_points())
        run.info(counts)
        return outputs
