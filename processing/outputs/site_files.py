"""The tables and rasters in a screened site's folder."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass

from qgis.core import QgsFields

from ...core.output import fields, rows
from ...core.output.staging import Staging
from ...core.workflow.site_maps import SiteMap
from ..framework.feedback import Feedback
from ..inputs.plane import Plane
from ..inputs.site import Screened
from . import rasters, surfaces
from .sinks import Layout, open_table, point_layout, point_rows

GEOPACKAGE, PROJECT, PICTURE, REPORT = "screening.gpkg", "screening.qgz", "map.png", "report.html"
POINTS_TITLE, FAR_TITLE = "Soundings by LPI class", "Far from every sounding"


def write_tables(staging: Staging, screened: Screened, log: Feedback) -> dict[str, QgsFields]:
    """Write the points and the small tables into the GeoPackage, and return the fields of each."""
    site, source = screened.site, screened.source
    own = (
        *fields.INDICES,
        fields.WATER_SOURCE,
        *fields.LIQUEFACTION_STATUS,
        *rows.layer_fields(site.plan.suffixes),
        *fields.SOIL_STATUS,
    )
    results = ({**rows.hazard_row(outcome), **rows.soil_row(outcome)} for outcome in site.outcomes)
    plain: dict[str, tuple[Layout, Iterable[rows.Row]]] = {
        "layers": (Layout(fields.LAYERS), (row for outcome in site.outcomes for row in rows.layer_rows(outcome))),
        "rejected": (Layout(fields.REJECTED), map(asdict, source.rejected)),
        "settings": (
            Layout(fields.SETTINGS),
            ({"name": name, "value": value} for name, value in site.parameters.items()),
        ),
    }
    with open_table(staging.path(GEOPACKAGE), "points", point_layout(source, own), log) as table:
        table.add_rows(point_rows(source, results))
    written = {"points": table.fields}
    for name, (layout, contents) in plain.items():
        with open_table(staging.path(GEOPACKAGE), name, layout, log) as table:
            table.add_rows((row, None) for row in contents)
        written[name] = table.fields
    return written


@dataclass(frozen=True)
class SiteRaster:
    """A raster that has been written."""

    file: str
    band: surfaces.Band
    verdict: str
    """Its validation, in a sentence or two."""


def write_rasters(staging: Staging, one: SiteMap, plane: Plane) -> Iterator[SiteRaster]:
    """Write a surface; that of LPI with its error and its probability."""
    found = one.map
    if found is None:
        return
    bands = {"": surfaces.estimate_band(found)}
    error, probability = surfaces.error_band(found), surfaces.probability_band(found)
    if error and probability:
        bands.update(_error=error, _probability=probability)
    for ending, band in bands.items():
        file = f"{one.column.name}{ending}.tif"
        rasters.write_raster(staging.path(file), band.values, found.sampled.grid, plane, band.title)
        yield SiteRaster(file, band, one.verdict)


def write_far(staging: Staging, lpi: SiteMap, plane: Plane, log: Feedback) -> dict[str, QgsFields]:
    """Write the ground that lies far from every sounding, if there is any, and return that table's fields."""
    if lpi.map is None or not lpi.map.far.share:
        return {}
    layout, found = surfaces.far_table(lpi.map, plane)
    with open_table(staging.path(GEOPACKAGE), "far", layout, log) as table:
        table.add_rows(found)
    return {"far": table.fields}
