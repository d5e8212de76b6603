"""Leave-one-out validation, and what it says about a map."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array

BAND = 1.959964
MIN_SKILL = 0.05
"""A map must cut the error of the plain mean by this share to count as better."""


@dataclass(frozen=True, eq=False)
class Validation:
    """Each place predicted from all the others. For classes, the residual is 1 where they differ."""

    observed: Array
    predicted: Array
    error: Array
    categorical: bool = False

    @property
    def residual(self) -> Array:
        """Predicted less observed."""
        return 1.0 * (self.predicted != self.observed) if self.categorical else self.predicted - self.observed

    @property
    def rmse(self) -> float | None:
        """Root mean square error; None for classes."""
        return None if self.categorical else float(np.sqrt(np.mean(self.residual**2)))

    @property
    def coverage(self) -> float | None:
        """Share of the places, in %, inside their 95 % band; None without an error estimate."""
        if np.isnan(self.error).any():
            return None
        return 100.0 * float(np.mean(np.abs(self.residual) <= BAND * self.error + 1e-12))

    @property
    def baseline(self) -> float:
        """The error of guessing the mean of the others, or the share missed by guessing the commonest class."""
        count = self.observed.size
        if self.categorical:
            return 1.0 - float(np.unique(self.observed, return_counts=True)[1].max()) / count
        return float(np.std(self.observed)) * count / (count - 1) if np.ptp(self.observed) else 0.0

    @property
    def no_better_than_mean(self) -> bool:
        """True where the pattern on the map should not be trusted."""
        own = float(self.residual.mean()) if self.rmse is None else self.rmse
        return self.baseline > 0 and own > (1.0 - MIN_SKILL) * self.baseline

    def describe(self) -> str:
        """Return the figures in a sentence."""
        start = f"Leave-one-out on {self.observed.size} places:"
        if self.categorical:
            right, guessed = 100.0 * (1.0 - self.residual.mean()), 100.0 * (1.0 - self.baseline)
            return f"{start} {right:.0f} % get their own class (the commonest class alone gives {guessed:.0f} %)."
        band = "" if self.coverage is None else f", {self.coverage:.0f} % inside the 95 % band"
        return (
            f"{start} RMSE {self.rmse:.3g} (the plain mean gives {self.baseline:.3g}), bias "
            f"{round(self.residual.mean(), 9) + 0.0:+.2g}{band}."
        )

    def warnings(self) -> list[str]:
        """Return what a reader of the map must be told."""
        found = []
        if self.baseline == 0:
            found.append("Every point has the same value, so the map is constant and its error cannot be judged.")
        if self.no_better_than_mean:
            guess = "commonest class" if self.categorical else "mean"
            found.append(f"This map is no better than the {guess} of the points: do not read a pattern from it.")
        if self.coverage is not None and self.coverage < 85.0:
            found.append("The standard errors are too small: too many points lie outside their 95 % band.")
        return found
