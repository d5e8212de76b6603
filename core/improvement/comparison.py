"""Two layers of results, before and after ground improvement, pair by pair."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Progress, known
from ..errors import LiqScreenError
from ..messages import Message, Reporter, note
from ..output.columns import Column
from ..output.layer_cases import scenario_rows_in
from ..text import counted, grouped, id_key
from ..workflow.result_rows import ResultRow
from .changes import (
    BY_DEPTH,
    BY_LEVEL,
    Change,
    ColumnPair,
    changes_between,
    rise_of_ground,
    shared_results,
)
from .likeness import MIXED, UNLIKE, differences_in_setting, mixed_cases
from .pairing import nearest_distance, pair_by_distance, pair_by_id
from .points import ComparedPoint
from .targets import LOOSE_AS_CLEAN_SAND, Targets

_FOR_THE_LOG = {
    UNLIKE: "with other settings or coverage before than after",
    MIXED: "with fields from another design case than the rest of their row",
    BY_LEVEL: "compared by level, as the ground has risen or sunk",
    BY_DEPTH: "compared by depth, as a ground level is unknown",
    LOOSE_AS_CLEAN_SAND: "where Dr* meets the target and the clean-sand density dcs does not",
}


@dataclass(frozen=True, eq=False)
class Side:
    """The results before, or those after."""

    soundings: Sequence[ComparedPoint]
    columns: Mapping[str, Column]
    points: Array
    """In metres on the plane."""
    coordinates: Array
    """In the units of the output."""


@dataclass(frozen=True, eq=False)
class Pair:
    """Two soundings at one place; or one, where the other name is None."""

    before: str | None
    after: str | None
    place: Array
    messages: tuple[Message, ...]
    distance: float | None = None
    rise: float | None = None
    """Of the ground, in m."""
    changes: tuple[Change, ...] = ()
    passed: bool | None = None
    rows: tuple[ResultRow, ...] = ()
    """Before and after."""

    @property
    def is_paired(self) -> bool:
        """True if it has both soundings."""
        return self.before is not None and self.after is not None


@dataclass(frozen=True)
class Comparison:
    """The pairs in the order of the layer after, then the soundings before that have none."""

    shared: Sequence[ColumnPair]
    pairs: Sequence[Pair]
    nearest: float | None
    """Where there are no pairs: the least distance between the two layers, in m."""

    def report(self, log: Reporter) -> None:
        """Write the closing lines of the log."""
        paired = [pair for pair in self.pairs if pair.is_paired]
        for code, what in _FOR_THE_LOG.items():
            count = sum(any(message.code == code for message in pair.messages) for pair in paired)
            if count:
                log.warn(f"{counted(count, 'pair')} {what}: see cmp_note.")
        if self.nearest is not None:
            log.warn(
                f"No pairs: the nearest soundings before and after are {self.nearest:.1f} m apart (MAX_DISTANCE, "
                "PAIR_BY)."
            )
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
    earlier = _pairing(before, after, max_distance)
    pairs = []
    for index, new in enumerate(after.soundings):
        progress(index / len(after.soundings))
        place = after.coordinates[index]
        if index in earlier:
            distance = known(np.hypot(*(after.points[index] - before.points[earlier[index]])))
            # Copies, so that the readings that they fetch are let go with them
            pairs.append(
                _pair(replace(before.soundings[earlier[index]]), replace(new), place, distance, shared, targets)
            )
        else:
            messages = (note("unpaired", "unpaired: no sounding before"), *targets.judge(None, replace(new)).messages)
            pairs.append(Pair(None, new.name, place, messages))
    alone = note("unpaired", "unpaired: no sounding after")
    for index in sorted(set(range(len(before.soundings))) - set(earlier.values())):
        pairs.append(Pair(before.soundings[index].name, None, before.coordinates[index], (alone,)))
    return Comparison(shared, pairs, None if earlier else nearest_distance(before.points, after.points))


def _pairing(before: Side, after: Side, max_distance: float | None) -> dict[int, int]:
    """Return the sounding before for each after. In tables with a row for each scenario, only like rows pair."""
    sides = (before, after)
    is_by_scenario = all(len(scenario_rows_in(side.soundings)) > 1 for side in sides)
    old_rows, new_rows = (
        grouped((one.row.text("scenario") if is_by_scenario else "", row) for row, one in enumerate(side.soundings))
        for side in sides
    )
    found = {}
    for scenario, new in new_rows.items():
        old = old_rows.get(scenario, [])
        if max_distance is None:
            pairs = pair_by_id(
                *([id_key(side.soundings[row].name) for row in rows] for side, rows in zip(sides, (old, new)))
            )
        else:
            pairs = pair_by_distance(before.points[old], after.points[new], max_distance)
        found.update({new[later]: old[earlier] for later, earlier in pairs.items()})
    return found


def _pair(
    old: ComparedPoint,
    new: ComparedPoint,
    place: Array,
    distance: float | None,
    shared: Sequence[ColumnPair],
    targets: Targets,
) -> Pair:
    verdict = targets.judge(old, new)
    changes, remarks = changes_between(old, new, shared, targets.min_coverage)
    unlike = (*differences_in_setting(old, new), *mixed_cases(old, "before"), *mixed_cases(new, "after"))
    messages = (*verdict.messages, *remarks, *unlike)
    return Pair(
        old.name,
        new.name,
        place,
        messages,
        distance,
        rise_of_ground(old, new),
        tuple(changes),
        verdict.passed,
        (old.row, new.row),
    )
