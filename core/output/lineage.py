"""Which design case made each group of a row's result columns.

A group belongs to the row's ``soil_set`` or ``liq_set``, unless those list it as outdated, with the case that made it.
A step that stores other settings keeps that true for the groups that only pass through it.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Optional

from ..borehole import CPT, SPT
from ..field import Field
from ..liquefaction.scenario import Scenario
from ..messages import Reporter
from ..text import Namer, counted, grouped, listed
from ..workflow import differences
from ..workflow.differences import Difference, Tally
from ..workflow.evaluate import Result
from ..workflow.result_rows import SETTINGS_FIELDS, ResultRow, settings_in
from ..workflow.scenarios import scenario_suffixes, unnamed
from ..workflow.settings import Settings
from ..workflow.stored import format_of, settings_to_text
from .columns import (
    CRITICAL,
    INDICES,
    SPREADING,
    SPREADING_PARTS,
    TREATMENT,
    WORST,
    Column,
    columns_of,
    groups_of,
    last_numbered,
)
from .fields import TEST, is_extent
from .rows import Row

Groups = Mapping[str, Sequence[Column]]
Outdated = dict[str, Optional[Settings]]
"""By group, the case that made it; None if that is unknown."""


def _is_soil(group: str) -> bool:
    return group.startswith("ic_")


def has_values(row: ResultRow, group: str) -> bool:
    """Tell whether a group is not NULL in a row. A borehole's layers have no Ic, which leads them."""
    return row.number(group) is not None or (_is_soil(group) and row.number("fc" + group[2:]) is not None)


def _settings(row: ResultRow, for_soil: bool) -> Settings | None:
    return row.soil_settings if for_soil else row.hazard_settings


def outdated_in(row: ResultRow, groups: Iterable[str]) -> Outdated:
    """Return those of a row's groups that its stored settings did not make. Nothing is known of a row without any."""
    found: Outdated = {}
    for group in groups:
        settings = _settings(row, _is_soil(group))
        if settings is None:
            has_failed = row.text("soil_stat" if _is_soil(group) else "liq_stat") == "failed"
            if has_failed and has_values(row, group):
                found[group] = None
        elif group in settings.outdated:
            found[group] = settings.outdated[group]
        elif settings.format < 3 and not _is_soil(group) and not _fits(row, settings, group):
            found[group] = None
    return found


def _fits(row: ResultRow, settings: Settings, group: str) -> bool:
    """Formats 1 and 2 kept no record of outdated groups, but the row gives most of them away."""
    suffixes = scenario_suffixes(one.name for one in settings.scenarios)
    if group == TREATMENT:
        return settings.target_fs is not None
    if group in (WORST, CRITICAL):
        return bool(suffixes)
    if group == SPREADING:  # it took the plain ldi_cm, whatever else the row held
        return len(settings.scenarios) == 1 and _fits(row, settings, INDICES)
    if group != INDICES:
        return group in (f"lpi_{suffix}".lower() for suffix in suffixes.values())
    first = settings.scenarios[0]
    if not first.name:
        return True
    pairs: list[tuple[float | None, float | None]] = [(row.number("pga_used"), first.pga)]
    pairs += [(row.number(name), row.number(f"{name}_{suffixes[first.name]}")) for name in ("lpi", "lsn")]
    return all(plain is None or own is None or math.isclose(plain, own, abs_tol=1e-9) for plain, own in pairs)


def _still_holds(group: str, made_by: Settings, now: Settings) -> bool:
    """Tell whether other settings would give a group's numbers too."""
    if any(differences.in_ground(made_by, now, with_density=_is_soil(group))):
        return False
    if re.fullmatch(r"ic_u\d+", group) and now.strata_id and now.strata_id != made_by.strata_id:
        return False
    old, new = ([unnamed(one) for one in case.scenarios] for case in (made_by, now))
    if group == INDICES:
        return old[0] == new[0]
    if group == CRITICAL:
        return old[0] == replace(new[0], pga=old[0].pga)
    # A named scenario that is still among the settings has been written again.
    return _is_soil(group) or (group in (TREATMENT, SPREADING) and set(old) == set(new))


def holds_for(row: ResultRow, group: str, result: Result) -> bool:
    """Tell whether a group of a row's hazard columns is true of a new result too: by its settings and its LPI."""
    made_by = outdated_in(row, [group]).get(group, row.hazard_settings)
    if made_by is None or not _still_holds(group, made_by, result.settings):
        return False
    lpi = {unnamed(case.scenario): case.summary.lpi for case in result.cases}
    columns = _lpi_columns(row.hazard_settings or made_by, not outdated_in(row, [INDICES]))
    return not any(row.differs(name, lpi[case]) for case, name in columns.items() if case in lpi)


def disagreement(row: ResultRow) -> list[Difference]:
    """Return how the settings behind a row's indices differ from those behind its soil properties."""
    soil, hazard = row.soil_settings, row.hazard_settings
    return list(differences.in_ground(soil, hazard, with_density=False)) if soil and hazard else []


def case_in_words(case: Settings | None) -> str:
    """Return a few words that tell an earlier case."""
    if case is None:
        return "an earlier run"
    return (
        f"an earlier case ({differences.shaking_in_words(case.scenarios)})"
        if case.scenarios
        else "other soil settings or strata"
    )


def with_fresh_spreading(row: ResultRow, groups: Iterable[str]) -> str | None:
    """Return the ``liq_set`` of a row whose lateral spreading is worked out anew; None if it stands as it is."""
    outdated = outdated_in(row, (SPREADING, *(group for group in groups if not _is_soil(group))))
    if row.hazard_settings is None or SPREADING not in outdated:
        return None
    del outdated[SPREADING]
    return settings_to_text(replace(row.hazard_settings, outdated=outdated))


def names_of_spreading_parts(names: Collection[str], rows: Sequence[ResultRow]) -> dict[str, str]:
    """Return the names under which ``ld_face`` and ``ld_slope`` are written: the user's own columns keep theirs.

    They are ours from an earlier run only if ``ld_cm`` is the greater of the two in every row.
    """
    last = {part: last_numbered(part, names) for part in SPREADING_PARTS}

    def fits(row: ResultRow) -> bool:
        parts = (value for name in last.values() if (value := row.number(name)) is not None)
        return not row.differs(SPREADING, max(parts, default=None))

    if SPREADING in names and all(last.values()) and all(map(fits, rows)):
        return last
    namer = Namer("_", taken=names)
    return {part: namer(part) for part in SPREADING_PARTS}


class Lineage:
    """Follows the input's groups of result columns through a step that writes some fields."""

    def __init__(self, names: Sequence[str], rows: Iterable[ResultRow], written: Iterable[Field]) -> None:
        """``names`` and ``rows`` are the input's."""
        written = list(written)
        self._renamed: dict[str, str] = {}
        self._knows_new_fields = self._knows_extents = self._knows_test = False
        self._tests: set[str] = set()
        self._columns = columns_of(names, settings_in(self._noted(rows)))
        self._number_new_fields(written)
        self._names = {field.key: self.name_of(field.name) for field in written if field.is_new}
        self.fields = [replace(field, name=self._names.get(field.key, field.name), is_new=False) for field in written]
        """Those to write, under the names that they can have."""
        own = {field.name.lower() for field in self.fields}
        self._sets = [name for name in SETTINGS_FIELDS if name in own]
        self._groups = groups_of(self._columns)
        self._left = [group for group in self._groups if group not in own]
        self._outdated: Counter[str] = Counter()
        self._cases: dict[str, Settings | None] = {}
        self._disagreement = Tally()

    def _noted(self, rows: Iterable[ResultRow]) -> Iterator[ResultRow]:
        for row in rows:
            self._knows_new_fields |= format_of(row.text("liq_set")) >= 3
            self._knows_extents |= format_of(row.text("soil_set")) >= 4
            self._knows_test |= any(format_of(row.text(name)) >= 5 for name in (*SETTINGS_FIELDS, "read_set"))
            self._tests.add(row.text(TEST.name))
            for settings in settings_in([row]):
                self._renamed.update(settings.renamed)
            yield row

    def _number_new_fields(self, written: Sequence[Field]) -> None:
        """A field that is newer than format 2 takes no name that the user's own column or scenario has."""
        older = {field.name.lower() for field in written if not field.is_new}
        namer = Namer("_", taken=(*self._columns, *older))
        for field in (field for field in written if field.is_new and field.name not in self._renamed):
            column = self._columns.get(field.name.lower())
            is_ours = column and self._knows_new_fields and (not column.group or column.group in self._columns)
            if is_extent(field.name):
                is_ours = column and self._knows_extents and column.is_extent
            elif field == TEST:
                is_ours = self._knows_test and self._tests <= {CPT, SPT, ""}
            if field.name.lower() in older or (column and not is_ours):
                self._renamed[field.name] = namer(field.name)

    def named(self, row: Row) -> Row:
        """Return a row under the names of ``fields``."""
        return {self._names.get(key, key): value for key, value in row.items()}

    def name_of(self, field: str) -> str:
        """Return the name under which one of our new fields is written."""
        return self._renamed.get(field, field)

    @property
    def is_idle(self) -> bool:
        """True if ``carry`` would change nothing, and find nothing to say."""
        return not (self._left or self._renamed)

    def carry(self, name: str, old: ResultRow, new: Row) -> Row:
        """Return a point's ``named`` row, with settings that say which of the input row's groups they did not make."""
        after = ResultRow({**old.cells, **dict.fromkeys(self._sets), **{key.lower(): new[key] for key in new}})
        earlier = outdated_in(old, self._groups)
        for field in self._sets:
            for_soil = field == "soil_set"
            left = [group for group in self._left if _is_soil(group) == for_soil]
            before, now = _settings(old, for_soil), _settings(after, for_soil)
            if before and now and not for_soil and _readings_changed(old, after, INDICES not in earlier):
                before = None
            made_by = {group: earlier.get(group, before) for group in left}
            outdated = {
                group: case for group, case in made_by.items() if not (case and now and _still_holds(group, case, now))
            }
            self._count(old, outdated)
            if now:
                renamed = {
                    own: name for own, name in self._renamed.items() if own == TEST.name or is_extent(own) == for_soil
                }
                kept = replace(now, outdated=outdated, renamed=renamed)
                if before and TREATMENT in left and TREATMENT not in outdated:
                    kept = replace(kept, target_fs=before.target_fs)
                if kept != now:
                    new[field] = settings_to_text(kept)
        self._disagreement.add(name, disagreement(after))
        return new

    def _count(self, row: ResultRow, outdated: Outdated) -> None:
        for group, case in outdated.items():
            if has_values(row, group):
                self._outdated[group] += 1
                self._cases.setdefault(group, case)

    def report(self, log: Reporter) -> None:
        """Warn of the fields that the output holds from another case than its own."""
        report_outdated(self._groups, self._outdated, self._cases, log)
        if self._disagreement:
            kept = [group for group in self._left if _is_soil(group) == ("soil_set" not in self._sets)]
            names = listed((column.name for group in kept for column in self._groups[group]), 6)
            log.warn(
                f"The fields {names or 'of the input'} rest on other settings than the new ones: "
                f"{self._disagreement.in_words('soil properties', 'liquefaction')}. Run the other step again to match."
            )


def report_outdated(groups: Groups, counts: Counter[str], cases: Outdated, log: Reporter) -> None:
    """Name the fields of outdated groups, in one warning for each case that made some."""
    for words, alike in grouped((case_in_words(cases[group]), group) for group in counts).items():
        names = listed((column.name for group in alike for column in groups[group]), 60)
        points = counted(max(counts[group] for group in alike), "point")
        log.warn(
            f"Outdated at {points}: {names}. These fields come from {words}, and not from the settings that the "
            "rows now store. They are kept; run their step again to renew them."
        )


def _readings_changed(old: ResultRow, new: ResultRow, has_plain: bool) -> bool:
    """Tell whether the same settings now give another LPI, as they do for another sounding."""
    before, now = old.hazard_settings, new.hazard_settings
    if not (before and now) or any(differences.in_ground(before, now, with_density=False)):
        return False
    earlier, later = _lpi_columns(before, has_plain), _lpi_columns(now, True)
    return any(old.differs(earlier[case], new.number(later[case])) for case in earlier if case in later)


def _lpi_columns(settings: Settings, has_plain: bool) -> dict[Scenario, str]:
    suffixes = scenario_suffixes(one.name for one in settings.scenarios)
    named = {unnamed(one): f"lpi_{suffixes[one.name]}" for one in settings.scenarios if one.name}
    return {unnamed(settings.scenarios[0]): "lpi", **named} if has_plain else named
