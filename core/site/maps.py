"""The surfaces of a screened site."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Progress
from ..errors import LiqScreenError
from ..liquefaction.method import Gives
from ..messages import Message, Reporter, warning, warnings_in
from ..output.columns import Column
from ..output.maps import Map, MapData, fit_map
from ..samples import Stratum
from ..spatial.grid import MAX_CELLS, Grid
from ..spatial.masks import Mask
from ..spatial.reach import Reach
from ..spatial.shared import SharedSearch
from ..spatial.surface import SurfaceOptions, TooFewPointsError
from ..text import counted
from .site import Site

ALL_CELLS = 250_000_000
"""The most cells in all the rasters of a site together: they are in memory at once."""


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
    def is_poor(self) -> bool:
        """True if it predicts a withheld sounding no better than the mean does."""
        return self.map is not None and self.map.surface.validation.no_better_than_mean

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


def site_maps(site: Site, options: MapOptions, progress: Progress) -> Iterator[SiteMap]:
    """Yield each scenario's LPI and settlement, and the maps of each layer, on one grid and with one hatching.

    The governing scenario comes first, so that it leads in all that is made of the maps.
    """
    wanted = list(_data(site))
    mapper = _Mapper(site, options, len(wanted) + 2 * len(site.cases))
    for done, (case, data) in enumerate(wanted):

        def report(share: float, done: int = done) -> None:
            progress((done + share) / len(wanted))

        try:
            if data.column.quantity == "settle_cm" and Gives.STRAINS not in site.methods[case or 0].gives:
                raise LiqScreenError("This method does not define it.")
            found = mapper.map_of(data, report)
            yield SiteMap(data.column, found, found.messages, case)
        except LiqScreenError as error:
            yield SiteMap(data.column, None, (warning("skipped", f"Skipped. {error}"),), case)


def _data(site: Site) -> Iterator[tuple[int | None, MapData]]:
    spots, names = site.spots, site.names
    for case in site.governing_first:
        name = site.plan.names[case]
        cover, contradicted = site.lpi_cover(case), site.is_contradicted(case)
        for prefix, quantity in (("lpi", "lpi"), ("set", "settle_cm")):
            column = Column.of_scenario(prefix, site.suffixes[name], name) if name else Column.of(quantity)
            values = site.numbers(quantity, case)
            yield case, MapData(column, spots, names, values, cover=cover, contradicted=contradicted)
    for quantity in ("fc", "drs", "dcs", "top", "thk"):
        yield from ((None, data) for data in _of_layers(site, quantity))


def _of_layers(site: Site, quantity: str) -> Iterator[MapData]:
    """Yield one quantity of each layer that can have it. Only units have a top and a thickness."""
    units = {one.unit: one for one in site.units}
    for label, suffix in site.plan.suffixes.items():
        column = Column.of_layer(quantity, suffix, Stratum(0, 0, label))
        if column.is_extent and label not in units:
            continue
        top, thickness, is_bound = np.array(site.extent(label), dtype=float).T
        if not column.is_extent:
            values, cover = (np.array(site.soil(name, label), dtype=float) for name in (quantity, "cov"))
            not_sand = site.coverage.not_sand(column, values, cover)
            data = MapData(column, site.spots, site.names, values, cover=cover, not_sand=not_sand)
        elif quantity == "top":
            data = MapData(replace(column, field=site.extents.top), site.spots, site.names, top)
        else:
            data = MapData(column, site.spots, site.names, thickness)
        if label not in units:
            yield data
        elif not column.is_density or units[label].drs is not None:
            yield data.of_unit(thickness, is_bound)


class _Mapper:
    """What the maps of a site share. The first that can be made sets the reach, the grid and the hatching."""

    def __init__(self, site: Site, options: MapOptions, rasters: int) -> None:
        self._site, self._options, self._rasters = site, options, rasters
        self._search = SharedSearch()
        self._first: Map | None = None

    def map_of(self, data: MapData, progress: Progress) -> Map:
        first = self._first
        try:
            reach = first.fitted.reach_m if first else None
            fitted = fit_map(data, self._site.coverage, SurfaceOptions(), lambda _: progress(0.0), reach)
        except TooFewPointsError as error:
            clay = 0 if data.not_sand is None else int(data.not_sand.sum())
            if clay:
                raise LiqScreenError(f"{error} At {counted(clay, 'sounding')} the layer is not sand.") from error
            raise
        given = self._site.positions.mask()
        grid = first.sampled.grid if first else self._grid(given, fitted.reach_m)
        threshold = self._options.threshold if data.column.quantity == "lpi" else None
        search = self._search if threshold is None else None
        found = fitted.sample(grid, given or fitted.own_mask(), threshold, progress, search)
        self._first = first or found
        return found.hatched_as(first.far) if first else found

    def _grid(self, mask: Mask | None, reach: float) -> Grid:
        spots = self._site.spots.points
        places = np.unique(spots[~np.isnan(spots[:, 0])], axis=0)
        bounds = (mask or Mask.around(places, Reach(places, reach))).bounds
        return Grid.over(bounds, self._options.cell_size, reach=reach, most=min(MAX_CELLS, ALL_CELLS // self._rasters))


def lpi_maps(maps: Sequence[SiteMap]) -> list[SiteMap]:
    """Return the map of LPI of each scenario."""
    return [one for one in maps if one.column.quantity == "lpi"]


def report_maps(maps: Sequence[SiteMap], log: Reporter) -> None:
    """Tell the log how far to trust each map of LPI, and in one line how the others did."""
    if not any(one.map for one in maps):
        log.info(f"No surface is made. {maps[0].verdict.removeprefix('Skipped. ')}")
        return
    for one in lpi_maps(maps):
        said = [*warnings_in(one.messages), *(text for text in one.messages if text.code == "validation")]
        (log.warn if warnings_in(said) else log.info)(f"{one.title}: {' '.join(said)}")
    others = [one for one in maps if one.column.quantity != "lpi"]
    counts = {
        "skipped": sum(not one.map for one in others),
        "no better than the mean": sum(one.is_poor for one in others),
    }
    if flawed := ", ".join(f"{count} {flaw}" for flaw, count in counts.items() if count):
        log.info(f"Of the other {len(others)} maps: {flawed}. The workbook's sheet Maps says which, and why.")
