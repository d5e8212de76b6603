"""Sampled surfaces as raster files and class polygons, through GDAL."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsFeature, QgsGeometry, QgsRasterFileWriter

from ...core.arrays import Array, Flags, Indices
from ...core.errors import LiqScreenError
from ...core.spatial.grid import Grid
from ..framework.compat import crs_text
from ..inputs.geometry.plane import Plane

NO_DATA = -9999.0
VECTORS_IN_MEMORY = "MEM" if int(gdal.VersionInfo()) >= 3_110_000 else "Memory"
LOWEST = float(np.finfo(np.float32).min)


def georeference(dataset: Any, grid: Grid, plane: Plane) -> None:
    """Put a dataset where its grid lies."""
    east, north = plane.scale
    dataset.SetGeoTransform((grid.west / east, grid.cell / east, 0.0, grid.north / north, 0.0, -grid.cell / north))
    dataset.SetProjection(crs_text(plane.crs))


@contextmanager
def reporting(path: str) -> Iterator[None]:
    """Raise our error if GDAL fails to write. Its exceptions are on from QGIS 3.38, and off before."""
    gdal.ErrorReset()
    try:
        yield
        if gdal.GetLastErrorType() >= gdal.CE_Failure:
            raise RuntimeError(gdal.GetLastErrorMsg() or "no reason is given")
    except RuntimeError as error:
        raise LiqScreenError(f"The raster '{path}' cannot be written: {error}") from error


def _in_memory(values: Array | Indices, grid: Grid, plane: Plane, kind: int) -> Any:
    """WriteRaster takes bytes, so it works whichever numpy GDAL was built with."""
    dataset = gdal.GetDriverByName("MEM").Create("", grid.columns, grid.rows, 1, kind)
    georeference(dataset, grid, plane)
    dataset.GetRasterBand(1).WriteRaster(0, 0, grid.columns, grid.rows, values.tobytes())
    return dataset


def write_raster(path: str, values: Array, grid: Grid, plane: Plane, title: str) -> None:
    """Write one band; NaN becomes no data."""
    marker = LOWEST if (values <= NO_DATA).any() else NO_DATA
    dataset = _in_memory(
        np.nan_to_num(values.astype(np.float32), copy=False, nan=marker), grid, plane, gdal.GDT_Float32
    )
    dataset.GetRasterBand(1).SetNoDataValue(marker)
    dataset.GetRasterBand(1).SetDescription(title)
    name = QgsRasterFileWriter.driverForExtension(os.path.splitext(path)[1]) or "GTiff"
    options = ["COMPRESS=DEFLATE"] if name == "GTiff" else []
    os.makedirs(os.path.dirname(os.path.abspath(path)), exist_ok=True)
    with reporting(path):
        written = gdal.GetDriverByName(name).CreateCopy(path, dataset, options=options)
        if written is None:
            raise RuntimeError(gdal.GetLastErrorMsg() or "no reason is given")
        written.FlushCache()


def class_polygons(codes: Indices | Flags, grid: Grid, plane: Plane) -> dict[int, QgsFeature]:
    """Return one multipolygon for each class number above 0."""
    dataset = _in_memory(codes.astype(np.int32), grid, plane, gdal.GDT_Int32)
    store = ogr.GetDriverByName(VECTORS_IN_MEMORY).CreateDataSource("")
    pieces = store.CreateLayer("pieces")
    pieces.CreateField(ogr.FieldDefn("code", ogr.OFTInteger))
    band = dataset.GetRasterBand(1)
    gdal.Polygonize(band, band, pieces, 0)
    parts = defaultdict(list)
    for piece in pieces:
        geometry = QgsGeometry()
        geometry.fromWkb(bytes(piece.GetGeometryRef().ExportToWkb()))
        parts[piece.GetField(0)].append(geometry)
    features = {code: QgsFeature() for code in sorted(parts)}
    for code, feature in features.items():
        whole = QgsGeometry.collectGeometry(parts[code])
        whole = whole if whole.isGeosValid() else whole.makeValid()
        whole.convertToMultiType()
        feature.setGeometry(whole)
    return features
