"""The dialog's work in the background: reading a delivery, and the run itself."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication, QgsProcessingAlgRunnerTask, QgsProcessingFeedback, QgsProject, QgsTask
from qgis.gui import QgsGui
from qgis.PyQt.QtCore import pyqtSignal

from ...core.errors import CancelledError, explain
from ...processing.framework.feedback import Feedback
from ...processing.inputs.survey import Survey, SurveyInput

ALGORITHM = "liqscreen:screensite"
INFO, WARNING, ERROR = range(3)


def processing_module(name: str = "") -> Any:
    """Return a module of QGIS's own ``processing``, which is a plugin and may load after this one."""
    return importlib.import_module(f"processing.{name}".rstrip("."))


def new_context() -> Any:
    """Return a context as Processing's own dialogs make it."""
    return processing_module("tools.dataobjects").createContext()


class Lines(QgsProcessingFeedback):
    """Keeps a log, and hands each line to the main thread."""

    written = pyqtSignal(int, str)

    def __init__(self) -> None:
        super().__init__(False)
        self.lines: list[tuple[int, str]] = []

    def _write(self, severity: int, text: str) -> None:
        self.lines.append((severity, text))
        self.written.emit(severity, text)

    def pushInfo(self, text: str) -> None:
        self._write(INFO, text)

    def pushWarning(self, text: str) -> None:
        self._write(WARNING, text)

    def reportError(self, text: str, fatalError: bool = False) -> None:
        self._write(ERROR, text)


class Reading(QgsTask):
    """Reads a delivery. It ends with a survey or a problem, unless it is cancelled."""

    def __init__(self, given: SurveyInput, is_wanted: Callable[[str], bool], context: Any) -> None:
        super().__init__("Reading soundings")
        self._given, self._is_wanted = given, is_wanted
        self._context = context  # it owns the layers that were opened from paths
        self.log = Lines()
        self.survey: Survey | None = None
        self.problem = ""

    def run(self) -> bool:
        try:
            self.survey = self._given.survey(Feedback(self.log), self._is_wanted)
        except CancelledError:
            return False
        except Exception as error:
            self.problem = explain(error)
        return True

    def cancel(self) -> None:
        self.log.cancel()
        super().cancel()


class Run:
    """One run of the algorithm, as from the toolbox: in Processing's history, and with its results on the map."""

    def __init__(self, parameters: dict[str, Any], ended: Callable[[dict[str, Any]], None]) -> None:
        self._algorithm = QgsApplication.processingRegistry().createAlgorithmById(ALGORITHM)
        self._parameters, self._ended = parameters, ended
        self._context = new_context()
        self.log = Lines()

    def start(self) -> None:
        """Hand it to QGIS's task manager."""
        self._add_to_history()
        self._is_same_project = True
        QgsProject.instance().cleared.connect(self._lose_project)
        self._task = QgsProcessingAlgRunnerTask(self._algorithm, self._parameters, self._context, self.log)
        self._task.executed.connect(self._executed)
        QgsApplication.taskManager().addTask(self._task)

    def _lose_project(self) -> None:
        self._is_same_project = False

    def _add_to_history(self) -> None:
        command = self._algorithm.asPythonCommand(self._parameters, self._context)
        if hasattr(QgsGui, "historyProviderRegistry"):  # from 3.24
            given = self._algorithm.asMap(self._parameters, self._context)
            entry = {"python_command": command, "algorithm_id": ALGORITHM, "parameters": given}
            QgsGui.historyProviderRegistry().addEntry("processing", entry)
        else:
            processing_module("core.ProcessingLog").ProcessingLog.addToLog(command)

    def _executed(self, is_done: bool, results: dict[str, Any]) -> None:
        QgsProject.instance().cleared.disconnect(self._lose_project)
        if is_done and results and self._is_same_project:
            load = processing_module("gui.Postprocessing").handleAlgorithmResults
            load(self._algorithm, self._context, QgsProcessingFeedback(), parameters=self._parameters)
        self._ended(results if is_done else {})
