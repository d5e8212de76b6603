"""``liqscreen:compare``."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from qgis.core import QgsWkbTypes

from ...core.errors import check_range
from ...core.improvement import rows
from ...core.improvement.comparison import Side, compare
from ...core.improvement.points import ComparedPoint
from ...core.improvement.targets import Targets
from ...core.output import fields
from ...core.output.layer_cases import checked_against_neighbours
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..framework.layers import FieldChoice, InputLayer
from ..inputs.geometry.plane import FeaturePositions, locate
from ..inputs.results import Recall, ResultLayer, read_recall
from ..outputs import styles
from ..outputs.sinks import Layout, point_feature, write_rows


@dataclass(frozen=True)
class Request:
    before: InputLayer
    after: InputLayer
    id_field: FieldChoice
    max_distance: float | None
    """None pairs by id."""
    targets: Targets
    recalls: Mapping[str, Recall]
    """By the parameter of each layer."""
    output: Destination
    changes: Destination | None


class Compare(Algorithm):
    """Before and after ground improvement."""

    ID, TITLE, GROUP = "compare", "Compare before and after", "checks"
    HELP = """Pairs soundings before and after ground improvement, and gives the change in each shared result.

    Both layers are outputs of 'Characterize soil', 'Assess liquefaction' or 'Screen a site', with the same breaks
    and scenarios. Each layer gets fields such as dd_2_5 and ddc_2_5, for the change in Dr* and in the clean-sand
    density. Where the ground has risen or sunk by over 0.3 m, the earlier sounding is read again, and taken over the
    later layer's levels. A pair passes if the sounding after meets every target. Unpaired points are kept and marked.

    Scenarios pair by name, or by equal settings. TARGET_LPI must be met in the worst, which the note names. d_lpi,
    d_lsn and d_settle are those of the first scenario after; the table of changes has every scenario.

    A CPT after compaction also reflects raised horizontal stress, so the gain in Dr* is an upper estimate."""
    FIELDS = fields.COMPARED

    def declare(self) -> Iterable[p.Parameter]:
        return [
            p.layer("BEFORE", "Results before", "Points with LiqScreen's result fields.", p.POINTS, optional=False),
            p.layer(
                "AFTER",
                "Results after",
                "Points with the same fields. The output is in their CRS.",
                p.POINTS,
                optional=False,
            ),
            p.number(
                "MAX_DISTANCE", "Greatest distance in a pair (m)", "Pairs are one to one, the closest first.", 5.0
            ),
            p.number(
                "TARGET_DRS",
                "Target Dr* (%)",
                "The sand of every layer must reach it, wherever it totals 0.3 m. Clay is not judged.",
            ),
            p.number("TARGET_LPI", "Target LPI", "LPI must not exceed it."),
            *p.advanced(
                p.number(
                    "TARGET_DEPTH",
                    "Depth of the improvement (m)",
                    "Below the later surface. A pass needs all the ground above it to be judged; no Dr* below it "
                    "counts.",
                ),
                p.number("MIN_COVERAGE", "Least coverage (%)", "A result with less can fail, but not pass.", 90.0),
                p.choice("PAIR_BY", "Pair by", "id pairs equal names at any distance.", ("distance", "id")),
                p.text("ID_FIELD", "Sounding name field", "In both layers.", "cpt_id"),
            ),
            p.sink("OUTPUT", "Comparison", "A point for each pair, and for each unpaired sounding.", p.POINTS),
            p.sink("CHANGES", "Changes", "A row for each pair and result.", p.TABLE),
        ]

    def read(self, arguments: Arguments) -> Request:
        check_range("MAX_DISTANCE", arguments.number("MAX_DISTANCE"), 0.0, 1e5, "m")
        return Request(
            before=arguments.required_layer("BEFORE"),
            after=arguments.required_layer("AFTER"),
            id_field=arguments.field("ID_FIELD"),
            max_distance=None if arguments.choice("PAIR_BY") == "id" else arguments.number("MAX_DISTANCE"),
            targets=Targets(*map(arguments.number, ("TARGET_DRS", "TARGET_LPI", "TARGET_DEPTH", "MIN_COVERAGE"))),
            recalls={name: read_recall(arguments, name) for name in ("BEFORE", "AFTER")},
            output=arguments.required_destination("OUTPUT"),
            changes=arguments.destination("CHANGES"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        crs = request.after.crs
        old, new = ResultLayer.read(request.before, log, crs), ResultLayer.read(request.after, log, crs)
        later = locate(new.features, crs, request.after.transforms, log)
        earlier = locate(old.features, crs, request.after.transforms, log, later.plane)
        before, after = _side(request, request.before, old, earlier), _side(request, request.after, new, later)
        if request.targets.lpi is not None:
            after = replace(after, soundings=checked_against_neighbours(after.soundings, after.points, log))
        comparison = compare(before, after, request.max_distance, request.targets, log.progress(0, 90))
        points = ((rows.point_row(pair), point_feature(pair.place)) for pair in comparison.pairs)
        layout = Layout(rows.point_fields(comparison), None, QgsWkbTypes.Type.Point, crs)
        write_rows(request.output, layout, points, log, delivery, styles.COMPARISON)
        listed = ((row, None) for pair in comparison.pairs for row in rows.change_rows(pair))
        write_rows(request.changes, Layout(fields.CHANGES), listed, log, delivery)
        comparison.report(log)


def _side(request: Request, layer: InputLayer, results: ResultLayer, located: FeaturePositions) -> Side:
    recall = request.recalls[layer.parameter].sounding
    names = results.names(request.id_field.index_in(layer.fields))
    soundings = [ComparedPoint(name, row, results.columns, recall) for name, row in zip(names, results.rows)]
    return Side(soundings, results.columns.by_name, located.points, located.coordinates)
