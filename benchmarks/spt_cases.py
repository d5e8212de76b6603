"""The SPT case histories of Cetin et al. (2018), from their (N1)60. Youd et al. take Kσ = 1."""

from __future__ import annotations

import csv
from pathlib import Path

import numpy as np

from liqscreen.core.liquefaction import rw1998
from liqscreen.core.liquefaction.method import Loading
from liqscreen.core.liquefaction.spt import bi2014, youd2001
from liqscreen.core.soil.spt.equations import fines_increment


def verdicts(path: Path, method: str) -> tuple[np.ndarray, np.ndarray]:
    """Flag the cases that a method finds to liquefy, and those that did."""
    found, seen = [], []
    with path.open(encoding="utf-8") as stream:
        for case in csv.DictReader(stream):
            depth, total, effective, fines, n1_60 = (
                np.array([float(case[name])]) for name in ("depth_m", "sigma_v_kpa", "sigma_eff_kpa", "fc", "n1_60")
            )
            loading = Loading(float(case["pga_g"]), float(case["mw"]), "", depth, total, effective)
            if method == "bi2014":
                fos = bi2014.safety_factor(n1_60 + fines_increment(fines), loading)[0]
            else:
                crr = youd2001.cyclic_resistance(youd2001.clean_sand_blows(n1_60, fines))
                fos = crr * rw1998.magnitude_scaling(loading.mw) / loading.stress_ratio(rw1998.stress_reduction(depth))
            found.append(fos[0] < 1)
            seen.append(case["liquefied"] == "1")
    return np.array(found), np.array(seen)
