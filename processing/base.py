"""What all algorithms share: metadata, help, and the turning of errors into messages."""

from __future__ import annotations

import time
import traceback
from collections.abc import Callable, Iterable
from functools import partial
from html import escape
from typing import Any, ClassVar

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsMessageLog,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputDefinition,
)
from qgis.PyQt.QtCore import QCoreApplication, QThread
from qgis.PyQt.QtGui import QIcon

from ..core.errors import CancelledError, LiqScreenError, explain
from ..core.fields import Field
from ..core.version import ROOT
from .run import Run

ICON = str(ROOT / "icons" / "liqscreen.svg")
GROUPS = {"site": "Whole site", "steps": "Step by step", "checks": "Checks"}

Results = dict[str, Any]

_RUNNING: set[Run] = set()


def stop_all() -> None:
    """Cancel the runs in progress and let their tasks end. One that outlives its provider crashes QGIS."""
    if not _RUNNING:
        return
    deadline = time.monotonic() + 10.0
    for run in list(_RUNNING):
        run.feedback.cancel()
    while (_RUNNING or QgsApplication.taskManager().countActiveTasks()) and time.monotonic() < deadline:
        QCoreApplication.processEvents()
        time.sleep(0.01)


class Algorithm(QgsProcessingAlgorithm):
    """A subclass states its metadata, and implements ``declare`` and ``execute``."""

    ID: ClassVar[str]
    TITLE: ClassVar[str]
    GROUP: ClassVar[str]
    HELP: ClassVar[str]
    """Paragraphs of plain text, separated by empty lines."""
    FIELDS: ClassVar[tuple[Field, ...]] = ()
    """Listed in the help."""
    _unfinished: Run | None = None

    def declare(self) -> Iterable[Any]:
        """Return the parameters, and the outputs that have no parameter."""
        raise NotImplementedError

    def validate(self, run: Run) -> None:
        """Refuse bad settings before the run. No data is read here."""

    def execute(self, run: Run) -> Results:
        """Do the work, in the worker thread."""
        raise NotImplementedError

    def name(self) -> str:
        return self.ID

    def displayName(self) -> str:
        return self.TITLE

    def groupId(self) -> str:
        return self.GROUP

    def group(self) -> str:
        return GROUPS[self.GROUP]

    def tags(self) -> list[str]:
        return ["cpt", "liquefaction", "geotechnical", "sounding"]

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def shortDescription(self) -> str:
        return " ".join(self.HELP.split()).partition(". ")[0] + "."

    def shortHelpString(self) -> str:
        paragraphs = [escape(" ".join(part.split()), quote=False) for part in self.HELP.split("\n\n")]
        listed = [
            f"<b>{field.name}</b>: {escape(f'{field.alias}. {field.meaning}', quote=False)}" for field in self.FIELDS
        ]
        return "\n".join([*paragraphs, *(["<br>".join(listed)] if listed else [])])

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, config: dict[str, Any] | None = None) -> None:
        for item in self.declare():
            if isinstance(item, QgsProcessingOutputDefinition):
                self.addOutput(item)
            else:
                self.addParameter(item)

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        try:
            self._check(Run(self, parameters, context))
        except LiqScreenError as error:
            return False, str(error)
        return super().checkParameterValues(parameters, context)

    def _check(self, run: Run) -> None:
        for definition in self.parameterDefinitions():
            name = definition.name()
            if definition.type() == "enum":
                run.choice(name)
            elif definition.type() == "number":
                run.number(name)
        self.validate(run)

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        prepared = Run(self, parameters, context)
        prepared.note_origins()
        self._origins, self._project_folder = prepared.origins, prepared.project_folder
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        run = Run(self, parameters, context)
        run.feedback = feedback or run.feedback
        run.origins, run.project_folder = self._origins, self._project_folder

        def work() -> Results:
            self._check(run)  # a model skips checkParameterValues
            run.check_destinations()
            self._results = self.execute(run)
            if QThread.currentThread() == QCoreApplication.instance().thread():
                return self._finish(run)  # here an error can still fail the run; postProcess only logs it
            self._unfinished = run
            return {}

        _RUNNING.add(run)
        try:
            return _guarded(work, run)
        finally:
            _RUNNING.discard(run)

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Results:
        """Finish a run of the worker thread. Its results are given only here, so a failure claims none."""
        run, self._unfinished = self._unfinished, None
        if run is None:
            return {}
        run.context = context
        return _guarded(partial(self._finish, run), run)

    def _finish(self, run: Run) -> Results:
        while run.finishers:
            run.finishers.pop(0)()
        run.end()
        return self._results


def _guarded(work: Callable[[], Results], run: Run) -> Results:
    try:
        return work()
    except CancelledError:
        run.warn("Cancelled: there are no results.")
        run.end()
        return {}
    except Exception as error:
        run.end()
        if not isinstance(error, (LiqScreenError, QgsProcessingException, OSError)):
            QgsMessageLog.logMessage(traceback.format_exc(), "LiqScreen", Qgis.MessageLevel.Critical)
        message = str(error) if isinstance(error, QgsProcessingException) else explain(error)
    raise QgsProcessingException(message)
