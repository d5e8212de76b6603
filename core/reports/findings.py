"""A site's findings in words, for the first page of its report, its workbook and the end of its log."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..output.palettes import LPI_LABELS
from ..site.findings import Findings, findings_of
from ..site.maps import SiteMap
from ..site.site import Site
from ..text import counted, listed
from ..workflow.batch import on_governing

CLASS_HEADINGS = ("LPI class", "Soundings", "Of them lower bounds", "Area (ha)", "Share of the map (%)")


def class_rows(found: Findings) -> list[tuple[object, ...]]:
    """Return a row for each class, the worst first, under ``CLASS_HEADINGS``."""
    rows = [(LPI_LABELS[one.name], one.soundings, one.bounds, one.area_ha, one.share) for one in found.classes]
    return [*rows, ("failed or unknown", len(found.unknown), None, None, None)]


def sentences(found: Findings) -> list[str]:
    """Return the findings of one scenario in words."""
    return [*_extent(found), *_depths(found), *_samples(found)]


def _extent(found: Findings) -> Iterator[str]:
    mapped = ""
    if found.share_over is not None:
        mapped = f", and on {found.share_over:.0f} % of the mapped area"
    if found.map_is_bound:
        mapped += ", at least"
    yield f"LPI is above 5 at {found.over} of {counted(found.soundings, 'sounding')}{mapped}."
    if found.highest:
        settles = "" if found.settlement is None else f" Settlement reaches {found.settlement:.0f} cm."
        yield f"The highest LPI is {found.highest.value:.1f}, at {found.highest.name}.{settles}"
    if found.bounds:
        where = counted(found.bounds, "sounding")
        yield f"At {where} part of the top 20 m is unmeasured, so the hazard there can only be worse."
    if found.unknown:
        yield f"The hazard is unknown, which is not safe, at {listed(found.unknown)}."


def _depths(found: Findings) -> Iterator[str]:
    if found.depths:
        top, bottom = found.depths
        yield f"The governing depths are {top:g} to {bottom:g} m: at least 80 % of the site's LPI arises there."
    if found.soft_clay:
        where = counted(len(found.soft_clay), "sounding")
        yield f"Clay may soften at {where}, over up to {found.soft_clay[0].value:.1f} m; no index counts that."


def _samples(found: Findings) -> Iterator[str]:
    if found.open_verdicts:
        where = [
            f"{one.name} ({one.top:g}–{one.top + 1:g} m; LPI {one.lpi_lo:.0f} to {one.lpi_hi:.0f})"
            for one in found.open_verdicts
        ]
        yield f"A sieve test could change the class at {counted(len(where), 'sounding')}: {listed(where, 6)}."
    elif found.open_verdicts is not None:
        yield "Nowhere would one standard error of Fc move LPI across 5 or 15."
    if found.doubtful:
        thickest = listed((f"{one.name} ({one.value:.1f} m)" for one in found.doubtful), 4)
        yield (
            "Soil that may be liquefiable silt or clay, which a plasticity test would settle, is thickest at "
            f"{thickest}."
        )


def governing_sentence(site: Site) -> list[str]:
    """Return the sentence that names the governing scenario, if there are several."""
    return [on_governing(site.plan, site.governing)] if len(site.cases) > 1 else []


def closing_lines(site: Site, maps: Sequence[SiteMap]) -> Iterator[str]:
    """Yield the lines that end the log."""
    yield from governing_sentence(site)
    for found in findings_of(site, maps):
        yield ", ".join(filter(None, ("Findings", site.label(found.case)))) + ": " + " ".join(sentences(found))
