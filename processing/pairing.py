"""Which sounding a laboratory sample belongs to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsPointXY

from ..core.arrays import Array, known
from ..core.errors import LiqScreenError, check_range
from ..core.samples import Sample
from ..core.text import counted
from . import parameters as p
from . import tables
from .batch import grouped
from .plane import Plane, coordinates
from .run import Run
from .source import FolderSource, LayerSource, Point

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


def match_samples(run: Run, source: LayerSource) -> list[Match]:
    """Pair each sample of ``SAMPLES`` with a point: by name, else by distance."""
    samples, features = tables.read_samples(run)
    limit = run.number("MAX_DISTANCE")
    check_range("MAX_DISTANCE", limit, 0.0, 1e5, "m")
    by_id = {point.id: index for index, point in reversed(list(enumerate(source.points))) if point.id}
    places = coordinates(point.feature for point in source.points)
    spots = _positions(run, samples, features, source)
    if np.isfinite(spots).any():
        plane = Plane.of(source.crs, places, run)
        places, spots = plane.metres(places), plane.metres(spots)
    matches = []
    for sample, spot in zip(samples, spots):
        run.check_cancel()
        distances = np.hypot(*(places - spot).T)
        index = by_id.get(sample.cpt_id)
        nearest = None if np.isnan(distances).all() else int(np.nanargmin(distances))
        if index is None and nearest is not None and distances[nearest] <= limit + 1e-9:
            index = nearest
        if index is not None:
            matches.append(Match(sample, source.points[index], known(distances[index])))
        elif nearest is not None:
            note = f"the nearest sounding is {distances[nearest]:.1f} m away"
            matches.append(Match(sample, None, float(distances[nearest]), note))
        else:
            note = (
                f"no sounding is named '{sample.cpt_id}'" if sample.cpt_id else "it has neither a cpt_id nor a position"
            )
            matches.append(Match(sample, None, None, note))
    far = [match for match in matches if match.point and (match.distance or 0.0) > limit + 1e-9]
    if far:
        run.warn(
            f"SAMPLES: {counted(len(far), 'sample')} paired by name but beyond MAX_DISTANCE, such as one "
            f"{far[0].distance:.0f} m from {far[0].sample.cpt_id}."
        )
    return matches


def _positions(run: Run, samples: Sequence[Sample], features: Sequence[object], source: LayerSource) -> Array:
    """Return the samples' positions in the points' CRS: their geometry, else their x and y columns."""
    spots = np.array([(sample.x, sample.y) for sample in samples], dtype=float).reshape(-1, 2)
    if features:
        transform = QgsCoordinateTransform(
            run.source("SAMPLES").sourceCrs(), source.crs, run.context.transformContext()
        )
        drawn = coordinates(features[sample.row - 1] for sample in samples)
        for index in np.flatnonzero(np.isfinite(drawn).all(axis=1)):
            try:
                moved = transform.transform(QgsPointXY(*drawn[index].tolist()))
                spots[index] = moved.x(), moved.y()
            except QgsCsException:
                spots[index] = np.nan
    return spots


def attached_samples(run: Run, source: LayerSource | FolderSource) -> dict[str, list[Sample]]:
    """Return the samples of each sounding name, to override its estimates."""
    if isinstance(source, LayerSource) and tables.is_given(run, "SAMPLES"):
        matches = match_samples(run, source)
        keyed = [(match.point.id if match.point else match.sample.cpt_id, match.sample) for match in matches]
    else:  # a folder's positions are not known before its files are read
        keyed = [(sample.cpt_id, sample) for sample in tables.read_samples(run)[0]]
    if keyed and not any(sample.span or sample.problem for _, sample in keyed):
        raise LiqScreenError(
            "SAMPLES has no depths: name the columns top and bottom, or choose them in SAMPLES_COLUMNS."
        )
    unplaced = sum(not key or not (sample.span or sample.problem) for key, sample in keyed)
    if unplaced:
        run.warn(f"SAMPLES: {counted(unplaced, 'row')} without a sounding or a depth not used.")
    return grouped((key, sample) for key, sample in keyed if key and (sample.span or sample.problem))
