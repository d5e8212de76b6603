"""``liqscreen:screensite``."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFields,
    QgsProcessingOutputFile,
    QgsProcessingOutputHtml,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFolderDestination,
)

from ...core.messages import warnings_in
from ...core.output import fields
from ...core.output.profiles import liquefaction_columns, soil_columns
from ...core.output.staging import Staging, earlier_results, is_result
from ...core.reports.site import site_report
from ...core.workflow.site import Drawable
from ...core.workflow.site_maps import MapOptions, site_maps
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination, FileUse, Written
from ..framework.feedback import Feedback
from ..inputs.maps import GridInput, grid_parameters, read_grid
from ..inputs.site import Screened, SiteInput, read_site, screening_parameters
from ..outputs.open_layers import load_when_done, reopening
from ..outputs.project import write_project
from ..outputs.sinks import Layout, open_table
from ..outputs.site_files import GEOPACKAGE, PROJECT, REPORT, SiteRaster, write_far, write_rasters, write_tables

PROFILE = (*fields.SOIL_PROFILE, *fields.TRIGGERING)


@dataclass(frozen=True)
class Request:
    site: SiteInput
    grid: GridInput
    threshold: float
    write_profile: bool
    folder: Destination


class ScreenSite(Algorithm):
    """From files to maps, a project and a report."""

    ID, TITLE, GROUP = "screensite", "Screen a site", "site"
    HELP = """Screens a whole site in one step, from a folder of CPT files or a point layer with attachments.

    The output folder gets screening.gpkg (points, layers and profile); rasters of LPI with its standard error and
    probability of exceeding, of settlement, and of each layer's Fc, Dr* and dcs; screening.qgz, a styled project with a
    print layout; map.png; report.html; and settings.json with the version and every setting.

    A surface that cannot be made is skipped, with the reason. A short sounding's LPI is a lower bound: it can raise a
    surface, but not lower it. Ground far from every sounding is hatched. A run that fails or is cancelled leaves the
    folder's earlier results whole."""

    def declare(self) -> Iterable[Any]:
        folder = QgsProcessingParameterFolderDestination("OUTPUT_FOLDER", "Output folder")
        return [
            *screening_parameters(),
            *p.advanced(
                *grid_parameters(),
                p.number("THRESHOLD", "LPI threshold", "For the raster of the probability of exceeding it.", 5.0),
                p.flag(
                    "WRITE_PROFILE",
                    "Write the profile table",
                    "A row for each reading. On a large site it takes most of the time.",
                    True,
                ),
            ),
            p.helped(
                folder,
                "Results of an earlier run in it are replaced; any other file that is in the way gets the ending .bak.",
            ),
            QgsProcessingOutputVectorLayer("POINTS", "Soundings by LPI class"),
            QgsProcessingOutputFile("PROJECT", "Project"),
            QgsProcessingOutputHtml("REPORT", "Report"),
        ]

    def read(self, arguments: Arguments) -> Request:
        folder = arguments.required_destination("OUTPUT_FOLDER")
        Written([FileUse.of(folder.name, os.path.join(folder.text, GEOPACKAGE))]).check_against(arguments.files_read())
        return Request(
            read_site(arguments),
            read_grid(arguments),
            arguments.number("THRESHOLD"),
            arguments.flag("WRITE_PROFILE"),
            folder,
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        folder = Path(delivery.file(request.folder)).absolute()
        staging = Staging(folder)
        delivery.at_end(staging.discard)
        screened, tables = _screen(request, staging, log)
        site, plane = screened.site, screened.plane
        tables.update(write_tables(staging, screened, log))
        options = MapOptions(request.grid.cell_size, request.threshold, cache(partial(request.grid.mask, plane, log)))
        maps = list(site_maps(site, options, log.progress(45, 70)))
        rasters: list[SiteRaster] = []
        for one in maps:
            (log.warn if warnings_in(one.messages) else log.info)(f"{one.title}: {one.verdict}")
            rasters += write_rasters(staging, one, plane)
        tables.update(write_far(staging, maps[0], plane, log))
        site_report(site, maps, log.progress(70, 98)).save(staging.path(REPORT))
        points = f"{folder / GEOPACKAGE}|layername=points"

        def publish() -> None:
            write_project(staging, site, plane, tables, rasters, maps[0], screened.source.origin.id_field)
            log.check_cancel()
            verdicts = {one.title: one.verdict for one in maps}
            with reopening(delivery.context, folder, log):
                staging.commit({"scenario": site.plan.caption(), "settings": site.parameters, "surfaces": verdicts})
            load_when_done(delivery.context, folder, maps[0], "far" in tables)
            log.info(screened.counts)

        delivery.on_main_thread(publish)
        delivery.results.update(
            OUTPUT_FOLDER=str(folder), POINTS=points, PROJECT=str(folder / PROJECT), REPORT=str(folder / REPORT)
        )


def _screen(request: Request, staging: Staging, log: Feedback) -> tuple[Screened, dict[str, QgsFields]]:
    """Screen the site, and write the profile table on the way."""
    earlier = earlier_results(staging.folder)
    profile = open_table(staging.path(GEOPACKAGE), "profile", Layout(PROFILE), log) if request.write_profile else None

    def write_profile(one: Drawable) -> None:
        if profile:
            profile.add_columns(
                one.name, {**soil_columns(one.result.profile), **liquefaction_columns(one.result.cases[0])}
            )

    with profile or nullcontext():
        screened = request.site.screen(
            log, log.progress(0, 45), write_profile, lambda path: not is_result(Path(path), staging.folder, earlier)
        )
    return screened, {"profile": profile.fields} if profile else {}
