"""Two layers of results, before and after ground improvement, pair by pair."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Progress, known
from ..errors import LiqScreenError
from ..messages import Message, Reporter, note
from ..output.columns import Column
from ..text import counted, id_key
from ..workflow.result_rows import ResultRow
from .changes import UNLIKE, Change, Shared, differences_in_setting, shared_results
from .pairing import pair_by_distance, pair_by_id
from .targets import Targets


@dataclass(frozen=True, eq=False)
class Side:
    """The results before, or those after."""

    names: Sequence[str]
    rows: Sequence[ResultRow]
    columns: Mapping[str, Column]
    points: Array
    """In metres on the plane."""


@dataclass(frozen=True, eq=False)
class Pair:
    """Two soundings at one place; or one, where the other name is None."""

    before: str | None
    after: str | None
    place: Array
    messages: tuple[Message, ...]
    distance: float | None = None
    changes: tuple[Change, ...] = ()
    passed: bool | None = None

    @property
    def is_paired(self) -> bool:
        """True if it has both soundings."""
        return self.before is not None and self.after is not None


@dataclass(frozen=True)
class Comparison:
    """The pairs in the order of the layer after, then the soundings before that have none."""

    shared: Sequence[Shared]
    pairs: Sequence[Pair]

    def report(self, log: Reporter) -> None:
        """Write the closing lines of the log."""
        paired = [pair for pair in self.pairs if pair.is_paired]
        unlike = sum(any(message.code == UNLIKE for message in pair.messages) for pair in paired)
        if unlike:
            log.warn(f"{counted(unlike, 'pair')} with other settings or coverage before than after: see cmp_note.")
        verdicts = [pair.passed for pair in paired]
        (log.info if paired else log.warn)(
            f"{len(paired)} pairs: {verdicts.count(True)} passed, {verdicts.count(False)} missed a target. Unpaired: "
            f"{sum(pair.after is None for pair in self.pairs)} before, "
            f"{sum(pair.before is None for pair in self.pairs)} after."
        )


def compare(before: Side, after: Side, max_distance: float | None, targets: Targets, progress: Progress) -> Comparison:
    """Pair the soundings by distance or, without one, by id; and judge each pair."""
    shared = shared_results(before.columns, after.columns)
    if not shared:
        raise LiqScreenError(
            "BEFORE and AFTER share no result field: run the same algorithms, with the same BREAKS, on both."
        )
    for target, quantity in ((targets.lpi, "lpi"), (targets.drs, "drs")):
        if target is not None and quantity not in (column.quantity for column in after.columns.values()):
            raise LiqScreenError(f"TARGET_{quantity.upper()} is given, but AFTER has no {quantity} field.")
    if max_distance is None:
        earlier = pair_by_id(list(map(id_key, before.names)), list(map(id_key, after.names)))
    else:
        earlier = pair_by_distance(before.points, after.points, max_distance)
    pairs = []
    for index, row in enumerate(after.rows):
        progress(index / len(after.rows))
        if index in earlier:
            pairs.append(_pair(before, earlier[index], after, index, shared, targets))
        else:
            remarks = targets.judge(ResultRow({}), row, after.columns).messages
            messages = (note("unpaired", "unpaired: no sounding before"), *remarks)
            pairs.append(Pair(None, after.names[index], after.points[index], messages))
    for index in sorted(set(range(len(before.rows))) - set(earlier.values())):
        pairs.append(
            Pair(before.names[index], None, before.points[index], (note("unpaired", "unpaired: no sounding after"),))
        )
    return Comparison(shared, pairs)


def _pair(before: Side, first: int, after: Side, second: int, shared: Sequence[Shared], targets: Targets) -> Pair:
    old, new = before.rows[first], after.rows[second]
    verdict = targets.judge(old, new, after.columns)
    return Pair(
        before=before.names[first],
        after=after.names[second],
        place=after.points[second],
        messages=(*verdict.messages, *differences_in_setting(old, new)),
        distance=known(np.hypot(*(after.points[second] - before.points[first]))),
        changes=tuple(Change(one.after, old.number(one.before.name), new.number(one.after.name)) for one in shared),
        passed=verdict.passed,
    )
