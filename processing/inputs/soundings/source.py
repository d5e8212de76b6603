"""What every source of soundings offers: a point layer with attachments, or a folder."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from qgis.core import QgsFeature, QgsFields

from ....core.arrays import Array, Progress
from ....core.field import Field
from ....core.output.rows import Row
from ....core.readers.folders import RejectedFile
from ....core.workflow.jobs import Cell, Job, PointFields
from ....core.workflow.settings import Origin, StoredSettings
from ...framework.arguments import Arguments
from ...framework.feedback import Feedback
from ...framework.layers import FieldChoice, attribute
from ..geometry.plane import locate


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


_STATED = {
    "gwt": "GWT_FIELD",
    "d50": "D50_FIELD",
    "pga": "PGA_FIELD",
    "gwt_eq": "GWT_EQ_FIELD",
    "elev": "ELEV_FIELD",
    "base_depth": "BASE_DEPTH_FIELD",
}


@dataclass(frozen=True)
class StatedFields:
    """The fields in which a point states settings of its own, by the names of ``PointFields``."""

    choices: Mapping[str, FieldChoice]

    @property
    def elev_field(self) -> str:
        """The name of the field of ground levels."""
        return self.choices["elev"].name or Origin.elev_field

    def reader(self, fields: QgsFields) -> Callable[[QgsFeature], PointFields]:
        """Return what reads them from the features of a layer. A chosen field that the layer lacks is refused."""
        indices = ((name, choice.parameter, choice.index_in(fields)) for name, choice in self.choices.items())
        present = [(name, parameter, index) for name, parameter, index in indices if index is not None]
        return lambda feature: PointFields(
            **{name: Cell(parameter, attribute(feature, i)) for name, parameter, i in present}
        )


def read_stated_fields(arguments: Arguments) -> StatedFields:
    """Return the chosen fields."""
    return StatedFields({name: arguments.field(parameter) for name, parameter in _STATED.items()})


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
    rejected: list[RejectedFile]
    left_out: Counter[str]
    """By their kind, how many tests of a folder are not asked for."""
    uses_stored: bool
    """True if the points are worked with the settings in their rows."""

    def stored(self) -> Iterator[tuple[str, StoredSettings]]:
        """Yield the id and the stored settings of each point, if any point can have some."""

    def jobs(self, progress: Progress) -> Iterator[Job]:
        """Yield a job for each point, in order. A sounding is held only while it is worked on."""


def points_of(source: Source, log: Feedback) -> Array:
    """Return the position of each point, in metres on a plane; NaN where it has none."""
    return locate([point.feature for point in source.points], source.crs, source.transforms, log).points
