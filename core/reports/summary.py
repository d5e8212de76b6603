"""What a client reads: the first page of the report, which the workbook and the end of the log repeat."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..liquefaction.consequences.indices import LPI_CLASSES
from ..messages import warnings_in
from ..output.columns import SPREADING, TREATMENT
from ..site.findings import MUCH_SOFT, Findings
from ..site.site import Site
from ..site.verdict import Verdict, verdict_of
from ..spatial.sites import on_other_sites
from ..text import counted, span_of
from ..workflow.assumptions import WATER
from ..workflow.batch import on_governing
from ..workflow.mixture import mixture_of
from . import earlier
from .boreholes import on_boreholes
from .findings import NOTICEABLE, key_facts, many_refusals, on_certainty, on_extent, on_ground, sentences

NEXT = "What to do next"
MOST = 2 / 3
"""From this share of the soundings, a hazard is that of most of the site."""


def headline(verdict: Verdict) -> str:
    """Return the verdict in a sentence."""
    found = verdict.findings
    if found.over:
        where, widest = (_extent(over, found.soundings) for over in (found.over, verdict.most_over))
        if widest != where:
            where += f", and high {widest} in another earthquake"
        level = "high or worse" if found.is_open else "high"
        if verdict.worst_class == LPI_CLASSES[-1]:
            level = "very high" if found.classes[0].soundings == found.over else "high to very high"
        return f"The liquefaction hazard is {level} {where}."
    if len(found.unknown) == found.soundings:
        return "The liquefaction hazard is unknown."
    if verdict.is_open:
        return "No high liquefaction hazard was found, but it is not ruled out."
    return f"The liquefaction hazard is {verdict.worst_class} at every sounding."


def _extent(over: int, soundings: int) -> str:
    if over == soundings:
        return "at every sounding"
    return "in part of the site" if over < MOST * soundings else "at most soundings"


def topics(site: Site, scenarios: Sequence[Findings]) -> dict[str, list[str]]:
    """Return the sentences under the verdict, by their titles."""
    found = verdict_of(scenarios).findings
    return {
        "Earthquake": list(_earthquake(site, found, scenarios)),
        "Key facts": list(key_facts(found)),
        "Ground": list(on_ground(found)),
        "Also worked out": list(earlier.in_brief(site)),
        "How sure": [*of_the_site(site), *on_certainty(found)],
        NEXT: list(_next_steps(site, found, scenarios)),
    }


def _earthquake(site: Site, found: Findings, scenarios: Sequence[Findings]) -> Iterator[str]:
    yield site.plan.named_caption(found.case, with_water=_assumes_water(site))
    if depths := [max(depth, 0.0) for depth in site.hazard("gwt_used", found.case) if depth is not None]:
        yield f"The water is taken as {span_of(depths, '.1f')} m deep."
    if len(scenarios) > 1:
        yield on_governing(site.plan, site.governing)
    if found.case != site.governing:
        yield f"But {site.label(found.case)} has the worst sounding, so this page is for that."
    for other in (one for one in scenarios if one is not found):
        yield _in_brief(site, other)


def _assumes_water(site: Site) -> bool:
    return any(one.settings and one.settings.gwt_src == "assumed" for one in site.outcomes)


def _in_brief(site: Site, found: Findings) -> str:
    parts = [f"is above 5 at {found.over or 'none'}"]
    if found.highest:
        parts.append(f"reaches {found.highest.value:.1f}")
    if found.bounds:
        parts.append(f"is only a lower bound at {found.bounds}")
    if found.unknown:
        parts.append(f"is unknown at {len(found.unknown)}")
    wet = found.settlement
    settles = f"; settlement reaches {wet.value:.0f} cm" if wet and wet.value >= NOTICEABLE else ""
    return f"In {site.label(found.case)}, LPI {', '.join(parts)}{settles}."


def of_the_site(site: Site) -> Iterator[str]:
    """Yield the doubts that hold for all scenarios."""
    if how := mixture_of(one.settings for one in site.outcomes):
        yield f"The maps mix design cases: {how}."
    yield from on_other_sites(site.spots.elsewhere, site.names)
    yield from (one for one in site.assumptions if one.code in (WATER, "water_at_drilling", "energy_assumed"))
    yield from warnings_in(site.assumptions)
    yield from on_boreholes(site)
    if site.rejected:
        tests = f", among them {counted(site.unread, 'test')} that cannot be read" if site.unread else ""
        yield f"{len(site.rejected)} of the delivered files or entries gave no sounding{tests}; the appendix says why."
    if site.duplicates:
        yield f"{len(site.duplicates)} of the soundings repeat another's readings, and so count twice here."


def _next_steps(site: Site, found: Findings, scenarios: Sequence[Findings]) -> Iterator[str]:
    refusals = many_refusals(found)
    if found.over:
        size = "" if earlier.holds(site, TREATMENT) else ", such as ground treatment or deep foundations"
        yield f"Before building where LPI is above 5, have a geotechnical engineer design for liquefaction{size}."
    if refusals:
        yield "Drill through the layer that stopped the soundings, to see whether the ground below it is firm."
    if holes := max(one.need_cone for one in scenarios):
        yield f"Assess the {counted(holes, 'borehole')} by a method that needs no cone, such as bi2014."
    if unknown := max(len(one.unknown) - one.need_cone for one in scenarios):
        yield f"Repair or repeat the {counted(unknown, 'sounding')} without a result."
    if site.unread:
        yield f"Repair the {counted(site.unread, 'test')} that cannot be read, and run again."
    if site.left_out:
        yield "Run again with both kinds of test."
    gaps = []
    if found.bounds > len(found.on_doubt) + (refusals.bounds if refusals else 0):
        gaps.append("the depths that the soundings miss")
    if found.on_doubt:
        gaps.append("the silt or the beds that the boreholes leave open")
    if found.area and found.area.untested_ha:
        gaps.append("any hatched ground that is to be built on")
    if found.depth_limit is not None:
        yield "Run again with MAX_DEPTH at 20 m, unless the deeper ground is known to be firm."
    if gaps:
        yield f"Test {', and '.join(gaps)}."
    tests = ["a sieve test"] if found.open_verdicts else []
    if found.doubtful:
        tests.append("a plasticity test")
    if tests:
        yield f"Take samples for {' and '.join(tests)}; the table of soundings to follow up says where."
    if _assumes_water(site):
        yield "Measure the water table where it is assumed."
    if found.soft_share >= MUCH_SOFT or found.soft_elsewhere:
        yield "Check the soft ground for settlement and bearing, also without an earthquake."
    for step, title in earlier.TITLES.items():
        if any(one.row is None for one in site.earlier_of(step).values()):
            yield f"Work out the {title.lower()} again, for this design case."
    if found.highest and not earlier.holds(site, SPREADING):
        yield "If a river bank, quay or slope is near, assess lateral spreading: this report leaves it out."
    yield "Confirm the earthquake and the highest water table against the code that applies."


def closing_lines(site: Site, scenarios: Sequence[Findings]) -> Iterator[str]:
    """Yield the lines that end the log."""
    if len(scenarios) > 1:
        yield on_governing(site.plan, site.governing)
    for found in scenarios:
        yield ", ".join(filter(None, ("Findings", site.label(found.case)))) + ": " + " ".join(sentences(found))


def verdict_in_words(scenarios: Sequence[Findings]) -> tuple[str, str]:
    """Return the headline, and the figures behind it."""
    verdict = verdict_of(scenarios)
    return headline(verdict), " ".join(on_extent(verdict.findings))
