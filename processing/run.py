"""One run of an algorithm: its parameters, checked and typed, and its log."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsProviderRegistry,
)

from ..core.errors import CancelledError, LiqScreenError, check_choice
from .compat import plain_value


@dataclass(frozen=True)
class Origin:
    """Where an input layer is kept."""

    layer_id: str
    uri: str
    provider: str
    path: str
    """Its file, if it has one."""
    table: str
    """Its name in that file, if the address gives one."""


class Run:
    """What an algorithm reads its settings from and reports to."""

    def __init__(
        self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> None:
        self.algorithm, self.parameters, self.context = algorithm, parameters, context
        self.feedback = QgsProcessingFeedback()
        self.origins: dict[str, Origin] = {}
        self.project_folder = ""
        self.finishers: list[Callable[[], None]] = []
        """Steps for the main thread, after the work. They must read ``context`` only then: the worker has a copy."""
        self.cleaners: list[Callable[[], None]] = []
        """Steps for the very end, however the run went."""

    def end(self) -> None:
        """Drop the steps not taken, and clean up."""
        self.finishers.clear()
        while self.cleaners:
            self.cleaners.pop()()

    def note_origins(self) -> None:
        """Look up the project's folder and the input layers. Call it on the main thread."""
        project = self.context.project()
        self.project_folder = project.homePath() if project else ""
        for definition in self.algorithm.parameterDefinitions():
            name = definition.name()
            value = self.parameters.get(name)
            if definition.type() == "source" and plain_value(value) not in (None, ""):
                if isinstance(value, QgsProcessingFeatureSourceDefinition):  # "selected features only"
                    value = value.source.value(self.context.expressionContext())[0]
                layer = self.algorithm.parameterAsVectorLayer({name: value}, name, self.context)
                if layer is not None:
                    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
                    path, table = parts.get("path") or "", plain_value(parts.get("layerName")) or ""
                    path = os.path.abspath(path) if os.path.isfile(path) else ""
                    self.origins[name] = Origin(layer.id(), layer.source(), layer.providerType(), path, table)

    def raw(self, name: str) -> Any:
        """Return a parameter as given, else its default; None if it is empty or the algorithm lacks it."""
        definition = self.algorithm.parameterDefinition(name)
        if definition is None:
            return None
        value = self.parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):  # batch mode wraps even an empty output in one
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        value = plain_value(value)
        if value is None or (isinstance(value, str) and not value.strip()):
            value = plain_value(definition.defaultValue())
        return None if isinstance(value, str) and not value else value

    def number(self, name: str) -> Any:
        """Return a float, or None if the parameter is empty. QGIS itself would give 0 for that."""
        value = self.raw(name)
        try:
            if value is None or math.isfinite(float(value)):
                return None if value is None else float(value)
        except (TypeError, ValueError):
            raise LiqScreenError(f"{name} is {value!r}; it must be a number.") from None
        raise LiqScreenError(f"{name} is {value!r}; it must be a finite number.")

    def text(self, name: str) -> str:
        """Return a text, empty if it is not set. A list, as a script may pass for breaks, is joined with commas."""
        value = self.raw(name)
        if isinstance(value, (list, tuple)):
            return ",".join(map(str, value))
        return "" if value is None else str(value)

    def flag(self, name: str) -> bool:
        """Return a check box."""
        return bool(self.algorithm.parameterAsBoolean(self.parameters, name, self.context))

    def choice(self, name: str) -> str:
        """Return a choice. QGIS itself would swap a word that it does not know for the default."""
        value = self.raw(name)
        check_choice(name, value, self.algorithm.parameterDefinition(name).options())
        return str(value)

    def source(self, name: str) -> Any:
        """Return an input layer's features, or None if it is not given."""
        if self.raw(name) is None:
            return None
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise LiqScreenError(f"{name}: the layer '{self.raw(name)}' cannot be opened.")
        return source

    def features(self, source: Any, request: QgsFeatureRequest | None = None) -> list[QgsFeature]:
        """Return all features of a source, whatever the state of their geometry."""
        features = []
        for feature in source.getFeatures(
            request or QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        ):
            self.check_cancel()
            features.append(feature)
        return features

    def field(self, name: str, fields: QgsFields) -> int | None:
        """Return the index of a chosen field. The default field need not exist; any other must."""
        chosen = self.text(name)
        index = fields.lookupField(chosen) if chosen else -1
        if index < 0 and chosen and chosen != self.algorithm.parameterDefinition(name).defaultValue():
            raise LiqScreenError(f"{name}: the layer has no field '{chosen}'. It has: {', '.join(fields.names())}.")
        return None if index < 0 else index

    def crs(self, name: str) -> Any:
        """Return a coordinate system, or None if it is not given."""
        crs = self.algorithm.parameterAsCrs(self.parameters, name, self.context)
        if not crs.isValid() and isinstance(self.raw(name), str):
            raise LiqScreenError(
                f"{name}: '{self.raw(name)}' is not a known coordinate system; write it as EPSG:28992."
            )
        return crs if crs.isValid() else None

    def wants(self, name: str) -> bool:
        """Tell whether an output is asked for."""
        return self.raw(name) is not None

    def output_path(self, name: str) -> str:
        """Return where a file or folder output goes."""
        return str(self.algorithm.parameterAsFileOutput(self.parameters, name, self.context))

    def destinations(self) -> dict[str, tuple[str, str]]:
        """Return each output that goes to a named file: its real path, and its table if it has only one of them."""
        found = {}
        for definition in self.algorithm.destinationParameterDefinitions():
            path, table = self.text(definition.name()), ""
            if path.startswith("ogr:"):
                uri = QgsDataSourceUri(path[len("ogr:") :])
                path, table = uri.database(), uri.table()
            if (
                os.path.splitext(path)[1]
                and definition.type() != "folderDestination"
                and not path.startswith("memory:")
            ):
                found[definition.name()] = (os.path.realpath(path), table.casefold())
        return found

    def check_destinations(self) -> None:
        """Refuse an output that would overwrite an input layer or another output."""
        taken = {
            name: (os.path.realpath(origin.path), origin.table.casefold())
            for name, origin in self.origins.items()
            if origin.path
        }
        taken.update(
            {
                name: (os.path.realpath(self.text(name)), "")
                for name in self.parameters
                if name.endswith("_FILE") and self.text(name)
            }
        )
        for name, (path, table) in self.destinations().items():
            for other, (used, used_table) in taken.items():
                if path == used and (table == used_table or not table or not used_table):
                    raise LiqScreenError(f"{name} would overwrite {other} ({path}); choose another name.")
            taken[name] = (path, table)

    def protect_files(self, paths: Iterable[str]) -> None:
        """Refuse an output that would overwrite one of these sounding files."""
        existing = {path: name for name, (path, _) in self.destinations().items() if os.path.isfile(path)}
        for path in map(os.path.realpath, paths) if existing else ():
            if path in existing:
                raise LiqScreenError(f"{existing[path]} would overwrite the sounding {path}; choose another name.")

    def check_cancel(self) -> None:
        """Stop the work if the user has asked for that."""
        if self.feedback.isCanceled():
            raise CancelledError

    def progress(self, start: float = 0.0, end: float = 100.0) -> Callable[[float], None]:
        """Return a callback that takes a share, 0 to 1, of one stretch of the progress bar, and answers Cancel."""

        def report(share: float) -> None:
            self.check_cancel()
            self.feedback.setProgress(start + share * (end - start))

        return report

    def info(self, text: str) -> None:
        """Write to the log."""
        self.feedback.pushInfo(text)

    def warn(self, text: str) -> None:
        """Write a warning to the log."""
        self.feedback.pushWarning(text)
