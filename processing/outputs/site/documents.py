"""The report and the workbook of a screened site, and the lines that end its log."""

from __future__ import annotations

from collections.abc import Sequence

from ....core.arrays import Progress
from ....core.figures.sitemap import BasePicture
from ....core.messages import report
from ....core.reports.boreholes import on_boreholes
from ....core.reports.site import site_report
from ....core.reports.summary import closing_lines
from ....core.site.findings import Findings
from ....core.site.maps import SiteMap
from ...framework import main_thread
from ...framework.arguments import Arguments
from ...framework.feedback import Feedback
from ...inputs.site import SiteOnMap
from .basemap import Basemap


def read_basemap(arguments: Arguments) -> Basemap | None:
    """Return ``BASEMAP``, if it is given."""
    layer = arguments.map_layer("BASEMAP")
    return None if layer is None else Basemap(layer, arguments.transforms)


def write_report(
    path: str,
    screened: SiteOnMap,
    maps: Sequence[SiteMap],
    found: Sequence[Findings],
    basemap: Basemap | None,
    log: Feedback,
    progress: Progress,
) -> None:
    """Write the report, with the base map under its maps if that can be drawn."""
    drawn: list[BasePicture | None] = []

    def draw(under: Basemap) -> None:
        drawn.append(None if under.is_gone else under.backdrop(screened.site.spots.points, screened.plane))
        if under.is_gone:
            log.warn("BASEMAP was removed during the run, so the maps are without it.")
        elif not under.is_local:
            log.info(
                "The base map comes from a server, and LiqScreen never goes online: its own pictures are without it."
            )

    if basemap and not main_thread.call(lambda: draw(basemap)):
        log.warn("QGIS was too busy to draw BASEMAP, so the report's maps are without it.")
    site_report(screened.site, maps, found, progress, drawn[0] if drawn else None).save(path, log)


def close_log(screened: SiteOnMap, found: Sequence[Findings], log: Feedback) -> None:
    """Give the counts, and the findings last."""
    report((one for one in on_boreholes(screened.site) if one.code == "kinds_disagree"), log)
    for line in (screened.site.counts, *closing_lines(screened.site, found)):
        log.info(line)
