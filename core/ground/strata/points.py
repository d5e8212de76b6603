"""The strata of a run's points, found before the run proper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from ...arrays import Array, Progress
from ...soil.profile import interpret
from ...workflow.jobs import Job
from ...workflow.plan import Layering, Plan
from .finding import FoundStrata, TracedPoint, find_strata
from .traces import trace_of

MOST_UNITS = 20
"""For ``UNIT_COUNT``."""


def with_found_strata(
    plan: Plan, jobs: Sequence[Job], positions: Array, max_depth: float, wanted: int | None, progress: Progress
) -> tuple[Plan, FoundStrata | None]:
    """Return a plan whose layers are the site's own strata. It stays as it is if every point fails."""
    traced = list(_traced(plan, jobs, positions, max_depth, lambda share: progress(0.3 * share)))
    if not traced:
        return plan, None
    usable = [one for one in traced if one is not None]
    found = find_strata(usable, wanted, lambda share: progress(0.3 + 0.7 * share))
    return replace(plan, layering=Layering((), found.strata, is_found=True)), found


def _traced(
    plan: Plan, jobs: Sequence[Job], positions: Array, max_depth: float, progress: Progress
) -> Iterator[TracedPoint | None]:
    """Yield one for each point that can be worked; None if it has no usable ground above the depth."""
    for number, job in enumerate(jobs):
        progress(number / len(jobs))
        if job.sounding is None:
            continue
        with suppress(Exception):  # the run proper meets the same fault, and reports it
            settings = plan.settings(job, job.sounding)
            sounding = replace(job.sounding, elevation=settings.elevation)
            trace = trace_of(interpret(sounding, settings.gwt, settings.soil), max_depth)
            yield TracedPoint(job.key, job.name, trace, positions[number]) if trace else None
