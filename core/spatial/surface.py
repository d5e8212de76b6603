"""A fitted, validated surface."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Array, hold, normal_cdf
from ..errors import LiqScreenError, check_choice, check_range
from .estimators import InverseDistance, Kriging, Nearest, Neighbourhood
from .places import Places, merge_coincident
from .selection import choose_variogram
from .validation import Validation
from .variogram import CORRELATIONS, Anisotropy, Empirical, Variogram, empirical_variogram

METHODS = ("kriging", "idw", "nearest")
MIN_FOR_FIT = 5
BATCH_CELLS = 70_000
"""Matrix entries solved at a time: small enough to stay in the processor's cache."""
BATCHES_A_SEARCH = 16

Progress = Callable[[float], None]
"""Takes the share done, 0 to 1. It may raise to stop the work."""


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


class Surface:
    """Fits itself to values at points (an n × 2 array in m), and validates the fit. NaN values are skipped."""

    def __init__(
        self,
        points: Array,
        values: Array,
        options: SurfaceOptions | None = None,
        classes: Mapping[int, str] | None = None,
        progress: Progress = lambda _: None,
    ) -> None:
        options = options or SurfaceOptions()
        self.classes = dict(classes or {})
        self.options = options = replace(options, method="nearest") if self.classes else options
        points, values = np.asarray(points, dtype=float).reshape(-1, 2), np.asarray(values, dtype=float)
        good = np.isfinite(values) & np.isfinite(points).all(axis=1)
        self.skipped = int(values.size - good.sum())
        self.places = self._merged(points[good], values[good])
        values = self.places.values
        # A bound that the data themselves break belongs to some other field of the same name.
        low, high = options.bounds
        self.bounds = (low if values.min() >= low else -math.inf, high if values.max() <= high else math.inf)
        self._origin = self.places.points.mean(axis=0)
        self._near = Neighbourhood(
            self._plane(self.places.points), 1 if options.method == "nearest" else options.neighbors
        )
        self.empirical: Empirical | None = None
        self.variogram: Variogram | None = None
        self._estimate: Callable[[Array, Array], tuple[Array, Array]]
        if options.method == "kriging":
            self.variogram = self._fit_variogram(progress)
            self._estimate = Kriging(self._near.points, values, self.variogram)
        else:
            self._estimate = Nearest(values) if options.method == "nearest" else InverseDistance(values, options.power)
        self.validation = self._validate(progress)

    def _merged(self, points: Array, values: Array) -> Places:
        options, places = self.options, None
        if values.size:
            places = merge_coincident(points, values, options.merge_distance, options.method != "nearest")
        count = places.values.size if places else 0
        fits = (
            options.method == "kriging" and None in (options.sill, options.range) and places and np.ptp(places.values)
        )
        if places is None or count < (MIN_FOR_FIT if fits else 2):
            advice = (
                f"kriging needs {MIN_FOR_FIT} to fit a variogram; idw and nearest need 2" if fits else "a map needs 2"
            )
            raise LiqScreenError(f"Too few points: {count} distinct places have a value, and {advice}.")
        return places

    def _plane(self, points: Array) -> Array:
        return self.options.anisotropy.stretch(points - self._origin)

    def _fit_variogram(self, progress: Progress) -> Variogram:
        options, points, values = self.options, self._near.points, self.places.values
        varies = bool(np.ptp(values))
        if varies and values.size >= MIN_FOR_FIT:
            self.empirical = empirical_variogram(points, values)
        if options.sill is not None and options.range is not None:
            model = "spherical" if options.variogram == "auto" else options.variogram
            return Variogram(model, options.sill, options.range, options.nugget or 0.0)
        if self.empirical is None:
            return Variogram("spherical", 0.0, 1.0)
        fitted = choose_variogram(points, values, self.empirical, options.variogram, lambda: progress(0.0))
        sill = options.sill or max(fitted.sill, options.nugget or 0.0)
        nugget = min(fitted.nugget / fitted.sill, 1.0) * sill if options.nugget is None else options.nugget
        return Variogram(fitted.model, sill, options.range or fitted.range, nugget)

    def _validate(self, progress: Progress) -> Validation:
        """Predict each place from the others. A fitted sill is then scaled so that the errors are as large as seen."""
        values, options = self.places.values, self.options
        estimate, error = self._in_batches(self._near.points, self._near.around_own, progress, by_index=True)
        if self.variogram and self.variogram.sill and options.sill is None and options.nugget is None:
            scale = max(float(np.mean(((estimate - values) / np.maximum(error, 1e-150)) ** 2)), 1e-6)
            self.variogram = replace(
                self.variogram, sill=self.variogram.sill * scale, nugget=self.variogram.nugget * scale
            )
            self._estimate, error = Kriging(self._near.points, values, self.variogram), error * math.sqrt(scale)
        return Validation(values, hold(estimate, *self.bounds), error, bool(self.classes))

    def _in_batches(
        self, targets: Array, search: Callable[[Array], tuple[Array, Array]], progress: Progress, by_index: bool = False
    ) -> tuple[Array, Array]:
        """Estimate in batches of nearby targets, which share most of their neighbours."""
        count = len(targets)
        size = max(1, BATCH_CELLS // max(min(self._near.size, len(self._near.points)), 8) ** 2)
        estimate, error = np.empty(count), np.empty(count)
        order = _in_strips(targets, size)
        step = size * BATCHES_A_SEARCH

        def neighbours(start: int) -> tuple[Array, Array]:
            chosen = order[start : start + step]
            return search(chosen if by_index else targets[chosen])

        # The next search runs beside the solving. LAPACK stays in one thread, as not every build is safe in two.
        with ThreadPoolExecutor(1) as helper:
            coming = helper.submit(neighbours, 0)
            for start in range(0, count, step):
                progress(start / count)
                distance, index = coming.result()
                coming = helper.submit(neighbours, start + step)
                for first in range(0, len(index), size):
                    batch, part = order[start + first : start + first + size], slice(first, first + size)
                    estimate[batch], error[batch] = self._estimate(distance[part], index[part])
        return estimate, error

    def predict(self, targets: Array, progress: Progress = lambda _: None) -> tuple[Array, Array]:
        """Return the estimate, held within the field's bounds, and its standard error (NaN unless kriged)."""
        estimate, error = self.predict_unbounded(targets, progress)
        return hold(estimate, *self.bounds), error

    def predict_unbounded(self, targets: Array, progress: Progress = lambda _: None) -> tuple[Array, Array]:
        """Return the centre and standard deviation of the predictive distribution."""
        return self._in_batches(self._plane(np.asarray(targets, dtype=float)), self._near.around, progress)


def _in_strips(points: Array, size: int) -> Array:
    """Return an order in which each run of ``size`` points is a compact patch."""
    by_y = np.argsort(points[:, 1], kind="stable")
    per_strip = size * max(1, round(math.sqrt(len(points) / size)))
    return by_y[np.lexsort((points[by_y, 0], np.arange(len(points)) // per_strip))]


def exceedance(estimate: Array, error: Array, threshold: float) -> Array:
    """Return the probability, 0 to 1, that a new sounding exceeds the threshold, for a normal error."""
    return np.where(
        error > 0, normal_cdf((estimate - threshold) / np.where(error > 0, error, 1.0)), estimate > threshold
    )
