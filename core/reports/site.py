"""The report of a screened site: a page for the client, a body for the checker, and appendices."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ..arrays import Progress
from ..errors import LiqScreenError
from ..figures.logs.log import draw_site_log
from ..figures.sitemap import BasePicture
from ..ground.section import Section
from ..liquefaction.worked import figures as in_figures
from ..liquefaction.worked import governing_reading, worked
from ..messages import notes_in, warnings_in
from ..site.findings import Findings
from ..site.maps import SiteMap
from ..site.site import Site
from ..site.verdict import verdict_of
from ..text import counted
from . import boreholes, earlier, figures, summary, tables
from .checks import SURFACE_LIMITS
from .design_case import design_case_table
from .findings import sentences
from .page import Page
from .relations import relations_of
from .tables import ReportTable

LAYERS_A_TABLE, UNITS_A_TABLE = 4, 2
MOST_ROWS = 50
"""Of a table with a row for each sounding. The workbook has them all."""
FEWEST_FOR_FULL = 5
"""A site with fewer soundings gets the short report."""
LIMITS = (
    "This is a screening of level ground without buildings. It is no design.",
    "LPI, LSN and settlement are integrated from the water table to 20 m, or to a lesser MAX_DEPTH. Coverage is the "
    "share of the ground to 20 m, weighted as in LPI, that is assessed. The rest adds nothing, so the true hazard can "
    "only be worse.",
    "The low and high ends of LPI are a sensitivity, and no confidence interval.",
)
CONE_LIMITS = (
    "At a CPT, Fc is estimated from Ic, with a standard error of 13 points or more. The ends of LPI are for that "
    "error either way. "
    "Silty sand of low plasticity can read as clay, so ground with Ic from 2.6 to 2.95 deserves a sample.",
    "Dr* runs high by default. Judge liquefaction by the factor of safety, then by dcs: the density of a clean sand "
    "that resists liquefaction as well.",
)


class _Report:
    """Adds the sections in order, and numbers them."""

    def __init__(
        self, site: Site, maps: Sequence[SiteMap], found: Sequence[Findings], base: BasePicture | None
    ) -> None:
        self.site, self.found, self.base = site, found, base
        self.is_short = len(site.outcomes) < FEWEST_FOR_FULL
        self.maps = [one for one in maps if not (self.is_short and one.case is None)]
        self.page = Page(site.heading.title, tables.title_block(site))
        self.leading = verdict_of(found).findings.case
        self._numbers = iter("123456789")
        self._letters = iter("ABCDEF")

    def section(self, title: str, new_page: bool = False) -> None:
        self.page.heading(f"{next(self._numbers)}. {title}", new_page and not self.is_short)

    def appendix(self, title: str, new_page: bool = False) -> None:
        self.page.heading(f"Appendix {next(self._letters)}. {title}", new_page and not self.is_short)

    def table(self, table: ReportTable, caption: str, most: int = MOST_ROWS) -> None:
        headings, columns, places = zip(*table.columns)
        rows = list(zip(*columns))
        if len(rows) > most:
            repeats = {self.site.outcomes[point].name for point in self.site.duplicates}
            caption += f" Of {len(rows)} rows, these are the first{', without duplicates' if repeats else ''}; "
            caption += "summary.xlsx has them all."
            rows = [row for row in rows if row[0] not in repeats]
        if rows:
            self.page.table(headings, rows[:most], places, caption)

    def first_page(self) -> None:
        self.section("Findings")
        self.page.verdict(*summary.verdict_in_words(self.found))
        self.page.topics(summary.topics(self.site, self.found), summary.NEXT)
        self.page.contents()

    def design_case(self, section: Section | None) -> None:
        site = self.site
        self.section("Design case")
        self.table(
            design_case_table(site), "The inputs as they were used. The program checks none against a code.", 200
        )
        if self.is_short and site.mapped_points:
            figures.add_hazard_map(self.page, site, replace(self.maps[0], map=None), self.base, is_small=True)
        elif site.mapped_points:
            self.section("Plan of the soundings", new_page=True)
            figures.add_plan(self.page, site, section, self.base)

    def liquefaction(self) -> None:
        site, page = self.site, self.page
        self.section("Liquefaction", new_page=True)
        for found in self.found:
            case, scenario = found.case, site.plan.named_caption(found.case)
            if site.label(case):
                page.subheading(site.label(case))
            if case != self.leading:
                page.text(" ".join(sentences(found)))
            if not self.is_short:
                self.table(tables.class_table(found), f"Soundings and tested ground by class of LPI. {scenario}")
            self.table(tables.follow_up_table(site, found, self.maps, 6), f"Soundings to follow up. {scenario}")
            self.table(tables.hazard_table(site, case), f"The indices, the worst sounding first. {scenario}")
            for one in self.maps if site.mapped_points and not self.is_short else ():
                if one.case == case and (one.map or one.column.quantity == "lpi"):
                    figures.add_hazard_map(page, site, one, self.base)
                    if not one.map:
                        page.warnings([f"{one.title}: {one.verdict}"])
        boreholes.side_by_side(page, site)

    def ground(self, section: Section | None) -> None:
        site, page = self.site, self.page
        self.section("The ground", new_page=True)
        page.warnings(warnings_in(site.on_strata))
        if site.units:
            caption = "The units, from the top, as the soundings meet them: pre-drilling hides a unit's upper part."
            self.table(tables.unit_table(site, self.found), " ".join((caption, *notes_in(site.on_strata))))
        if self.is_short:
            self.table(
                tables.strata_table(site), "The layers at each sounding. A layer with little sand has no density."
            )
            return
        if section:
            figures.add_sections(page, site, section)
        figures.add_charts(page, site)
        figures.add_soil_maps(page, site, self.maps, self.base)

    def earlier_steps(self) -> None:
        for step, title in earlier.TITLES.items():
            if table := earlier.table_of(self.site, step):
                self.section(title)
                self.table(table, earlier.CAPTIONS[step])

    def worked_calculation(self) -> None:
        log = self.site.worst[self.leading]
        assessment = log.result.cases[self.leading]
        index = governing_reading(assessment)
        if index is None:
            return
        self.section("Worked calculation", new_page=True)
        lpi, count = assessment.summary.lpi or 0.0, int((assessment.lpi_parts() > 0).sum())
        choice = "has the least factor of safety, in this reading. No reading adds to its LPI."
        if lpi:
            choice = (
                "has the highest LPI, and this reading adds most to it for its thickness. Its LPI of "
                f"{lpi:.1f} arises in {counted(count, 'reading')}."
            )
        self.page.text(
            f"{log.name} {choice} The values are the run's own, to four figures; log is to base 10. "
            f"{self.site.plan.named_caption(self.leading)}"
        )
        lines = [
            (*line, f"{in_figures(line.step.value)} {line.step.unit}".strip()) for line in worked(assessment, index)
        ]
        self.page.items((f"{step.meaning}: {step.symbol} = {value}" for step, given, _, value in lines if not given), 3)
        rows = [
            (step.meaning, f"{step.symbol} = {symbols}", numbers, value)
            for step, symbols, numbers, value in lines
            if symbols
        ]
        self.page.table(("Quantity", "Equation", "With the numbers", "Value"), rows)

    def methods(self) -> None:
        site, page = self.site, self.page
        self.section("Methods and references", new_page=True)
        relations = relations_of(site)
        page.items((f"{one.quantity}: {one.after}" for one in relations), columns=2)
        page.subheading("Limits")
        limits = [*LIMITS, *(f"{one.label}. {one.limits}" for one in site.forms)]
        if not site.is_borehole.all():
            limits += CONE_LIMITS
        if site.is_borehole.any():
            limits.append(boreholes.LIMITS)
        if not self.is_short and any(one.map for one in self.maps):
            limits.append(SURFACE_LIMITS)
        page.items(limits)
        page.subheading("References")
        page.text(
            "Only the works marked 'read' were opened; the equations and details of the others come from secondary "
            "sources. A work whose title was not confirmed is given by its subject, in brackets."
        )
        cited = sorted({source for one in relations for source in one.sources}, key=lambda one: one.cited_as.casefold())
        page.items((f"{one.cited_as}: {one.details}{' (read)' if one.is_read else ''}" for one in cited), columns=2)

    def records(self) -> None:
        site = self.site
        self.appendix("Warnings and settings", new_page=True)
        caption = (
            "Each kind of failure and warning, with one sounding's words. summary.xlsx has them all, and the notes."
        )
        self.table(tables.warning_table(site), caption)
        self.table(tables.settings_table(site, only_given=True), "The settings that are not at their defaults.", 200)
        if not self.is_short:
            caption = (
                "Each place is predicted from the others. A map is of use where its error is well under the mean's."
            )
            self.table(tables.map_table([one for one in self.maps if one.map and one.case is not None]), caption)

    def soil_tables(self) -> None:
        site = self.site
        self.appendix("Soil at each sounding", new_page=True)
        caption = (
            f"Means over each {'unit' if site.units else 'layer'}, the worst first. With little sand there is "
            f"no density. A class in brackets rests on under {site.coverage.least:g} % of the ground."
        )
        if site.units:
            caption += " 'Missing' is passed by, a dash is not reached, and ≥ may go on in untested ground."
        labels, across = list(site.plan.suffixes), UNITS_A_TABLE if site.units else LAYERS_A_TABLE
        for start in range(0, len(labels), across):
            self.table(tables.soil_table(site, labels[start : start + across]), caption)

    def logs(self) -> None:
        site = self.site
        self.page.upright()
        self.appendix("Logs")
        drawable = sum(not outcome.problem for outcome in site.outcomes)
        if len(site.logs) < drawable:
            order = "by LPI; an unknown one counts as the worst"
            self.page.text(f"The {len(site.logs)} worst of {drawable} soundings, {order}. A duplicate is never drawn.")
        for log in site.logs:
            self.page.figure(partial(draw_site_log, site, log), f"The log of {log.name}")


def site_report(
    site: Site, maps: Sequence[SiteMap], found: Sequence[Findings], progress: Progress, base: BasePicture | None = None
) -> Page:
    """Return the report. ``found`` has the findings of each scenario."""
    report, section = _Report(site, maps, found, base), None
    if not report.is_short:
        with suppress(LiqScreenError):  # too few places, as the log has said of the maps
            section = site.section(lambda _: progress(0.0))
    report.first_page()
    report.design_case(section)
    report.liquefaction()
    report.ground(section)
    report.earlier_steps()
    report.worked_calculation()
    report.methods()
    report.records()
    if not report.is_short:
        report.soil_tables()
    if site.logs:
        report.logs()
    report.page.draw(progress)
    return report.page
