"""What a running algorithm hands its outputs to."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import (
    QgsFeatureSink,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
)

from .destinations import Destination

Step = Callable[[], object]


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

    def sink(self, destination: Destination, fields: QgsFields, geometry_type: Any, crs: Any) -> QgsFeatureSink:
        """Create an output layer."""
        name, encoding = destination.name, self.context.defaultEncoding()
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
        return sink

    def file(self, destination: Destination) -> str:
        """Return the path of an output file or folder."""
        path = str(self._algorithm.parameterAsFileOutput(self._parameters, destination.name, self.context))
        self.results[destination.name] = path
        return path

    def raster(self, destination: Destination) -> str:
        """Return the path of an output raster."""
        path = str(self._algorithm.parameterAsOutputLayer(self._parameters, destination.name, self.context))
        self.results[destination.name] = path
        return path

    def on_main_thread(self, step: Step) -> None:
        """Queue a step that touches layers, layouts or the project, for after the work."""
        self._finishers.append(step)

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
