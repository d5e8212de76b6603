"""``liqscreen:screensite``."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFields,
    QgsProcessingOutputFile,
    QgsProcessingOutputHtml,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFolderDestination,
)

from ...core import fields, results
from ...core.errors import LiqScreenError
from ...core.reports.site import Drawable, Site, site_report
from ...core.staging import Staging, earlier_results, is_result
from .. import batch, mapping
from .. import parameters as p
from ..base import Algorithm, Results
from ..loading import load_when_done, reopening
from ..project import GEOPACKAGE, PROJECT, write_project
from ..run import Run
from ..screening import Screening, check_screening, screening_parameters
from ..sinks import Layout, open_table
from ..sitemaps import SiteMaps

REPORT = "report.html"
PROFILE = (*fields.SOIL_PROFILE, *fields.TRIGGERING)


class ScreenSite(Algorithm):
    """From files to maps, a project and a report."""

    ID, TITLE, GROUP = "screensite", "Screen a site", "site"
    HELP = """Screens a whole site in one step, from a folder of CPT files or a point layer with attachments.

    The output folder gets screening.gpkg (points, layers and profile); rasters of LPI with its standard error and
    probability of exceeding, of settlement, and of each layer's Fc and Dr*; screening.qgz, a styled project with a
    print layout; map.png; report.html; and settings.json with the version and every setting.

    A surface that cannot be made is skipped, with the reason. Soundings with too little coverage stay out of a
    surface. A run that fails or is cancelled leaves the folder's earlier results whole."""

    def declare(self) -> Iterable[Any]:
        folder = QgsProcessingParameterFolderDestination("OUTPUT_FOLDER", "Output folder")
        return [
            *screening_parameters(),
            *p.advanced(
                *mapping.grid_parameters(),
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

    def validate(self, run: Run) -> None:
        check_screening(run)
        mapping.check_grid(run)

    def execute(self, run: Run) -> Results:
        folder = Path(run.output_path("OUTPUT_FOLDER")).absolute()
        if any(
            origin.path and Path(origin.path).resolve() == (folder / GEOPACKAGE).resolve()
            for origin in run.origins.values()
        ):
            raise LiqScreenError(
                f"OUTPUT_FOLDER would overwrite the input {folder / GEOPACKAGE}; choose another folder."
            )
        earlier = earlier_results(folder)
        screening = Screening(run, lambda path: not is_result(Path(path), folder, earlier))
        staging = Staging(folder)
        run.cleaners.append(staging.discard)
        tables: dict[str, QgsFields] = {}
        wanted = run.flag("WRITE_PROFILE")
        profile = open_table(run, staging.path(GEOPACKAGE), "profile", Layout(PROFILE)) if wanted else None
        with profile or nullcontext():

            def write_profile(log: Drawable) -> None:
                if profile:
                    columns = {
                        **results.soil_columns(log.assessment.profile),
                        **results.liquefaction_columns(log.assessment),
                    }
                    profile.add_columns(log.name, columns)

            site, plane = screening.work(run.progress(0, 45), write_profile)
            tables.update({"profile": profile.fields} if profile else {})
        tables.update(_write_tables(run, staging, screening, site))
        maps = SiteMaps(run, site, plane, staging)
        maps.make(screening.layering.suffixes, 45, 70)
        site_report(site, run.progress(70, 98)).save(staging.path(REPORT))
        points = f"{folder / GEOPACKAGE}|layername=points"

        def publish() -> None:
            id_field = screening.source.origin().get("id_field", "cpt_id")
            write_project(staging, site, plane, tables, maps.rasters, id_field)
            run.check_cancel()
            with reopening(run, folder):
                staging.commit({"scenario": site.scenario, "settings": site.settings, "surfaces": dict(site.surfaces)})
            load_when_done(run.context, points, folder / "lpi.tif")
            run.info(screening.counts)

        run.finishers.append(publish)
        return {
            "OUTPUT_FOLDER": str(folder),
            "POINTS": points,
            "PROJECT": str(folder / PROJECT),
            "REPORT": str(folder / REPORT),
        }


def _write_tables(run: Run, staging: Staging, screening: Screening, site: Site) -> dict[str, QgsFields]:
    source, layering = screening.source, screening.layering
    own = (*fields.INDICES, *fields.LIQUEFACTION_STATUS, *layering.fields, *fields.SOIL_STATUS)
    settings = [({"name": name, "value": value}, None) for name, value in site.settings.items()]
    contents: dict[str, tuple[Layout, list[Any]]] = {
        "points": (batch.point_layout(source, own), batch.point_rows(source)),
        "layers": (Layout(fields.LAYERS), [(row, None) for row, _ in layering.layer_rows()]),
        "rejected": (Layout(fields.REJECTED), [(asdict(item), None) for item in source.rejected]),
        "settings": (Layout(fields.SETTINGS), settings),
    }
    written = {}
    for name, (layout, rows) in contents.items():
        with open_table(run, staging.path(GEOPACKAGE), name, layout) as table:
            table.add_rows(rows)
        written[name] = table.fields
    return written
