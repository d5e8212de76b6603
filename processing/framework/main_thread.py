"""Call a function on the main thread from a worker, and wait for it."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache

from qgis.PyQt.QtCore import QCoreApplication, QObject, Qt, QThread, pyqtSignal, pyqtSlot

PATIENCE = 10.0
"""In s: a main thread that does not answer in this time is taken to be waiting for the worker."""


def is_current() -> bool:
    """Tell whether this is the main thread."""
    return bool(QThread.currentThread() == QCoreApplication.instance().thread())


class _Caller(QObject):
    asked = pyqtSignal(object, object)

    @pyqtSlot(object, object)
    def answer(self, step: Callable[[], object], future: Future[object]) -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(step())
            except BaseException as error:  # it is raised again in the worker
                future.set_exception(error)


@cache
def _caller() -> _Caller:
    caller = _Caller()
    caller.moveToThread(QCoreApplication.instance().thread())
    caller.asked.connect(caller.answer, Qt.ConnectionType.QueuedConnection)
    return caller


def call(step: Callable[[], object]) -> bool:
    """Take the step, and raise what it raises. Return False, without taking it, if the main thread is blocked."""
    if is_current():
        step()
        return True
    future: Future[object] = Future()
    _caller().asked.emit(step, future)
    wait([future], PATIENCE)
    if future.cancel():  # which fails once the step has begun
        return False
    future.result()
    return True
