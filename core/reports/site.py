"""The report of a screened site: findings, maps, tables and logs; then the checks and settings."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from ..arrays import Progress
from ..errors import LiqScreenError
from ..figures.canvas import Pixels
from ..figures.charts import Charts
from ..figures.logs.log import plot_site_log
from ..figures.section import plot_section
from ..figures.sitemap import Backdrop, plot_layers, plot_site
from ..messages import notes_in, warnings_in
from ..site.findings import findings_of
from ..site.maps import SiteMap, lpi_maps
from ..site.site import Site
from ..soil.cone import ConeProfile
from ..text import counted, listed
from . import boreholes, tables
from .checks import SURFACE_LIMITS
from .findings import CLASS_HEADINGS, class_rows, of_the_site, sentences
from .page import Page
from .tables import ReportTable

LAYERS_A_PAGE, UNITS_A_TABLE = 4, 3
UNIT_TABLES = (
    "A description comes from the cone alone. A unit is missing where a sounding passed it by, and blank where the "
    "sounding did not reach it; ≥ marks one that may go on in untested ground."
)
LIMITS = (
    "This is a screening of level, free-field ground. It is no design, and it leaves out buildings and lateral "
    "spreading.",
    "LPI, LSN and settlement are integrated from the water table to 20 m. Ground without usable readings adds "
    "nothing, so where coverage is below 100 % the true hazard can only be worse.",
    "The low and high ends of LPI come from moving Fc by one standard error. They are a sensitivity, not a "
    "confidence interval.",
    "Fc is estimated from Ic, with a standard error of 13 points or more. Silty sand of low plasticity can read as "
    "clay, so ground with Ic from 2.6 to 2.95 deserves a sample. The fuzzy memberships are no grading.",
    "Dr* comes from the CPT by a chain of correlations that is LiqScreen's own, and by default it runs high. Judge "
    "liquefaction by the factor of safety, then by dcs.",
)
SOIL_MAPS = {
    "top": "The top",
    "thk": "Thickness",
    "fc": "Fines content Fc",
    "drs": "Corrected relative density Dr*",
    "dcs": "Clean-sand density dcs",
}


def site_report(site: Site, maps: Sequence[SiteMap], progress: Progress, backdrop: Backdrop | None = None) -> Page:
    """Return the report."""
    page = Page(site.heading.title, tables.title_block(site))
    _findings(page, site, maps)
    _maps(page, site, maps, backdrop, progress)
    _soil_tables(page, site, maps)
    _hazard_tables(page, site)
    _logs(page, site)
    _appendix(page, site, maps)
    page.draw(progress)
    return page


def _add(page: Page, table: ReportTable) -> None:
    headings, columns, places = zip(*table.columns)
    page.table(headings, zip(*columns), places)


def _findings(page: Page, site: Site, maps: Sequence[SiteMap]) -> None:
    page.heading("1. Findings")
    for sentence in of_the_site(site):
        page.text(sentence)
    for one, lpi in zip(findings_of(site, maps), lpi_maps(maps)):
        if site.label(one.case):
            page.subheading(site.label(one.case))
        page.text(site.plan.caption(one.case))
        page.items(sentences(one))
        _add(page, ReportTable.of_rows("", CLASS_HEADINGS, class_rows(one), (0, 0, 0, 2, 0)).without_empty())
        serious = (text for text in warnings_in(lpi.messages) if text.code in ("skipped", "all_bounds", "poor_map"))
        page.warnings(f"LPI surface: {text}" for text in serious)
    if site.rejected:
        page.text(f"{counted(len(site.rejected), 'file')} or entries gave no sounding; the appendix names them.")


def _maps(page: Page, site: Site, maps: Sequence[SiteMap], backdrop: Backdrop | None, progress: Progress) -> None:
    page.heading("2. Maps and section", new_page=True)
    if np.isnan(site.spots.points).all():
        page.text("No sounding has a position.")
        return
    for one in maps:
        if one.column.quantity == "lpi" or (one.case is not None and one.map):
            hidden = (text for text in one.messages if text.code == "smoothed_away")
            page.figure(
                partial(plot_site, site, one, backdrop), f"The map of {one.title}", " ".join((f"{one.title}.", *hidden))
            )
    for quantity, title in SOIL_MAPS.items():
        drawn = [one for one in maps if one.column.quantity == quantity and one.map]
        for start in range(0, len(drawn), LAYERS_A_PAGE):
            some = drawn[start : start + LAYERS_A_PAGE]
            poor = [one.title for one in some if any(text.code == "poor_map" for text in one.messages)]
            caption = f"{title}, by {'unit' if site.units else 'layer'}.{_on_blanks(site, quantity)}"
            if any(one.map and one.map.far.share for one in some):
                caption += " Hatched ground is far from every sounding."
            if poor:
                caption += f" Do not read a pattern from {listed(poor)}: see the appendix."
            page.figure(partial(plot_layers, site, some, backdrop), f"The maps of {title}", caption)
    try:
        section = site.section(lambda _: progress(0.0))
    except LiqScreenError as error:
        page.text(f"There is no section. {error}")
        return
    draw = partial(plot_section, section, site.plan.named_caption(site.governing))
    if section.units:
        page.figure(partial(draw, by_unit=True), "The section of the units", "The units along the site's long axis.")
    page.figure(draw, "The section", "Section along the site's long axis.")


def _on_blanks(site: Site, quantity: str) -> str:
    is_density = quantity in ("drs", "dcs")
    if not site.units:
        return " Blank where the layer is not sand, or is not measured nearby." if is_density else ""
    if quantity == "thk":
        return " Blank where no sounding nearby reaches the unit."
    return f" Blank where the unit is missing{', is not sand' if is_density else ''}, or is not measured nearby."


def _soil_tables(page: Page, site: Site, maps: Sequence[SiteMap]) -> None:
    page.heading(f"3. Soil by {'unit' if site.units else 'layer'}", new_page=True)
    if site.units:
        page.text(" ".join((*notes_in(site.on_strata), UNIT_TABLES)))
        _add(page, tables.unit_table(site, findings_of(site, maps)))
    page.text(
        "Means over each layer, the soundings with the highest LPI first. A layer with too little sand has no density, "
        f"and a class in brackets rests on under {site.coverage.least:g} % of its layer. dcs is the density of a clean "
        "sand that resists liquefaction as well."
    )
    labels = list(site.plan.suffixes)
    across = UNITS_A_TABLE if site.units else LAYERS_A_PAGE
    for start in range(0, len(labels), across):
        _add(page, tables.soil_table(site, labels[start : start + across]))


def _hazard_tables(page: Page, site: Site) -> None:
    page.heading("4. Liquefaction, the worst first", new_page=True)
    if 1 < len(site.cases) <= 6:
        _add(page, tables.scenario_table(site))
    for case in site.governing_first:
        if site.label(case):
            page.subheading(site.label(case))
        _add(page, tables.hazard_table(site, case))
    boreholes.side_by_side(page, site)


def _logs(page: Page, site: Site) -> None:
    page.heading("5. Logs", new_page=bool(site.logs))
    drawable = sum(not outcome.problem for outcome in site.outcomes)
    if len(site.logs) < drawable:
        page.text(f"Only the {len(site.logs)} worst of {drawable} soundings, by LPI, are drawn.")
    for log in site.logs:
        page.figure(partial(plot_site_log, site, log), f"The log of {log.name}")
    cones = [(log.name, log.result.profile) for log in site.logs if isinstance(log.result.profile, ConeProfile)]
    if cones:
        page.heading("6. Soil behaviour charts", new_page=True)
    empty = cache(lambda with_bq: Charts((11.69 if with_bq else 5.8, 4.0), with_bq))

    def charts(name: str, profile: ConeProfile) -> Pixels:
        return empty(profile.sounding.u2 is not None).pixels(profile, name)

    for name, profile in cones:
        page.picture(partial(charts, name, profile), f"The charts of {name}")


def _appendix(page: Page, site: Site, maps: Sequence[SiteMap]) -> None:
    page.heading("Appendix A. Methods and their limits", new_page=True)
    of_boreholes = [boreholes.LIMITS] if site.is_borehole.any() else []
    page.items((*(f"{one.label}. {one.limits}" for one in site.forms), *LIMITS, *of_boreholes, SURFACE_LIMITS))
    page.heading("Appendix B. Warnings and notes")
    notes = tables.note_table(site)
    if notes.columns[0][1]:
        page.text("Each kind stands once. summary.xlsx has every sounding's own.")
        _add(page, notes)
    else:
        page.text("No sounding has a warning or a note.")
    if site.rejected:
        page.subheading("Files that gave no sounding")
        page.items(site.rejected)
    page.heading("Appendix C. Checks of the maps")
    page.table(("Map", "Validation"), [(one.title, one.verdict) for one in maps])
    page.heading("Appendix D. Settings")
    _add(page, tables.settings_table(site))
