"""``liqscreen:report``."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingOutputFile, QgsProcessingParameterFolderDestination

from ...core.errors import require
from ...core.reports.logs import write_logs
from ...core.reports.workbook import SUMMARY, summary_workbook
from ...core.site.findings import findings_of
from ...core.site.logs import KeptSounding, SoundingLog
from ...core.site.strata_file import write_beside
from ...core.storage.seals import OwnFiles
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs.checks import ON_SOUNDINGS
from ..inputs.site import SiteInput, read_site, screening_parameters
from ..outputs.site.basemap import Basemap
from ..outputs.site.documents import close_log, read_basemap, write_report


@dataclass(frozen=True)
class Request:
    site: SiteInput
    basemap: Basemap | None
    log_format: str
    output: Destination
    logs: Destination | None


class Report(Algorithm):
    """One HTML file that traces the results to the soundings."""

    ID, TITLE, GROUP = "report", "Write a report", "site"
    CHECKS = ON_SOUNDINGS
    HELP = """Writes one self-contained HTML report for a site and a scenario.

    Page 1 has the verdict. Then come the design case, a plan, the maps, sections and charts, a worked calculation and
    the references; and treatment and lateral spreading, if the points have them. Warnings, settings and the logs of the
    worst places are its appendix. Under five soundings get a short report. summary.xlsx is written beside it, and so
    are any strata that it finds. The optional folder gets a log for every sounding.

    The soundings are assessed afresh: with the settings given here or, without an earthquake, with those stored."""

    def declare(self) -> Iterable[Any]:
        logs = QgsProcessingParameterFolderDestination("LOGS", "Folder of logs", optional=True, createByDefault=False)
        return [
            *screening_parameters(
                p.choice(
                    "LOG_FORMAT",
                    "Format of the logs",
                    "A PDF has the soil behaviour charts on a second page.",
                    ("pdf", "png"),
                )
            ),
            p.html("OUTPUT", "Report", "It needs no other file, and prints on A4 landscape."),
            p.helped(logs, "A file for each sounding, named after it. No file of yours is replaced."),
            QgsProcessingOutputFile("SUMMARY", "Workbook"),
        ]

    def read(self, arguments: Arguments) -> Request:
        return Request(
            site=read_site(arguments),
            basemap=read_basemap(arguments),
            log_format=arguments.choice("LOG_FORMAT"),
            output=arguments.required_destination("OUTPUT"),
            logs=arguments.destination("LOGS"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        require("matplotlib", "The report")
        kept: list[KeptSounding] = []

        def keep(one: SoundingLog) -> None:
            if request.logs:
                kept.append(KeptSounding(one.point, one.result.profile.sounding, one.place))

        _, read, mapped, written = request.site.stages(request.logs is not None)
        logs_start = read / 4 if request.logs else read
        screened = request.site.screen(log, log.progress(0, logs_start), keep)
        if request.logs:
            folder = Path(delivery.file(request.logs, log))
            write_logs(folder, request.log_format, screened.site, kept, log, log.progress(logs_start, read))
        maps = request.site.maps(screened, 5.0, log, log.progress(read, mapped))
        found = findings_of(screened.site, maps)
        path = delivery.file(request.output, log)
        write_report(path, screened, maps, found, request.basemap, log, log.progress(mapped, written))
        summary = OwnFiles(Path(path).parent).write(
            *os.path.splitext(SUMMARY), summary_workbook(screened.site, maps, found)
        )
        delivery.results["SUMMARY"] = str(summary)
        if screened.site.found:
            log.info(f"The strata are in {write_beside(Path(path).parent, screened.site)}.")
        close_log(screened, found, log)
