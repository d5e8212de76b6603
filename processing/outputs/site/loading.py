"""Put a screened site's main results on the user's map, once a dialog's run has ended."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.core import QgsMapLayer, QgsProcessingContext, QgsProject, QgsRasterLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer

from ...framework.compat import desktop, stack_in_group
from .. import stored_styles
from .rerun.open_project import layers_in


def load_when_done(context: QgsProcessingContext, folder: Path, layers: dict[str, str]) -> None:
    """Offer results, by key and name, to the dialog, which adds them to the map. A script ignores this."""
    project = context.project()
    shown = list(project.mapLayers().values()) if project else []
    present = layers_in(folder, shown)
    far = next((layer for layer, key in present.items() if key.endswith("=far")), None)
    taken = {layer.name() for layer in shown if layer not in present}
    for height, (key, name) in enumerate(layers.items() if project else (), 1):
        if key not in present.values():
            details = QgsProcessingContext.LayerDetails(
                f"{name} ({folder.name})" if name in taken else name, project, name
            )
            details.forceName = True
            stack_in_group(details, folder.name, height)
            context.addLayerToLoadOnCompletion(f"{folder}/{key}", details)
            stored_styles.when_loaded(f"{folder}/{key}", context, partial(_as_stored, far=far))


def _as_stored(layer: QgsMapLayer, far: QgsMapLayer | None) -> None:
    layer.loadDefaultStyle()
    if desktop():
        QTimer.singleShot(0, partial(_settle, layer, far))


def _settle(layer: QgsMapLayer, far: QgsMapLayer | None) -> None:
    """Once all are in, make the points active and bring them into view, and put a surface under earlier hatching."""
    if sip.isdeleted(layer):
        return
    root = QgsProject.instance().layerTreeRoot()
    if layer.source().rpartition("=")[2].startswith("points"):
        desktop().setActiveLayer(layer)
        view = desktop().mapCanvas().mapSettings()
        if not view.visibleExtent().intersects(view.layerExtentToOutputExtent(layer, layer.extent())):
            desktop().zoomToActiveLayer()
    elif isinstance(layer, QgsRasterLayer) and far is not None and not sip.isdeleted(far):
        node, hatching = root.findLayer(layer.id()), root.findLayer(far.id())
        if node is not None and hatching is not None:
            hatching.parent().insertChildNode(hatching.parent().children().index(hatching) + 1, node.clone())
            node.parent().removeChildNode(node)
