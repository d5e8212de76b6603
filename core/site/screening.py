"""Screen a site: soundings and their positions in, a ``Site`` out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from ..arrays import Progress
from ..ground.steps import stepped_by_scenario
from ..ground.strata.points import with_found_strata
from ..messages import Reporter, report
from ..output.scenario_rows import overall_status
from ..spatial.sites import on_other_sites
from ..workflow.batch import Batch, conclude, tally
from ..workflow.jobs import Job
from ..workflow.plan import Plan
from ..workflow.result_rows import ResultRow
from ..workflow.scenarios import renamed
from .behaviour import chart_dots
from .blows import SandBlows
from .depths import Depths
from .earlier import earlier_results
from .logs import SoundingLog, WorstLogs
from .site import SITE_STEPPING, Positions, Site, SiteOptions


def screen_site(
    jobs: Iterable[Job],
    positions: Callable[[], Positions],
    plan: Plan,
    options: SiteOptions,
    log: Reporter,
    each: Callable[[SoundingLog], None] = lambda _: None,
    place: Callable[[int], str] = lambda _: "",
    progress: Progress = lambda _: None,
    row: Callable[[int], ResultRow] = lambda _: ResultRow({}),
) -> Site:
    """Evaluate every job, and keep only summaries and the worst soundings. ``each`` sees every result as it passes.

    The positions are asked for after the last job, as a folder's are known only once all its files are read.
    ``place`` gives a point's position in words, by its number, where that is not its file's; ``row`` its attributes.
    To find the strata, all soundings are read first and held; ``progress`` is that of the work that follows then.
    """
    for sentence in renamed(plan.scenario_suffixes):
        log.warn(sentence)
    found = None
    if options.finds_strata:
        held = list(jobs)
        depth = max(one.scenario.max_depth for one in plan.earthquakes)
        plan, found = with_found_strata(plan, held, positions().points, depth, None, lambda done: progress(0.3 * done))
        jobs = _paced(held, lambda done: progress(0.3 + 0.7 * done))
    outcomes = []
    steps = {}
    blows = {}
    earlier = {}
    dots = {}
    worst = WorstLogs(options.max_logs)
    depths = Depths(len(plan.earthquakes))
    for number, (outcome, result) in enumerate(Batch(plan, log).run(jobs)):
        outcomes.append(outcome)
        if result:
            one = SoundingLog(number, outcome.name, result, place(number))
            each(one)
            worst.offer(one)
            depths.add(number, result)
            steps[number] = stepped_by_scenario(outcome.name, result, SITE_STEPPING)
            blows[number] = SandBlows.of(result.profile)
            dots[number] = chart_dots(result, list(plan.suffixes))
            earlier[number] = tuple(earlier_results(row(number), result))
    located = positions()
    plan = plan.of_tests(outcome.settings for outcome in outcomes)
    assumptions = conclude(outcomes, lambda: located.points, log)
    counts = tally(outcomes, map(overall_status, outcomes))
    logs = [one.as_concluded(outcomes[one.point]) for one in worst.logs(located.points)]
    site = Site(plan, options, outcomes, located, logs, depths, steps, assumptions, counts, found)
    site = replace(
        site, blows=blows, worst=worst.worst, duplicates=frozenset(worst.duplicates), earlier=earlier, behaviour=dots
    )
    report((*on_other_sites(site.spots.elsewhere, site.names), *site.on_strata), log)
    return site


def _paced(jobs: Sequence[Job], progress: Progress) -> Iterator[Job]:
    for done, job in enumerate(jobs):
        progress(done / len(jobs))
        yield job
