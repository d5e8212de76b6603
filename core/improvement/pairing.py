"""Which sounding before ground improvement goes with which one after."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Array


def pair_by_distance(before: Array, after: Array, max_distance: float) -> dict[int, int]:
    """Return the index before for each index after: one to one, the closest pairs first. NaN has no position."""
    order = np.argsort(before[:, 0])
    eastings = before[order, 0]
    candidates = []
    for index, point in enumerate(after):
        low, high = np.searchsorted(eastings, (point[0] - max_distance - 1e-6, point[0] + max_distance + 1e-6))
        near = order[low:high]
        distances = np.hypot(*(before[near] - point).T)
        candidates += [(gap, index, int(other)) for gap, other in zip(distances, near) if gap <= max_distance + 1e-6]
    pairs: dict[int, int] = {}
    taken = set()
    for _, index, other in sorted(candidates):
        if index not in pairs and other not in taken:
            pairs[index] = other
            taken.add(other)
    return pairs


def pair_by_id(before: Sequence[str], after: Sequence[str]) -> dict[int, int]:
    """Return the index before for each index after, matching the first of each id."""
    free = {key: index for index, key in reversed(list(enumerate(before))) if key}
    return {index: free.pop(key) for index, key in enumerate(after) if key in free}


def nearest_distance(before: Array, after: Array) -> float | None:
    """Return the least distance from a point before to one after; None without positions."""
    before, after = before[~np.isnan(before[:, 0])], after[~np.isnan(after[:, 0])]
    return min((float(np.hypot(*(before - point).T).min()) for point in after), default=None) if before.size else None
