"""The fields and rows of scenarios side by side."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ..messages import Message, as_text
from ..text import grouped
from ..workflow.evaluate import Outcome, status_of
from ..workflow.scenarios import labels_in
from . import fields
from .rows import Row, hazard_row, hazard_settings_text

_NAMED = {
    field.name: replace(field, name=prefix, is_new=prefix in ("cvr", "bnd"))
    for prefix, field in fields.PER_SCENARIO.items()
}
"""By its quantity, each field that a named scenario has, without its ending."""


def named_fields(suffixes: Mapping[str, str]) -> list[fields.Field]:
    """Return a point's fields for each named scenario, and the worst LPI if there is any."""
    named = [field.of_layer(suffix, name) for name, suffix in suffixes.items() for field in _NAMED.values()]
    return [*named, fields.SIDE_BY_SIDE[0]] if named else []


def named_row(outcome: Outcome, suffixes: Mapping[str, str]) -> Row:
    """Return those fields, and the worst LPI, which is unknown if that of any scenario is."""
    if outcome.settings is None:
        return {}
    row: Row = {
        f"{field.key}_{suffixes[scenario.name]}": getattr(summary, quantity)
        for scenario, summary in zip(outcome.settings.scenarios, outcome.cases)
        for quantity, field in _NAMED.items()
        if scenario.name
    }
    known = [summary.lpi for summary in outcome.cases if summary.lpi is not None]
    return {**row, "lpi_worst": max(known) if len(known) == len(outcome.cases) else None}


def hazard_fields(suffixes: Mapping[str, str]) -> list[fields.Field]:
    """Return a point's fields for a whole design case."""
    return [*fields.HAZARD, *named_fields(suffixes)]


def case_row(outcome: Outcome, suffixes: Mapping[str, str]) -> Row:
    """Return those fields: the first scenario in full, all in brief, and the warnings and settings of all."""
    if not suffixes or outcome.settings is None:
        return hazard_row(outcome)
    first = outcome.hazard_messages()
    others = ([one for one in summary.warnings if one not in first] for summary in outcome.cases)
    messages = (*first, *by_scenario(labels_in(outcome.settings.scenarios), others))
    return {
        **hazard_row(outcome),
        **named_row(outcome, suffixes),
        "liq_stat": status_of(messages),
        "liq_note": as_text(messages),
        "liq_set": hazard_settings_text(outcome.settings),
    }


def by_scenario(labels: Sequence[str], each: Iterable[Iterable[Message]]) -> list[Message]:
    """Return what is said in any scenario; with the names of those in which it is, unless that is all of them."""
    said = grouped((message, label) for label, messages in zip(labels, each) for message in dict.fromkeys(messages))
    return [
        message
        if len(where) == len(labels)
        else Message(message.code, message.severity, f"{', '.join(where)}: {message}")
        for message, where in said.items()
    ]


def all_messages(outcome: Outcome) -> list[Message]:
    """Return what is said of a point in any scenario."""
    labels = labels_in(outcome.settings.scenarios) if outcome.settings else []
    return [*by_scenario(labels, (summary.messages for summary in outcome.cases)), *outcome.messages]


def overall_status(outcome: Outcome) -> str:
    """Return the worst status of any scenario."""
    return "failed" if outcome.problem else status_of(all_messages(outcome))


def side_by_side_row(outcome: Outcome, suffixes: Mapping[str, str]) -> Row:
    """Return the fields of ``scenarios`` for one point, but for the critical PGAs."""
    if outcome.settings is None:
        return hazard_row(outcome)
    return {
        **named_row(outcome, suffixes),
        "lpi_cover": min(summary.lpi_cover for summary in outcome.cases),
        fields.PER_SCENARIO["bnd"].key: max(summary.lpi_bound for summary in outcome.cases),
        "gwt_src": outcome.settings.gwt_src,
        "liq_stat": overall_status(outcome),
        "liq_note": as_text(all_messages(outcome)),
        "liq_set": hazard_settings_text(outcome.settings),
    }


def result_rows(outcome: Outcome, names: list[str]) -> Iterator[Row]:
    """Yield a point's row for each scenario, as a single run would give it."""
    for case, name in enumerate(names):
        yield {"cpt_id": outcome.name or None, "scenario": name, **hazard_row(outcome, case)}
