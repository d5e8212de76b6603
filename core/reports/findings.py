"""What a screening found, for the first page of its report and the end of its log."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..liquefaction.consequences.coverage import FULL_COVERAGE
from ..liquefaction.consequences.indices import LPI_CLASSES, lpi_class
from ..output.maps import Map
from ..output.palettes import LPI_LABELS
from ..output.zones import LPI_BREAKS
from ..site.maps import SiteMap, lpi_maps
from ..site.site import Site
from ..text import counted, listed

CLASS_HEADINGS = ("LPI class", "Soundings", "Of them lower bounds", "Area (ha)", "Share of the map (%)")
DOUBTFUL = 1.0
"""The thickness of doubtful soil, in m, from which a sounding is named."""


@dataclass(frozen=True, eq=False)
class Findings:
    """Of one scenario."""

    site: Site
    case: int
    surface: Map | None

    def classes(self) -> list[tuple[str, int, int | None, float | None, float | None]]:
        """Return a row for each class, the worst first, under ``CLASS_HEADINGS``."""
        own = np.array([name or "" for name in self.site.hazard("lpi_class", self.case)])
        partial = self.site.lpi_cover(self.case) < FULL_COVERAGE
        rows = []
        for number, name in reversed(list(enumerate(LPI_CLASSES))):
            rows.append(
                (LPI_LABELS[name], int((own == name).sum()), int((partial & (own == name)).sum()), *self._area(number))
            )
        return [*rows, ("failed or unknown", int((own == "").sum()), None, None, None)]

    def _area(self, number: int) -> tuple[float | None, float | None]:
        if self.surface is None:
            return None, None
        sampled = self.surface.sampled
        values = sampled.estimate[~np.isnan(sampled.estimate)]
        cells = int(np.count_nonzero(np.searchsorted((0.0, *LPI_BREAKS), values) == number))
        return cells * sampled.grid.cell**2 / 1e4, 100.0 * cells / values.size

    def _values(self, quantity: str) -> np.ndarray:
        return np.array(self.site.hazard(quantity, self.case), dtype=float)

    def sentences(self) -> list[str]:
        """Return the findings in words."""
        return [*self._extent(), *self._depths(), *self._samples()]

    def _extent(self) -> Iterator[str]:
        lpi = self._values("lpi")
        outcomes = self.site.outcomes
        area = sum(self._area(number)[1] or 0.0 for number in (2, 3))
        mapped = f", and on {area:.0f} % of the mapped area{self.surface.fitted.qualifier}" if self.surface else ""
        yield f"LPI is above 5 at {int((lpi > 5).sum())} of {counted(len(outcomes), 'sounding')}{mapped}."
        if (lpi > 0).any():
            worst = int(np.nanargmax(lpi))
            settlement = self._values("settle_cm")
            settles = f" Settlement reaches {np.nanmax(settlement):.0f} cm." if (settlement > 0).any() else ""
            yield f"The highest LPI is {lpi[worst]:.1f}, at {outcomes[worst].name}.{settles}"
        partial = int(((self.site.lpi_cover(self.case) < FULL_COVERAGE) & ~np.isnan(lpi)).sum())
        if partial:
            yield (
                f"At {counted(partial, 'sounding')} part of the top 20 m is unmeasured, so the hazard there can only "
                "be worse."
            )
        if np.isnan(lpi).any():
            names = listed(outcomes[i].name for i in np.flatnonzero(np.isnan(lpi)))
            yield f"The hazard is unknown, which is not safe, at {names}."

    def _depths(self) -> Iterator[str]:
        span = self.site.depths.governing(self.case)
        if span:
            yield (
                f"The governing depths are {span[0]:g} to {span[1]:g} m: at least 80 % of the site's LPI arises there."
            )
        soft = self._values("h_soft")
        if (soft >= 0.5).any():
            yield (
                f"Clay may soften at {counted(int((soft >= 0.5).sum()), 'sounding')}, over up to {np.nanmax(soft):.1f} "
                "m; no index counts that."
            )

    def _samples(self) -> Iterator[str]:
        low = self._values("lpi_lo")
        high = self._values("lpi_hi")
        outcomes = self.site.outcomes
        open_verdicts = [
            i for i in np.argsort(low - high, kind="stable") if high[i] > 5 and lpi_class(low[i]) != lpi_class(high[i])
        ]
        if open_verdicts:
            tops = [self.site.depths.to_sample[i, self.case] for i in open_verdicts]
            where = (
                f"{outcomes[i].name} ({top:g}–{top + 1:g} m; LPI {low[i]:.0f} to {high[i]:.0f})"
                for i, top in zip(open_verdicts, tops)
            )
            yield f"A sieve test could change the class at {counted(len(tops), 'sounding')}: {listed(where, 6)}."
        elif not np.isnan(low).all():
            yield "Nowhere would one standard error of Fc move LPI across 5 or 15."
        doubt = np.nan_to_num(self._values("h_doubt"))
        doubtful = [i for i in np.argsort(-doubt, kind="stable") if doubt[i] >= DOUBTFUL]
        if doubtful:
            where = (f"{outcomes[i].name} ({doubt[i]:.1f} m)" for i in doubtful)
            yield (
                "Soil that may be liquefiable silt or clay, which a plasticity test would settle, is thickest at "
                f"{listed(where, 4)}."
            )


def findings_of(site: Site, maps: Sequence[SiteMap]) -> list[Findings]:
    """Return those of each scenario."""
    return [Findings(site, case, one.map) for case, one in enumerate(lpi_maps(maps))]


def closing_lines(site: Site, maps: Sequence[SiteMap]) -> Iterator[str]:
    """Yield the lines that end the log."""
    for one in findings_of(site, maps):
        yield ", ".join(filter(None, ("Findings", site.label(one.case)))) + ": " + " ".join(one.sentences())
