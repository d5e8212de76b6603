"""The strata of a run's points, found before the run proper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from ...arrays import Array, Progress
from ...borehole import CPT, SPT
from ...soil.interpretation import interpret
from ...workflow.jobs import Job
from ...workflow.plan import Layering, Plan
from .boreholes import cones_can_lead, with_boreholes
from .finding import FoundStrata, TracedPoint, find_strata
from .traces import trace_of

MOST_UNITS = 20
"""For ``UNIT_COUNT``."""


def with_found_strata(
    plan: Plan, jobs: Sequence[Job], positions: Array, max_depth: float, wanted: int | None, progress: Progress
) -> tuple[Plan, FoundStrata | None]:
    """Return a plan whose layers are the site's own strata. It stays as it is if every point fails."""
    kinds = {job.sounding.test for job in jobs if job.sounding}

    def traced(test: str, by_blows: bool) -> list[TracedPoint | None]:
        own = [(job, spot) for job, spot in zip(jobs, positions) if job.sounding and job.sounding.test == test]
        return list(_traced(plan, own, max_depth, by_blows, lambda share: progress(0.3 * share)))

    def search(points: Sequence[TracedPoint]) -> FoundStrata:
        return find_strata(points, wanted, lambda share: progress(0.3 + 0.7 * share))

    worked = traced(CPT, SPT in kinds), traced(SPT, True)
    if not any(worked):
        return plan, None
    cones, boreholes = ([one for one in own if one] for own in worked)
    if boreholes and cones_can_lead(cones, boreholes):
        found = search([one for one in traced(CPT, False) if one])
        found = with_boreholes(found, cones, boreholes, lambda _: progress(1.0))
    else:
        found = search([*cones, *boreholes])
    return replace(plan, layering=Layering((), found.strata, is_found=True)), found


def _traced(
    plan: Plan, jobs: Sequence[tuple[Job, Array]], max_depth: float, by_blows: bool, progress: Progress
) -> Iterator[TracedPoint | None]:
    """Yield one for each point that can be worked; None if it has no usable ground above the depth."""
    for number, (job, position) in enumerate(jobs):
        progress(number / len(jobs))
        if job.sounding is None:
            continue
        with suppress(Exception):  # the run proper meets the same fault, and reports it
            settings = plan.settings(job, job.sounding)
            sounding = replace(job.sounding, elevation=settings.elevation)
            # A sample is one point of a CPT, but speaks for a borehole's whole stratum.
            samples = settings.samples if sounding.test == SPT else ()
            trace = trace_of(interpret(sounding, settings.gwt, settings.soil, samples), max_depth, by_blows)
            yield TracedPoint(job.key, job.name, trace, position) if trace else None
