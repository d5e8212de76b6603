"""A layer's lines on the plane."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from qgis.core import QgsGeometry

from ....core.spatial.lines import Line
from .plane import Plane


def lines_of(geometry: QgsGeometry, plane: Plane) -> Iterator[Line]:
    """Yield each part that has a length. The geometry must be in the plane's CRS."""
    if not geometry.isEmpty():
        straight = QgsGeometry(geometry.constGet().segmentize())
        for part in straight.constParts():
            vertices = np.array([(vertex.x(), vertex.y()) for vertex in part.vertices()]).reshape(-1, 2)
            line = Line(plane.metres(vertices))
            if len(vertices) > 1 and line.length > 0:
                yield line
