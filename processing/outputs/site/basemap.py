"""The user's base map, under the results. One from a server is put into the project, but never drawn."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import (
    QgsMapLayerStyle,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProviderRegistry,
    QgsRectangle,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QImage

from ....core.arrays import Array
from ....core.errors import LiqScreenError
from ....core.figures.sitemap import BasePicture
from ...inputs.geometry.plane import Plane

COPY = "basemap.gpkg"
PIXELS = 1600


@dataclass(frozen=True, eq=False)
class Basemap:
    """A layer of the user's. Only the main thread may touch it."""

    layer: Any
    transforms: Any

    @property
    def is_gone(self) -> bool:
        """True if the user has removed it since the run began."""
        return bool(sip.isdeleted(self.layer))

    @property
    def path(self) -> str:
        """Its file, if it has one on this computer."""
        path = QgsProviderRegistry.instance().decodeUri(self.layer.providerType(), self.layer.source()).get("path")
        return path if path and os.path.exists(path) else ""

    @property
    def is_temporary(self) -> bool:
        """True if it lives in memory alone."""
        return bool(self.layer.providerType() == "memory")

    @property
    def is_local(self) -> bool:
        """True if it can be drawn without a network."""
        return self.is_temporary or bool(self.path)

    def copy(self, file: str) -> Any:
        """Return a layer for another project. A temporary one is saved to a file first."""
        if not self.is_temporary:
            return self.layer.clone()
        options = QgsVectorFileWriter.SaveVectorOptions()
        style = QgsMapLayerStyle()
        options.driverName, options.layerName = "GPKG", "basemap"
        options.layerOptions = ["FID=basemap_key", "GEOMETRY_NAME=basemap_shape"]  # fid and geom may be the user's
        code, problem, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(self.layer, file, self.transforms, options)
        if code != QgsVectorFileWriter.WriterError.NoError:
            raise LiqScreenError(f"BASEMAP is a temporary layer, and cannot be saved: {problem}")
        saved = QgsVectorLayer(f"{file}|layername=basemap", self.layer.name(), "ogr")
        style.readFromLayer(self.layer)
        style.writeToLayer(saved)
        return saved

    def backdrop(self, points: Array, plane: Plane) -> BasePicture | None:
        """Draw it about some points of a plane."""
        if not self.is_local or np.isnan(points).all():
            return None
        low = np.nanmin(points, axis=0)
        high = np.nanmax(points, axis=0)
        half = 1.3 * max(float((high - low).max()), 20.0)
        corners = plane.units(np.array(((low + high) / 2 - half, (low + high) / 2 + half)))
        settings = QgsMapSettings()
        settings.setLayers([self.layer])
        settings.setDestinationCrs(plane.crs)
        settings.setTransformContext(self.transforms)
        settings.setOutputSize(QSize(PIXELS, round(PIXELS * plane.scale[0] / plane.scale[1])))
        settings.setExtent(QgsRectangle(*corners.ravel().tolist()))
        job = QgsMapRendererSequentialJob(settings)
        job.start()
        job.waitForFinished()
        image = job.renderedImage().convertToFormat(QImage.Format.Format_RGBA8888)
        pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
        west, south, east, north = (corners * plane.scale).ravel().tolist()
        return BasePicture(pixels.reshape(image.height(), -1, 4), (west, south, east, north))
