"""A treatment and a comparison, as the rows of ``treatment`` and ``compare``."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ..field import Field
from ..liquefaction.summary import CONTRADICTED
from ..messages import as_text
from ..output import fields
from ..output.columns import Column
from ..output.rows import Row, hazard_row, row_of
from ..output.scenario_rows import all_messages, case_row
from ..workflow.evaluate import Outcome, status_of
from ..workflow.result_rows import rows_to_text
from .comparison import Comparison, Pair
from .treatment import Treatment


def treatment_row(outcome: Outcome, treatment: Treatment | None, suffixes: Mapping[str, str]) -> Row:
    """Return the fields of ``treatment`` for one point."""
    if treatment is None:
        return {**hazard_row(outcome), "trt_stat": "failed", "trt_note": outcome.problem}
    contradicted = (one for one in all_messages(outcome) if one.code == CONTRADICTED)
    messages = (*contradicted, *treatment.messages, *outcome.messages)
    return {
        **case_row(outcome, suffixes),
        **row_of(treatment, fields.TREATMENT[:3]),
        "trt_stat": status_of(messages),
        "trt_note": as_text(messages),
    }


def _change_field(column: Column) -> Field | None:
    if column.layer and column.quantity in fields.LAYER_CHANGES:
        return fields.LAYER_CHANGES[column.quantity].of_layer(column.suffix, column.layer.label)
    return fields.INDEX_CHANGES.get(column.quantity)


def point_fields(comparison: Comparison) -> list[Field]:
    """Return the fields of the points: those of every comparison, then each layer's."""
    own = (_change_field(shared.after) for shared in comparison.shared)
    return list(dict.fromkeys((*fields.COMPARED, *filter(None, own))))


def point_row(pair: Pair) -> Row:
    """Return a pair's point."""
    pairing = "paired" if pair.is_paired else "after only" if pair.before is None else "before only"
    shown = (one for one in pair.changes if one.column.layer or one.is_of_first)
    row: Row = {field.name: one.change for one in shown if (field := _change_field(one.column))}
    row.update(cpt_id=(pair.before if pair.after is None else pair.after) or None, before_id=pair.before or None)
    return {
        **row,
        "pairing": pairing,
        "distance": pair.distance,
        "d_elev": pair.rise,
        "passed": pair.passed,
        "cmp_note": as_text(pair.messages),
        "pair_set": rows_to_text(pair.rows) if pair.rows else None,
    }


def change_rows(pair: Pair) -> Iterator[Row]:
    """Yield a pair's rows of ``CHANGES``."""
    for one in pair.changes:
        names = {"cpt_id": pair.after, "before_id": pair.before, "result": one.column.name}
        yield {**names, "before": one.before, "after": one.after, "change": one.change}
