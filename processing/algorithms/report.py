"""``liqscreen:report``."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsProcessingParameterFolderDestination

from ...core.errors import require
from ...core.figures.export import save_log
from ...core.reports.site import site_report
from ...core.text import Namer, file_stem
from ...core.workflow.site import Drawable
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs.site import SiteInput, read_site, screening_parameters


@dataclass(frozen=True)
class Request:
    site: SiteInput
    log_format: str
    output: Destination
    logs: Destination | None


class Report(Algorithm):
    """One HTML file that traces the results to the soundings."""

    ID, TITLE, GROUP = "report", "Write a report", "site"
    HELP = """Writes one self-contained HTML report for a site and a scenario.

    It has the scenario and settings, a map, a summary table, the warnings, the methods with their limits, and the
    CPT logs. On a large site it draws the soundings with the highest LPI, and says so. The optional folder gets a
    log for every sounding.

    The soundings are assessed afresh with the settings given here, not with those of an earlier run."""

    def declare(self) -> Iterable[Any]:
        logs = QgsProcessingParameterFolderDestination("LOGS", "Folder of logs", optional=True, createByDefault=False)
        return [
            *screening_parameters(),
            p.choice(
                "LOG_FORMAT",
                "Format of the logs",
                "A PDF has the Qt–Fr and Qt–Bq charts on a second page.",
                ("pdf", "png"),
            ),
            p.html("OUTPUT", "Report", "It needs no other file, and prints on A4 landscape."),
            p.helped(logs, "A file for each sounding, named after it."),
        ]

    def read(self, arguments: Arguments) -> Request:
        return Request(
            site=read_site(arguments),
            log_format=arguments.choice("LOG_FORMAT"),
            output=arguments.required_destination("OUTPUT"),
            logs=arguments.destination("LOGS"),
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        require("matplotlib", "The report")
        folder, namer = delivery.file(request.logs) if request.logs else "", Namer("_")
        if folder:
            os.makedirs(folder, exist_ok=True)

        def export(one: Drawable) -> None:
            if folder:
                path = os.path.join(folder, f"{namer(file_stem(one.name))}.{request.log_format}")
                save_log(path, one.result.cases[0], one.result.strata, one.name)

        screened = request.site.screen(log, log.progress(0, 50), export)
        site_report(screened.site, (), log.progress(50, 100)).save(delivery.file(request.output))
        log.info(screened.counts)
