"""Put styles and aliases on outputs, and store them with the data, so that a layer looks the same however it opens."""

from __future__ import annotations

from itertools import count
from pathlib import Path
from typing import Any, ClassVar

from osgeo import gdal
from qgis.core import (
    QgsEditorWidgetSetup,
    QgsFields,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

from ...core.messages import Reporter
from ...core.output import display
from ...core.storage.files import set_aside
from ...core.storage.seals import may_write, seal_of, sealed
from ..framework.compat import new_field
from ..framework.delivery import Delivery
from ..framework.layers import Address, defined_crs
from . import geopackage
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
    if layer.isSpatial() and not defined_crs(layer.crs()).isValid():
        layer.setCrs(defined_crs(layer.crs()))
    indices = {name: index for index, name in enumerate(layer.fields().names())}
    for field in fields:
        if field.alias() and field.name() in indices:
            layer.setFieldAlias(indices[field.name()], field.alias())
    if style and layer.isSpatial():
        style(layer)
    _arrange_table(layer)


def _arrange_table(layer: QgsVectorLayer) -> None:
    """Round the numbers for display, and hide the lesser columns. 'Organize Columns' brings them back."""
    names = layer.fields().names()
    for name, field in display.meanings(names).items():
        if field.kind is float and layer.fields().field(name).type() == new_field(name, float).type():
            limits = {"Min": -1e12, "Max": 1e12, "Step": 1.0, "Style": "SpinBox", "AllowNull": True}
            setup = QgsEditorWidgetSetup("Range", {**limits, "Precision": display.decimals(field)})
            layer.setEditorWidgetSetup(names.index(name), setup)
    shown = display.shown_columns(names)
    config = layer.attributeTableConfig()
    if len(shown) < len(names):
        shown = [name for name in shown if name != "fid"]
        columns = sorted(config.columns(), key=lambda one: shown.index(one.name) if one.name in shown else len(shown))
        for column in columns:
            column.hidden = column.name not in shown
        config.setColumns(columns)
        layer.setAttributeTableConfig(config)


def store_style(layer: Any, path: str, log: Reporter) -> None:
    """Make a layer's present look its default: inside a GeoPackage's tables, else in a .qml file beside it."""
    if isinstance(layer, QgsVectorLayer) and path.lower().endswith(".gpkg"):
        _store_in_database(layer, path, log)
        return
    target = Path(path).with_suffix(".qml")
    document = QDomDocument()
    layer.exportNamedStyle(document)
    if not may_write(target):
        log.warn(set_aside(str(target)))
    target.write_bytes(sealed(document.toString(2).encode()))


def _store_in_database(layer: QgsVectorLayer, path: str, log: Reporter) -> None:
    """Ours carries its checksum as its description. One without it, or that has changed, is the user's now."""
    table = Address.of(layer).table
    with geopackage.opened(path) as database:
        table = table or database.GetLayer(0).GetName()
        stored = geopackage.styles_of(database, table)
        names = {style["styleName"] for style in stored}
        has_own_default = any(style["useAsDefault"] and style["styleName"] != STYLE_NAME for style in stored)
        for style in (style for style in stored if style["styleName"] == STYLE_NAME):
            if style["description"] == seal_of((style["styleQML"] or "").encode()):
                database.GetLayerByName(geopackage.STYLES).DeleteFeature(style.GetFID())
            else:  # saving over it would also open a question box
                backup = next(one for number in count(1) if (one := f"{STYLE_NAME} backup {number}") not in names)
                style["styleName"] = backup
                style["useAsDefault"] = 0
                database.GetLayerByName(geopackage.STYLES).SetFeature(style)
                log.info(f"The earlier style of '{table}' is kept in the GeoPackage as '{backup}'.")
    layer.saveStyleToDatabase(STYLE_NAME, "", not has_own_default, "")
    with geopackage.opened(path) as database:
        for style in geopackage.styles_of(database, table):
            if style["styleName"] == STYLE_NAME:
                style["description"] = seal_of(style["styleQML"].encode())
                database.GetLayerByName(geopackage.STYLES).SetFeature(style)


def dress_vector(
    destination: str, context: QgsProcessingContext, fields: QgsFields, style: Style | None, log: Reporter
) -> None:
    """Dress an output, whether it is in memory or in a file."""
    layer = context.temporaryLayerStore().mapLayer(destination)
    path = destination.partition("|")[0]
    when_loaded(destination, context, lambda loaded: dress(loaded, fields, style))
    if layer is not None:
        dress(layer, fields, style)
    elif path.lower().endswith(_STYLED_FILES):
        layer = QgsVectorLayer(destination, "", "ogr", QgsVectorLayer.LayerOptions(False))
        if layer.isValid():
            dress(layer, fields, style)
            store_style(layer, path, log)


def deliver_raster(path: str, title: str, style: Style, log: Reporter, delivery: Delivery) -> None:
    """Have an output raster named and styled when the run ends. The style needs the main thread's context."""
    delivery.on_main_thread(lambda: _dress_raster(path, delivery.context, style, log))
    if delivery.context.willLoadLayerOnCompletion(path):
        delivery.context.layerToLoadOnCompletionDetails(path).name = title


def _dress_raster(path: str, context: QgsProcessingContext, style: Style, log: Reporter) -> None:
    """Store a style beside a raster."""
    when_loaded(path, context, style)
    gdal.PushErrorHandler("CPLQuietErrorHandler")  # QGIS asks for the histogram of a band that may be constant
    try:
        layer = QgsRasterLayer(path, "", "gdal", QgsRasterLayer.LayerOptions(False))
    finally:
        gdal.PopErrorHandler()
    if layer.isValid():
        style(layer)
        store_style(layer, path, log)
