"""A GeoTIFF with a band for each level, written a band at a time."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
from osgeo import gdal

from ...core.arrays import Array
from ...core.errors import LiqScreenError
from ...core.ground.model import GroundModel
from ...core.spatial.grid import Grid
from ...core.storage.files import rename
from ..inputs.geometry.plane import Plane
from .rasters import NO_DATA, georeference, reporting

OPTIONS = ["INTERLEAVE=BAND", "COMPRESS=DEFLATE", "PHOTOMETRIC=MINISBLACK", "BIGTIFF=IF_SAFER"]


class Stack:
    """Takes the slices from the top."""

    def __init__(self, dataset: Any, path: str, model: GroundModel) -> None:
        self.dataset = dataset
        self._path = path
        self._model = model
        self._written = 0

    def add(self, values: Array) -> None:
        """Write the next band, and let go of it."""
        level = float(self._model.levels[self._written])
        self._written += 1
        with reporting(self._path):
            band = self.dataset.GetRasterBand(self._written)
            band.SetNoDataValue(NO_DATA)
            band.SetDescription(f"Level {level:+g} m" if self._model.by_level else f"Depth {-level:g} m")
            band.SetMetadata({"level": repr(level), **({} if self._model.by_level else {"depth": repr(-level)})})
            cells = np.nan_to_num(values.astype(np.float32), copy=False, nan=NO_DATA)
            band.WriteRaster(0, 0, *values.shape[::-1], cells.tobytes())
            band.FlushCache()


@contextmanager
def open_stack(path: str, model: GroundModel, grid: Grid, plane: Plane) -> Iterator[Stack]:
    """Open a stack. It takes the place of any earlier file only once it is whole."""
    os.makedirs(os.path.dirname(os.path.abspath(path)), exist_ok=True)
    draft = f"{path}.{os.getpid()}.part"
    with reporting(path):
        driver = gdal.GetDriverByName("GTiff")
        stack = Stack(
            driver.Create(draft, grid.columns, grid.rows, model.count, gdal.GDT_Float32, OPTIONS), path, model
        )
    try:
        georeference(stack.dataset, grid, plane)
        yield stack
        with reporting(path):
            stack.dataset.FlushCache()
            stack.dataset = None
        rename(draft, path)
        with suppress(OSError):  # statistics of the file that was replaced
            os.remove(f"{path}.aux.xml")
    finally:
        stack.dataset = None
        with suppress(OSError):
            os.remove(draft)


def check_stack_name(parameter: str, path: str) -> None:
    """Refuse a name that promises another format."""
    if os.path.splitext(path)[1].lower() not in ("", ".tif", ".tiff"):
        raise LiqScreenError(f"{parameter} is a GeoTIFF; end its name in .tif.")
