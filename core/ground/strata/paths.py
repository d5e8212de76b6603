"""Each sounding's cheapest path down through an ordered sequence of units, for all soundings at once."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Array, Indices
from ...soil.detection import BOUNDARY_COST
from .traces import AS_MEASURED, NORMALISED, STEP, THICKNESS, Trace

WORST_MISFIT = 25.0
"""In contrast². No step counts for more, so that a stone or a peat seam does not draw a unit to itself."""
LEVEL_COST, WORST_LEVEL_COST = 0.02, 9.0
"""For each m² between a step and its unit's usual level, and the most that this adds."""
MORE_UNIFORM = 0.7
"""A unit is known as measured where that leaves under this share of its variance when normalised."""


@dataclass(frozen=True, eq=False)
class Steps:
    """Some soundings on the same steps of depth. The arrays are steps × soundings."""

    sums: Array
    """Those of the traces, along a last axis."""
    step: float
    rise: Array
    """Each sounding's ground level above the site's usual one, in m; 0 for a search by depth."""
    shares: Array
    """What each sounding counts for: those at one place share 1."""

    @classmethod
    def of(cls, traces: Sequence[Trace], rise: Array, shares: Array, length: int, joined: int = 1) -> Steps:
        """Return some traces of at most ``length`` steps, with so many of those joined into one."""
        count = math.ceil(length / joined)
        sums = np.zeros((count * joined, len(traces), traces[0].sums.shape[1]), np.float32)
        for column, one in enumerate(traces):
            sums[: len(one.sums), column] = one.sums
        return cls(sums.reshape(count, joined, *sums.shape[1:]).sum(axis=1), STEP * joined, rise, shares)

    @property
    def thickness(self) -> Array:
        """The usable ground in each step, in m."""
        return self.sums[..., THICKNESS]

    @cached_property
    def weights(self) -> Array:
        """What each step counts for in the site."""
        return self.thickness * self.shares

    @cached_property
    def means(self) -> Array:
        """The mean of each column of the sums; 0 where nothing is measured."""
        return self.sums / np.maximum(self.thickness, 1e-9)[..., None]

    @cached_property
    def powers(self) -> Array:
        """The means and then their squares, as steps × columns × soundings."""
        return np.ascontiguousarray(np.concatenate((self.means, self.means**2), axis=-1).transpose(0, 2, 1))

    @cached_property
    def depth(self) -> Array:
        """The middle of each step, in m below the site's usual ground."""
        return (self.step * (np.arange(len(self.sums))[:, None] + 0.5) - self.rise).astype(np.float32)

    @cached_property
    def moments(self) -> Array:
        """A row for each step of each sounding, whose sums over a unit give its ``Units``."""
        columns = np.concatenate((self.means, self.means**2, self.depth[..., None]), axis=-1) * self.weights[..., None]
        return columns.reshape(-1, columns.shape[-1]).astype(np.float32)


@dataclass(frozen=True, eq=False)
class Units:
    """What is usual in each unit. The first axis counts the units from the top; the second, sequences on trial."""

    size: Array
    """The thickness in all soundings together, in m."""
    centres: Array
    """The mean of each column of the traces."""
    counting: Array
    """1 for the columns by which it is known: those normalised for stress, unless it is more uniform as measured."""
    depth: Array
    """That of its middle, below the site's usual ground."""

    @classmethod
    def fitted(cls, steps: Steps, labels: Indices, count: int) -> Units:
        """Return the means over the steps of each unit. The labels are steps × sequences × soundings."""
        flat = labels.transpose(1, 0, 2).reshape(labels.shape[1], -1)
        totals = np.stack([(flat == unit).astype(np.float32) @ steps.moments for unit in range(count)]).astype(float)
        size = totals[..., THICKNESS]
        means = totals / np.maximum(size, 1e-9)[..., None]
        centres, squares = np.split(means[..., :-1], 2, axis=-1)
        normalised, measured = ((squares - centres**2)[..., own].sum(axis=-1) for own in (NORMALISED, AS_MEASURED))
        columns = np.arange(centres.shape[-1])
        is_as_measured = (measured < MORE_UNIFORM * normalised)[..., None]
        counting = np.where(is_as_measured, np.isin(columns, AS_MEASURED), np.isin(columns, NORMALISED))
        return cls(size, centres, counting * 1.0, means[..., -1])

    def __len__(self) -> int:
        return len(self.size)

    def cost(self, steps: Steps, unit: int) -> Array:
        """Return what each metre costs in one unit, as steps × sequences × soundings."""
        centres, counting = self.centres[unit], self.counting[unit]
        # The sum of (x − centre)², multiplied out
        misfit = np.hstack((-2.0 * centres * counting, counting)).astype(np.float32) @ steps.powers
        misfit += (counting * centres**2).sum(axis=-1)[:, None]
        away = np.square(steps.depth[:, None] - self.depth[unit][:, None].astype(np.float32))
        away *= LEVEL_COST
        return np.minimum(misfit, WORST_MISFIT, out=misfit) + np.minimum(away, WORST_LEVEL_COST, out=away)


def cheapest_paths(costs: Iterable[Array], size: Sequence[int], thinnest: int) -> tuple[Indices, Array]:
    """Return the unit of each step, and each path's cost. A path goes only downwards, and may skip any unit.

    Each unit has an array of costs, of a size whose first axis is the steps. A stratum has ``thinnest`` steps or more.
    """
    count, *shape = size
    thinnest = min(thinnest, count)
    # The cheapest path that ends above each step, in the units so far
    best = np.full((count + 1, *shape), np.inf, np.float32)
    best[0] = 0.0
    stages = []
    for cost in costs:
        running = np.zeros_like(best)
        for step in range(count):  # far faster than cumsum along a first axis
            np.add(running[step], cost[step], out=running[step + 1])
        entering = best - running
        for step in range(count):
            np.minimum(entering[step], entering[step + 1], out=entering[step + 1])
        through = np.full_like(best, np.inf)
        through[thinnest:] = entering[:-thinnest] + running[thinnest:] + BOUNDARY_COST
        stages.append((through < best - 1e-4, entering))
        best = np.minimum(best, through)
    labels = np.zeros((count, *shape), np.int8)
    end = np.full((1, *shape), count)
    numbers = np.arange(count).reshape(-1, *[1] * len(shape))
    for is_used, entering in stages[:0:-1]:
        least = np.take_along_axis(entering, np.maximum(end - thinnest, 0), axis=0)
        start = (entering > least).sum(axis=0, keepdims=True, dtype=np.int16)
        end = np.where(np.take_along_axis(is_used, end, axis=0), start, end)
        labels += numbers >= end
    return labels, best[-1]
