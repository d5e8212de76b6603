"""Tell whether a layer still has the classes that a run gave it. If so, the next run's take their place."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from qgis.core import (
    QgsFeatureRenderer,
    QgsMapLayerStyle,
    QgsReadWriteContext,
    QgsSymbol,
    QgsSymbolLayerUtils,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomElement

from ..contents import POINTS
from .elements import below, parsed

Look = list[tuple[str, str]]
"""The label and the symbol of each class."""


def look_of(style: QDomElement) -> Look:
    """Return that of a layer's element in a project, or of a style."""
    for shader in below(style, "rastershader")[:1]:
        return [(item.attribute("label"), item.attribute("color")) for item in below(shader, "item")]
    renderer = QgsFeatureRenderer.load(style.firstChildElement("renderer-v2"), QgsReadWriteContext())
    items = renderer.legendSymbolItems() if renderer else ()
    return [(one.label(), _described(one.symbol()) if one.symbol() else "") for one in items]


def _described(symbol: QgsSymbol) -> str:
    """Newer QGIS gives a random id to each layer of a symbol that was saved without one."""
    return re.sub(r' id="\{[-0-9a-f]{36}\}"', "", QgsSymbolLayerUtils.symbolProperties(symbol))


def stored_looks(folder: Path, keys: Iterable[str]) -> dict[str, Look]:
    """Return, by key, those that are stored with a folder's points and rasters."""
    found = {}
    for key in keys:
        file = (folder / key.partition("|")[0]).with_suffix(".gpkg" if key.startswith(POINTS) else ".qml")
        if key.startswith(POINTS) and file.is_file():
            style = QgsMapLayerStyle()
            style.readFromLayer(QgsVectorLayer(f"{folder}/{key}", "", "ogr"))
            found[key] = look_of(parsed(style.xmlData()).documentElement())
        elif key.endswith(".tif") and file.is_file():
            found[key] = look_of(parsed(file.read_bytes()).documentElement())
    return found
