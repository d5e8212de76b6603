"""The design cases behind a whole layer of results, for a step that maps one of its columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from ..arrays import Array, Flags
from ..errors import LiqScreenError
from ..messages import Reporter
from ..text import counted, listed
from ..workflow.mixture import Mixture
from .columns import INDICES, Column
from .lineage import report_outdated
from .points import ResultPoint


def warn_of_outdated(points: Sequence[ResultPoint], groups: Collection[str], log: Reporter) -> None:
    """Name the fields of those among some groups that are outdated at any point."""
    found = [
        (group, case)
        for point in points
        for group, case in point.outdated.items()
        if group in groups and point.row.number(group) is not None
    ]
    if found:
        report_outdated(points[0].columns.groups, Counter(group for group, _ in found), dict(reversed(found)), log)


def scenario_rows_in(points: Iterable[ResultPoint]) -> list[str]:
    """Return the names in a table that has a row for each sounding and scenario."""
    return list(dict.fromkeys(point.row.text("scenario") for point in points))


def warn_of_mixed_cases(points: Sequence[ResultPoint], column: Column, log: Reporter) -> None:
    """Say if a column is outdated, or holds the results of different earthquakes at different points."""
    warn_of_outdated(points, [column.group], log)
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
    mixture = Mixture()
    for point, own in cases:
        if point.row.hazard_settings:
            mixture.add(point.row.hazard_settings.with_cases(own))
    return mixture.in_words()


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
