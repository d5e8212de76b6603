"""The peers' side of speed.py. It runs in their own environment, and prints JSON: ``peers.py row [file…]``."""

from __future__ import annotations

import json
import sys
from typing import Any

import numpy as np
import pygef
from against_liquepy import integrate, run_liquepy
from opencpt.liquefaction import triggering_bi2014
from pykrige.ok import OrdinaryKriging
from workloads import GWT, MW, PGA, best_of, field, readings


def triggering() -> dict[str, Any]:
    """Time the factor of safety of 1,000 readings."""
    depth, qt, fs = readings()
    slow, by_liquepy = best_of(10, lambda: run_liquepy(depth, qt, fs, GWT))
    fast, by_opencpt = best_of(1000, lambda: triggering_bi2014(depth, 1000 * qt, fs, GWT, MW, PGA))
    return {"liquepy": (slow, by_liquepy.factor_of_safety.tolist()), "opencpt": (fast, by_opencpt.fsl.tolist())}


def files(*paths: str) -> Any:
    """Time pygef and liquepy from files to LPI."""

    def lpi(path: str) -> float:
        cpt = pygef.read_cpt(path)
        table = cpt.data.drop_nulls(["coneResistance", "localFriction"]).sort("penetrationLength")
        depth = np.abs(table["depth" if "depth" in table.columns else "penetrationLength"].to_numpy())
        qt, fs = table["coneResistance"].to_numpy(), 1000 * table["localFriction"].to_numpy()
        if "porePressureU2" in table.columns:
            qt = qt + (1 - (cpt.cone_surface_quotient or 0.8)) * np.nan_to_num(table["porePressureU2"].to_numpy())
        good = (qt > 0) & (depth > 0)
        return integrate(
            depth[good], run_liquepy(depth[good], qt[good], np.maximum(fs[good], 1e-3), GWT).factor_of_safety
        )

    lpi(paths[0])  # the first call loads libraries
    return best_of(1, lambda: [lpi(path) for path in paths])


def kriging() -> Any:
    """Time PyKrige's automatic fit and C back end, and return its error against the true surface."""
    points, values, targets, truth = field()

    def krige() -> np.ndarray:
        return OrdinaryKriging(*points.T, values, "spherical").execute(
            "points", *targets.T, backend="C", n_closest_points=24
        )[0]

    seconds, estimate = best_of(3, krige)
    return seconds, float(np.sqrt(np.mean((estimate - truth) ** 2)))


if __name__ == "__main__":
    print(json.dumps({"triggering": triggering, "files": files, "kriging": kriging}[sys.argv[1]](*sys.argv[2:])))
