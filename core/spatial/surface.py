"""A fitted, validated surface."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array, Indices, Progress, hold, normal_cdf
from ..errors import LiqScreenError, check_choice, check_range
from .estimators import InverseDistance, Kriging, Nearest, Neighbourhood
from .places import Places, merge_coincident
from .selection import choose_variogram
from .shared import SharedSearch
from .validation import Validation
from .variogram import CORRELATIONS, Anisotropy, Empirical, Variogram, empirical_variogram

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

METHODS = ("kriging", "idw", "nearest")
MIN_FOR_FIT = 5
BATCH_CELLS = 70_000
"""Matrix entries solved at a time: small enough to stay in the processor's cache."""
BATCHES_A_SEARCH = 16

Estimator = Callable[[Array, Indices], tuple[Array, Array]]
"""Gives estimates and their standard errors from the distances and indices of each target's neighbours."""


@dataclass(frozen=True)
class SurfaceOptions:
    """Each name is its Processing parameter in lower case. What is None of the variogram is fitted."""

    method: str = "kriging"
    neighbors: int = 24
    variogram: str = "auto"
    sill: float | None = None
    range: float | None = None
    nugget: float | None = None
    anisotropy: Anisotropy = field(default_factory=Anisotropy)
    power: float = 2.0
    merge_distance: float = 0.1
    bounds: tuple[float, float] = (-math.inf, math.inf)
    worse: int = 0
    """1 if higher values are a greater hazard, -1 if lower ones are."""

    def __post_init__(self) -> None:
        check_choice("METHOD", self.method, METHODS)
        check_choice("VARIOGRAM", self.variogram, ("auto", *CORRELATIONS))
        check_range("NEIGHBORS", self.neighbors, 1, 256)
        check_range("POWER", self.power, 0.1, 10.0)
        check_range("MERGE_DISTANCE", self.merge_distance, 0.0, 1000.0, "m")
        check_range("SILL", self.sill, 1e-30, 1e30)
        check_range("RANGE", self.range, 1e-3, 1e8, "m")
        check_range("NUGGET", self.nugget, 0.0, self.sill or 1e30)
        if self.bounds[0] >= self.bounds[1]:
            raise LiqScreenError("MIN_VALUE must be below MAX_VALUE.")


@dataclass(frozen=True, eq=False)
class Surface:
    """Made by ``fit_surface``."""

    places: Places
    skipped: int
    """Input points without a value or a position."""
    options: SurfaceOptions
    classes: Mapping[int, str]
    bounds: tuple[float, float]
    empirical: Empirical | None
    variogram: Variogram | None
    validation: Validation
    near: Neighbourhood
    estimator: Estimator

    def predict(self, targets: ArrayLike, progress: Progress = lambda _: None) -> tuple[Array, Array]:
        """Return the estimate, held within the field's bounds, and its standard error (NaN unless kriged)."""
        estimate, error = self.predict_unbounded(targets, progress)
        return hold(estimate, *self.bounds), error

    def predict_unbounded(self, targets: ArrayLike, progress: Progress = lambda _: None) -> tuple[Array, Array]:
        """Return the centre and standard deviation of the predictive distribution."""
        stretched = _stretched(np.asarray(targets, dtype=float), self.places, self.options)
        return in_batches(self.near, self.estimator, stretched, progress)

    def estimate_alone(self, targets: Array, shared: SharedSearch, progress: Progress) -> Array:
        """Return the centre of ``predict_unbounded``, faster where cells far outnumber the places."""
        if self.variogram is None or len(targets) < 20 * self.places.values.size:
            return self.predict_unbounded(targets, progress)[0]
        stretched = _stretched(targets, self.places, self.options)
        return shared.estimate(self.near, self.places.values, self.variogram, stretched, progress)


def fit_surface(
    points: ArrayLike,
    values: ArrayLike,
    options: SurfaceOptions | None = None,
    classes: Mapping[int, str] | None = None,
    progress: Progress = lambda _: None,
) -> Surface:
    """Fit a surface to values at points (n × 2, in m), and predict each from the others. NaN values are skipped."""
    options = options or SurfaceOptions()
    if classes:
        options = replace(options, method="nearest")
    xy = np.asarray(points, dtype=float).reshape(-1, 2)
    given = np.asarray(values, dtype=float)
    good = np.isfinite(given) & np.isfinite(xy).all(axis=1)
    places = _merged(xy[good], given[good], options)
    observed = places.values
    # A bound that the data themselves break belongs to some other field of the same name.
    low, high = options.bounds
    bounds = (low if observed.min() >= low else -math.inf, high if observed.max() <= high else math.inf)
    near = Neighbourhood(
        _stretched(places.points, places, options), 1 if options.method == "nearest" else options.neighbors
    )

    empirical = variogram = None
    estimator: Estimator
    if options.method == "kriging":
        if np.ptp(observed) and observed.size >= MIN_FOR_FIT:
            empirical = empirical_variogram(near.points, observed)
        variogram = _variogram(near.points, observed, empirical, options, progress)
        estimator = Kriging(near.points, observed, variogram)
    else:
        estimator = Nearest(observed) if options.method == "nearest" else InverseDistance(observed, options.power)

    estimate, error = in_batches(near, estimator, None, progress)
    if variogram and variogram.sill and options.sill is None and options.nugget is None:
        # A fitted sill is scaled so that the errors are as large as seen.
        scale = max(float(np.mean(((estimate - observed) / np.maximum(error, 1e-150)) ** 2)), 1e-6)
        variogram = replace(variogram, sill=variogram.sill * scale, nugget=variogram.nugget * scale)
        estimator = Kriging(near.points, observed, variogram)
        error = error * math.sqrt(scale)
    validation = Validation(observed, hold(estimate, *bounds), error, bool(classes))
    skipped = int(np.count_nonzero(~good))
    return Surface(places, skipped, options, classes or {}, bounds, empirical, variogram, validation, near, estimator)


class TooFewPointsError(LiqScreenError):
    """Too few places have a value to fit a surface to."""


def _merged(points: Array, values: Array, options: SurfaceOptions) -> Places:
    places = None
    if values.size:
        places = merge_coincident(points, values, options.merge_distance, options.method != "nearest", options.worse)
    count = places.values.size if places else 0
    fits = options.method == "kriging" and None in (options.sill, options.range) and places and np.ptp(places.values)
    if places is None or count < (MIN_FOR_FIT if fits else 2):
        advice = f"kriging needs {MIN_FOR_FIT} to fit a variogram" if fits else "a map needs 2"
        raise TooFewPointsError(f"Too few points: {count} distinct places have a value, and {advice}.")
    return places


def _stretched(points: Array, places: Places, options: SurfaceOptions) -> Array:
    return options.anisotropy.stretch(points - places.points.mean(axis=0))


def _variogram(
    points: Array, values: Array, empirical: Empirical | None, options: SurfaceOptions, progress: Progress
) -> Variogram:
    if options.sill is not None and options.range is not None:
        model = "spherical" if options.variogram == "auto" else options.variogram
        return Variogram(model, options.sill, options.range, options.nugget or 0.0)
    if empirical is None:
        return Variogram("spherical", 0.0, 1.0)
    fitted = choose_variogram(points, values, empirical, options.variogram, lambda: progress(0.0))
    sill = options.sill or max(fitted.sill, options.nugget or 0.0)
    nugget = min(fitted.nugget / fitted.sill, 1.0) * sill if options.nugget is None else options.nugget
    return Variogram(fitted.model, sill, options.range or fitted.range, nugget)


def in_batches(
    near: Neighbourhood, estimator: Estimator, targets: Array | None, progress: Progress
) -> tuple[Array, Array]:
    """Estimate in batches of nearby targets, which share most of their neighbours.

    Without targets, each data point is estimated from the others.
    """
    spots = near.points if targets is None else targets
    count = len(spots)
    size = max(1, BATCH_CELLS // max(min(near.size, len(near.points)), 8) ** 2)
    estimate, error = np.empty(count), np.empty(count)
    order = _in_strips(spots, size)
    step = size * BATCHES_A_SEARCH

    def neighbours(start: int) -> tuple[Array, Indices]:
        chosen = order[start : start + step]
        return near.around_own(chosen) if targets is None else near.around(targets[chosen])

    # The next search runs beside the solving. LAPACK stays in one thread, as not every build is safe in two.
    with ThreadPoolExecutor(1) as helper:
        coming = helper.submit(neighbours, 0)
        for start in range(0, count, step):
            progress(start / count)
            distance, index = coming.result()
            coming = helper.submit(neighbours, start + step)
            for first in range(0, len(index), size):
                batch = order[start + first : start + first + size]
                part = slice(first, first + size)
                estimate[batch], error[batch] = estimator(distance[part], index[part])
    return estimate, error


def _in_strips(points: Array, size: int) -> Indices:
    """Return an order in which each run of ``size`` points is a compact patch."""
    by_y = np.argsort(points[:, 1], kind="stable")
    per_strip = size * max(1, round(math.sqrt(len(points) / size)))
    return by_y[np.lexsort((points[by_y, 0], np.arange(len(points)) // per_strip))]


def exceedance(estimate: Array, error: Array, threshold: float) -> Array:
    """Return the probability, 0 to 1, that a new sounding exceeds the threshold, for a normal error."""
    return np.where(
        error > 0, normal_cdf((estimate - threshold) / np.where(error > 0, error, 1.0)), estimate > threshold
    )
