"""Laboratory samples, and the sounding that each belongs to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsFeature, QgsPointXY

from ....core.arrays import Array, known
from ....core.errors import LiqScreenError, check_range
from ....core.readers import original_id
from ....core.readers.side_tables import laboratory
from ....core.samples import Sample
from ....core.text import counted, grouped
from ...framework import parameters as p
from ...framework.arguments import Arguments
from ...framework.feedback import Feedback
from .. import tables
from ..geometry.plane import locate
from ..soundings.source import Point, Source

DEFAULT_DISTANCE = 3.0


@dataclass(frozen=True)
class Match:
    """A sample with its point, or with the reason why it has none."""

    sample: Sample
    point: Point | None
    distance: float | None
    """m, where both have a position."""
    note: str = ""


def distance_parameter() -> p.Parameter:
    """How far a sample may lie from its sounding."""
    tip = "A sample whose name no sounding has goes to the nearest one within this distance, if it has a position."
    return p.number("MAX_DISTANCE", "Greatest distance from sample to sounding (m)", tip, DEFAULT_DISTANCE)


def sample_parameters() -> list[p.Parameter]:
    """Laboratory samples that override the estimates."""
    tip = "cpt_id, top, bottom (m), and any of fc (%), d50 (mm) and ip. They replace the estimates over their depths."
    return [*tables.table_parameters("SAMPLES", "Laboratory samples", tip), *p.advanced(distance_parameter())]


@dataclass(frozen=True)
class SamplesInput:
    """A table of samples, and how far each may lie from its sounding, in m."""

    table: tables.TableInput
    max_distance: float

    def match(self, source: Source, log: Feedback) -> list[Match]:
        """Pair each sample with a point: by name, else by distance."""
        samples, features = self.table.rows(laboratory.SAMPLES, laboratory.samples_in, log)
        points = [(point.key, index) for index, point in enumerate(source.points) if point.key]
        by_id = grouped((*points, *((original_id(key), index) for key, index in points if original_id(key) != key)))
        spots = self._positions(samples, features, source.crs, log)
        places = np.full((len(source.points), 2), np.nan)
        if source.points and np.isfinite(spots).any():
            located = locate([point.feature for point in source.points], source.crs, source.transforms, log)
            places = located.points
            spots = located.plane.metres(spots)
        matches = [
            self._match(sample, by_id.get(sample.cpt_id, []), np.hypot(*(places - spot).T), source.points)
            for sample, spot in log.until_cancelled(zip(samples, spots))
        ]
        far = [match for match in matches if match.point and (match.distance or 0.0) > self.max_distance + 1e-9]
        if far:
            log.warn(
                f"SAMPLES: {counted(len(far), 'sample')} paired by name but beyond MAX_DISTANCE, such as one "
                f"{far[0].distance:.0f} m from {far[0].sample.cpt_id}."
            )
        return matches

    def _match(self, sample: Sample, named: list[int], distances: Array, points: Sequence[Point]) -> Match:
        if named:  # of several soundings with one name, the nearest; without positions, the first
            chosen = named[int(np.argmin(np.nan_to_num(distances[named], nan=np.inf)))]
            return Match(sample, points[chosen], known(distances[chosen]))
        if np.isnan(distances).all():
            why = (
                f"no sounding is named '{sample.cpt_id}'" if sample.cpt_id else "it has neither a cpt_id nor a position"
            )
            return Match(sample, None, None, why)
        nearest = int(np.nanargmin(distances))
        distance = float(distances[nearest])
        if distance <= self.max_distance + 1e-9:
            return Match(sample, points[nearest], distance)
        return Match(sample, None, distance, f"the nearest sounding is {distance:.1f} m away")

    def _positions(self, samples: Sequence[Sample], features: Sequence[QgsFeature], crs: Any, log: Feedback) -> Array:
        """Return the samples' positions in the points' CRS: their geometry, else their x and y columns."""
        spots = np.array([(sample.x, sample.y) for sample in samples], dtype=float).reshape(-1, 2)
        layer = self.table.layer
        if layer:
            transform = QgsCoordinateTransform(layer.crs, crs, layer.transforms)
            drawn = locate(
                [features[sample.row - 1] for sample in samples], layer.crs, layer.transforms, log
            ).coordinates
            for index in np.flatnonzero(np.isfinite(drawn).all(axis=1)):
                try:
                    moved = transform.transform(QgsPointXY(*drawn[index].tolist()))
                    spots[index] = moved.x(), moved.y()
                except QgsCsException:
                    spots[index] = np.nan
        return spots

    def by_sounding(self, source: Source, log: Feedback) -> dict[str, list[Sample]]:
        """Return the samples of each sounding's id. A folder has no points yet, so there they go by id alone."""
        keyed = [
            (match.point.key if match.point else match.sample.cpt_id, match.sample) for match in self.match(source, log)
        ]
        if not any(sample.span or sample.problem for _, sample in keyed):
            raise LiqScreenError(
                "SAMPLES has no depths: name the columns top and bottom, or choose them in SAMPLES_COLUMNS."
            )
        usable = [(key, sample) for key, sample in keyed if key and (sample.span or sample.problem)]
        if len(usable) < len(keyed):
            log.warn(f"SAMPLES: {counted(len(keyed) - len(usable), 'row')} without a sounding or a depth not used.")
        return grouped(usable)


def read_samples(arguments: Arguments) -> SamplesInput | None:
    """Return ``SAMPLES``, if it is given."""
    table = tables.read_table(arguments, "SAMPLES")
    limit = arguments.number("MAX_DISTANCE")
    check_range("MAX_DISTANCE", limit, 0.0, 1e5, "m")
    return SamplesInput(table, limit) if table else None
