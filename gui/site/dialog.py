"""The dialog itself: it reads a delivery, recalls a site's last run, and runs ``screensite``."""

from __future__ import annotations

import os
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QEvent, QStandardPaths, QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QDialog, QHBoxLayout, QProgressBar, QScrollArea, QTextBrowser, QVBoxLayout

from ...core.errors import LiqScreenError, explain
from ...core.site.memory import LastRun, last_run, suggested_folder
from ...core.storage.files import same_file
from ...core.storage.manifest import MANIFEST, Manifest
from ...core.storage.staging import is_result
from ...core.text import listed
from ...processing.algorithms.screensite import ScreenSite
from ...processing.framework.arguments import Arguments
from ...processing.inputs.survey import read_survey
from ...processing.outputs.site.files import GEOPACKAGE, PROJECT, REPORT
from .fields import button, note
from .form import Form
from .questions import in_words
from .tasks import ALGORITHM, ERROR, INFO, WARNING, Reading, Run, new_context, processing_module

COLOURS = {INFO: "", WARNING: "#b85a00", ERROR: "#d7301f"}


def site_of(project: QgsProject, active: Any) -> Path | None:
    """Return the folder of the site that a project shows: that of the active layer, else of any, else its own."""
    layers = filter(None, (active, *project.mapLayers().values()))
    files = (Path(layer.source().partition("|")[0]) for layer in layers)
    folders = [
        *(file.parent for file in files if file.name == GEOPACKAGE),
        *map(Path, filter(None, [project.homePath()])),
    ]
    return next((folder for folder in folders if last_run(folder)), None)


class SiteDialog(QDialog):
    """It is never modal, and a run goes on while it is closed."""

    def __init__(self, iface: Any) -> None:
        super().__init__(iface.mainWindow())
        self.setWindowTitle("Screen a site")
        self.setObjectName("LiqScreenSiteDialog")
        self.setAcceptDrops(True)
        self._iface = iface
        self._algorithm = ScreenSite().create()
        self._last: LastRun | None = None
        self._presented: Path | None = None
        self._is_output_chosen = self._stands_in = False
        self._readings: list[Reading] = []
        """The last is the one that counts; the others are being cancelled."""
        self.run: Run | None = None
        self.form = Form({one.name(): one for one in self._algorithm.parameterDefinitions()})
        self.status, self.progress, self.log = note(), QProgressBar(), QTextBrowser()
        self.run_button = button("Run", self._start)
        self.cancel_button = button("Cancel", self.cancel)
        self.all_button = button("All settings…", self._open_all_settings)
        self.report_button = button("Open the report", self._open_report)
        self.project_button = button("Open the project", self._open_project)
        self._arrange()
        self._later = QTimer(self)
        self._later.setSingleShot(True)
        self._later.timeout.connect(self._read)
        self.form.changed.connect(self._judge)
        self.form.source_chosen.connect(self._take_source)
        self.form.output_chosen.connect(self._take_output)
        self.form.questions.placing_changed.connect(self._read_soon)
        self._judge()

    def _arrange(self) -> None:
        scroller = QScrollArea()
        scroller.setWidget(self.form)
        scroller.setWidgetResizable(True)
        scroller.setFrameShape(QScrollArea.Shape.NoFrame)
        self.log.setOpenLinks(False)
        self.log.setFixedHeight(110)
        self.log.hide()
        buttons = QHBoxLayout()
        for widget in (self.all_button, self.report_button, self.project_button):
            buttons.addWidget(widget)
        buttons.addStretch()
        for widget in (self.run_button, self.cancel_button, button("Close", self.close)):
            buttons.addWidget(widget)
        column = QVBoxLayout(self)
        column.addWidget(scroller, 1)
        for part in (self.log, self.status, self.progress):
            column.addWidget(part)
        column.addLayout(buttons)
        self.resize(780, 720)

    def present(self) -> None:
        """Show the dialog, on the last run of the site that is open."""
        folder = site_of(QgsProject.instance(), self._iface.activeLayer())
        if folder and not self.run and (folder != self._presented or not self.isVisible()):
            self._presented = folder
            self.form.source.clear()
            self.form.choose_output(str(folder))
            self.form.earthquakes.rows[0].pga.setFocus()
            self.form.earthquakes.rows[0].pga.selectAll()
        self.show()
        self.raise_()
        self.activateWindow()

    def dragEnterEvent(self, event: Any) -> None:
        urls = event.mimeData().urls()
        if len(urls) == 1 and urls[0].isLocalFile() and not self.run:
            event.acceptProposedAction()

    def dropEvent(self, event: Any) -> None:
        self.form.choose_source(event.mimeData().urls()[0].toLocalFile())

    def changeEvent(self, event: Any) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and not self.run:
            self.form.offer_layers()  # the user may be back from correcting the strata

    def _take_source(self) -> None:
        """Another delivery is another site, and takes none of this one's answers; unless this one's files are lost."""
        form, source = self.form, self.form.source.text()
        known = self._last.parameters.get("FOLDER", "") if self._last else ""
        if source and last_run(Path(source)) and not same_file(known or os.devnull, source):
            form.source.clear()  # it is a folder of results
            form.choose_output(source)
            return
        self._stands_in = bool(known) and not os.path.exists(known)
        if source and not self._stands_in and not same_file(known or os.devnull, source):
            self._start_anew()
        self._read_soon()

    def _start_anew(self) -> None:
        form, source = self.form, self.form.source.text()
        if self._last or form.questions.survey:
            self._last, self._is_output_chosen, self._stands_in = None, False, False
            form.output.clear()
            form.load(None)
            form.source.setText(source)
            self.log.hide()
        if not self._is_output_chosen:
            documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
            form.output.setText(str(suggested_folder(Path(source), Path(documents))))
            self._recall()

    def _take_output(self) -> None:
        self._is_output_chosen, self._stands_in = True, False
        self._recall()
        self._read_soon()

    def _recall(self) -> None:
        """Take the settings of the output folder's last run. Soundings that the user has chosen stay."""
        form = self.form
        last = last_run(form.folder) if form.output.text() else None
        earlier = self._last.parameters.get("FOLDER") if self._last else None
        chosen = "" if form.source.text() == earlier else form.source.text()
        self._last = last
        if last:
            form.load({**last.parameters, "FOLDER": chosen} if chosen else last.parameters)
            self.log.hide()
        else:
            form.offer_layers()

    def _read_soon(self) -> None:
        self._stop_reading()
        self._later.start(200)
        self._judge()

    def _stop_reading(self) -> None:
        self._later.stop()
        for reading in self._readings:
            reading.log.cancel()

    @property
    def is_reading(self) -> bool:
        """True until the survey of the present delivery is in."""
        return self._later.isActive() or any(not one.log.isCanceled() for one in self._readings)

    def _read(self) -> None:
        parameters, context = self.form.parameters(), new_context()
        folder, strata = self.form.folder, parameters.get("STRATA_FILE", os.devnull)
        manifest = Manifest.read(folder / MANIFEST)
        placing = {
            name: value for name, value in parameters.items() if name not in ("PGA", "SCENARIOS", "MW", "GWT_EQ")
        }
        try:
            if "FOLDER" in parameters or "INPUT" in parameters:
                given = read_survey(Arguments(self._algorithm, placing, context))
                task = Reading(
                    given,
                    lambda path: not (is_result(Path(path), folder, manifest) or same_file(path, strata)),
                    context,
                )
                task.log.progressChanged.connect(self._show_progress)
                for ended in (task.taskCompleted, task.taskTerminated):
                    ended.connect(lambda task=task: self._take_survey(task))
                self._readings.append(task)
                QgsApplication.taskManager().addTask(task)
            else:
                self.form.questions.show_survey(None, "")
        except LiqScreenError as error:
            self.form.questions.show_survey(None, str(error))
        self._judge()

    def _take_survey(self, task: Reading) -> None:
        self._readings.remove(task)
        if not task.log.isCanceled():
            warnings = [text for severity, text in task.log.lines if severity == WARNING]
            self.form.questions.show_survey(
                task.survey, in_words(task.survey, warnings) if task.survey else task.problem
            )
            if self._stands_in and self._has_other_soundings():
                self._start_anew()
                self._read_soon()
        elif not self.is_reading:
            self.form.questions.show_survey(None, "The reading was cancelled. Choose the soundings again.")
        self._judge()

    def _show_progress(self, percent: float) -> None:
        self.progress.setValue(round(percent))

    def _obstacle(self) -> str:
        """Return why a run could not succeed; nothing if it can."""
        form, questions = self.form, self.form.questions
        parameters = form.parameters()
        lacks = [] if questions.survey and not form.source.isModified() else ["the soundings"]
        if questions.survey and len(questions.without_water()) == len(questions.survey.soundings):
            lacks.append(
                "the water" if questions.water_level.value() is None else "a water depth, as no ground level is known"
            )
        lacks += form.earthquakes.lacks("PGA_FIELD" in parameters or "INPUT" in parameters)
        if not form.folder.is_absolute():
            lacks.append("the output folder's whole path" if form.output.text() else "an output folder")
        if lacks:
            return f"Still needed: {listed(lacks, 9)}."
        try:
            self._algorithm.request_of(Arguments(self._algorithm, parameters, new_context()))
        except Exception as error:
            return explain(error)
        return ""

    def _has_other_soundings(self) -> bool:
        survey, names = self.form.questions.survey, self._last.names if self._last else ()
        return bool(survey and names and {one.name for one in survey.soundings}.isdisjoint(names))

    def _cautions(self) -> list[str]:
        last = self._last
        found = self.form.questions.cautions()
        if last and self.form.others.get("SETTINGS") == "stored":
            found.append(f"What is left empty is taken from the points. The last run had: {last.scenario}")
        if last and (selected := [name for name in last.selections if name in self.form.others]):
            found.append(f"The last run took only the selected features of {listed(selected)}; this one takes all.")
        if self._has_other_soundings():
            found.append(
                "The output folder holds the results of other soundings: check the settings, which are theirs."
            )
        return [*found, "The results in the output folder will be replaced."] if last else found

    def _judge(self) -> None:
        """Offer Run if it can succeed, and say what stands in its way."""
        is_busy = self.is_reading or self.run is not None
        obstacle = "" if is_busy else self._obstacle()
        ready = " ".join(("Ready.", *self._cautions()))
        self.status.setText("Screening…" if self.run else "Reading the files…" if is_busy else obstacle or ready)
        self.run_button.setEnabled(not is_busy and not obstacle)
        self.run_button.setDefault(self.run_button.isEnabled())
        self.form.setEnabled(self.run is None)
        self.all_button.setEnabled(self.run is None)
        for widget in (self.progress, self.cancel_button):
            widget.setVisible(is_busy)
        for widget in (self.report_button, self.project_button):
            widget.setVisible(self._last is not None and self.run is None)

    def _start(self) -> None:
        self._judge()
        if not self.run_button.isEnabled():
            return
        self.run = Run(self.form.parameters(), self._ended)
        self.run.log.written.connect(self._write)
        self.run.log.progressChanged.connect(self._show_progress)
        self.progress.setValue(0)
        self.log.clear()
        self.log.show()
        self._judge()
        self.run.start()

    def _write(self, severity: int, text: str) -> None:
        self.log.append(f'<span style="color:{COLOURS[severity]}">{escape(text).replace(chr(10), "<br>")}</span>')

    def cancel(self) -> None:
        """Stop the reading, or the run."""
        self._stop_reading()
        if self.run:
            self.run.log.cancel()
        self._judge()

    def _ended(self, results: dict[str, Any]) -> None:
        run, self.run = self.run, None
        if results:
            self._last = last_run(self.form.folder)
            self.form.offer_layers()
        self._judge()
        errors = (text for severity, text in (run.log.lines if run else ()) if severity == ERROR)
        outcome = (
            "Done: the findings end the log above." if results else next(errors, "Cancelled: nothing has changed.")
        )
        self.status.setText(outcome)
        if not self.isVisible():
            self._iface.messageBar().pushMessage("LiqScreen", "The site is screened." if results else escape(outcome))

    def _open_all_settings(self) -> None:
        self.close()
        processing_module().execAlgorithmDialog(ALGORITHM, self.form.parameters())

    def _open_report(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(self.form.folder / REPORT)))

    def _open_project(self) -> None:
        if self._iface.newProject(True):  # it offers to save the user's own
            self._iface.addProject(str(self.form.folder / PROJECT))

    def release(self) -> None:
        """Stop the work, before the plugin is unloaded."""
        self.cancel()
        for reading in list(self._readings):
            reading.waitForFinished(10_000)
        self.close()
        self.deleteLater()
