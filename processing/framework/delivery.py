"""What a running algorithm hands its outputs to."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from qgis.core import (
    QgsFeatureSink,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsWkbTypes,
)

from ...core.storage.files import set_aside
from . import main_thread
from .destinations import Destination
from .feedback import Feedback

Step = Callable[[], object]


_IN_DEGREES = (".geojson", ".json", ".kml")


class Delivery:
    """Opens destinations, collects the results, and queues what only the main thread may do."""

    def __init__(
        self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> None:
        self._algorithm, self._parameters = algorithm, parameters
        self.context = context
        """The worker has a copy, so a queued step must read this only when it runs."""
        self.results: dict[str, Any] = {}
        self._finishers: list[Step] = []
        self._cleaners: list[Step] = []

    def sink(
        self, destination: Destination, fields: QgsFields, geometry_type: Any, crs: Any, log: Feedback
    ) -> QgsFeatureSink:
        """Create an output layer."""
        _make_room(destination, log)
        name = destination.name
        encoding = self.context.defaultEncoding()
        self.context.setDefaultEncoding("UTF-8")  # the system's code page would lose Japanese names in a Shapefile
        try:
            flags = QgsFeatureSink.SinkFlag.RegeneratePrimaryKey
            sink, self.results[name] = self._algorithm.parameterAsSink(
                self._parameters, name, self.context, fields, geometry_type, crs, flags
            )
        finally:
            self.context.setDefaultEncoding(encoding)
        if sink is None:
            raise QgsProcessingException(f"{name} cannot be created at '{destination.text}'.")
        if geometry_type != QgsWkbTypes.Type.NoGeometry and not crs.isValid():
            layer = self.context.temporaryLayerStore().mapLayer(self.results[name])
            if layer is not None:  # a memory layer would call itself EPSG:4326
                layer.setCrs(crs)
            elif destination.extension in _IN_DEGREES:
                log.warn(f"{name} has no CRS, but a {destination.extension} file is always taken to be in degrees.")
        return sink

    def file(self, destination: Destination, log: Feedback) -> str:
        """Return the path of an output file or folder."""
        _make_room(destination, log)
        path = str(self._algorithm.parameterAsFileOutput(self._parameters, destination.name, self.context))
        self.results[destination.name] = path
        return path

    def raster(self, destination: Destination, log: Feedback) -> str:
        """Return the path of an output raster."""
        _make_room(destination, log)
        path = str(self._algorithm.parameterAsOutputLayer(self._parameters, destination.name, self.context))
        self.results[destination.name] = path
        return path

    def on_main_thread(self, step: Step) -> None:
        """Queue a step that touches layers, layouts or the project, for after the work."""
        self._finishers.append(step)

    def now_on_main_thread(self, step: Step) -> None:
        """Have the main thread take a step while the worker waits, so that its failure fails the run.

        QGIS calls a task successful whatever happens after the work. Only if the main thread is blocked, as by a
        script that waits for the task, is the step queued like any other.
        """
        if not main_thread.call(step):
            self.on_main_thread(step)

    def at_end(self, step: Step) -> None:
        """Queue a step for the very end, however the run goes."""
        self._cleaners.append(step)

    def finish(self) -> None:
        """Take the queued steps. Call it on the main thread."""
        while self._finishers:
            self._finishers.pop(0)()
        self.clean_up()

    def clean_up(self) -> None:
        """Drop the steps not taken, and take the last ones."""
        self._finishers.clear()
        while self._cleaners:
            self._cleaners.pop()()


def _make_room(destination: Destination, log: Feedback) -> None:
    """The user typed no extension, so has not agreed to replace the file that has one."""
    if destination.implied_path and os.path.isfile(destination.implied_path):
        log.warn(set_aside(destination.implied_path))
