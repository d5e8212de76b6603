"""What has changed between the results before and after ground improvement."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..messages import Message, note, warning
from ..output.columns import CRITICAL, SPREADING, TREATMENT, WORST, Column
from ..samples import Stratum
from ..soil.layers import LayerMeans, average
from .points import ComparedPoint

BY_DEPTH, BY_LEVEL = "by_depth", "by_level"
SAME_LEVEL = 0.3
"""In m: grounds that differ by no more are compared by depth."""


@dataclass(frozen=True)
class ColumnPair:
    """A numeric result that both layers have, and its column in each."""

    before: Column | None
    """None if only other scenarios have a column for it."""
    after: Column


@dataclass(frozen=True)
class Change:
    """One result before and after."""

    column: Column
    """In the layer after."""
    before: float | None
    after: float | None
    is_of_first: bool = False
    """True for an index of the first scenario after: the plain fields hold its change."""

    @property
    def change(self) -> float | None:
        """After less before, if both are known."""
        return None if self.before is None or self.after is None else self.after - self.before


def shared_results(before: Mapping[str, Column], after: Mapping[str, Column]) -> list[ColumnPair]:
    """Return the results that can be compared. A layer's are matched by its unit or depths, not by their names."""

    def identity(column: Column) -> tuple[str, str]:
        return column.quantity, column.layer.label if column.layer else ""

    earlier = {(identity(column), column.scenario): column for column in before.values()}
    known = {key for key, _ in earlier}
    results = (one for one in after.values() if not one.is_extent)
    numeric = (one for one in results if one.field and one.field.kind is float and not one.field.is_setting)
    return [ColumnPair(earlier.get((identity(one), one.scenario)), one) for one in numeric if identity(one) in known]


def _change(before: ComparedPoint, after: ComparedPoint, columns: ColumnPair, partners: Mapping[int, int]) -> Change:
    """Return the change in one column. A scenario's result is held against its partner's, in whatever column."""
    column, case = columns.after, after.case_of(columns.after)
    goes_by_first = column.group == CRITICAL or (column.quantity == "lpi_cover" and not column.scenario)
    goes_by_worst = column.group in (WORST, TREATMENT, SPREADING)
    is_paired = len(partners) == len(before.scenarios) == len(after.scenarios)
    if case is not None:
        old = before.value_if_known(partners[case], column.quantity) if case in partners else None
    elif columns.before is None or (goes_by_first and partners.get(0) != 0) or (goes_by_worst and not is_paired):
        old = None
    else:
        old = before.row.number(columns.before.name)
    return Change(column, old, after.row.number(column.name), is_of_first=case == 0)


def changes_between(
    before: ComparedPoint, after: ComparedPoint, shared: Sequence[ColumnPair], min_coverage: float
) -> tuple[list[Change], list[Message]]:
    """Return each change. A layer's are over the same levels; those that cannot be have no value before."""
    partners = after.partners_in(before)
    changes = [_change(before, after, one, partners) for one in shared]
    rise = rise_of_ground(before, after)
    messages = []
    if rise is None and any(one.after.layer for one in shared):
        messages.append(note(BY_DEPTH, "compared by depth, as a ground level is unknown"))
    if rise is not None and abs(rise) > SAME_LEVEL + 1e-9:
        how = f"{abs(rise):.2f} m {'higher' if rise > 0 else 'lower'}"
        messages.append(note(BY_LEVEL, f"the ground is {how} after, so layers are compared by level"))
    elif _have_other_units(before, after):
        rise = 0.0
        messages.append(note("other_units", "the strata before are others, so both are averaged over those after"))
    else:
        return changes, messages
    earlier: dict[str, LayerMeans | None] = {}
    for number, change in enumerate(changes):
        if layer := change.column.layer:
            if layer.label not in earlier:
                earlier[layer.label], reason = _at_same_levels(before, after.parts(change.column), rise, min_coverage)
                if reason:
                    messages.append(warning("no_change", f"no change is given for {layer.label}: {reason}"))
            changes[number] = replace(change, before=getattr(earlier[layer.label], change.column.quantity, None))
    return changes, messages


def _have_other_units(before: ComparedPoint, after: ComparedPoint) -> bool:
    """Tell whether each has strata that were found for its own layer: U2 of one is not U2 of the other."""
    old, new = before.row.soil_settings, after.row.soil_settings
    return bool(old and new and old.strata_id != new.strata_id)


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
