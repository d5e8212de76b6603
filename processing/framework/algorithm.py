"""What all algorithms share: metadata, help, and the turning of errors into messages."""

from __future__ import annotations

import time
import traceback
from collections.abc import Callable, Iterable, Iterator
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
from qgis.PyQt.QtCore import QCoreApplication
from qgis.PyQt.QtGui import QIcon

from ...core.errors import CancelledError, LiqScreenError, explain
from ...core.field import Field
from ...core.version import ROOT
from . import main_thread
from .arguments import Arguments
from .delivery import Delivery
from .feedback import Feedback
from .wording import with_labels

ICON = str(ROOT / "icons" / "liqscreen.svg")
GROUPS = {"site": "Whole site", "steps": "Step by step", "ground": "Sections and treatment", "checks": "Checks"}

Results = dict[str, Any]

_RUNNING: set[Feedback] = set()


def stop_all() -> None:
    """Cancel the runs in progress and let their tasks end. One that outlives its provider crashes QGIS."""
    if not _RUNNING:
        return
    deadline = time.monotonic() + 10.0
    for log in list(_RUNNING):
        log.cancel()
    while (_RUNNING or QgsApplication.taskManager().countActiveTasks()) and time.monotonic() < deadline:
        QCoreApplication.processEvents()
        time.sleep(0.01)


class Algorithm(QgsProcessingAlgorithm):
    """A subclass states its metadata, and implements ``declare``, ``read`` and ``execute``."""

    ID: ClassVar[str]
    TITLE: ClassVar[str]
    GROUP: ClassVar[str]
    HELP: ClassVar[str]
    """Paragraphs of plain text, separated by empty lines."""
    FIELDS: ClassVar[tuple[Field, ...]] = ()
    """Listed in the help."""
    CHECKS: ClassVar[tuple[Callable[[Arguments], object], ...]] = ()
    """Each raises for something that the run needs. All are tried once ``read`` has refused."""
    _request: Any = None
    _unfinished: tuple[Feedback, Delivery] | None = None

    def declare(self) -> Iterable[Any]:
        """Return the parameters, and the outputs that have no parameter."""
        raise NotImplementedError

    def read(self, arguments: Arguments) -> Any:
        """Return the parameters as a frozen request, or refuse them. It runs on the main thread, and reads no data."""
        raise NotImplementedError

    def execute(self, request: Any, log: Feedback, delivery: Delivery) -> None:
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

    def _labels(self) -> dict[str, str]:
        return {parameter.name(): parameter.description() for parameter in self.parameterDefinitions()}

    def request_of(self, arguments: Arguments) -> Any:
        """Return the request, or raise for the first thing that is wrong."""
        for name in arguments.lacking(destinations=False):
            arguments.require(name)
        arguments.for_the_record()
        request = self.read(arguments)
        arguments.written.check_against(arguments.files_read())
        return request

    def _read(self, parameters: dict[str, Any], context: QgsProcessingContext) -> Any:
        arguments = Arguments(self, parameters, context)
        try:
            return self.request_of(arguments)
        except LiqScreenError as error:
            problems = dict.fromkeys((*str(error).split("\n"), *self._other_problems(arguments)))
            raise LiqScreenError("\n".join(problems)) from error

    def _other_problems(self, arguments: Arguments) -> Iterator[str]:
        """Yield all that is missing or wrong, so that the user need not fail once for each."""
        inputs = (one.name() for one in self.parameterDefinitions() if not one.isDestination())
        checks = (
            *(partial(arguments.require, name) for name in arguments.lacking(destinations=True)),
            *(partial(arguments.plain, name) for name in inputs),
            *(partial(check, arguments) for check in self.CHECKS),
        )
        for check in checks:
            try:
                check()
            except LiqScreenError as error:
                yield from str(error).split("\n")

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        try:
            self._read(parameters, context)
        except LiqScreenError as error:
            return False, with_labels(str(error), self._labels())
        return super().checkParameterValues(parameters, context)

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        try:
            self._request = self._read(parameters, context)
        except Exception as error:  # raised from here, its text would not reach a script
            self._request = error
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        request = self._request
        self._request = None
        log = Feedback(feedback, self._labels())
        delivery = Delivery(self, parameters, context)

        def work() -> Results:
            if isinstance(request, Exception):
                raise request
            self.execute(request, log, delivery)
            if main_thread.is_current():
                return _finish(delivery)  # here an error can still fail the run; postProcess only logs it
            self._unfinished = (log, delivery)
            return {}

        _RUNNING.add(log)
        try:
            return _guarded(work, log, delivery)
        finally:
            _RUNNING.discard(log)

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> Results:
        """Finish a run of the worker thread. Its results are given only here, so a failure claims none."""
        unfinished = self._unfinished
        self._unfinished = None
        if unfinished is None:
            return {}
        log, delivery = unfinished
        delivery.context = context
        return _guarded(partial(_finish, delivery), log, delivery)


def _finish(delivery: Delivery) -> Results:
    delivery.finish()
    return delivery.results


def _guarded(work: Callable[[], Results], log: Feedback, delivery: Delivery) -> Results:
    try:
        return work()
    except CancelledError:
        log.warn("Cancelled: there are no results.")
        delivery.clean_up()
        return {}
    except Exception as error:
        delivery.clean_up()
        if not isinstance(error, (LiqScreenError, QgsProcessingException, OSError)):
            QgsMessageLog.logMessage(traceback.format_exc(), "LiqScreen", Qgis.MessageLevel.Critical)
        message = str(error) if isinstance(error, QgsProcessingException) else explain(error)
    raise QgsProcessingException(log.labelled(message))
