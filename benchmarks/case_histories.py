"""Each method on the case histories of Boulanger & Idriss (2014), as tabulated by Jas & Dodagoudar (2023)."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

import liqscreen
from liqscreen.core.liquefaction import bi2014
from liqscreen.core.liquefaction.scenario import METHODS
from liqscreen.core.soil.behaviour import PA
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


def solved_back(case: np.void, n_method: str = "suzuki") -> liqscreen.SoilProfile:
    """Return one reading whose qc1Ncs, with the table's Fc, and whose Ic are the table's."""
    z, stress, ic = case["depth_m"], case["sigma_v_eff_kPa"], case["Ic"]
    weight = (stress + 9.81 * max(z - case["gwt_m"], 0.0)) / z
    fines = case["FC_pct"] + 2.0
    factor = np.exp(1.63 - 9.7 / fines - (15.7 / fines) ** 2)
    qc1n = (case["qc1Ncs"] - 11.9 * factor) / (1.0 + factor / 14.6)
    qt = qc1n * PA / min(1.7, (PA / stress) ** (1.338 - 0.249 * np.clip(case["qc1Ncs"], 21, 254) ** 0.264))
    net = qt - weight * z
    normalised = net / PA * (PA / stress) ** 0.5
    fs = net / 100.0 * 10.0 ** (np.sqrt(max(ic**2 - (3.47 - np.log10(normalised)) ** 2, 0.22**2)) - 1.22)
    sounding = liqscreen.Sounding("case", np.array([z]), np.array([qt / 1000.0]), np.array([fs]))
    return liqscreen.interpret(sounding, case["gwt_m"], liqscreen.SoilOptions(unit_weight=weight, n_method=n_method))


def mistakes(method: str, n_method: str) -> str:
    """Return a method's row of the table. A reading without a factor of safety counts as not liquefied."""
    verdicts = []
    for case in cases:
        with suppress(liqscreen.LiqScreenError):  # the table's stresses give an impossible unit weight
            scenario = liqscreen.Scenario(case["amax_g"], case["Mw"], method)
            verdicts.append(
                (liqscreen.assess(solved_back(case, n_method), scenario).fos[0] < 1, case["liquefied"] == 1)
            )
    found, seen = np.array(verdicts).T
    name = f"`{method}`" if n_method == "suzuki" else f"`{method}` with `N_METHOD={n_method}`"
    return f"| {name} | {np.sum(seen & ~found)} of {seen.sum()} | {np.sum(found & ~seen)} of {np.sum(~seen)} |"


print("\n| Method | Missed, of those that liquefied | False alarms, of those that did not |\n|---|---|---|")
for pair in (*((method, "suzuki") for method in METHODS), ("aij", "robertson"), ("jra", "robertson")):
    print(mistakes(*pair))
densities = []
for case in cases[observed]:
    with suppress(liqscreen.LiqScreenError):
        densities.append((solved_back(case).drs[0], solved_back(case).dcs[0]))
high = np.sum(np.array(densities) >= 70, axis=0)
print(f"\nOf {len(densities)} layers that liquefied, {high[0]} read 70 % or more in Dr*, and {high[1]} in dcs.")
