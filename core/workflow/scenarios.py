"""Named earthquakes side by side: their table, the endings of their fields, and which is which."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Optional

from ..arrays import known
from ..errors import LiqScreenError
from ..liquefaction.scenario import Scenario
from ..readers.numbers import lone_number
from ..text import Namer, id_key, safe_name
from .earthquake import Earthquake

HEADINGS = ("Name", "PGA (g)", "Mw", "Water depth in the earthquake (m)", "Method")
MOST_SCENARIOS = 50
TAKEN = ("class", "lo", "hi", "ish", "cover", "worst", "error", "probability")
"""With ``lpi_`` or ``lsn_`` before them, these name other fields and rasters."""


def named_earthquakes(cells: Sequence[object], template: Earthquake) -> list[Earthquake]:
    """Return an earthquake for each row of a flat table. What a row leaves empty, the template gives."""
    texts = ["" if cell is None else str(cell).strip() for cell in cells]
    rows = [texts[start : start + len(HEADINGS)] for start in range(0, len(texts), len(HEADINGS))]
    found = []
    names = Namer(" ", ignore_case=False)
    for number, row in enumerate(rows, 1):
        try:
            if any(row):
                found.append(_earthquake(row, template, names))
        except LiqScreenError as error:
            raise LiqScreenError(f"SCENARIOS, row {number}: {error}") from error
    if len(found) > MOST_SCENARIOS:
        raise LiqScreenError(f"SCENARIOS has {len(found)} rows; the limit is {MOST_SCENARIOS}.")
    return found


def _earthquake(row: list[str], template: Earthquake, names: Namer) -> Earthquake:
    if len(row) != len(HEADINGS):
        raise LiqScreenError(f"it has {len(row)} of the {len(HEADINGS)} cells: {', '.join(HEADINGS)}.")
    pga, mw, water = (_number(cell, heading) for cell, heading in zip(row[1:4], HEADINGS[1:4]))
    if not row[0] or pga is None:
        raise LiqScreenError("it needs a name and a PGA.")
    base = template.scenario
    scenario = replace(
        base,
        name=names(id_key(row[0])),
        pga=pga,
        mw=base.mw if mw is None else mw,
        gwt_eq=base.gwt_eq if water is None else water,
        method=row[4].lower() or base.method,
    )
    filled = (name for name, cell in zip(("name", "pga", "mw", "gwt_eq", "method"), row) if cell)
    own = replace(template, scenario=scenario, has_pga=True, pga_field="", chosen=template.chosen.union(filled))
    return own if water is None else replace(own, gwt_eq_field="", gwt_eq_level=None)


def _number(cell: str, heading: str) -> float | None:
    value = lone_number(cell) if "%" not in cell else None
    if cell and value is None:
        raise LiqScreenError(f"'{cell}' under '{heading}' is not a number.")
    return value


def scenario_suffixes(names: Iterable[str]) -> dict[str, str]:
    """Return what ends each named scenario's fields: safe, and distinct in any case."""
    namer = Namer("_")
    suffixes = {}
    for taken in TAKEN:
        namer(taken)
    for name in filter(None, names):
        suffix = safe_name(name, "scenario")
        suffixes[name] = namer(f"{suffix}_2" if suffix.lower().endswith(("_error", "_probability")) else suffix)
    return suffixes


def renamed(suffixes: dict[str, str]) -> list[str]:
    """Return a sentence for each scenario whose fields do not end in its name."""
    changed = ((name, suffix) for name, suffix in suffixes.items() if name != suffix)
    return [f"The fields of the scenario '{name}' end in _{suffix}, as in lpi_{suffix}." for name, suffix in changed]


def labels_in(scenarios: Iterable[Scenario]) -> list[str]:
    """Return what a note calls each scenario. That of ``PGA`` has no name."""
    return [one.name or "PGA" for one in scenarios]


def unnamed(scenario: Scenario) -> Scenario:
    """Return a scenario's settings alone."""
    return replace(scenario, name="")


Named = tuple[str, Optional[Scenario]]
"""A scenario's name, and its settings if they are known."""


def partners(own: Sequence[Named], others: Sequence[Named]) -> dict[int, int]:
    """Return, by their numbers, the one among some other scenarios that goes with each of these that has one.

    They pair by name; then by equal settings; and last, if both have no name, or both are alone and one has none.
    """
    found: dict[int, int] = {}
    for number, (name, scenario) in enumerate(own):
        by_name = [bool(name) and name == other for other, _ in others]
        by_settings = [bool(scenario and other and unnamed(scenario) == unnamed(other)) for _, other in others]
        by_default = [
            not (name or other) or (len(own) == len(others) == 1 and not (name and other)) for other, _ in others
        ]
        for fits in (by_name, by_settings, by_default):
            if any(fits):
                found.setdefault(number, fits.index(True))
    return found


def strength(scenario: Scenario | None) -> tuple[float, float, str]:
    """Return what breaks a tie between scenarios, so that their order decides nothing."""
    return (scenario.pga, scenario.mw, scenario.name) if scenario else (0.0, 0.0, "")


def worst_of(scenarios: Sequence[Scenario | None], hazards: Sequence[float | None]) -> int:
    """Return the number of the scenario with the highest of some values. Any that is known comes before the unknown."""
    values = [-1.0 if known(value) is None else round(value or 0.0, 9) for value in hazards]
    return max(range(len(scenarios)), key=lambda case: (values[case], strength(scenarios[case])))


def governing(scenarios: Sequence[Scenario | None], lpi: Iterable[Sequence[float | None]]) -> int:
    """Return the number of the scenario with the highest mean LPI, given each one's LPI at every point."""
    each = ([value for value in values if value is not None] for values in lpi)
    return worst_of(scenarios, [sum(values) / len(values) if values else None for values in each])
