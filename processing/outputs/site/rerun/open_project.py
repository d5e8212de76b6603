"""A screened site's results in the project that the user has open."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from qgis.core import (
    QgsDataProvider,
    QgsLayerTreeGroup,
    QgsLayoutItemMap,
    QgsMapLayer,
    QgsMapLayerStyle,
    QgsPrintLayout,
    QgsProject,
    QgsRasterLayer,
    QgsReadWriteContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QCoreApplication, QEvent
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from .....core.errors import LiqScreenError
from .....core.storage.files import same_file
from .....core.storage.manifest import Manifest
from ....framework.compat import desktop
from ..contents import key_of
from ..files import GEOPACKAGE, PROJECT
from .elements import below, children, text_of
from .merging import ProjectLayer


def layers_in(folder: Path, layers: list[QgsMapLayer]) -> dict[QgsMapLayer, str]:
    """Return those of some layers whose files are in a folder, each with its key."""
    files = (layer for layer in layers if layer.providerType() in ("ogr", "gdal"))
    # A raster inside a GeoPackage is addressed as GPKG:file:table.
    sources = {
        layer: layer.source().removeprefix("GPKG:").replace(f"{GEOPACKAGE}:", f"{GEOPACKAGE}|") for layer in files
    }
    return {layer: key for layer, source in sources.items() if (key := key_of(source, folder))}


def holding(folder: Path, manifest: Manifest, layers: list[QgsMapLayer]) -> list[QgsMapLayer]:
    """Return the layers that hold a folder's results open. One that is being edited stops the run."""
    names = {name.casefold() for name in (GEOPACKAGE, *manifest.files)}
    found = [layer for layer, key in layers_in(folder, layers).items() if key.partition("|")[0].casefold() in names]
    for layer in found:
        if layer.isEditable():
            raise LiqScreenError(
                f"The layer '{layer.name()}' in {folder} is being edited; stop editing, and run again."
            )
    return found


def let_go(layer: QgsMapLayer) -> None:
    """Close a layer's file.

    A layer that has been drawn leaves a handle in QGIS's pool until the event loop runs, and Windows cannot replace an
    open file. The pool is emptied when the last layer on a source goes, so one is made to go after this.
    """
    last = (
        QgsVectorLayer(layer.source(), "", "ogr", QgsVectorLayer.LayerOptions(False))
        if layer.providerType() == "ogr"
        else None
    )
    layer.setDataSource("", layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())
    del last


@contextmanager
def closed(layers: list[QgsMapLayer]) -> Iterator[None]:
    """Close some layers while their files are replaced, then open them again as they looked."""
    for canvas in desktop().mapCanvases() if layers and desktop() else ():  # a render job holds the files too
        canvas.waitWhileRendering()
        canvas.stopRendering()
    before = []
    for layer in layers:
        style = QgsMapLayerStyle()
        style.readFromLayer(layer)
        before.append((layer, layer.source(), style))
        let_go(layer)
    # A layer that a script has read and dropped leaves its handles to be deleted by the event loop.
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    try:
        yield
    finally:
        for layer, source, style in before:
            layer.setDataSource(source, layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())
            if layer.isValid():
                style.writeToLayer(layer)
                layer.reload()
            layer.triggerRepaint()


class OpenProject:
    """The user's project, as a merge needs it. It must be made before the files are swapped."""

    def __init__(self, project: QgsProject, folder: Path) -> None:
        self._project, self._folder = project, folder
        self.is_own = bool(project.fileName()) and same_file(project.fileName(), folder / PROJECT)
        shown = layers_in(folder, list(project.mapLayers().values()))
        self._styles = {layer.id(): _style_of(layer) for layer in shown}
        self._layers = [
            ProjectLayer(layer.id(), key, layer.source(), layer.name(), self._styles[layer.id()].documentElement())
            for layer, key in shown.items()
        ]
        self._layouts = [one for one in project.layoutManager().printLayouts() if self.is_own or _draws(one, shown)]

    def layers(self) -> list[ProjectLayer]:
        """Return those whose files are in the folder."""
        return self._layers

    def change(self, layer: ProjectLayer, source: str, name: str) -> None:
        """Give a layer a source and a name, and its ``style`` as that now stands."""
        live = self._project.mapLayer(layer.id)
        if source != layer.source:
            if "|subset=" in layer.source and "|subset=" not in source:  # QGIS would carry it over
                live.setSubsetString("")
            live.setDataSource(source, name, live.providerType(), QgsDataProvider.ProviderOptions())
        live.setName(name)
        if live.isValid():
            live.importNamedStyle(self._styles[layer.id])
            live.triggerRepaint()

    def add(self, layer: ProjectLayer) -> str:
        """Add another project's layer, outside the tree, and return its id here."""
        kind, provider = (QgsRasterLayer, "gdal") if layer.key.endswith(".tif") else (QgsVectorLayer, "ogr")
        return str(self._project.addMapLayer(kind(f"{self._folder}/{layer.key}", layer.name, provider), False).id())

    def remove(self, layer_id: str) -> None:
        """Remove a layer."""
        self._project.removeMapLayer(layer_id)

    @contextmanager
    def tree(self) -> Iterator[QgsLayerTreeGroup]:
        """Lend the layer tree."""
        yield self._project.layerTreeRoot()
        self._project.layerTreeRoot().resolveReferences(self._project)

    @contextmanager
    def layouts(self) -> Iterator[list[QDomElement]]:
        """Lend the print layouts as XML, and read back what has changed."""
        document, context = QDomDocument(), QgsReadWriteContext()
        context.setPathResolver(self._project.pathResolver())
        elements = [layout.writeXml(document, context) for layout in self._layouts]
        before = [_items(element) for element in elements]
        yield elements
        for layout, element, old in zip(self._layouts, elements, before):
            new = _items(element)
            if list(new) != list(old):  # pages have come, gone or moved
                layout.clear()
                layout.readXml(element, document, context)
            for item in children(element, "LayoutItem") if list(new) == list(old) else ():
                if new[item.attribute("uuid")] != old[item.attribute("uuid")]:
                    live = layout.itemByUuid(item.attribute("uuid"))
                    live.readXml(item, document, context)
                    live.finalizeRestoreFromXml()
            layout.refresh()


def _style_of(layer: QgsMapLayer) -> QDomDocument:
    document = QDomDocument()
    layer.exportNamedStyle(document)
    return document


def _draws(layout: QgsPrintLayout, layers: Collection[QgsMapLayer]) -> bool:
    maps = (item for item in layout.items() if isinstance(item, QgsLayoutItemMap))
    return any(layer in layers for item in maps for layer in item.layersToRender())


def _items(layout: QDomElement) -> dict[str, str]:
    return {item.attribute("uuid"): text_of(item) for item in below(layout, "LayoutItem")}
