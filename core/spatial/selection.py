"""The automatic choice of a variogram."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Array
from .estimators import Neighbourhood, bordered, separations, solve_kriging
from .variogram import Empirical, Variogram, fit_model, sample_of

TRIAL_POINTS = 400
TRIAL_NEIGHBOURS = 16
FEW_POINTS = 50
MIN_GAIN = 1.0
"""In log likelihood: what a candidate must gain to displace a more cautious one."""


def choose_variogram(
    points: Array, values: Array, empirical: Empirical, model: str, pause: Callable[[], None]
) -> Variogram:
    """Return the fitted model that best predicts left-out points, with its sill not yet scaled to their errors.

    Each model is fitted to the empirical variogram. The nugget, which few short lags pin down,
    is then tried at other sizes. Few points give an erratic fit, so there it must also beat a
    middling exponential model. ``model`` is a name or ``auto``.
    """
    trial = sample_of(values.size, TRIAL_POINTS)
    distance, index = Neighbourhood(points, TRIAL_NEIGHBOURS).around_own(trial)
    within = separations(points, index)
    neighbours = values[index]
    observed = values[trial]

    def score(variogram: Variogram) -> float:
        """The log likelihood of the left-out values, at the sill that suits them best."""
        pause()
        estimate, variance = solve_kriging(
            bordered(variogram.correlation(within)), variogram.correlation(distance), neighbours
        )
        variance = np.maximum(variance, 1e-12)
        scale = max(float(np.mean((estimate - observed) ** 2 / variance)), 1e-300)
        return -0.5 * float(np.log(variance * scale).sum())

    candidates = []
    if model == "auto" and values.size < FEW_POINTS:
        sill = float(np.var(values))
        candidates.append(Variogram("exponential", sill, float(empirical.lag[-1]), 0.1 * sill))
    for name in ("exponential", "spherical", "gaussian") if model == "auto" else (model,):
        fitted = fit_model(empirical, name)
        share = fitted.nugget / fitted.sill
        smaller = max(share / 3.0, 0.005 if name == "gaussian" else 0.0)
        larger = min(max(2.0 * share, 0.05), 0.5 + share / 2.0)
        candidates += [replace(fitted, nugget=other * fitted.sill) for other in dict.fromkeys((share, larger, smaller))]
    best = candidates[0]
    best_score = score(candidates[0])
    for candidate in candidates[1:]:
        value = score(candidate)
        if value > best_score + MIN_GAIN:
            best, best_score = candidate, value
    return best
