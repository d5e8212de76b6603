"""Kriging against IDW and PyKrige's automatic fit, on withheld points of seeded random fields."""

from __future__ import annotations

import numpy as np
from pykrige.ok import OrdinaryKriging
from scipy.spatial.distance import cdist

from liqscreen.core.spatial.surface import SurfaceOptions, fit_surface

WITHHELD = 300
COVARIANCES = {
    "spherical": lambda h: np.where(h < 1, 1 - 1.5 * h + 0.5 * h**3, 0),
    "exponential": lambda h: np.exp(-3 * h),
    "gaussian": lambda h: np.exp(-3 * h**2),
}


def trial(count: int, model: str, nugget: float, fields: int) -> np.ndarray:
    """Return the mean RMSE of kriging, IDW and PyKrige, and the % of points inside kriging's 95 % band."""
    rows = []
    for seed in range(100, 100 + fields):
        random = np.random.RandomState(seed)
        points = random.uniform(0, 1000, (count + WITHHELD, 2))
        covariance = COVARIANCES[model](cdist(points, points) / 350) + (nugget + 1e-8) * np.eye(len(points))
        values = np.linalg.cholesky(covariance) @ random.randn(len(points))
        known, targets, truth = (points[:count], values[:count]), points[count:], values[count:]
        estimate, error = fit_surface(*known).predict(targets)
        idw = fit_surface(*known, SurfaceOptions("idw")).predict(targets)[0]
        peer = OrdinaryKriging(*known[0].T, known[1], "spherical").execute("points", *targets.T)[0]
        errors = [np.sqrt(np.mean((guess - truth) ** 2)) for guess in (estimate, idw, peer)]
        rows.append((*errors, 100 * np.mean(np.abs(estimate - truth) <= 1.96 * error)))
    return np.mean(rows, axis=0)


if __name__ == "__main__":
    print("| Points | Field | Nugget | Kriging | IDW | PyKrige | Inside the band |\n|---|---|---|---|---|---|---|")
    for count in (25, 150):
        for model in COVARIANCES:
            for nugget in (0.0, 0.25):
                print(
                    "| {} | {} | {:g} | {:.3f} | {:.3f} | {:.3f} | {:.1f} % |".format(
                        count, model, nugget, *trial(count, model, nugget, 20)
                    )
                )
