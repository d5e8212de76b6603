"""The surfaces of a screened site."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Progress
from ..errors import LiqScreenError
from ..liquefaction.method import Gives
from ..output.columns import Column
from ..samples import Stratum
from ..spatial.grid import Grid, Sampled, sample
from ..spatial.masks import Mask
from ..spatial.surface import Surface, SurfaceOptions
from ..text import counted
from .mapping import MapData, fit_map
from .site import Site


@dataclass(frozen=True, eq=False)
class SiteMap:
    """One result between the soundings; or, without a surface, why it is skipped."""

    column: Column
    verdict: str
    """Its validation in a few sentences, or the reason."""
    surface: Surface | None = None
    sampled: Sampled | None = None


@dataclass(frozen=True)
class MapOptions:
    """How a site's surfaces are sampled."""

    cell_size: float | None
    threshold: float
    """For the probability that LPI is exceeded."""
    mask: Callable[[], Mask | None]
    """Reads the user's mask. It is asked for only when there is something to map."""


def site_maps(site: Site, options: MapOptions, progress: Progress) -> Iterator[SiteMap]:
    """Yield LPI, settlement, and each layer's Fc and Dr*, all on one grid."""
    wanted = list(_data(site))
    for done, data in enumerate(wanted):

        def report(share: float, done: int = done) -> None:
            progress((done + share) / len(wanted))

        try:
            yield _map(site, data, options, report)
        except LiqScreenError as error:
            yield SiteMap(data.column, f"Skipped. {error}")


def _data(site: Site) -> Iterator[MapData]:
    for quantity in ("lpi", "settle_cm"):
        values = np.array(site.hazard(quantity), dtype=float)
        yield MapData(Column.of(quantity), site.points, values, cover=site.lpi_cover)
    for quantity in ("fc", "drs"):
        for label, suffix in site.plan.suffixes.items():
            values, cover = (np.array(site.soil(name, label), dtype=float) for name in (quantity, "cov"))
            yield MapData(Column.of_layer(quantity, suffix, Stratum(0, 0, label)), site.points, values, cover=cover)


def _map(site: Site, data: MapData, options: MapOptions, progress: Progress) -> SiteMap:
    column = data.column
    if column.quantity == "settle_cm" and Gives.STRAINS not in site.method.gives:
        raise LiqScreenError("This method does not define it.")
    fitted = fit_map(data, site.coverage, SurfaceOptions(), lambda _: progress(0.0))
    surface, given = fitted.surface, options.mask()
    placed = np.unique(site.points[~np.isnan(site.points[:, 0])], axis=0)
    grid = Grid.over((given or Mask.around(placed)).bounds, options.cell_size)
    threshold = options.threshold if column.quantity == "lpi" else None
    sampled = sample(surface, grid, given or Mask.around(surface.places.points), threshold, progress)
    left_out = (
        f"Left out: {counted(fitted.left_out, 'sounding')} with coverage under {site.coverage.least:g} %, "
        f"{surface.skipped - fitted.left_out} without a value or a position."
    )
    check = surface.validation
    verdict = " ".join((*check.warnings(), check.describe(), f"Variogram: {surface.variogram}.", left_out))
    return SiteMap(column, verdict, surface, sampled)
