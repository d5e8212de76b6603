"""A run's parameters, checked and typed. They are read once, on the main thread, into frozen settings."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterDefinition,
    QgsProperty,
    QgsRasterLayer,
    QgsRectangle,
)

from ...core.errors import LiqScreenError, check_choice
from ...core.storage.files import file_name
from ...core.text import in_words
from .compat import plain_value
from .destinations import Destination, FileUse, OutputFiles
from .layers import Address, FieldChoice, InputLayer


class Arguments:
    """Looks parameters up by name. Only ``inputs`` and an algorithm's ``read`` may use it."""

    def __init__(
        self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> None:
        self._algorithm, self._parameters, self._context = algorithm, parameters, context
        self._layers: dict[str, InputLayer] = {}

    def raw(self, name: str) -> Any:
        """Return a parameter as given, else its default; None if it is empty or the algorithm lacks it."""
        definition = self._algorithm.parameterDefinition(name)
        if definition is None:
            return None
        value = self._parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):  # batch mode wraps even an empty output in one
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.value(self._context.expressionContext())[0]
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

    def has(self, name: str) -> bool:
        """Tell whether the algorithm has a parameter."""
        return self._algorithm.parameterDefinition(name) is not None

    def lacking(self, destinations: bool) -> list[str]:
        """Return the parameters that must be given, and are not."""
        optional = QgsProcessingParameterDefinition.Flag.FlagOptional
        required = (one for one in self._algorithm.parameterDefinitions() if not one.flags() & optional)
        wanted = (one for one in required if one.type() != "matrix" and (destinations or not one.isDestination()))
        return [one.name() for one in wanted if self.raw(one.name()) is None]

    def require(self, name: str) -> None:
        """Refuse a run in which a parameter is empty."""
        if self.raw(name) is None:
            is_layer = self._algorithm.parameterDefinition(name).type() == "source"
            raise LiqScreenError(f"Give the layer {name}." if is_layer else f"Give {name}.")

    def with_values(self, **values: Any) -> Arguments:
        """Return these with some parameters changed."""
        return Arguments(self._algorithm, {**self._parameters, **values}, self._context)

    def table(self, name: str, width: int) -> list[Any]:
        """Return the cells of a matrix, row after row. A script may give rows, or one text with commas."""
        value = self.raw(name)
        items = value.split(",") if isinstance(value, str) else value if isinstance(value, (list, tuple)) else []
        cells: list[Any] = []
        for number, item in enumerate(items, 1):
            is_row = isinstance(item, (list, tuple))
            if is_row and len(item) > width:
                raise LiqScreenError(
                    f"{name}, row {number}: it has {len(item)} cells, and the table has {width} columns."
                )
            cells += [*item, *[None] * (width - len(item))] if is_row else [item]
        return [plain_value(cell) for cell in cells]

    def raster(self, name: str) -> QgsRasterLayer | None:
        """Return an input raster, or None if it is not given."""
        return self._opened(name, "raster", self._algorithm.parameterAsRasterLayer)

    def map_layer(self, name: str) -> QgsMapLayer | None:
        """Return an input layer of any kind, or None if it is not given."""
        return self._opened(name, "layer", self._algorithm.parameterAsLayer)

    def _opened(self, name: str, kind: str, opener: Callable[..., Any]) -> Any:
        if self.raw(name) is None:
            return None
        opened = opener(self._parameters, name, self._context)
        if opened is None:
            raise LiqScreenError(f"{name}: the {kind} '{self.raw(name)}' cannot be opened.")
        return opened

    def flag(self, name: str) -> bool:
        """Return a check box."""
        return bool(self._algorithm.parameterAsBoolean(self._parameters, name, self._context))

    def choice(self, name: str) -> str:
        """Return a choice. QGIS itself would swap a word that it does not know for the default."""
        value = self.raw(name)
        check_choice(name, value, self._algorithm.parameterDefinition(name).options())
        return str(value)

    def layer(self, name: str) -> InputLayer | None:
        """Return an input layer, or None if it is not given."""
        if self.raw(name) is None:
            return None
        if name not in self._layers:
            source = self._opened(name, "layer", self._algorithm.parameterAsSource)
            self._layers[name] = InputLayer(name, source, self._address(name), self.transforms)
        return self._layers[name]

    def required_layer(self, name: str) -> InputLayer:
        """Return an input layer that must be given."""
        layer = self.layer(name)
        if layer is None:
            raise LiqScreenError(f"Give the layer {name}.")
        return layer

    def _address(self, name: str) -> Address:
        value = self._parameters.get(name)
        if isinstance(value, QgsProcessingFeatureSourceDefinition):  # "selected features only"
            value = value.source.value(self._context.expressionContext())[0]
        layer = self._algorithm.parameterAsVectorLayer({name: value}, name, self._context)
        return Address() if layer is None else Address.of(layer)

    def selections(self) -> list[str]:
        """Return the input layers of which only the selected features are taken."""
        values = self._parameters.items()
        return [
            name
            for name, one in values
            if isinstance(one, QgsProcessingFeatureSourceDefinition) and one.selectedFeaturesOnly
        ]

    def field(self, name: str) -> FieldChoice:
        """Return the choice of a field; an empty one if the algorithm lacks the parameter."""
        chosen = self.text(name)
        return FieldChoice(
            name, chosen, bool(chosen) and chosen == self._algorithm.parameterDefinition(name).defaultValue()
        )

    def crs(self, name: str) -> QgsCoordinateReferenceSystem | None:
        """Return a coordinate system, or None if it is not given."""
        crs = self._algorithm.parameterAsCrs(self._parameters, name, self._context)
        if not crs.isValid() and isinstance(self.raw(name), str):
            raise LiqScreenError(
                f"{name}: '{self.raw(name)}' is not a known coordinate system; write it as EPSG:28992."
            )
        return crs if crs.isValid() else None

    def extent(self, name: str, crs: QgsCoordinateReferenceSystem) -> QgsRectangle | None:
        """Return an extent in a CRS, or None if it is not given."""
        if self.raw(name) is None:
            return None
        return self._algorithm.parameterAsExtent(self._parameters, name, self._context, crs)

    def destination(self, name: str) -> Destination | None:
        """Return an output, or None if it is not asked for."""
        return None if self.raw(name) is None else self.required_destination(name)

    def required_destination(self, name: str) -> Destination:
        """Return an output that every run writes."""
        definition = self._algorithm.parameterDefinition(name)
        extension = "" if definition.type() == "folderDestination" else definition.defaultFileExtension()
        return Destination(name, self.text(name), extension)

    @property
    def transforms(self) -> QgsCoordinateTransformContext:
        """The project's choice of datum transformations."""
        return self._context.transformContext()

    @property
    def project_folder(self) -> str:
        """Empty without a saved project."""
        project = self._context.project()
        return project.homePath() if project else ""

    def open_layers(self) -> list[QgsMapLayer]:
        """Return the layers of the project."""
        project = self._context.project()
        return list(project.mapLayers().values()) if project else []

    def own_layers(self) -> Callable[[], list[QgsMapLayer]]:
        """Return what gives, on the main thread, the layers that were opened from the parameters' paths."""
        store = self._context.temporaryLayerStore()
        return lambda: list(store.mapLayers().values())

    def project_layers(self) -> Callable[[str], Any]:
        """Return what gives a layer of the project by its id, or None, without touching the project again."""
        return {layer.id(): layer for layer in self.open_layers()}.get

    @property
    def written(self) -> OutputFiles:
        """The named files that the outputs go to."""
        definitions = self._algorithm.destinationParameterDefinitions()
        outputs = (self.destination(one.name()) for one in definitions if one.type() != "folderDestination")
        return OutputFiles([output.file for output in outputs if output and output.file])

    def files_read(self) -> list[FileUse]:
        """Return the files of the input layers and tables."""
        uses = []
        for definition in self._algorithm.parameterDefinitions():
            name = definition.name()
            layer = self.layer(name) if definition.type() == "source" else None
            if layer and layer.address.path:
                uses.append(FileUse.of(name, layer.address.path, layer.address.table))
            elif definition.type() == "raster" and (raster := self.raster(name)):
                uses.append(FileUse.of(name, raster.source()))
            elif definition.type() == "file" and name.endswith("_FILE") and self.text(name):
                uses.append(FileUse.of(name, self.text(name)))
        return uses

    def for_the_record(self) -> dict[str, Any]:
        """Return every input parameter, defaults included, as a plain value. A bad number or choice is refused."""
        inputs = (one for one in self._algorithm.parameterDefinitions() if not one.isDestination())
        return {one.name(): self.plain(one.name()) for one in inputs}

    def given(self) -> dict[str, Any]:
        """Return those of the input parameters that are not at their defaults, as plain values."""
        defaults = Arguments(self._algorithm, {}, self._context).for_the_record()
        return {name: value for name, value in self.for_the_record().items() if value != defaults[name]}

    def for_readers(self) -> dict[str, tuple[str, str]]:
        """Return, by id, the label of each input and its value in words, if any. A path loses its folders."""
        found = {}
        for name, value in self.for_the_record().items():
            definition = self._algorithm.parameterDefinition(name)
            text = "" if value is None else in_words(value)
            if definition.type() in ("file", "source"):
                text = file_name(re.split(r"[|?]", text)[0].rstrip("/\\"))
            found[name] = definition.description(), text
        return found

    def plain(self, name: str) -> Any:
        """Return one input as a plain value."""
        kind = self._algorithm.parameterDefinition(name).type()
        if self.raw(name) is None:
            return None
        if kind == "source":  # a database's address can hold a password
            layer = self.required_layer(name)
            return layer.address.uri if layer.address.path else layer.source.sourceName()
        if kind in ("layer", "raster"):
            other = self.map_layer(name)
            return other and other.name()
        if kind == "matrix":
            return (
                ", ".join(
                    "" if cell is None else str(cell)
                    for cell in self.table(name, len(self._algorithm.parameterDefinition(name).headers()))
                )
                or None
            )
        if kind == "crs":
            crs = self.crs(name)
            return crs and (crs.authid() or crs.toProj())
        return {"boolean": self.flag, "number": self.number, "enum": self.choice}.get(kind, self.text)(name)
