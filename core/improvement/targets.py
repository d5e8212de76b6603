"""Whether improved ground meets its targets."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..errors import check_range
from ..liquefaction.consequences.coverage import FULL_COVERAGE
from ..messages import Message, note, warning
from ..output.columns import Column
from ..workflow.result_rows import ResultRow
from .changes import COVERAGE_LOSS

MISSED, UNKNOWN = "target_missed", "target_unknown"


@dataclass(frozen=True)
class Verdict:
    """One miss fails; otherwise anything unknown withholds the pass."""

    passed: bool | None
    messages: tuple[Message, ...]


@dataclass(frozen=True)
class Targets:
    """What the improved ground must reach. Each name is its Processing parameter without ``TARGET_``."""

    drs: float | None = None
    lpi: float | None = None
    depth: float | None = None
    """Layers that start at or below this depth, in m, are not judged."""
    min_coverage: float = 90.0

    def __post_init__(self) -> None:
        check_range("TARGET_DRS", self.drs, 1.0, 100.0, "%")
        check_range("TARGET_LPI", self.lpi, 0.0, 100.0)
        check_range("MIN_COVERAGE", self.min_coverage, 0.0, 100.0, "%")

    def judge(self, before: ResultRow, after: ResultRow, columns: Mapping[str, Column]) -> Verdict:
        """Judge the sounding after, whose layer has these columns."""
        messages: list[Message] = []
        if self.lpi is not None:
            messages += self._judge_hazard(self.lpi, after)
        if self.drs is not None:
            layers = [column for column in columns.values() if column.quantity == "drs" and column.layer]
            messages += self._judge_density(self.drs, before, after, layers)
        codes = {message.code for message in messages}
        unknown = UNKNOWN in codes or (self.lpi is None and self.drs is None)
        return Verdict(False if MISSED in codes else None if unknown else True, tuple(messages))

    def _judge_hazard(self, target: float, after: ResultRow) -> Iterator[Message]:
        lpi, cover = after.number("lpi"), (after.number("lpi_cover") or 0.0) if "lpi_cover" in after.cells else 100.0
        if lpi is not None and lpi > target:
            yield warning(MISSED, f"LPI {lpi:.1f} is above {target:g}")
        elif lpi is None or cover < self.min_coverage:
            yield warning(UNKNOWN, f"LPI is unknown (coverage {cover:.0f} %)")
        elif cover < FULL_COVERAGE:
            yield note("partial_coverage", f"LPI covers only {cover:.0f} % of the depth weight")

    def _judge_density(
        self, target: float, before: ResultRow, after: ResultRow, layers: Sequence[Column]
    ) -> Iterator[Message]:
        judged = False
        for column, label, top in _layers_of(after, layers):
            if self.depth is not None and top is not None and top >= self.depth:
                continue
            drs, cover = after.number(column.name), _cover(after, column)
            judged |= drs is not None
            if drs is not None and drs < target:
                yield warning(MISSED, f"Dr* {drs:.1f} % in {label} is below {target:g} %")
            elif cover < self.min_coverage:
                # Without a stated depth, ground that neither sounding reached lies outside the investigation.
                text = f"only {cover:.0f} % of {label} is measured"
                if self.depth is not None or _cover(before, column) > cover + COVERAGE_LOSS:
                    yield warning(UNKNOWN, text)
                else:
                    yield note("partial_coverage", text)
            elif drs is None and before.number(column.name) is not None:
                yield note("now_clay", f"{label} had a Dr* before, and reads as clay after")
        if not judged:
            yield warning(UNKNOWN, "no layer has a Dr* to judge")


def _cover(row: ResultRow, column: Column) -> float:
    if column.sibling("cov").lower() in row.cells:
        return row.number(column.sibling("cov")) or 0.0
    return 0.0 if row.number(column.name) is None else 100.0


def _layers_of(row: ResultRow, columns: Sequence[Column]) -> Iterator[tuple[Column, str, float | None]]:
    """Yield the column, label and top of each of a row's layers. A unit's top is in the row's settings."""
    tops = {layer.label: layer.top for layer in reversed(row.soil_settings.layers if row.soil_settings else ())}
    for column in columns:
        layer = column.layer
        if layer and not layer.unit:
            yield column, layer.label, layer.top
        elif layer and (layer.label in tops or row.number(column.name) is not None):
            yield column, layer.label, tops.get(layer.label)
