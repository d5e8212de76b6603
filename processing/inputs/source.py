"""What every source of soundings offers: a point layer with attachments, or a folder."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Protocol

from qgis.core import QgsFeature, QgsFields

from ...core.arrays import Progress
from ...core.field import Field
from ...core.output.rows import Row
from ...core.readers.folders import Rejected
from ...core.workflow.plan import Job
from ...core.workflow.settings import Origin


@dataclass(eq=False)
class Point:
    """One CPT location."""

    key: str
    """Its id, in the form in which ids are matched."""
    name: str
    """Its id as the user wrote it."""
    feature: QgsFeature
    row: Row = field(default_factory=dict)
    """Its values of the source's ``own_fields``."""


class Source(Protocol):
    """The points, their geometry and the CRS are whole once ``jobs`` has ended."""

    name: str
    points: list[Point]
    fields: QgsFields
    """Those that pass through to the output."""
    own_fields: tuple[Field, ...]
    """Those that the source adds."""
    crs: Any
    geometry_type: Any
    transforms: Any
    origin: Origin
    rejected: list[Rejected]

    def jobs(self, progress: Progress) -> Iterator[Job]:
        """Yield a job for each point, in order. A sounding is held only while it is worked on."""
