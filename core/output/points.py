"""A row of results, read back by a later step: its scenarios, and where each of their numbers stands."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..borehole import CPT, SPT, FieldTest
from ..errors import LiqScreenError, explain
from ..liquefaction.consequences.coverage import LEAST_COVERAGE
from ..liquefaction.scenario import Scenario
from ..liquefaction.summary import Summary
from ..workflow.evaluate import Result, evaluate
from ..workflow.result_rows import ResultRow
from ..workflow.scenarios import scenario_suffixes
from ..workflow.settings import Settings
from . import fields
from .columns import INDICES, SPREADING, TREATMENT, WITH_SETTINGS, WORST, Column, groups_of
from .lineage import Outdated, has_values, outdated_in

Recall = Callable[[ResultRow, Settings], FieldTest]
"""Reads a row's sounding again."""


class ResultColumns:
    """The columns of a layer, by their names in lower case, and their groups."""

    def __init__(self, by_name: Mapping[str, Column]) -> None:
        self.by_name = by_name
        self.groups = groups_of(by_name)
        indices = {field.name for field in fields.INDICES}
        self.plain = {
            one.quantity: name for name, one in by_name.items() if one.quantity in indices and not one.scenario
        }
        """The name of each index that has a column, by its quantity."""
        self.named: dict[str, dict[str, str]] = {}
        """The same for each named scenario, by its suffix in lower case."""
        for column in by_name.values():
            if column.scenario:
                self.named.setdefault(column.suffix.lower(), {})[column.quantity] = column.name.lower()


@dataclass(frozen=True)
class RowScenario:
    """One scenario of a row's design case."""

    name: str
    settings: Scenario | None
    """None for a row that stores none."""
    columns: Mapping[str, str]
    """The columns that hold its results, by their quantities."""

    @property
    def label(self) -> str:
        """Its name in a note."""
        return self.name or "PGA"


@dataclass(frozen=True, eq=False)
class ResultPoint:
    """A point of a result layer. What its row does not hold is worked out again from its sounding."""

    name: str
    row: ResultRow
    columns: ResultColumns
    recall: Recall
    contradicted: tuple[str, ...] = ()
    """As in ``Settings``, from the neighbours that it has in this layer."""

    @cached_property
    def outdated(self) -> Outdated:
        """The groups of columns that another case made than the one that the row stores."""
        return outdated_in(self.row, self.columns.groups)

    @property
    def test(self) -> str:
        """``cpt`` or ``spt``."""
        settings = self.row.hazard_settings or self.row.soil_settings
        return settings.test if settings else CPT

    @property
    def outdated_values(self) -> Outdated:
        """Those of them that are not NULL in this row."""
        return {group: case for group, case in self.outdated.items() if has_values(self.row, group)}

    @cached_property
    def scenarios(self) -> list[RowScenario]:
        """Those of its stored settings; without any, those that its columns show. A failed point has none."""
        settings, named = self.row.hazard_settings, self.columns.named
        # In a merged layer, the plain fields are empty in the rows that 'scenarios' wrote.
        is_empty = settings and settings.scenarios[0].name and self.row.cells.get("pga_used", 0) is None
        plain = {} if INDICES in self.outdated or is_empty else dict(self.columns.plain)
        if settings is None:
            if self.row.text("liq_stat") == "failed":
                return []
            cover = {key: name for key, name in plain.items() if key in WITH_SETTINGS}
            found = [RowScenario("", None, plain)] if len(plain) > len(cover) else []
            for suffix, own in named.items():
                if f"lpi_{suffix}" in self.columns.groups:
                    found.append(RowScenario(self.columns.by_name[own["lpi"]].scenario, None, {**cover, **own}))
            return found
        for quantity in WITH_SETTINGS:
            if len(settings.scenarios) == 1 and quantity in self.columns.plain:
                plain[quantity] = self.columns.plain[quantity]
            elif settings.scenarios[0].name:  # then the plain field may be the worst of all
                plain.pop(quantity, None)
        suffixes = scenario_suffixes(one.name for one in settings.scenarios)
        return [
            RowScenario(one.name, one, {**({} if case else plain), **named.get(suffixes.get(one.name, "").lower(), {})})
            for case, one in enumerate(settings.scenarios)
        ]

    def case_of(self, column: Column) -> int | None:
        """Return the number of the scenario whose result a column holds, if it holds just one's."""
        name = column.name.lower()
        if column.group == INDICES:
            return 0 if self.scenarios and INDICES not in self.outdated else None
        return next((case for case, one in enumerate(self.scenarios) if name in one.columns.values()), None)

    def value(self, case: int, quantity: str) -> float | None:
        """Return an index in one scenario, or raise with the reason why it cannot be had."""
        column = self.scenarios[case].columns.get(quantity)
        if column:
            return self.row.number(column)
        if isinstance(self._summaries, str):
            raise LiqScreenError(self._summaries)
        value: float | None = getattr(self._summaries[case], quantity)
        return value

    def value_if_known(self, case: int, quantity: str) -> float | None:
        """Return an index in one scenario; None also if it cannot be had."""
        try:
            return self.value(case, quantity)
        except LiqScreenError:
            return None

    @cached_property
    def _summaries(self) -> Sequence[Summary] | str:
        try:
            return [case.summary for case in self.evaluated().cases]
        except Exception as error:  # no sounding may stop the others
            return explain(error).rstrip(".")

    def evaluated(self) -> Result:
        """Assess the sounding again, or raise if that cannot be done or no longer gives the row's numbers."""
        settings = self.row.hazard_settings
        if settings is None:
            raise LiqScreenError("its row has no stored settings")
        result = evaluate(self.recall(self.row, settings), settings)
        for scenario, case in zip(self.scenarios, result.cases):
            for quantity in ("lpi", "lsn", "ldi_cm"):
                column = scenario.columns.get(quantity)
                if column and self.row.differs(column, getattr(case.summary, quantity)):
                    raise LiqScreenError(f"its readings no longer give the row's {column}")
        return result

    def is_contradicted(self, case: int) -> bool:
        """Tell whether a neighbour contradicts the firm ground that one scenario takes to lie below the end."""
        settings, columns = self.row.hazard_settings, self.scenarios[case].columns
        if settings:
            return any(names and names[case] for names in (settings.contradicted, self.contradicted))
        cover = self.row.number(columns.get("lpi_cover", ""))
        return self.row.number(columns.get("lpi_bound", "")) == 1 and (cover is None or cover >= LEAST_COVERAGE)

    def hangs_on_doubt(self, case: int) -> bool:
        """Tell whether a borehole is a lower bound only because of doubtful silt or an untested bed."""
        if self.test != SPT or self.is_contradicted(case) or self.value_if_known(case, "lpi_bound") != 1:
            return False
        return (self.value_if_known(case, "lpi_cover") or 0.0) >= LEAST_COVERAGE

    def cases_behind(self, column: Column) -> Sequence[int]:
        """Return the numbers of the scenarios on which a column's value rests; none if it is outdated."""
        if column.group in self.outdated or not self.scenarios:
            return ()
        if column.group in (WORST, TREATMENT, SPREADING):
            return range(len(self.scenarios))
        return (self.case_of(column) or 0,)

    def cover_of(self, column: Column) -> float | None:
        """Return the coverage, in %, on which a column's value rests; or raise if that cannot be had."""
        own = self.columns.named.get(column.suffix.lower(), {}).get("lpi_cover") if column.scenario else None
        cases = self.cases_behind(column)
        if any(map(self.hangs_on_doubt, cases)):  # it may raise a map, and must not lower it
            return 0.0
        if own or not cases or (self.row.hazard_settings is None and "lpi_cover" not in self.row.cells):
            return self.row.number(own or "lpi_cover")
        return min((cover for case in cases if (cover := self.value(case, "lpi_cover")) is not None), default=None)
