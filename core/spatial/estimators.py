"""Ordinary kriging, inverse distance weighting and nearest neighbour, each from a local neighbourhood."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, Flags, Indices, blank
from ..errors import require
from .variogram import Variogram

JITTER = 1e-10
"""Of the sill, on the diagonal: it keeps the equations solvable however close two points lie."""


class Neighbourhood:
    """Finds the nearest data points."""

    def __init__(self, points: Array, size: int) -> None:
        self.points, self.size = points, size
        self._tree: Any = require("scipy.spatial", "Interpolation").cKDTree(points)

    def around(self, targets: Array) -> tuple[Array, Indices]:
        """Return the distances and indices of each target's neighbours, nearest first."""
        return self._tree.query(targets, list(range(1, min(self.size, len(self.points)) + 1)))

    def any_within(self, targets: Array, distance: float) -> Flags:
        """Flag the targets that have a data point no farther than a distance. The search gives up there."""
        return self._tree.query(targets, distance_upper_bound=distance * (1.0 + 1e-9) + 1e-9)[0] <= distance

    def around_own(self, chosen: Indices) -> tuple[Array, Indices]:
        """Return the neighbours of some data points, without the points themselves. No two may coincide."""
        return self._tree.query(self.points[chosen], list(range(2, min(self.size + 1, len(self.points)) + 1)))


def usual_spacing(points: Array, rank: int = 1) -> float:
    """Return the median distance from a point to its nearest other, or to that of a higher rank."""
    return float(np.median(Neighbourhood(points, rank).around_own(np.arange(len(points)))[0][:, -1]))


def separations(points: Array, index: Indices) -> Array:
    """Return the distances within each neighbourhood."""
    x, y = points[index, 0], points[index, 1]
    return np.sqrt((x[:, :, None] - x[:, None, :]) ** 2 + (y[:, :, None] - y[:, None, :]) ** 2)


def bordered(matrix: Array) -> Array:
    """Return matrices with room for the three rows that ``solve_kriging`` adds."""
    larger = np.zeros((*matrix.shape[:-2], matrix.shape[-1] + 3, matrix.shape[-1] + 3))
    larger[..., :-3, :-3] = matrix
    return larger


def solve_kriging(matrix: Array, vector: Array, values: Array) -> tuple[Array, Array]:
    """Return the estimates, and the variances as a share of the sill.

    ``matrix`` C holds the ``bordered`` correlations within each neighbourhood, and ``vector`` c those with the
    target. Ordinary kriging needs only products such as c'C⁻¹z, which are dot products of L⁻¹c,
    L⁻¹1 and L⁻¹z for the Cholesky factor L. With c, 1 and z as three more rows of C, and a diagonal
    large enough to keep it positive definite, the factor's last rows are exactly those vectors.
    """
    size, centre = vector.shape[1], values[:, 0]
    matrix[:, size, :size], matrix[:, size + 1, :size] = vector, 1.0  # only the lower triangle is read
    matrix[:, size + 2, :size] = values - centre[:, None]
    diagonal = np.arange(size + 3)
    matrix[:, diagonal, diagonal] = np.where(diagonal < size, 1.0 + JITTER, 1e150)
    c, one, z = np.linalg.cholesky(matrix)[:, size:, :size].transpose(1, 0, 2)
    return _from_products(c, one, z, centre)


def solve_alike(among: Array, vector: Array, values: Array) -> tuple[Array, Array]:
    """Return the same for targets that all have the same neighbours, and so share one factor."""
    np.fill_diagonal(among, 1.0 + JITTER)
    rows = np.vstack((vector, np.ones(values.size), values - values[0]))
    solved = np.linalg.solve(np.linalg.cholesky(among), rows.T).T
    one, z = (np.broadcast_to(row, vector.shape) for row in solved[-2:])
    return _from_products(solved[:-2], one, z, values[:1])


def _from_products(c: Array, one: Array, z: Array, centre: Array) -> tuple[Array, Array]:
    def dot(left: Array, right: Array) -> Array:
        return np.einsum("ij,ij->i", left, right)

    shortfall = 1.0 - dot(c, one)  # what the weights of simple kriging lack of summing to 1
    multiplier = shortfall / dot(one, one)
    variance = 1.0 - dot(c, c) + shortfall * multiplier
    return centre + dot(c, z) + multiplier * dot(one, z), np.maximum(variance, 0.0)


@dataclass(frozen=True, eq=False)
class Kriging:
    """Ordinary kriging. Its error is that of a new sounding at the target, nugget included."""

    points: Array
    values: Array
    variogram: Variogram

    def __call__(self, distance: Array, index: Indices) -> tuple[Array, Array]:
        """Return the estimate and its standard error."""
        if self.variogram.sill == 0:
            return self.values[index[:, 0]], np.zeros(len(index))
        is_used = np.zeros(len(self.points), bool)
        is_used[index] = True
        used = np.flatnonzero(is_used)
        if used.size == index.shape[1] < len(index):  # as on a fine grid
            among = self.variogram.correlation(separations(self.points, used[None, :])[0])
            vector = self.variogram.correlation(np.take_along_axis(distance, np.argsort(index, axis=1), 1))
            estimate, variance = solve_alike(among, vector, self.values[used])
            return estimate, np.sqrt(variance * self.variogram.sill)
        if used.size**2 < index.size * index.shape[1]:  # nearby targets share their points: correlate those once
            shared = bordered(self.variogram.correlation(separations(self.points, used[None, :])[0]))
            local = np.empty(len(self.points), np.intp)
            local[used] = np.arange(used.size)
            rows = np.column_stack((local[index], np.full((len(index), 3), used.size)))
            matrix = shared.take((rows * len(shared))[:, :, None] + rows[:, None, :])
        else:
            matrix = bordered(self.variogram.correlation(separations(self.points, index)))
        estimate, variance = solve_kriging(matrix, self.variogram.correlation(distance), self.values[index])
        return estimate, np.sqrt(variance * self.variogram.sill)


@dataclass(frozen=True, eq=False)
class InverseDistance:
    """Inverse distance weighting, which has no error estimate."""

    values: Array
    power: float = 2.0

    def __call__(self, distance: Array, index: Indices) -> tuple[Array, Array]:
        """Return the estimate, and an unknown error."""
        distance = np.maximum(distance, 1e-9)
        weights = (distance[:, :1] / distance) ** self.power
        return (weights * self.values[index]).sum(axis=1) / weights.sum(axis=1), blank(len(index))


@dataclass(frozen=True, eq=False)
class Nearest:
    """The nearest point's value, as classes need it."""

    values: Array

    def __call__(self, distance: Array, index: Indices) -> tuple[Array, Array]:
        """Return the estimate, and an unknown error."""
        return self.values[index[:, 0]], blank(len(index))
