"""Work through the points of a run. Each gets its own settings, and none can stop the others."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from ..arrays import Array, keep_freed_memory
from ..errors import LiqScreenError, explain
from ..liquefaction.assessment import Assessment
from ..liquefaction.consequences.indices import INDEX_DEPTH
from ..messages import Message, Reporter, report
from ..readers import original_id
from ..text import cause_of, counted, listed
from .assumptions import say_once
from .departures import Departures
from .evaluate import Outcome, Result, evaluate
from .jobs import Job
from .neighbours import check_firm_ground
from .plan import FIELD, FILE, STORED, Plan
from .scenarios import governing

LOGGED_FAILURES = 50
MANY_REFUSALS = 0.15
"""As a share of the soundings."""


class Batch:
    """Evaluates jobs under one plan, and says at the end what concerns the run as a whole."""

    def __init__(self, plan: Plan, log: Reporter) -> None:
        self._plan = plan
        self._log = log
        self._departures = Departures(plan)
        self._keys: set[str] = set()
        self._water: Counter[str] = Counter()
        self._instead_of_site_law = ""
        self._failures: dict[tuple[str, str], list[tuple[str, str]]] = {}
        self._constant_pga = self._refusals = self._without_level = 0

    def run(self, jobs: Iterable[Job]) -> Iterator[tuple[Outcome, Result | None]]:
        """Yield each job's outcome and, unless it failed, its result."""
        keep_freed_memory()
        for job in jobs:
            self._keys.add(job.key)
            result: Result | None
            try:
                outcome, result = self._evaluate(job)
            except Exception as error:
                outcome = Outcome(job.name, problem=explain(error))
                result = None
                self._report(job.key, "failed", outcome.problem, job.sounding.source if job.sounding else "")
            yield outcome, result
        self._close()

    def _evaluate(self, job: Job) -> tuple[Outcome, Result]:
        plan = self._plan
        sounding = job.sounding
        soil_problem = ""
        if sounding is None:
            raise LiqScreenError(job.problem)
        self._water[plan.water(job, sounding)[1]] += 1
        settings = plan.settings(job, sounding)
        try:
            settings = plan.with_soil_properties(job, settings)
        except LiqScreenError as error:
            if not (plan.earthquakes and plan.layering):
                raise
            soil_problem = str(error)
            self._report(job.key, "has no soil properties", soil_problem, "")
        if job.stated.pga.parameter and job.stated.pga.number() is None:
            self._constant_pga += 1
        self._departures.add(job, sounding, settings)
        if plan.soil.fc_a is not None and settings.soil.fines_name("kato") != "site":
            self._instead_of_site_law = settings.soil.fc_method
        result = evaluate(sounding, settings)
        self._without_level += plan.uses_levels and settings.elevation is None
        self._refusals += any(map(_stops_short_in_refusal, result.cases))
        outcome = Outcome.of(job.name, result, soil_problem)
        if any(one.scenario.below_end != "unknown" or "below_end" in one.varying for one in plan.earthquakes):
            outcome = outcome.with_depths(result, job.stored.hazard)
        return outcome, result

    def _report(self, name: str, what: str, problem: str, source: str) -> None:
        self._failures.setdefault((what, cause_of(problem.removeprefix(source))), []).append(
            (name or "A point", problem)
        )

    def _close(self) -> None:
        log = self._log
        for (what, _), ((first, problem), *others) in list(self._failures.items())[:LOGGED_FAILURES]:
            alike = f" Likewise {listed((name for name, _ in others), 50)}." if others else ""
            log.warn(f"{first} {what}: {problem.rstrip('.')}.{alike}")
        if method := self._instead_of_site_law:
            log.warn(f"FC_A and FC_B are not used, as FC_METHOD is {method}; choose site to use them.")
        sources = [FIELD, FILE, "GWT"] if self._plan.gwt_level is None else [FIELD, FILE, "GWT_LEVEL", "GWT"]
        if self._water[STORED]:
            sources.append(STORED)
        counts = ", ".join(f"{self._water[source]} from {source}" for source in sources)
        log.info(f"Water depth: {counts}, {self._water['nowhere']} without.")
        if self._refusals > MANY_REFUSALS * sum(self._water.values()):
            log.warn(
                f"Refusal stops {counted(self._refusals, 'sounding')} short of 20 m, so their indices are lower "
                "bounds. If you know that they stand on rock or firm ground, and not on an obstruction, set BELOW_END "
                "to firm_if_refusal, or give BASE_DEPTH."
            )
        if self._without_level:
            log.warn(
                f"No ground level is known for {counted(self._without_level, 'point')}: there, water as a level is "
                "not used."
            )
        if self._constant_pga:
            log.warn(f"PGA_FIELD is empty for {counted(self._constant_pga, 'point')}: the constant PGA is used.")
        strays = sorted(set(self._plan.samples) - self._keys)
        if strays:
            log.warn(f"SAMPLES for {counted(len(strays), 'name')} that no point has are not used: {listed(strays)}.")
        namesakes = [key for key in self._keys - set(self._plan.samples) if original_id(key) in self._plan.samples]
        if namesakes:
            log.warn(
                f"SAMPLES of a repeated name go to one sounding only, and {listed(sorted(namesakes))} got none. If "
                "some are theirs, write that numbered name in SAMPLES."
            )
        self._departures.report(log)


def _stops_short_in_refusal(case: Assessment) -> bool:
    is_short = case.profile.end < INDEX_DEPTH and case.summary.lpi_bound == 1
    return math.isinf(case.base) and bool(case.summary.refusal) and is_short


def conclude(outcomes: list[Outcome], positions: Callable[[], Array], log: Reporter) -> list[Message]:
    """Put into the outcomes what only all of them together show. Return, and log, what is said of the site.

    The positions, in m, are asked for only if firm ground must be checked against the neighbours.
    """
    check_firm_ground(outcomes, positions, log)
    of_the_site = say_once(outcomes)
    report(of_the_site, log)
    return of_the_site


def tally(outcomes: Sequence[Outcome], states: Iterable[str]) -> str:
    """Return the closing counts from each point's status, or raise if every point failed."""
    count = Counter(states)
    if count["failed"] == len(outcomes):
        raise LiqScreenError(f"Every point failed ({len(outcomes)}). The first: {outcomes[0].problem}")
    return counts_line(count)


def counts_line(count: Counter[str]) -> str:
    """Return how many points have each status."""
    points = counted(sum(count.values()), "point")
    return f"{points}: {count['ok']} ok, {count['warning']} warning, {count['failed']} failed."


def governing_case(plan: Plan, outcomes: Sequence[Outcome], left_out: Collection[int] = ()) -> int:
    """Return the number of the scenario with the highest mean LPI, without some points."""
    counting = [one for point, one in enumerate(outcomes) if one.cases and point not in left_out]
    lpi = ([one.cases[case].lpi for one in counting] for case in range(len(plan.earthquakes)))
    return governing([one.scenario for one in plan.earthquakes], lpi)


def on_governing(plan: Plan, case: int) -> str:
    """Return the sentence that names the governing scenario of several."""
    label = plan.earthquakes[case].label
    return f"{label} governs: of the {len(plan.earthquakes)} scenarios, it has the highest mean LPI."
