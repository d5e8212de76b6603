"""Kriged estimates without their errors, for several surfaces of the same places on the same cells.

Cells that have the same neighbours share one system of equations. Solved for the values, it gives
a weight for each neighbour's correlation, so a cell costs one dot product. The estimate is that of ``Kriging``.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Indices, Progress
from .estimators import JITTER, Neighbourhood, separations
from .variogram import Variogram

SYSTEMS_A_BATCH = 500
KEPT_SEARCHES = 8


@dataclass(frozen=True, eq=False)
class _Search:
    distance: Array
    """From each target to its neighbours, in the order of their set."""
    sets: Indices
    set_of: Indices


class SharedSearch:
    """Keeps the last few searches for neighbours."""

    def __init__(self) -> None:
        self._kept: dict[tuple[int, int], _Search] = {}

    def _search(self, near: Neighbourhood, targets: Array) -> _Search:
        key = (hash(near.points.tobytes()), hash(targets.tobytes()))
        if key not in self._kept:
            if len(self._kept) == KEPT_SEARCHES:
                del self._kept[next(iter(self._kept))]
            distance, index = near.around(targets)
            order = np.argsort(index, axis=1)
            index = np.take_along_axis(index, order, 1)
            _, first, set_of = np.unique(
                index.view(f"V{index[0].nbytes}").ravel(), return_index=True, return_inverse=True
            )
            self._kept[key] = _Search(np.take_along_axis(distance, order, 1), index[first], set_of)
        return self._kept[key]

    def estimate(
        self, near: Neighbourhood, values: Array, variogram: Variogram, targets: Array, progress: Progress
    ) -> Array:
        """Return the estimate at each target."""
        if not variogram.sill or not len(targets):
            return np.full(len(targets), values[0])
        search = self._search(near, targets)
        weights = []
        size = search.sets.shape[1]
        for start in range(0, len(search.sets), SYSTEMS_A_BATCH):
            progress(start / len(search.sets))
            sets = search.sets[start : start + SYSTEMS_A_BATCH]
            used, local = np.unique(sets, return_inverse=True)
            among = variogram.correlation(separations(near.points, used[None, :])[0])
            local = local.reshape(sets.shape)
            matrix = np.ones((len(sets), size + 1, size + 1))
            known = np.zeros((len(sets), size + 1, 1))
            matrix[:, :size, :size], known[:, :size, 0] = among[local[:, :, None], local[:, None, :]], values[sets]
            matrix[:, range(size + 1), range(size + 1)] = [*[1.0 + JITTER] * size, 0.0]
            weights.append(np.linalg.solve(matrix, known)[..., 0])
        own = np.concatenate(weights)[search.set_of]
        return np.einsum("ij,ij->i", variogram.correlation(search.distance), own[:, :size]) + own[:, size]
