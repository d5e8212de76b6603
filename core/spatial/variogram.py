"""Variogram models, the empirical variogram, and the fit of one to the other."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Indices
from ..errors import LiqScreenError, check_choice, check_range, require


def _spherical(h: Array) -> Array:
    h = np.minimum(h, 1.0)
    return 1.0 - h * (1.5 - 0.5 * h * h)


CORRELATIONS = {
    "spherical": _spherical,
    "exponential": lambda h: np.exp(-3.0 * h),
    "gaussian": lambda h: np.exp(-((1.75 * h) ** 2)),
}
"""Of the lag divided by the practical range, where about 95 % of the sill is reached."""


@dataclass(frozen=True)
class Variogram:
    """``sill`` is the whole of it, nugget included; ``range`` is in m along the main axis."""

    model: str
    sill: float
    range: float
    nugget: float = 0.0

    def __post_init__(self) -> None:
        check_choice("VARIOGRAM", self.model, CORRELATIONS)
        if not (self.range > 0 and 0 <= self.nugget <= self.sill):
            raise LiqScreenError("The variogram needs a RANGE above 0, and a NUGGET between 0 and the SILL.")

    def correlation(self, lag: Array) -> Array:
        """Return the covariance of two different soundings, as a share of the sill."""
        return (1.0 - self.nugget / self.sill) * CORRELATIONS[self.model](lag / self.range)

    def __call__(self, lag: Array) -> Array:
        """Return the semivariance."""
        return self.sill * (1.0 - self.correlation(lag))

    def __str__(self) -> str:
        return f"{self.model}, sill {self.sill:.4g}, nugget {self.nugget:.4g}, range {self.range:.4g} m"


@dataclass(frozen=True)
class Anisotropy:
    """The range across the main axis is ``ratio`` times shorter. ``azimuth`` is in degrees clockwise from north."""

    ratio: float = 1.0
    azimuth: float = 0.0

    def __post_init__(self) -> None:
        check_range("ANISOTROPY", self.ratio, 1.0, 100.0)

    def stretch(self, points: Array) -> Array:
        """Return coordinates in which the field is isotropic."""
        if self.ratio == 1.0:
            return points
        sin = math.sin(math.radians(self.azimuth))
        cos = math.cos(math.radians(self.azimuth))
        return points @ np.array([[sin, cos * self.ratio], [cos, -sin * self.ratio]])


@dataclass(frozen=True, eq=False)
class Empirical:
    """Mean lag, semivariance and number of pairs in each bin."""

    lag: Array
    gamma: Array
    pairs: Indices


def empirical_variogram(points: Array, values: Array) -> Empirical:
    """Bin the pairs, finely at short lags.

    A large set is thinned to every pair of 700 points, and each point's nearest neighbours.
    """
    spatial = require("scipy.spatial", "Interpolation")
    some = sample_of(values.size, 700)
    lags, squares = spatial.distance.pdist(points[some]), spatial.distance.pdist(values[some, None], "sqeuclidean")
    reach = lags.max() * (0.5 if values.size >= 30 else 0.75 if values.size >= 12 else 1.0)
    if values.size > some.size:
        some = sample_of(values.size, 5000)
        near, index = spatial.cKDTree(points).query(points[some], 9)
        lags = np.concatenate((lags, near[:, 1:].ravel()))
        squares = np.concatenate((squares, ((values[index[:, 1:]] - values[some, None]) ** 2).ravel()))
    lags, squares = lags[lags <= reach], squares[lags <= reach]
    enough = min(max(values.size // 4, 5), 200, lags.size - 1)  # pairs in the first bin
    first = min(max(float(np.partition(lags, enough)[enough]), reach * 1e-4), reach / 2)
    count = int(np.clip(math.sqrt(values.size) + 1, 4, 16))
    bins = np.searchsorted(np.geomspace(first, reach * (1 + 1e-9), count), lags)
    pairs = np.bincount(bins)
    used = pairs > 0
    return Empirical(
        np.bincount(bins, lags)[used] / pairs[used], 0.5 * np.bincount(bins, squares)[used] / pairs[used], pairs[used]
    )


def sample_of(count: int, most: int) -> Indices:
    """Return the indices of at most so many items, the same ones on every run."""
    if count <= most:
        return np.arange(count)
    return np.sort(np.random.RandomState(0).choice(count, most, replace=False))


def fit_model(empirical: Empirical, model: str) -> Variogram:
    """Fit one model by least squares weighted with pairs / lag², which favours the short lags."""
    lag, gamma = empirical.lag, empirical.gamma
    weights = empirical.pairs / np.maximum(lag, lag[min(1, lag.size - 1)]) ** 2
    ranges = np.geomspace(max(lag[0], lag[-1] / 300), 4.0 * lag[-1], 48)
    # A smooth model without a nugget makes the equations of close points ill-conditioned.
    shares = np.concatenate(([0.005 if model == "gaussian" else 0.0, 0.01, 0.025], np.linspace(0.05, 1.0, 20)))
    shapes = 1.0 - (1.0 - shares[:, None, None]) * CORRELATIONS[model](lag / ranges[:, None])
    sills = (shapes * weights) @ gamma / ((shapes * shapes) @ weights)
    misfit = (gamma - sills[..., None] * shapes) ** 2 @ weights
    share, reach = np.unravel_index(misfit.argmin(), misfit.shape)
    sill = float(sills[share, reach]) or 1.0
    return Variogram(model, sill, float(ranges[reach]), float(shares[share]) * sill)
