"""The report of a screened site."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Progress
from ..figures.charts import plot_charts
from ..figures.log import plot_log
from ..figures.sitemap import plot_site
from ..liquefaction.consequences.indices import LPI_CLASSES
from ..messages import as_text, warnings_in
from ..output.columns import Column
from ..text import counted
from ..workflow.evaluate import Outcome
from ..workflow.site import Site
from ..workflow.site_maps import SiteMap
from .checks import SURFACE_LIMITS
from .page import Page

_COLUMNS = (
    "lpi",
    "lpi_class",
    "lpi_lo",
    "lpi_hi",
    "lsn",
    "settle_cm",
    "rank",
    "fos_min",
    "h_crust",
    "h_liq",
    "lpi_cover",
    "gwt_used",
)
LIMITS = (
    "This is a screening of level, free-field ground. It is not a design, and it leaves out buildings, slopes and "
    "the softening of clay.",
    "LPI, LSN, settlement and LDI are integrated from the water table to 20 m. Ground without usable readings adds "
    "nothing, so where coverage is below 100 % the true hazard can only be worse.",
    "The low and high ends of LPI come from moving Fc by one standard error. They are a sensitivity, not a "
    "confidence interval. Where they span two classes, a sieve test could change the verdict.",
    "Fc is estimated from Ic; the standard error is 12.6 points for kato and 19.8 for sanematsu. Silty sand of low "
    "plasticity can read as clay, so ground with Ic from 2.6 to 2.95 deserves a sample.",
    "Dr and Dr* rest on an equivalent N whose default formula (suzuki) is unchecked against its source. The chain "
    "from CPT to Dr* is LiqScreen's own and is published nowhere.",
    "The fuzzy memberships are not a grading, and never rule a reading out.",
)


def site_report(site: Site, maps: Sequence[SiteMap], progress: Progress) -> Page:
    """Return the report."""
    page, outcomes = Page(site.title), site.outcomes
    page.text(site.plan.caption())
    classes, states = Counter(site.hazard("lpi_class")), Counter(outcome.hazard_status() for outcome in outcomes)
    shares = ", ".join(f"{classes[name]} {name}" for name in reversed(LPI_CLASSES))
    page.text(
        f"{counted(len(outcomes), 'sounding')}: {states['ok']} ok, {states['warning']} with warnings, "
        f"{states['failed']} failed. LPI classes: {shares}, {classes[None]} unknown."
    )
    lpi = maps[0].map if maps else None
    if lpi:
        page.warnings(f"LPI surface: {warning}" for warning in warnings_in(lpi.messages))
    page.heading("Map")
    if np.isnan(site.spots.points).all():
        page.text("No sounding has a position.")
    else:
        page.figure(lambda: plot_site(site, lpi), "The map")
    _summary(page, site)
    if maps:
        page.heading("Surfaces")
        page.table(("Map", "Validation"), [(one.title, one.verdict) for one in maps])
    _notes(page, site)
    page.heading("Methods and their limits")
    page.items(
        (
            *dict.fromkeys(f"{one.label}. {one.limits}" for one in site.methods),
            *LIMITS,
            *([SURFACE_LIMITS] if maps else []),
        )
    )
    page.heading("Settings")
    page.table(
        ("Parameter", "Value"), [(name, str(value)) for name, value in site.parameters.items() if value is not None]
    )
    page.heading("Logs")
    drawable = len(outcomes) - states["failed"]
    if len(site.logs) < drawable:
        page.text(
            f"Only the {len(site.logs)} worst of {drawable} soundings, by LPI, are drawn; MAX_LOGS sets how many."
        )
    for done, log in enumerate(site.logs):
        progress(done / len(site.logs))
        page.figure(partial(plot_log, log.result.cases[0], log.result.strata, log.name), f"The log of {log.name}")
        progress((done + 0.5) / len(site.logs))
        page.figure(partial(plot_charts, log.result.profile, log.name), f"The charts of {log.name}")
    return page


def _summary(page: Page, site: Site) -> None:
    page.heading("Summary, the worst first")
    columns = {name: site.hazard(name) for name in _COLUMNS}
    names = [name for name, values in columns.items() if any(value is not None for value in values)]
    order = np.argsort(-np.array(columns["lpi"], dtype=float), kind="stable")

    def shown(name: str, value: Any) -> object:
        if value is not None and name == "lpi_cover":
            return math.floor(value)
        return f"{value:.2f}" if value is not None and name in ("fos_min", "gwt_used") else value

    table = [
        (
            site.outcomes[i].name,
            *(shown(name, columns[name][i]) for name in names),
            _water_source(site.outcomes[i]),
            site.outcomes[i].hazard_status(),
        )
        for i in order
    ]
    page.table(("Sounding", *(Column.of(name).title for name in names), "Water from", "Status"), table, 1)


def _water_source(outcome: Outcome) -> str | None:
    return outcome.settings.gwt_src if outcome.settings else None


def _notes(page: Page, site: Site) -> None:
    page.heading("Warnings and notes")
    noted = [
        (outcome.name, f"{status}: {text}")
        for status in ("failed", "warning", "ok")
        for outcome in site.outcomes
        if outcome.hazard_status() == status and (text := outcome.problem or as_text(outcome.hazard_messages()))
    ]
    if noted:
        page.table(("Sounding", "Status and note"), noted)
    else:
        page.text("No sounding has a warning or a note.")
    if site.rejected:
        page.text(f"{counted(len(site.rejected), 'file')} or entries gave no sounding:")
        page.items(site.rejected)
