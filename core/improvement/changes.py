"""What has changed between the results before and after ground improvement."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..messages import Message, warning
from ..output.columns import Column
from ..workflow.result_rows import ResultRow

UNLIKE = "unlike_settings"
COVERAGE_LOSS = 5.0
"""In points: a coverage that differs by more is another piece of ground."""


@dataclass(frozen=True)
class Shared:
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


def shared_results(before: Mapping[str, Column], after: Mapping[str, Column]) -> list[Shared]:
    """Return the results that can be compared. A layer's are matched by its unit or depths, not by their names."""

    def identity(column: Column) -> tuple[str, str]:
        return column.quantity, column.layer.label if column.layer else ""

    earlier = {identity(column): column for column in before.values()}
    numeric = (c for c in after.values() if c.field and c.field.kind is float and not c.field.is_setting)
    return [Shared(earlier[identity(column)], column) for column in numeric if identity(column) in earlier]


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
