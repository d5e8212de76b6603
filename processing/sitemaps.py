"""The rasters of a screened site."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.errors import LiqScreenError
from ..core.fields import title_of
from ..core.reports.site import Site
from ..core.spatial.grid import Grid, sample
from ..core.spatial.masks import Mask
from ..core.spatial.places import bounds_of
from ..core.spatial.surface import Progress, Surface, SurfaceOptions
from ..core.staging import Staging
from ..core.text import counted
from . import mapping, rasters, styles
from .plane import Plane
from .run import Run

_ENDINGS = {"OUTPUT": "", "ERROR": "_error", "PROBABILITY": "_probability"}


@dataclass(frozen=True)
class SiteRaster:
    """A raster that has been written."""

    file: str
    title: str
    style: styles.Style
    verdict: str
    """Its validation, in a sentence or two."""


class SiteMaps:
    """Krigs each result that can be mapped, and says why the others are skipped."""

    def __init__(self, run: Run, site: Site, plane: Plane, staging: Staging) -> None:
        self._run, self._site, self._plane, self._staging = run, site, plane, staging
        self._grid: Grid | None = None
        self.rasters: list[SiteRaster] = []

    def make(self, suffixes: Mapping[str, str], start: float, end: float) -> None:
        """Write LPI, settlement, and each layer's Fc and Dr*, over one stretch of the progress bar."""
        wanted = [("lpi", "lpi_cover"), ("settle_cm", "lpi_cover")]
        wanted += [(f"{base}_{suffix}", f"cov_{suffix}") for base in ("fc", "drs") for suffix in suffixes.values()]
        step = (end - start) / len(wanted)
        for done, (name, cover) in enumerate(wanted):
            try:
                verdict = self._map(name, cover, self._run.progress(start + done * step, start + (done + 1) * step))
                self._run.info(f"{title_of(name)}: {verdict}")
            except LiqScreenError as error:
                verdict = f"Skipped. {error}"
                self._run.warn(f"{title_of(name)}: {verdict}")
            self._site.surfaces.append((title_of(name), verdict))

    @cached_property
    def _given_mask(self) -> Mask | None:
        return mapping.read_mask(self._run, self._plane)

    def _map(self, name: str, cover: str, progress: Progress) -> str:
        site, run = self._site, self._run
        if name == "settle_cm" and site.method.via_n:
            raise LiqScreenError("This method does not define it.")
        values = np.array([row.get(name) for row in site.rows], dtype=float)
        thin = np.array([(row.get(cover) or 0.0) < site.min_coverage for row in site.rows]) & ~np.isnan(values)
        left_out = f"Left out: {counted(int(thin.sum()), 'sounding')} with coverage under {site.min_coverage:g} %"
        left_out += (
            f", {np.count_nonzero(np.isnan(values) | np.isnan(site.points[:, 0]))} without a value or a position."
        )
        try:
            options = SurfaceOptions(bounds=bounds_of(name))
            surface = Surface(site.points, np.where(thin, np.nan, values), options, progress=lambda _: progress(0.0))
        except LiqScreenError as error:
            raise LiqScreenError(f"{error} {left_out}") from error
        given = self._given_mask
        if self._grid is None:  # one grid for all, so that the rasters can be combined cell by cell
            placed = np.unique(site.points[~np.isnan(site.points[:, 0])], axis=0)
            self._grid = Grid.over((given or Mask.around(placed)).bounds, run.number("CELL_SIZE"))
        threshold = run.number("THRESHOLD") if name == "lpi" else None
        sampled = sample(surface, self._grid, given or Mask.around(surface.places.points), threshold, progress)

        warnings = surface.validation.warnings()
        verdict = " ".join((*warnings, surface.validation.describe(), f"Variogram: {surface.variogram}.", left_out))
        for band in mapping.bands(name, surface, sampled, threshold):
            if band.role == "OUTPUT" or name == "lpi":
                file = f"{name}{_ENDINGS[band.role]}.tif"
                rasters.write_raster(self._staging.path(file), band.values, sampled.grid, self._plane, band.title)
                self.rasters.append(SiteRaster(file, band.title, band.style, verdict))
        if name == "lpi":
            site.surface, site.surface_check = sampled, surface.validation.describe()
            site.warnings += [f"LPI surface: {warning}" for warning in warnings]
        return verdict
