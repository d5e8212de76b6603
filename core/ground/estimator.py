"""Kriging step by step, with one horizontal variogram for all, and its validation."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Progress, hold
from ..messages import Message, note, warning
from ..spatial.estimators import Kriging, Neighbourhood, bordered, separations, solve_kriging, usual_spacing
from ..spatial.surface import in_batches
from ..spatial.variogram import Variogram, sample_of
from ..text import grouped

NEIGHBOURS = 16
FEWEST_TO_VALIDATE = 4
"""Places that a step must have."""
NUGGETS = (0.02, 0.1, 0.25, 0.5)
RANGES = 5
FEW_TARGETS = 500
TRIALS, VALIDATED = 1500, 20_000
"""At most so many values choose the variogram, and so many validate it."""


@dataclass(frozen=True)
class StepValidation:
    """Root mean square errors when each place, with all its soundings, is left out in turn."""

    rmse: float
    nearest: float
    """Of taking the nearest place's value."""
    mean_profile: float
    """Of taking the mean of the other places at that step."""
    coverage: float
    """The share inside the 95 % band, in %."""
    count: int

    def messages(self) -> Iterator[Message]:
        """Say how good the estimate is."""
        yield note(
            "validation",
            f"Leaving out each place ({self.count} values), the RMSE is {self.rmse:.3g}, against "
            f"{self.nearest:.3g} for "
            f"the nearest sounding and {self.mean_profile:.3g} for the site's mean profile; {self.coverage:.0f} % lie "
            "inside the 95 % band.",
        )
        if self.rmse > 0.95 * self.mean_profile > 0:
            yield warning(
                "poor_model", "The estimate is no better than the site's mean profile: trust only the soundings."
            )


@dataclass(frozen=True, eq=False)
class StepKriging:
    """Values of places × steps, NaN where a place has none."""

    points: Array
    values: Array
    bounds: tuple[float, float]
    variogram: Variogram
    validation: StepValidation | None
    """None if no step has two places."""

    def predict(self, step: int, targets: Array, progress: Progress) -> tuple[Array, Array]:
        """Return the estimate and its standard error at one step, from the places that reach it."""
        has = ~np.isnan(self.values[:, step])
        points, values = self.points[has], self.values[has, step]
        if not (values.size and len(targets)):
            return np.full(len(targets), np.nan), np.full(len(targets), np.nan)
        near = Neighbourhood(points, NEIGHBOURS)
        kriging = Kriging(points, values, self.variogram)
        is_few = len(targets) <= FEW_TARGETS
        estimate, error = kriging(*near.around(targets)) if is_few else in_batches(near, kriging, targets, progress)
        return hold(estimate, *self.bounds), error


class _LeftOutValues(NamedTuple):
    """Values, each with equally many neighbours at its own step."""

    distance: Array
    within: Array
    neighbours: Array
    observed: Array
    mean_of_others: Array

    @classmethod
    def of_step(cls, points: Array, values: Array, share: float) -> _LeftOutValues:
        chosen = sample_of(values.size, math.ceil(share * values.size))
        distance, index = Neighbourhood(points, NEIGHBOURS).around_own(chosen)
        others = (values.sum() - values[chosen]) / (values.size - 1)
        return cls(distance, separations(points, index), values[index], values[chosen], others)

    def predicted(self, variogram: Variogram) -> tuple[Array, Array]:
        matrix = bordered(variogram.correlation(self.within))
        return solve_kriging(matrix, variogram.correlation(self.distance), self.neighbours)


def fit_steps(points: Array, values: Array, bounds: tuple[float, float], progress: Progress) -> StepKriging:
    """Choose the exponential variogram that best predicts left-out places, and scale it to their errors."""
    counts = np.count_nonzero(values == values, axis=0)
    steps = np.flatnonzero(counts >= max(2, min(FEWEST_TO_VALIDATE, counts.max())))
    spacing = usual_spacing(points)
    extent = float(np.hypot(*np.ptp(points, axis=0)))
    if not steps.size:
        return StepKriging(points, values, bounds, Variogram("exponential", float(np.nanvar(values)), extent), None)

    def left_out(most: int) -> list[_LeftOutValues]:
        share = most / counts[steps].sum()
        known = values == values
        each = (_LeftOutValues.of_step(points[known[:, step]], values[known[:, step], step], share) for step in steps)
        alike = grouped((one.distance.shape[1], one) for one in each).values()
        return [_LeftOutValues(*map(np.concatenate, zip(*group))) for group in alike]

    def errors(groups: list[_LeftOutValues], variogram: Variogram) -> tuple[Array, Array]:
        progress(0.0)
        estimate, variance = map(np.concatenate, zip(*(group.predicted(variogram) for group in groups)))
        return hold(estimate, *bounds) - np.concatenate([group.observed for group in groups]), variance

    trials, every = left_out(TRIALS), left_out(VALIDATED)
    ranges = np.geomspace(2.0 * spacing, 2.0 * max(extent, spacing), RANGES).tolist()
    candidates = [Variogram("exponential", 1.0, reach, nugget) for reach in ranges for nugget in NUGGETS]
    best = min(candidates, key=lambda one: _rms(errors(trials, one)[0]))
    error, variance = errors(every, best)
    sill = float(np.mean(error**2 / variance))
    observed = np.concatenate([group.observed for group in every])
    validation = StepValidation(
        rmse=_rms(error),
        nearest=_rms(np.concatenate([group.neighbours[:, 0] for group in every]) - observed),
        mean_profile=_rms(np.concatenate([group.mean_of_others for group in every]) - observed),
        coverage=100.0 * float(np.mean(np.abs(error) <= 1.96 * np.sqrt(sill * variance) + 1e-12)),
        count=error.size,
    )
    return StepKriging(points, values, bounds, Variogram(best.model, sill, best.range, best.nugget * sill), validation)


def _rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))
