"""What has changed between the results before and after ground improvement."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..messages import Message, note, warning
from ..output.columns import Column
from ..samples import Stratum
from ..soil.layers import LayerMeans, average
from ..workflow.result_rows import ResultRow
from .points import ComparedPoint

UNLIKE, BY_DEPTH, BY_LEVEL = "unlike_settings", "by_depth", "by_level"
SAME_LEVEL = 0.3
"""In m: grounds that differ by no more are compared by depth."""
COVERAGE_LOSS = 5.0
"""In points: a coverage that differs by more is another piece of ground."""


@dataclass(frozen=True)
class ColumnPair:
    """A numeric result that both layers have, and its column in each."""

    before: Column
    after: Column


@dataclass(frozen=True)
class Change:
    """One result before and after."""

    column: Column
    """In the layer after."""
    before: float | None
    after: float | None

    @property
    def change(self) -> float | None:
        """After less before, if both are known."""
        return None if self.before is None or self.after is None else self.after - self.before


def shared_results(before: Mapping[str, Column], after: Mapping[str, Column]) -> list[ColumnPair]:
    """Return the results that can be compared. A layer's are matched by its unit or depths, not by their names."""

    def identity(column: Column) -> tuple[str, str]:
        return column.quantity, column.layer.label if column.layer else ""

    earlier = {identity(column): column for column in before.values()}
    numeric = (c for c in after.values() if c.field and c.field.kind is float and not c.field.is_setting)
    return [ColumnPair(earlier[identity(column)], column) for column in numeric if identity(column) in earlier]


def changes_between(
    before: ComparedPoint, after: ComparedPoint, shared: Sequence[ColumnPair], min_coverage: float
) -> tuple[list[Change], list[Message]]:
    """Return each change. A layer's are over the same levels; those that cannot be have no value before."""
    rise = rise_of_ground(before, after)
    messages = []
    if rise is None and any(one.after.layer for one in shared):
        messages.append(note(BY_DEPTH, "compared by depth, as a ground level is unknown"))
    if rise is None or abs(rise) <= SAME_LEVEL + 1e-9:
        changes = [
            Change(one.after, before.row.number(one.before.name), after.row.number(one.after.name)) for one in shared
        ]
        return changes, messages
    messages.append(
        note(
            BY_LEVEL,
            f"the ground is {abs(rise):.2f} m {'higher' if rise > 0 else 'lower'} after, so layers are compared by "
            "level",
        )
    )
    earlier: dict[str, LayerMeans | None] = {}
    changes = []
    for one in shared:
        column = one.after
        old = before.row.number(one.before.name)
        if column.layer:
            label = column.layer.label
            if label not in earlier:
                earlier[label], reason = _at_same_levels(before, after.parts(column), rise, min_coverage)
                if reason:
                    messages.append(warning("no_change", f"no change is given for {label}: {reason}"))
            old = getattr(earlier[label], column.quantity, None)
        changes.append(Change(column, old, after.row.number(column.name)))
    return changes, messages


def rise_of_ground(before: ComparedPoint, after: ComparedPoint) -> float | None:
    """Return the level after less that before, if both are known."""
    old, new = before.row.elevation, after.row.elevation
    return None if old is None or new is None else round(new - old, 6)


def _at_same_levels(
    before: ComparedPoint, parts: Sequence[Stratum] | None, rise: float, min_coverage: float
) -> tuple[LayerMeans | None, str]:
    """Return the earlier sounding's means over the levels of a later layer, or why there are none."""
    if not parts:
        return None, "its depths are not stored" if parts is None else ""
    if parts[-1].bottom <= rise:
        return None, "it lies above the earlier ground"
    if before.profile is None:
        return None, f"the earlier sounding cannot be read again ({before.no_profile})"
    means = average(before.profile, [Stratum(part.top - rise, part.bottom - rise) for part in parts])
    if means.cov < min_coverage or not means.cov:
        return None, f"the earlier sounding covers {means.cov:.0f} % of its levels"
    return means, ""


def differences_in_setting(before: ResultRow, after: ResultRow) -> Iterator[Message]:
    """Yield what, other than the ground, differs between two results."""
    for name, label, tolerance in (
        ("pga_used", "PGA", 1e-6),
        ("gwt_used", "water depth", 0.05),
        ("lpi_cover", "coverage", COVERAGE_LOSS),
    ):
        old, new = before.number(name), after.number(name)
        if old is not None and new is not None and abs(new - old) > tolerance:
            yield warning(UNLIKE, f"the {label} differs ({old:.3g} before, {new:.3g} after)")
    for first, second in ((before.soil_settings, after.soil_settings), (before.hazard_settings, after.hazard_settings)):
        if first and second:
            for earlier, later in ((first.soil, second.soil), *zip(first.scenarios[:1], second.scenarios)):
                yield from _differences(earlier, later)


def _differences(earlier: object, later: object) -> Iterator[Message]:
    for name, value in vars(earlier).items():
        if value != getattr(later, name) and name not in ("pga", "gwt_eq", "fc_range"):
            yield warning(UNLIKE, f"{name.upper()} differs ({value} before, {getattr(later, name)} after)")
