"""``liqscreen:report``."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from qgis.core import QgsProcessingException, QgsProcessingParameterFolderDestination

from ...core.errors import explain, require
from ...core.figures.export import save_log
from ...core.reports.site import Drawable, site_report
from ...core.text import Namer, file_stem
from .. import parameters as p
from ..base import Algorithm, Results
from ..run import Run
from ..screening import Screening, check_screening, screening_parameters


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

    def validate(self, run: Run) -> None:
        check_screening(run)

    def execute(self, run: Run) -> Results:
        require("matplotlib", "The report")
        outputs, namer = {"OUTPUT": run.output_path("OUTPUT")}, Namer("_")
        if run.wants("LOGS"):
            outputs["LOGS"] = run.output_path("LOGS")
            os.makedirs(outputs["LOGS"], exist_ok=True)

        def export(log: Drawable) -> None:
            if "LOGS" in outputs:
                path = os.path.join(outputs["LOGS"], f"{namer(file_stem(log.name))}.{run.choice('LOG_FORMAT')}")
                try:
                    save_log(path, log.assessment, log.layers, log.name)
                except OSError as error:  # the folder's fault, not the sounding's
                    raise QgsProcessingException(explain(error)) from error

        screening = Screening(run)
        site, _ = screening.work(run.progress(0, 50), export)
        site_report(site, run.progress(50, 100)).save(outputs["OUTPUT"])
        run.info(screening.counts)
        return outputs
