"""The slope model of lateral spreading against what was measured in Christchurch (Durante & Rathje 2021)."""

from __future__ import annotations

import numpy as np

from liqscreen.core.spreading.zhang2004 import SLOPES, slope_factor
from realdata import DATA

points = np.genfromtxt(DATA / "cases" / "spreading_2011.csv", delimiter=",", names=True)
slope, river, moved = points["slope_pct"], points["river_m"], points["displacement_cm"]
edges = (SLOPES[0], 0.5, 1.0, 2.0, SLOPES[1], np.inf)
print(f"{points.size} points\n\n| Slope, % | Points | Observed median, cm | Median S + 0.2 |\n|---|---|---|---|")
for low, high in zip(edges, edges[1:]):
    chosen = (slope > low) & (slope <= high)
    name = f"{low:g}–{high:g}" if high < np.inf else f"above {low:g}"
    factor = np.median(slope_factor(slope[chosen]))
    print(f"| {name} | {chosen.sum():,} | {np.median(moved[chosen]):g} | {factor:.2f} |")
near, far = np.median(moved[river <= 25]), np.median(moved[river > 400])
print(f"\nThe median is {near:g} cm within 25 m of the river, and {far:g} cm beyond 400 m.")
