"""The surfaces of a screened site."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from ..arrays import Progress
from ..errors import LiqScreenError
from ..liquefaction.method import Gives
from ..messages import Message, Reporter, warning, warnings_in
from ..output.columns import Column
from ..output.maps import Map, MapData, fit_map
from ..samples import Stratum
from ..spatial.grid import Grid
from ..spatial.masks import Mask
from ..spatial.shared import SharedSearch
from ..spatial.surface import SurfaceOptions, TooFewPointsError
from ..text import counted, grouped
from .site import Site


@dataclass(frozen=True, eq=False)
class SiteMap:
    """One result between the soundings; or, without a map, why it is skipped."""

    column: Column
    map: Map | None
    messages: tuple[Message, ...]
    case: int | None = None
    """The scenario, for a map of a hazard."""

    @property
    def title(self) -> str:
        """With "at least" for a surface of lower bounds."""
        return self.map.fitted.title if self.map else self.column.title

    @property
    def verdict(self) -> str:
        """Its validation in a few sentences, or the reason."""
        return " ".join(self.messages)


@dataclass(frozen=True)
class MapOptions:
    """How a site's surfaces are sampled."""

    cell_size: float | None = None
    threshold: float = 5.0
    """For the probability that LPI is exceeded."""
    mask: Callable[[], Mask | None] = field(default=lambda: None)
    """Reads the user's mask. It is asked for only when there is something to map."""


def site_maps(site: Site, options: MapOptions, progress: Progress) -> Iterator[SiteMap]:
    """Yield each scenario's LPI and settlement, and each layer's Fc and densities, all on one grid.

    The governing scenario comes first, so that it leads in all that is made of the maps.
    """
    wanted = list(_data(site))
    shared = SharedSearch()
    grid = cache(partial(_grid, site, options))
    for done, (case, data) in enumerate(wanted):

        def report(share: float, done: int = done) -> None:
            progress((done + share) / len(wanted))

        try:
            yield _map(site, data, case, options, grid, shared, report)
        except LiqScreenError as error:
            yield SiteMap(data.column, None, (warning("skipped", f"Skipped. {error}"),), case)


def _data(site: Site) -> Iterator[tuple[int | None, MapData]]:
    names = [outcome.name for outcome in site.outcomes]
    for case in site.governing_first:
        name = site.plan.names[case]
        for prefix, quantity in (("lpi", "lpi"), ("set", "settle_cm")):
            column = Column.of_scenario(prefix, site.suffixes[name], name) if name else Column.of(quantity)
            values = site.numbers(quantity, case)
            yield case, MapData(column, site.spots, names, values, cover=site.lpi_cover(case))
    for quantity in ("fc", "drs", "dcs"):
        for label, suffix in site.plan.suffixes.items():
            column = Column.of_layer(quantity, suffix, Stratum(0, 0, label))
            values, cover = (np.array(site.soil(name, label), dtype=float) for name in (quantity, "cov"))
            yield (
                None,
                MapData(
                    column,
                    site.spots,
                    names,
                    values,
                    cover=cover,
                    not_sand=site.coverage.not_sand(column, values, cover),
                ),
            )


def _grid(site: Site, options: MapOptions) -> Grid:
    spots = site.spots.points
    mask = options.mask() or Mask.around(np.unique(spots[~np.isnan(spots[:, 0])], axis=0))
    return Grid.over(mask.bounds, options.cell_size)


def _map(
    site: Site,
    data: MapData,
    case: int | None,
    options: MapOptions,
    grid: Callable[[], Grid],
    shared: SharedSearch,
    progress: Progress,
) -> SiteMap:
    column = data.column
    if column.quantity == "settle_cm" and Gives.STRAINS not in site.methods[case or 0].gives:
        raise LiqScreenError("This method does not define it.")
    try:
        fitted = fit_map(data, site.coverage, SurfaceOptions(), lambda _: progress(0.0))
    except TooFewPointsError as error:
        clay = 0 if data.not_sand is None else int(data.not_sand.sum())
        raise LiqScreenError(
            f"{error} At {counted(clay, 'sounding')} the layer is not sand." if clay else str(error)
        ) from error
    mask = options.mask() or fitted.own_mask()
    threshold = options.threshold if column.quantity == "lpi" else None
    found = fitted.sample(grid(), mask, threshold, progress, shared if threshold is None else None)
    return SiteMap(column, found, found.messages, case)


def lpi_maps(maps: Sequence[SiteMap]) -> list[SiteMap]:
    """Return the map of LPI of each scenario."""
    return [one for one in maps if one.column.quantity == "lpi"]


def report_maps(maps: Sequence[SiteMap], log: Reporter) -> None:
    """Tell the log of each map of LPI, and once of what is amiss with the others."""
    for one in lpi_maps(maps):
        (log.warn if warnings_in(one.messages) else log.info)(f"{one.title}: {one.verdict}")
    others = (one for one in maps if one.column.quantity != "lpi")
    for text, titles in grouped((text, one.title) for one in others for text in warnings_in(one.messages)).items():
        log.warn(f"{'; '.join(titles)}: {text}")
