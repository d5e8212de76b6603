"""The input's points with a step's results, and the record of which case made which of their columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from qgis.core import QgsFeature

from ...core.field import Field
from ...core.messages import Reporter
from ...core.output.fields import TEST
from ...core.output.lineage import Lineage
from ...core.output.rows import Row
from ...core.workflow.result_rows import SETTINGS_FIELDS, ResultRow
from ..framework.layers import attribute
from ..inputs.results import row_of
from ..inputs.soundings.source import Point, Source
from .sinks import Layout


class PointTable:
    """The layout and the rows of a point output: the input's fields, then the results."""

    def __init__(self, source: Source, results: Iterable[Field]) -> None:
        self._source = source
        self._names = source.fields.names()
        telling = (*SETTINGS_FIELDS, "read_set", TEST.name)
        stored = {name: index for name in telling if (index := source.fields.lookupField(name)) >= 0}
        rows = (ResultRow({name: attribute(point.feature, stored[name]) for name in stored}) for point in source.points)
        own = {field.key: field for field in (*source.own_fields, *results)}
        self.lineage = Lineage(self._names, rows, own.values())
        self.layout = Layout(self.lineage.fields, source.fields, source.geometry_type, source.crs)

    def row(self, point: Point, results: Row) -> tuple[Row, QgsFeature]:
        """Return one point's results, with the source's own fields and its feature."""
        row = self.lineage.named({**point.row, **results})
        if not self.lineage.is_idle:
            row = self.lineage.carry(point.name, row_of(point.feature, self._names), row)
        return row, point.feature

    def rows(self, results: Iterable[Row], log: Reporter | None = None) -> Iterator[tuple[Row, QgsFeature]]:
        """Yield the same for every point. At the end, the log hears of the fields that are now outdated."""
        yield from map(self.row, self._source.points, results)
        if log:
            self.lineage.report(log)

    def bounds(self, suffixes: Iterable[str] = ()) -> list[str]:
        """Return the fields that flag a lower bound: the plain one, and those of scenarios with some endings."""
        return [self.lineage.name_of(name) for name in ("lpi_bound", *(f"bnd_{suffix}" for suffix in suffixes))]
