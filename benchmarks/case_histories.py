"""``bi2014`` on the case histories of Boulanger & Idriss (2014), as tabulated by Jas & Dodagoudar (2023)."""

from __future__ import annotations

import numpy as np

from liqscreen.core.liquefaction import bi2014
from realdata import DATA

cases = np.genfromtxt(DATA / "cases" / "boulanger-idriss-2014.csv", delimiter=",", names=True)
q, effective, depth = cases["qc1Ncs"], cases["sigma_v_eff_kPa"], cases["depth_m"]
ours = {
    "rd": bi2014.stress_reduction(depth, cases["Mw"]),
    "K_sigma": bi2014.overburden_correction(q, effective),
    "MSF": np.array([bi2014.magnitude_scaling(value, mw) for value, mw in zip(q, cases["Mw"])]),
}
for name, values in ours.items():
    print(f"{name}: greatest difference {np.abs(values - cases[name]).max():.4f} in {cases.size} cases")
total = effective + 9.81 * np.maximum(depth - cases["gwt_m"], 0)
fos = (
    bi2014.cyclic_resistance(q)
    * ours["MSF"]
    * ours["K_sigma"]
    / (0.65 * cases["amax_g"] * total / effective * ours["rd"])
)
observed = cases["liquefied"] == 1
print(f"Classified correctly: {np.sum((fos < 1) == observed)} of {cases.size}")
print(
    f"Liquefied: {np.sum((fos < 1) & observed)} of {observed.sum()}; not liquefied: "
    f"{np.sum((fos >= 1) & ~observed)} of {np.sum(~observed)}"
)
