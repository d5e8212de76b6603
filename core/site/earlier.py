"""The treatment and the lateral spreading that earlier steps left with a site's points."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..output.columns import SPREADING, TREATMENT
from ..output.lineage import holds_for
from ..workflow.evaluate import Result
from ..workflow.result_rows import ResultRow

STATUS_FIELDS = {TREATMENT: "trt_stat", SPREADING: "ld_stat"}
"""By the leading field of each step, the field that shows that the step has run."""


class EarlierResult(NamedTuple):
    """What one step gave for one point."""

    step: str
    """``TREATMENT`` or ``SPREADING``."""
    row: ResultRow | None
    """None if another design case made it, so that it does not hold for this run."""
    lpi_left: float | None = None
    """The worst LPI of the ground below ``z_treat``, by this run."""

    def number(self, name: str) -> float | None:
        """Return one of its fields; None if that is NULL or outdated."""
        return self.row.number(name) if self.row else None


def earlier_results(row: ResultRow, result: Result) -> Iterator[EarlierResult]:
    """Yield those that a point's row has."""
    for step, status in STATUS_FIELDS.items():
        if not row.text(status):
            continue
        if not holds_for(row, step, result):
            yield EarlierResult(step, None)
        elif step == TREATMENT and (depth := row.number(step)) is not None:
            left = (case.lpi_between(depth or -case.scenario.fill_height, float("inf")).sum() for case in result.cases)
            yield EarlierResult(step, row, float(max(left)))
        else:
            yield EarlierResult(step, row)
