"""The tables and rasters in a screened site's folder."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import Any

from ....core.errors import LiqScreenError
from ....core.field import Field
from ....core.output import fields, rows, scenario_rows
from ....core.output.profiles import Columns
from ....core.site.maps import SiteMap
from ....core.site.site import Site
from ....core.storage.bulk import bulk_rows
from ....core.storage.staging import Staging
from ....core.text import with_first
from ....core.workflow.scenarios import scenario_suffixes
from ...framework.feedback import Feedback
from ...inputs.geometry.plane import Plane
from ...inputs.site import SiteOnMap
from ...inputs.soundings.source import Source
from .. import geopackage, rasters, surfaces
from ..points import PointTable
from ..sinks import Layout, Sink, open_table

GEOPACKAGE, PROJECT, PICTURE, REPORT = "screening.gpkg", "screening.qgz", "map.png", "report.html"
POINTS_TITLE, FAR_TITLE = "Soundings by LPI class", "Far from every sounding"


def points_table(site: Site, case: int) -> str:
    """Return the table whose plain fields are those of a scenario."""
    return f"points_{site.suffixes[site.plan.names[case]]}" if case else "points"


class SiteTables:
    """Writes the tables of the GeoPackage, and remembers their fields."""

    def __init__(self, staging: Staging, log: Feedback) -> None:
        self._path = staging.path(GEOPACKAGE)
        self._log = log
        self.sinks: dict[str, Sink] = {}
        self.bounds: dict[str, list[str]] = {}
        """For each table of points, the field that flags a lower bound."""

    def open(self, name: str, layout: Layout) -> Sink:
        """Open a new table. It must be closed before the next is opened."""
        self.sinks[name] = open_table(self._path, name, layout, self._log)
        return self.sinks[name]

    @contextmanager
    def profile(self, own: Sequence[Field]) -> Iterator[Callable[[str, Columns], None]]:
        """Yield what adds a sounding's readings to the table ``profile``."""
        sink = self.open("profile", Layout(own))
        sink.close()
        with bulk_rows(self._path, "profile", [field.name for field in own]) as add_rows:

            def add(name: str, columns: Columns) -> None:
                sink.count += add_rows(name, columns)

            yield add

    def write(self, name: str, layout: Layout, contents: Iterable[tuple[rows.Row, Any]]) -> None:
        """Write a whole table."""
        with self.open(name, layout) as table:
            table.add_rows(contents)

    def write_results(self, screened: SiteOnMap) -> None:
        """Write the points and the small tables."""
        site, source = screened.site, screened.source
        for case in site.cases:
            # The governing scenario's table goes on the map, and from there into later steps: so it is whole too.
            if case in (0, site.governing):
                self._write_whole(site, source, case)
            else:
                points = PointTable(source, fields.HAZARD)
                hazards = (rows.hazard_row(outcome, case) for outcome in site.outcomes)
                self._write_points(points_table(site, case), points, points.rows(hazards))
        layers = ((row, None) for one in site.outcomes for row in rows.site_layer_rows(one, site.suffixes))
        self.write("layers", Layout((*fields.LAYERS, *rows.lpi_part_fields(site.suffixes))), layers)
        self.write("rejected", Layout(fields.REJECTED), ((asdict(item), None) for item in source.rejected))
        settings = (({"name": name, "value": value}, None) for name, value in screened.parameters.items())
        self.write("settings", Layout(fields.SETTINGS), settings)

    def _write_whole(self, site: Site, source: Source, case: int) -> None:
        """Write the points with their soil and all their scenarios, one of them first."""
        suffixes = scenario_suffixes(with_first(site.plan.names, case))
        own = (*scenario_rows.hazard_fields(suffixes), *rows.layer_fields(site.plan.suffixes), *fields.SOIL_STATUS)
        outcomes = (outcome.led_by(case) for outcome in site.outcomes)
        results = (
            {**scenario_rows.case_row(one, suffixes), **rows.soil_row(one), **site.extents.row(one)} for one in outcomes
        )
        points = PointTable(source, (*own, *site.extents.fields()))
        self._write_points(points_table(site, case), points, points.rows(results, None if case else self._log))

    def _write_points(self, name: str, points: PointTable, contents: Iterable[tuple[rows.Row, Any]]) -> None:
        self.write(name, points.layout, contents)
        self.bounds[name] = points.bounds()

    def write_far(self, maps: Sequence[SiteMap], plane: Plane) -> None:
        """Write the ground that is hatched on every map, if there is any map."""
        first = next((one.map for one in maps if one.map), None)
        if first:
            self.write("far", *surfaces.far_table(first.far, first.sampled.grid, plane))

    def check(self) -> None:
        """Count the rows. A writer commits them as it is destroyed, and cannot tell of a full disk then."""
        with geopackage.opened(self._path, update=False) as database:
            for name, sink in self.sinks.items():
                table = database.GetLayerByName(name)
                if table is None or geopackage.count_rows(table) != sink.count:
                    raise LiqScreenError(f"The table '{name}' was not written whole. Is the disk full?")


@dataclass(frozen=True)
class SiteRaster:
    """A raster that has been written."""

    file: str
    band: surfaces.Band
    verdict: str
    """Its validation, in a sentence or two."""
    case: int | None


def write_rasters(staging: Staging, one: SiteMap, plane: Plane) -> Iterator[SiteRaster]:
    """Write a surface; that of LPI with its error and its probability."""
    found = one.map
    if found is None:
        return
    bands = {"": surfaces.estimate_band(found)}
    error = surfaces.error_band(found)
    probability = surfaces.probability_band(found)
    if error and probability:
        bands.update(_error=error, _probability=probability)
    for ending, band in bands.items():
        file = f"{one.column.name}{ending}.tif"
        rasters.write_raster(staging.path(file), band.values, found.sampled.grid, plane, band.title)
        yield SiteRaster(file, band, one.verdict, one.case)
