"""A screened site's results in the project that the user has open."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from qgis.core import (
    QgsDataProvider,
    QgsFeatureRenderer,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsMapLayer,
    QgsMapLayerStyle,
    QgsPrintLayout,
    QgsProcessingContext,
    QgsProject,
    QgsRasterLayer,
    QgsReadWriteContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QCoreApplication, QEvent

from ....core.errors import LiqScreenError
from ....core.messages import Reporter
from ....core.storage.files import same_file
from ....core.storage.manifest import Manifest
from .. import stored_styles
from .files import GEOPACKAGE, PROJECT
from .project_file import ProjectFile, fixed_layers
from .revision import MAP_LAYERS, POINTS, Revision, key_of, look_of, page_change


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


def revise_open(project: QgsProject, fresh: ProjectFile, revision: Revision, log: Reporter) -> None:
    """Bring the names and captions up to date. The folder's own project also gains and loses layers."""
    folder = revision.folder
    is_own = bool(project.fileName()) and same_file(project.fileName(), folder / PROJECT)
    shown = {
        layer: key
        for layer, key in layers_in(folder, list(project.mapLayers().values())).items()
        if key in revision.earlier.layers
    }
    for layout in project.layoutManager().printLayouts():
        maps = [item for item in layout.items() if isinstance(item, QgsLayoutItemMap)]
        if is_own or any(layer in shown for item in maps for layer in item.layersToRender()):
            for label in (item for item in layout.items() if isinstance(item, QgsLayoutItemLabel)):
                label.setText(revision.caption(label.id(), label.text()))
            layout.refresh()
    new = {key: element for key, _, element in fresh.layers()}
    for layer, key in shown.items():
        if not revision.is_gone(key):
            layer.setName(revision.name(key, layer.name()))
            metadata = layer.metadata()
            metadata.setAbstract(new[key].firstChildElement("resourceMetadata").firstChildElement("abstract").text())
            layer.setMetadata(metadata)
            if (
                key.startswith(POINTS)
                and isinstance(layer, QgsVectorLayer)
                and look_of(layer.renderer()) == revision.earlier_look
            ):
                layer.setRenderer(
                    QgsFeatureRenderer.load(new[key].firstChildElement("renderer-v2"), QgsReadWriteContext())
                )
        elif is_own:
            project.removeMapLayer(layer)
        else:
            log.warn(f"The layer '{layer.name()}' is not among the new results; remove it from the project.")
    if is_own:
        _add_what_is_new(project, fresh, revision)


def _add_what_is_new(project: QgsProject, fresh: ProjectFile, revision: Revision) -> None:
    present = layers_in(revision.folder, list(project.mapLayers().values()))
    layers = {key: layer for layer, key in present.items()}
    for key in (key for key in revision.added if key not in layers):
        source, name = f"{revision.folder}/{key}", revision.new.layers[key]
        layer = QgsRasterLayer(source, name, "gdal") if key.endswith(".tif") else QgsVectorLayer(source, name, "ogr")
        layers[key] = project.addMapLayer(layer, False)
    ids = {key: layer.id() for key, layer in layers.items()}
    fresh.arrange_like(project.layerTreeRoot(), ids, revision)
    project.layerTreeRoot().resolveReferences(project)
    document = fresh.layout_for(ids)
    fixed = fixed_layers(document)
    for layout in project.layoutManager().printLayouts():
        _fix_pages(layout, fixed, layers)
    if revision.has_other_pages:
        layout = QgsPrintLayout(project)
        layout.loadFromTemplate(document, QgsReadWriteContext())
        layout.setName(revision.layout_name([one.name() for one in project.layoutManager().layouts()]))
        project.layoutManager().addLayout(layout)


def _fix_pages(layout: QgsPrintLayout, fixed: Mapping[str, str], layers: Mapping[str, QgsMapLayer]) -> None:
    for frame in (item for item in layout.items() if isinstance(item, QgsLayoutItemMap)):
        properties = frame.dataDefinedProperties()
        is_locked = frame.keepLayerSet() or frame.followVisibilityPreset()
        change = page_change(properties.property(MAP_LAYERS).expressionString(), is_locked, fixed.get(frame.id()))
        if change is None:
            continue
        properties.setProperty(MAP_LAYERS, change.layers)
        if not fixed[frame.id()]:
            frame.setKeepLayerSet(False)
            frame.setLayers([])
        legend = layout.itemById(frame.id().replace("map", "legend", 1))
        is_listed = isinstance(legend, QgsLayoutItemLegend) and not legend.autoUpdateModel()
        if is_listed and change.old_surface != change.new_surface and change.new_surface in layers:
            listed = legend.model().rootGroup()
            for node in listed.findLayers():
                if node.layer() is None or node.layer() is layers.get(change.old_surface):
                    node.parent().removeChildNode(node)
            listed.addLayer(layers[change.new_surface])
    layout.refresh()


def load_when_done(context: QgsProcessingContext, folder: Path, layers: dict[str, str]) -> None:
    """Offer results, by key and name, to the dialog, which adds them to the map. A script ignores this."""
    project = context.project()
    present = layers_in(folder, list(project.mapLayers().values())).values() if project else layers
    for key, name in layers.items():
        if key not in present:
            details = QgsProcessingContext.LayerDetails(name, project, name)
            details.forceName = True
            context.addLayerToLoadOnCompletion(f"{folder}/{key}", details)
            stored_styles.when_loaded(f"{folder}/{key}", context, lambda layer: layer.loadDefaultStyle())
