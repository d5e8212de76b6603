"""The report of a screened site."""

from __future__ import annotations

import heapq
import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Array
from ..fields import title_of
from ..figures.charts import plot_charts
from ..figures.log import plot_log
from ..figures.sitemap import plot_site
from ..liquefaction.assessment import Assessment
from ..liquefaction.indices import LPI_CLASSES
from ..liquefaction.method import Method
from ..samples import Stratum
from ..spatial.grid import Sampled
from ..text import counted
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


@dataclass(frozen=True)
class Drawable:
    """What one log needs."""

    name: str
    assessment: Assessment
    layers: Sequence[Stratum]


class Worst:
    """Keeps the soundings with the highest LPI, so that a large site need not be held in memory."""

    def __init__(self, size: int) -> None:
        self._size, self._seen = size, 0
        self._heap: list[tuple[float, int, Drawable]] = []

    def offer(self, log: Drawable) -> None:
        """Keep a log if it is among the worst so far. An unknown LPI ranks just above the class ``low``."""
        lpi = log.assessment.summary.lpi
        self._seen += 1
        heapq.heappush(self._heap, (5.0 if lpi is None else lpi, -self._seen, log))
        if len(self._heap) > self._size:
            heapq.heappop(self._heap)

    def logs(self) -> list[Drawable]:
        """Return them, the worst first."""
        return [log for _, _, log in sorted(self._heap, reverse=True)]


@dataclass
class Site:
    """All that the report shows."""

    title: str
    scenario: str
    method: Method
    settings: Mapping[str, Any]
    rows: Sequence[Mapping[str, Any]]
    points: Array
    """In metres on the plane; NaN where a sounding has no position."""
    logs: Sequence[Drawable]
    min_coverage: float
    surface: Sampled | None = None
    surface_check: str = ""
    """The validation of the LPI surface."""
    surfaces: list[tuple[str, str]] = field(default_factory=list)
    """Each map's title, and its validation or why it was skipped."""
    warnings: list[str] = field(default_factory=list)
    rejected: Sequence[str] = ()


def site_report(site: Site, progress: Callable[[float], None]) -> Page:
    """Return the report."""
    page, rows = Page(site.title), site.rows
    page.text(site.scenario)
    classes, states = Counter(row.get("lpi_class") for row in rows), Counter(row["liq_stat"] for row in rows)
    shares = ", ".join(f"{classes[name]} {name}" for name in reversed(LPI_CLASSES))
    page.text(
        f"{counted(len(rows), 'sounding')}: {states['ok']} ok, {states['warning']} with warnings, "
        f"{states['failed']} failed. "
        f"LPI classes: {shares}, {classes[None]} unknown."
    )
    page.warnings(site.warnings)
    page.heading("Map")
    if np.isnan(site.points).all():
        page.text("No sounding has a position.")
    else:
        page.figure(lambda: plot_site(site.points, rows, site.min_coverage, site.surface), "The map")
    _summary(page, rows)
    if site.surfaces:
        page.heading("Surfaces")
        page.table(("Map", "Validation"), site.surfaces)
    _notes(page, site)
    page.heading("Methods and their limits")
    page.items((f"{site.method.label}. {site.method.limits}", *LIMITS, *([SURFACE_LIMITS] if site.surfaces else [])))
    page.heading("Settings")
    settings = [(name, str(value)) for name, value in site.settings.items() if value is not None]
    half = (len(settings) + 1) // 2
    page.table(
        ("Parameter", "Value") * 2,
        [(*left, *right) for left, right in zip(settings[:half], [*settings[half:], ("", "")])],
    )
    page.heading("Logs")
    drawable = len(rows) - states["failed"]
    if len(site.logs) < drawable:
        page.text(
            f"Only the {len(site.logs)} worst of {drawable} soundings, by LPI, are drawn; MAX_LOGS sets how many."
        )
    for done, log in enumerate(site.logs):
        progress(done / len(site.logs))
        page.figure(partial(plot_log, log.assessment, log.layers, log.name), f"The log of {log.name}")
        progress((done + 0.5) / len(site.logs))
        page.figure(partial(plot_charts, log.assessment, log.name), f"The charts of {log.name}")
    return page


def _summary(page: Page, rows: Sequence[Mapping[str, Any]]) -> None:
    page.heading("Summary, the worst first")
    names = [name for name in _COLUMNS if any(row.get(name) is not None for row in rows)]
    ordered = sorted(rows, key=lambda row: -math.inf if row.get("lpi") is None else -row["lpi"])

    def shown(row: Mapping[str, Any], name: str) -> object:
        value = row.get(name)
        if value is not None and name == "lpi_cover":
            return math.floor(value)
        return f"{value:.2f}" if value is not None and name in ("fos_min", "gwt_used") else value

    table = [(row["cpt_id"], *(shown(row, name) for name in names), row["liq_stat"]) for row in ordered]
    page.table(("Sounding", *map(title_of, names), "Status"), table, 1)


def _notes(page: Page, site: Site) -> None:
    page.heading("Warnings and notes")
    order = {"failed": 0, "warning": 1, "ok": 2}
    noted = sorted((row for row in site.rows if row["liq_note"]), key=lambda row: order[row["liq_stat"]])
    if noted:
        page.table(
            ("Sounding", "Status and note"), [(row["cpt_id"], f"{row['liq_stat']}: {row['liq_note']}") for row in noted]
        )
    else:
        page.text("No sounding has a warning or a note.")
    if site.rejected:
        page.text(f"{counted(len(site.rejected), 'file')} or entries gave no sounding:")
        page.items(site.rejected)
