"""An input layer, and a field chosen from it."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsMapLayer,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
)

from ...core.errors import LiqScreenError
from .compat import plain_value
from .feedback import Feedback


@dataclass(frozen=True)
class Address:
    """Where a layer is kept."""

    layer_id: str = ""
    uri: str = ""
    provider: str = ""
    path: str = ""
    """Its file, if it has one."""
    table: str = ""
    """Its name in that file, if the address gives one."""

    @classmethod
    def of(cls, layer: QgsMapLayer) -> Address:
        """Return a layer's address."""
        parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        path, table = parts.get("path") or "", plain_value(parts.get("layerName")) or ""
        path = os.path.abspath(path) if os.path.isfile(path) else ""
        return cls(layer.id(), layer.source(), layer.providerType(), path, table)


def defined_crs(crs: Any) -> Any:
    """Return a CRS, or an invalid one for a GeoPackage's "Undefined geographic SRS", which QGIS takes for degrees."""
    is_undefined = not crs.authid() and crs.description().startswith("Undefined ")
    return QgsCoordinateReferenceSystem() if is_undefined else crs


@dataclass(frozen=True, eq=False)
class InputLayer:
    """The features that a parameter stands for."""

    parameter: str
    source: QgsProcessingFeatureSource
    address: Address
    transforms: QgsCoordinateTransformContext

    @property
    def fields(self) -> QgsFields:
        """Its fields."""
        return self.source.fields()

    @property
    def crs(self) -> Any:
        """Its coordinate system; an invalid one if it has none."""
        return defined_crs(self.source.sourceCrs())

    def features(self, log: Feedback, crs: Any = None) -> list[QgsFeature]:
        """Return all features, whatever the state of their geometry; in another CRS if one is given."""
        request = QgsFeatureRequest()
        if crs is not None:
            request.setDestinationCrs(crs, self.transforms)
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        return list(log.until_cancelled(self.source.getFeatures(request, unchecked)))


@dataclass(frozen=True)
class FieldChoice:
    """The field that a parameter names."""

    parameter: str
    name: str = ""
    is_default: bool = False

    def index_in(self, fields: QgsFields) -> int | None:
        """Return its index. The default field need not exist; any other must."""
        index = fields.lookupField(self.name) if self.name else -1
        if index < 0 and self.name and not self.is_default:
            raise LiqScreenError(
                f"{self.parameter}: the layer has no field '{self.name}'. It has: {', '.join(fields.names())}."
            )
        return None if index < 0 else index


def attribute(feature: QgsFeature, index: int | None) -> Any:
    """Return an attribute; None if it is NULL, or there is no such field."""
    return None if index is None else plain_value(feature.attribute(index))
