"""Work through the points of a run. Each gets its own settings, and none can stop the others."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ..errors import LiqScreenError, explain
from ..liquefaction.consequences.coverage import FULL_COVERAGE
from ..liquefaction.consequences.indices import INDEX_DEPTH
from ..messages import Reporter
from ..text import cause_of, counted, listed
from .evaluate import Outcome, Result, evaluate
from .jobs import Job
from .plan import FIELD, FILE, Plan
from .settings import Settings

LOGGED_FAILURES = 50
MANY_REFUSALS = 0.15
"""As a share of the soundings."""
SAMPLES, SITE_LAW = "laboratory samples (SAMPLES)", "a site law (FC_A, FC_B)"


class Batch:
    """Evaluates jobs under one plan, and says at the end what concerns the run as a whole."""

    def __init__(self, plan: Plan, log: Reporter, needless: Iterable[str] = ()) -> None:
        """``needless`` names the settings of earlier steps that this one has no use for."""
        self._plan = plan
        self._log = log
        self._needless = set(needless)
        self._keys: set[str] = set()
        self._water: Counter[str] = Counter()
        self._dropped: Counter[str] = Counter()
        self._failures: dict[tuple[str, str], list[tuple[str, str]]] = {}
        self._constant_pga = self._refusals = self._without_level = 0

    def run(self, jobs: Iterable[Job]) -> Iterator[tuple[Outcome, Result | None]]:
        """Yield each job's outcome and, unless it failed, its result."""
        soil = self._plan.soil
        if soil.fc_a is not None and soil.fines_name("kato") != "site":
            self._log.warn(f"FC_A and FC_B are not used, as FC_METHOD is {soil.fc_method}; choose site to use them.")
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
            settings = plan.with_layers(job, settings)
        except LiqScreenError as error:
            if not plan.earthquakes:
                raise
            soil_problem = str(error)
            self._report(job.key, "has no soil properties", soil_problem, "")
        if job.stated.pga.parameter and job.stated.pga.number() is None:
            self._constant_pga += 1
        self._dropped.update({name for earlier in job.earlier for name in _dropped(earlier, settings)})
        result = evaluate(sounding, settings)
        self._without_level += plan.uses_levels and settings.elevation is None
        if result.cases and math.isinf(result.cases[0].base):
            summary = result.cases[0].summary
            self._refusals += (
                bool(summary.refusal) and result.profile.end < INDEX_DEPTH and summary.lpi_cover < FULL_COVERAGE
            )
        return Outcome.of(job.name, result, soil_problem), result

    def _report(self, name: str, what: str, problem: str, source: str) -> None:
        self._failures.setdefault((what, cause_of(problem.removeprefix(source))), []).append(
            (name or "A point", problem)
        )

    def _close(self) -> None:
        log = self._log
        for (what, _), ((first, problem), *others) in list(self._failures.items())[:LOGGED_FAILURES]:
            alike = f" Likewise {listed((name for name, _ in others), 50)}." if others else ""
            log.warn(f"{first} {what}: {problem.rstrip('.')}.{alike}")
        sources = (FIELD, FILE, "GWT") if self._plan.gwt_level is None else (FIELD, FILE, "GWT_LEVEL", "GWT")
        counts = ", ".join(f"{self._water[source]} from {source}" for source in sources)
        log.info(f"Water depth: {counts}, {self._water['nowhere']} without.")
        if self._refusals > MANY_REFUSALS * sum(self._water.values()):
            log.warn(
                f"Refusal stops {counted(self._refusals, 'sounding')} short of 20 m, so their indices are lower "
                "bounds. "
                "If they stand on rock or firm ground, set BELOW_END to firm_if_refusal, or give BASE_DEPTH."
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
        for name, count in self._dropped.items():
            if name not in self._needless:
                log.warn(
                    f"An earlier step used {name} for {counted(count, 'point')}, and this one does not. "
                    "Give the same here if the results are to agree."
                )


def _dropped(earlier: Settings, now: Settings) -> Iterator[str]:
    """Yield what an earlier step was given and this one is not."""
    if earlier.samples and not now.samples:
        yield SAMPLES
    if earlier.soil.fines_name("kato") == "site" and now.soil.fines_name("kato") != "site":
        yield SITE_LAW
    if earlier.soil.unit_weight is not None and now.soil.unit_weight is None:
        yield "a unit weight (UNIT_WEIGHT)"
    if earlier.soil.area_ratio is not None and now.soil.area_ratio is None:
        yield "a cone area ratio (AREA_RATIO)"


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
