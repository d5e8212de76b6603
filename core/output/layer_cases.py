"""The design cases behind a whole layer of results, for a step that maps one of its columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..arrays import Array, Flags
from ..errors import LiqScreenError, explain
from ..messages import Reporter
from ..text import counted, listed
from ..workflow.evaluate import Outcome
from ..workflow.mixture import mixture_of
from ..workflow.neighbours import check_firm_ground
from .columns import INDICES, Column
from .lineage import report_outdated
from .points import ResultPoint

Point = TypeVar("Point", bound=ResultPoint)


def warn_of_outdated(points: Sequence[ResultPoint], groups: Collection[str], log: Reporter) -> None:
    """Name the fields of those among some groups that are outdated at any point."""
    found = [(group, case) for point in points for group, case in point.outdated_values.items() if group in groups]
    if found:
        report_outdated(points[0].columns.groups, Counter(group for group, _ in found), dict(reversed(found)), log)


def scenario_rows_in(points: Iterable[ResultPoint]) -> list[str]:
    """Return the names in a table that has a row for each sounding and scenario."""
    return list(dict.fromkeys(point.row.text("scenario") for point in points))


def warn_of_mixed_cases(points: Sequence[ResultPoint], column: Column, log: Reporter) -> None:
    """Say if a column is outdated, or holds the results of different earthquakes at different points."""
    warn_of_outdated(points, [column.group], log)
    if column.layer and column.layer.unit and (mixed := mixture_of(point.row.soil_settings for point in points)):
        log.warn(f"This map mixes design cases: {mixed}.")
    if column.layer or not column.group:
        return
    current = [point for point in points if point.scenarios and column.group not in point.outdated]
    scenarios = list(filter(None, (point.scenarios[point.case_of(column) or 0].settings for point in current)))
    if len(set(scenarios)) > 1 and len(names := scenario_rows_in(points)) > 1:
        log.warn(f"INPUT has rows of several scenarios ({listed(names)}), which this map mixes: select those of one.")
    elif mixed := mixture_in((point, point.cases_behind(column)) for point in current):
        log.warn(f"This map mixes design cases: {mixed}.")
    several = next((point.scenarios for point in current if len(point.scenarios) > 1), None)
    if several and column.group == INDICES:
        log.warn(
            f"{column.name} is that of {several[0].label} alone, the first of the scenarios "
            f"{listed(one.label for one in several)}. Another may be worse: see lpi_worst."
        )


def mixture_in(cases: Iterable[tuple[ResultPoint, Sequence[int]]]) -> str:
    """Return how some scenarios of each of some points differ from point to point; nothing if they are one case."""
    return mixture_of(point.row.hazard_settings.with_cases(own) for point, own in cases if point.row.hazard_settings)


def coverage_of(points: Iterable[ResultPoint], column: Column, log: Reporter) -> Array:
    """Return the coverage behind a column at each point, in %: that of its own scenario. NaN where none is stated."""
    cover: list[float | None] = []
    problems = []
    for point in points:
        try:
            cover.append(point.cover_of(column))
        except LiqScreenError as error:
            cover.append(point.row.number("lpi_cover"))
            problems.append(str(error))
    if problems:
        log.warn(
            f"The coverage behind {column.name} is not stored at {counted(len(problems), 'point')}, and cannot be "
            f"worked out ({problems[0]}). lpi_cover stands in, though it may be another scenario's."
        )
    return np.array(cover, dtype=float)


def contradicted_in(points: Iterable[ResultPoint], column: Column) -> Flags:
    """Flag the points at which a column's value counts on firm ground that a neighbour contradicts."""
    return np.array([any(map(point.is_contradicted, point.cases_behind(column))) for point in points], dtype=bool)


def checked_against_neighbours(points: Sequence[Point], positions: Array, log: Reporter) -> list[Point]:
    """Return the points, knowing which firm ground this layer's own points contradict. The positions are in m.

    A merged layer has neighbours that the run behind a row had not, and rows before format 3 were never checked.
    """
    if not any(map(_counts_on_firm_ground, points)):
        return list(points)
    outcomes = list(map(_with_depths, points))
    unread = [one.name for point, one in zip(points, outcomes) if one.problem and _counts_on_firm_ground(point)]
    if unread:
        log.warn(f"The firm ground below {listed(unread)} is not checked here, as the readings cannot be had.")
    check_firm_ground(outcomes, lambda: positions, log)
    return [
        replace(point, contradicted=one.settings.contradicted) if one.settings else point
        for point, one in zip(points, outcomes)
    ]


def _counts_on_firm_ground(point: ResultPoint) -> bool:
    settings = point.row.hazard_settings
    rules = {one.below_end for one in settings.scenarios} if settings else set()
    return "firm" in rules or ("firm_if_refusal" in rules and point.row.number("refusal") != 0)


def _with_depths(point: ResultPoint) -> Outcome:
    try:
        result = point.evaluated()
    except Exception as error:  # no sounding may stop the others
        return Outcome(point.name, problem=explain(error))
    return Outcome.of(point.name, result).with_depths(result, None)
