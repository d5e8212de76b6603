"""One sounding of a comparison: its row and, where the row is not enough, its readings."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from ..errors import LiqScreenError, explain
from ..output.columns import Column
from ..samples import Stratum
from ..soil.profile import SoilProfile
from ..sounding import Sounding
from ..workflow.evaluate import evaluate
from ..workflow.result_rows import ResultRow
from ..workflow.settings import Settings

Recall = Callable[[ResultRow, Settings], Sounding]
"""Reads a row's sounding again."""


@dataclass(frozen=True, eq=False)
class ComparedPoint:
    """A row of results, with the meaning of its columns."""

    name: str
    row: ResultRow
    columns: Mapping[str, Column]
    recall: Recall

    def parts(self, column: Column) -> tuple[Stratum, ...] | None:
        """Return the depths of a column's layer at this sounding: none if it lacks that unit, None if unknown."""
        layer, settings = column.layer, self.row.soil_settings
        if layer is None or not layer.unit:
            return (layer,) if layer else None
        if settings is None:
            return () if self.row.number(column.name) is None and not self.cover(column) else None
        return tuple(part for part in settings.layers if part.unit == layer.unit)

    def cover(self, column: Column) -> float:
        """Return the coverage of a column's layer, in %. A layer typed by hand may have no such column."""
        if column.sibling("cov").lower() in self.row.cells:
            return self.row.number(column.sibling("cov")) or 0.0
        return 0.0 if self.row.number(column.name) is None else 100.0

    @property
    def profile(self) -> SoilProfile | None:
        """The readings, interpreted as they were for the row; None if they cannot be had."""
        return self._again[0]

    @property
    def no_profile(self) -> str:
        """Why they cannot be had."""
        return self._again[1]

    @cached_property
    def _again(self) -> tuple[SoilProfile | None, str]:
        settings = self.row.soil_settings or self.row.hazard_settings
        try:
            if settings is None:
                raise LiqScreenError("its row has no stored settings")
            result = evaluate(self.recall(self.row, settings), settings)
        except Exception as error:  # no sounding may stop the others
            return None, explain(error).rstrip(".")
        for means in result.units:
            for quantity in ("ic", "drs", "cov"):
                name = f"{quantity}_{settings.suffix(means.parts[0])}"
                if self.row.differs(name, getattr(means, quantity)):
                    return None, f"its readings no longer give the row's {name}"
        return result.profile, ""
