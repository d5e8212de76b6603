"""One sounding of a comparison: its row and, where the row is not enough, its readings."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..errors import LiqScreenError, explain
from ..liquefaction.assessment import Assessment
from ..output.columns import Column
from ..output.points import ResultPoint
from ..samples import Stratum
from ..soil.profile import SoilProfile
from ..workflow.evaluate import evaluate
from ..workflow.scenarios import partners


class Shaking(NamedTuple):
    """What is known of an earthquake even without stored settings."""

    pga: float | None
    water: float | None


class ComparedPoint(ResultPoint):
    """A point of a result layer, with what a comparison needs of its layers."""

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

    def lpi_cover(self, case: int) -> float:
        """Return the coverage in one scenario, in %. A layer typed by hand may have no such column."""
        return (self.value_if_known(case, "lpi_cover") or 0.0) if "lpi_cover" in self.row.cells else 100.0

    def shaking(self, case: int) -> Shaking:
        """Return one scenario's PGA and water depth: the stored ones, else those in the row."""
        scenario, settings = self.scenarios[case], self.row.hazard_settings
        if scenario.settings and settings:
            water = scenario.settings.gwt_eq
            return Shaking(scenario.settings.pga, settings.gwt if water is None else water)
        return Shaking(self.value_if_known(case, "pga_used"), self.value_if_known(case, "gwt_used"))

    def partners_in(self, other: ComparedPoint) -> dict[int, int]:
        """Return the number of the other point's scenario that goes with each of this one's that has one."""
        return partners(*([(one.name, one.settings) for one in point.scenarios] for point in (self, other)))

    @cached_property
    def assessments(self) -> Sequence[Assessment]:
        """One for each scenario; none if the sounding cannot be assessed again."""
        try:
            return self.evaluated().cases
        except Exception:  # no sounding may stop the others
            return ()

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
            for quantity in ("ic", "fc", "drs", "cov"):
                name = f"{quantity}_{settings.suffix(means.parts[0])}"
                if self.row.differs(name, getattr(means, quantity)):
                    return None, f"its readings no longer give the row's {name}"
        return result.profile, ""
