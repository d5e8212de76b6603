"""Put styles and aliases on outputs, and store them with the data, so that a layer looks the same however it opens."""

from __future__ import annotations

import os
from typing import Any, ClassVar

from qgis.core import (
    QgsFields,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsRasterLayer,
    QgsVectorLayer,
)

from .styles import Style

STYLE_NAME = "LiqScreen"
_STYLED_FILES = (".gpkg", ".shp", ".geojson", ".fgb")


class _OnLoad(QgsProcessingLayerPostProcessorInterface):
    """QGIS holds only the C++ half of a post-processor, so each is kept here until it has run."""

    waiting: ClassVar[list[Any]] = []

    def __init__(self, style: Style) -> None:
        super().__init__()
        self._style = style
        self.waiting.append(self)

    def postProcessLayer(self, layer: Any, context: QgsProcessingContext, feedback: Any) -> None:
        self._style(layer)
        layer.triggerRepaint()
        if self in self.waiting:
            self.waiting.remove(self)


def when_loaded(destination: str, context: QgsProcessingContext, style: Style) -> None:
    """Style an output if Processing adds it to the map, which it does without the stored style."""
    if context.willLoadLayerOnCompletion(destination):
        context.layerToLoadOnCompletionDetails(destination).setPostProcessor(_OnLoad(style))


def dress(layer: QgsVectorLayer, fields: QgsFields, style: Style | None) -> None:
    """Give a vector layer its aliases and style."""
    indices = {name: index for index, name in enumerate(layer.fields().names())}
    for field in fields:
        if field.alias() and field.name() in indices:
            layer.setFieldAlias(indices[field.name()], field.alias())
    if style and layer.isSpatial():
        style(layer)


def store_style(layer: Any, path: str) -> None:
    """Make a layer's present look its default: inside a GeoPackage's tables, else in a .qml file beside it."""
    if isinstance(layer, QgsVectorLayer) and path.lower().endswith(".gpkg"):
        related, ids, names, _, _ = layer.listStylesInDatabase()
        for style_id, name in list(zip(ids, names))[: max(related, 0)]:
            if name == STYLE_NAME:  # saving over it would open a question box
                layer.deleteStyleFromDatabase(style_id)
        layer.saveStyleToDatabase(STYLE_NAME, "", True, "")
    else:
        layer.saveNamedStyle(os.path.splitext(path)[0] + ".qml")


def dress_vector(destination: str, context: QgsProcessingContext, fields: QgsFields, style: Style | None) -> None:
    """Dress an output, whether it is in memory or in a file."""
    layer, path = context.temporaryLayerStore().mapLayer(destination), destination.partition("|")[0]
    when_loaded(destination, context, lambda loaded: dress(loaded, fields, style))
    if layer is not None:
        dress(layer, fields, style)
    elif path.lower().endswith(_STYLED_FILES):
        layer = QgsVectorLayer(destination, "", "ogr", QgsVectorLayer.LayerOptions(False))
        if layer.isValid():
            dress(layer, fields, style)
            store_style(layer, path)


def dress_raster(path: str, context: QgsProcessingContext, style: Style) -> None:
    """Store a style beside a raster."""
    when_loaded(path, context, style)
    layer = QgsRasterLayer(path, "", "gdal", QgsRasterLayer.LayerOptions(False))
    if layer.isValid():
        style(layer)
        store_style(layer, path)
