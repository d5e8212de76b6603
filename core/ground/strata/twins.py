"""Two units of one soil, with others between them. Where those are missing, no reading shows which of the two it is."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...arrays import Array, Indices
from ...spatial.reach import Reach
from ..model import weights_by_distance
from .neighbours import NEIGHBOURS, THINNEST, UNMEASURED
from .paths import Units
from .traces import AS_MEASURED, NORMALISED, STEP

ALIKE = 1.5
"""In contrasts."""
BEYOND, DIP = 1.0, 0.02
"""A sounding has passed a bed by only if it measured so many m beyond where its neighbours have it, and this share
of the distance to the nearest of them."""


def settle_twins(labels: Indices, units: Units, positions: Array, rise: Array) -> None:
    """Put the boundary between two such units where the neighbours have what lies between them.

    A sounding that stops short of that gets no boundary, so that it does not seem to have passed anything by.
    """
    for upper, lower in _twins(units):
        between = (labels > upper) & (labels < lower)
        has_bed = between.any(axis=1)
        open_ones = np.flatnonzero(~has_bed & ((labels == upper) | (labels == lower)).any(axis=1))
        if not has_bed.any() or not open_ones.size:
            continue
        spans = (between.argmax(axis=1), labels.shape[1] - between[:, ::-1].argmax(axis=1))
        tops, bottoms = (
            _as_nearby(steps[has_bed] - rise[has_bed] / STEP, positions[has_bed], positions[open_ones])
            + rise[open_ones] / STEP
            for steps in spans
        )
        margins = (BEYOND + DIP * _distance(positions[has_bed], positions[open_ones])) / STEP
        for sounding, top, bottom, beyond in zip(open_ones, tops, bottoms, margins):
            _divide(labels[sounding], upper, lower, top, bottom, beyond)


def _twins(units: Units) -> Iterator[tuple[int, int]]:
    """Yield the pairs, those with fewest units between them first."""
    for apart in range(2, len(units)):
        for upper in range(len(units) - apart):
            difference = units.centres[upper + apart, 0] - units.centres[upper, 0]
            if min(np.linalg.norm(difference[own]) for own in (NORMALISED, AS_MEASURED)) < ALIKE:
                yield upper, upper + apart


def _as_nearby(values: Array, places: Array, points: Array) -> Array:
    """Return values by inverse distance; their median where positions are lacking."""
    found = np.full(len(points), np.median(values))
    known, wanted = ~np.isnan(places[:, 0]), ~np.isnan(points[:, 0])
    if known.any() and wanted.any():
        index, weights = weights_by_distance(places[known], points[wanted], NEIGHBOURS)
        found[wanted] = (weights * values[known][index]).sum(axis=1)
    return found


def _distance(places: Array, points: Array) -> Array:
    """Return that from each point to the nearest place; 0 where positions are lacking."""
    found = np.zeros(len(points))
    known, wanted = ~np.isnan(places[:, 0]), ~np.isnan(points[:, 0])
    if known.any():
        found[wanted] = Reach(places[known], 0.0).distance(points[wanted])
    return found


def _divide(labels: Indices, upper: int, lower: int, top: float, bottom: float, beyond: float) -> None:
    """Share out one sounding's steps of the two units. The missing bed would lie between two steps."""
    own = np.flatnonzero((labels == upper) | (labels == lower))
    measured = np.flatnonzero(labels != UNMEASURED)
    is_predrilled = own[0] == measured[0] and own[0] > THINNEST
    if own[-1] == measured[-1] and own[-1] < bottom + beyond and not (is_predrilled and own[0] > top):
        top = np.inf
    elif is_predrilled and own[0] > top - beyond:
        top = -np.inf
    # A sliver of either would only be the estimate's error.
    top = -np.inf if top < own[0] + THINNEST else top
    top = np.inf if top > own[-1] + 1 - THINNEST else top
    labels[own] = np.where(own < top, upper, lower)
