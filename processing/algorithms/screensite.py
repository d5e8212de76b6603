"""``liqscreen:screensite``."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingOutputFile,
    QgsProcessingOutputHtml,
    QgsProcessingOutputNumber,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFolderDestination,
)

from ...core.arrays import Progress
from ...core.output import fields
from ...core.output.profiles import liquefaction_columns, soil_columns
from ...core.reports.workbook import SUMMARY, summary_workbook
from ...core.site.findings import area_of, findings_of
from ...core.site.logs import SoundingLog
from ...core.site.memory import remember
from ...core.site.strata_file import STRATA_FILE, stage_strata
from ...core.storage.manifest import MANIFEST, Manifest
from ...core.storage.staging import Staging, is_result, recover
from ...core.workflow.scenarios import HEADINGS
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination, FileUse, OutputFiles
from ..framework.feedback import Feedback
from ..inputs.checks import ON_SOUNDINGS
from ..inputs.site import SiteInput, SiteOnMap, read_site, screening_parameters
from ..outputs.site.basemap import Basemap
from ..outputs.site.contents import POINTS, own_tables
from ..outputs.site.documents import close_log, read_basemap, write_report
from ..outputs.site.files import GEOPACKAGE, PICTURE, PROJECT, REPORT, SiteTables, write_rasters
from ..outputs.site.loading import load_when_done
from ..outputs.site.project import SiteOutputs
from ..outputs.site.publishing import publish, report_backups
from ..outputs.site.rerun.open_project import holding

PROFILE = (*fields.SOIL_PROFILE, *fields.TRIGGERING)


@dataclass(frozen=True)
class Request:
    site: SiteInput
    basemap: Basemap | None
    threshold: float
    write_profile: bool
    folder: Destination
    given: Mapping[str, Any]
    """The parameters that are not at their defaults."""
    selections: Sequence[str]
    inputs: Callable[[], list[QgsMapLayer]]
    """Gives the layers that were opened for this run alone."""


class ScreenSite(Algorithm):
    """From files to maps, a project and a report."""

    ID, TITLE, GROUP = "screensite", "Screen a site", "site"
    CHECKS = ON_SOUNDINGS
    HELP = """Screens a whole site in one step, from a folder of CPT files or a point layer with attachments.

    The output folder gets screening.gpkg (points, layers and profile); rasters of LPI with its standard error and
    probability of exceeding, of settlement, and of each layer's Fc, Dr* and dcs; screening.qgz, a styled project with a
    print layout; map.png; report.html; summary.xlsx; and settings.json. Give one earthquake as PGA, several in the
    table of scenarios, or both: each gets its own maps, and the one with the highest mean LPI is shown first.

    With FIND_STRATA or a table of strata, the layers are units: each also gets maps of its top and thickness, the
    findings say which gives the hazard, and strata.csv holds them. To correct the strata, edit that file and give it
    as STRATA_FILE: it is then left as it is.

    A surface that cannot be made is skipped, with the reason. A short sounding's LPI is a lower bound: it can raise a
    surface, but not lower it. Ground far from every sounding is hatched, and counts in no share.
    Soundings of another site than the largest stay off the maps. A run that fails or is cancelled leaves the
    folder's earlier results whole."""

    def declare(self) -> Iterable[Any]:
        folder = QgsProcessingParameterFolderDestination("OUTPUT_FOLDER", "Output folder")
        return [
            *screening_parameters(
                p.number(
                    "THRESHOLD",
                    "LPI threshold",
                    "For the raster of the probability of exceeding it, and SHARE_OVER.",
                    5.0,
                ),
                p.flag(
                    "WRITE_PROFILE", "Write the profile table", "A row for each reading, in the first scenario.", True
                ),
            ),
            p.helped(
                folder,
                "Results of an earlier run in it are replaced. Your layers in the GeoPackage and your edits to "
                "the project stay; any file that you made or changed is kept with the ending .bak.",
            ),
            QgsProcessingOutputVectorLayer("POINTS", "Soundings by LPI class"),
            QgsProcessingOutputFile("PROJECT", "Project"),
            QgsProcessingOutputHtml("REPORT", "Report"),
            QgsProcessingOutputFile("SUMMARY", "Workbook"),
            QgsProcessingOutputNumber("TESTED_HA", "Tested ground on the map (ha); NULL without a map"),
            QgsProcessingOutputNumber("SHARE_OVER", "Share of it above THRESHOLD in the governing scenario (%)"),
        ]

    def read(self, arguments: Arguments) -> Request:
        folder = arguments.required_destination("OUTPUT_FOLDER")
        path = Path(folder.text)
        manifest = Manifest.read(Path(folder.text) / MANIFEST)
        results = [
            FileUse.of(folder.name, str(path / GEOPACKAGE), table) for table in (*own_tables(manifest), "points")
        ]
        for result in results:
            OutputFiles([result]).check_against(arguments.files_read())
        holding(path, manifest, arguments.open_layers())
        basemap, given = read_basemap(arguments), arguments.given()
        if "SCENARIOS" in given:
            cells = arguments.table("SCENARIOS", len(HEADINGS))
            given["SCENARIOS"] = ["" if cell is None else str(cell) for cell in cells]
        if basemap and basemap.path:
            given["BASEMAP"] = basemap.layer.source()
        return Request(
            read_site(arguments),
            basemap,
            arguments.number("THRESHOLD"),
            arguments.flag("WRITE_PROFILE"),
            folder,
            given,
            arguments.selections(),
            arguments.own_layers(),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        folder = Path(delivery.file(request.folder, log)).absolute()
        report_backups(recover(folder), log)
        staging = Staging(folder)
        delivery.at_end(staging.discard)
        staging.check_free((SUMMARY, REPORT, PICTURE, *([STRATA_FILE] if request.site.options.finds_strata else [])))
        tables = SiteTables(staging, log)
        stages = request.site.stages(request.write_profile)
        screened = _screen(request, staging, tables, log, log.progress(*stages[:2]))
        site, plane = screened.site, screened.plane
        tables.write_results(screened)
        maps = request.site.maps(screened, request.threshold, log, log.progress(*stages[1:3]))
        rasters = [raster for one in maps for raster in write_rasters(staging, one, plane)]
        tables.write_far(maps, plane)
        tables.check()
        stage_strata(staging, site, request.site.strata_file, log)
        found = findings_of(site, maps)
        Path(staging.path(SUMMARY)).write_bytes(summary_workbook(site, maps, found))
        write_report(staging.path(REPORT), screened, maps, found, request.basemap, log, log.progress(*stages[2:]))
        columns = {name: sink.fields for name, sink in tables.sinks.items()}
        mapped = SiteOutputs(screened, maps, columns, tables.bounds, rasters, request.basemap)
        area = maps[0].map and area_of(maps[0].map, request.threshold)
        mode = {"SETTINGS": "stored"} if screened.parameters["SETTINGS"] == "stored" else {}
        run = remember({**request.given, **mode}, folder, site.names, request.selections)
        delivery.now_on_main_thread(
            lambda: publish(staging, mapped, run, delivery.context.project(), request.inputs(), log)
        )
        delivery.on_main_thread(lambda: load_when_done(delivery.context, folder, mapped.main_layers()))
        delivery.on_main_thread(lambda: close_log(screened, found, log))
        delivery.results.update(
            OUTPUT_FOLDER=str(folder),
            POINTS=str(folder / POINTS),
            PROJECT=str(folder / PROJECT),
            REPORT=str(folder / REPORT),
            SUMMARY=str(folder / SUMMARY),
            TESTED_HA=area.tested_ha if area else None,
            SHARE_OVER=area.share_over if area else None,
        )


def _screen(request: Request, staging: Staging, tables: SiteTables, log: Feedback, progress: Progress) -> SiteOnMap:
    """Screen the site, and write the profile table on the way."""
    earlier = staging.earlier()
    with tables.profile(PROFILE) if request.write_profile else nullcontext() as add:

        def write_profile(one: SoundingLog) -> None:
            if add:
                add(one.name, {**soil_columns(one.result.profile), **liquefaction_columns(one.result.cases[0])})

        return request.site.screen(
            log, progress, write_profile, lambda path: not is_result(Path(path), staging.folder, earlier)
        )
