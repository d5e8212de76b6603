"""A screened site's results in the user's own project."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from qgis.core import QgsDataProvider, QgsProcessingContext
from qgis.PyQt.QtCore import QThread

from ...core.errors import LiqScreenError
from ...core.output.staging import earlier_results
from ...core.workflow.site_maps import SiteMap
from ..framework.feedback import Feedback
from . import stored_styles
from .site_files import FAR_TITLE, GEOPACKAGE, POINTS_TITLE, PROJECT


@contextmanager
def reopening(context: QgsProcessingContext, folder: Path, log: Feedback) -> Iterator[None]:
    """Close the layers that show a folder's earlier results while those are replaced, then open them again.

    An open layer would go on showing the old hazard, or on Windows would lock its file.
    """
    project, layers = context.project(), {}
    if project is not None and project.thread() == QThread.currentThread():
        earlier = {(folder / name).resolve() for name in earlier_results(folder)}
        files = (
            (layer, Path(layer.source().partition("|")[0]))
            for layer in project.mapLayers().values()
            if layer.providerType() in ("ogr", "gdal")
        )
        layers = {layer: layer.source() for layer, path in files if path.resolve() in earlier}
        if project.fileName() and Path(project.fileName()).resolve() == (folder / PROJECT).resolve():
            log.warn(
                f"The open project is this folder's {PROJECT}: reopen it without saving, or its "
                "layout keeps the old scenario."
            )
    if any(layer.isEditable() for layer in layers):
        raise LiqScreenError(
            f"A layer of the earlier results in {folder} is being edited; stop editing, and run again."
        )
    for layer in layers:
        layer.setDataSource("", layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())
    try:
        yield
    finally:
        for layer, source in layers.items():
            layer.setDataSource(source, layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions(), True)
            layer.reload()
            layer.triggerRepaint()
            if not layer.isValid():
                log.warn(f"The layer '{layer.name()}' is not among the new results; remove it from the project.")


def load_when_done(context: QgsProcessingContext, folder: Path, lpi: SiteMap, has_far: bool) -> None:
    """Offer the main results to the dialog, which adds them to the map. A script that only runs ignores this."""
    layers = {str(folder / "lpi.tif"): lpi.title} if lpi.map else {}
    if has_far:
        layers[f"{folder / GEOPACKAGE}|layername=far"] = FAR_TITLE
    for source, name in {**layers, f"{folder / GEOPACKAGE}|layername=points": POINTS_TITLE}.items():
        details = QgsProcessingContext.LayerDetails(name, context.project(), name)
        details.forceName = True
        if context.project():
            context.addLayerToLoadOnCompletion(source, details)
            stored_styles.when_loaded(source, context, lambda layer: layer.loadDefaultStyle())
