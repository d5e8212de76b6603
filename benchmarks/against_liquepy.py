"""``bi2014`` against liquepy on the Alameda soundings: 0.35 g, Mw 7, each file's water depth, else 1.5 m."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import liquepy
import numpy as np

import liqscreen

PGA, MW = 0.35, 7.0


@dataclass
class Comparison:
    """One sounding, by both."""

    lpi: float
    peer_lpi: float
    """Integrated here from liquepy's factors of safety."""
    peer_own_lpi: float
    differences: np.ndarray
    """Relative, in FS, where both give one below 2."""
    same_stresses: np.ndarray
    """The same, with liquepy's unit weights in place of ours."""
    disputed: int
    """Readings that only one of the two calls liquefied."""


def run_liquepy(depth: np.ndarray, qt: np.ndarray, fs: np.ndarray, gwt: float, **options: Any) -> Any:
    """Run the peer on clean readings, with qt in MPa. It normalises qc, so it is given qt as qc and no u2."""
    cpt = liquepy.field.CPT(depth, 1000 * qt, fs, np.zeros(depth.size), gwt, a_ratio=0.8)
    with np.errstate(all="ignore"):
        return liquepy.trigger.run_bi2014(cpt, pga=PGA, m_w=MW, gwl=gwt, **options)


def integrate(depth: np.ndarray, fos: np.ndarray) -> float:
    """Return LPI by the plain sum over evenly spaced readings."""
    return float(np.sum(np.fmax(1 - fos, 0) * np.maximum(10 - 0.5 * depth, 0)) * np.median(np.diff(depth)))


def compare(path: Path) -> Comparison:
    """Assess one file with both."""
    sounding = liqscreen.read(path)
    gwt, scenario = sounding.gwt or 1.5, liqscreen.Scenario(PGA, MW)
    ours = liqscreen.assess(liqscreen.interpret(sounding, gwt), scenario)
    clean = (sounding.qc > 0) & ~np.isnan(sounding.fs)  # one void would make liquepy call all below it safe
    depth = sounding.depth[clean]
    peer = run_liquepy(depth, sounding.qc[clean], np.maximum(sounding.fs[clean], 1e-3), gwt)
    theirs = np.where(ours.profile.usable[clean] & (depth <= 20), peer.factor_of_safety, np.nan)

    total, effective = np.interp(sounding.depth, depth, peer.sigma_v), np.interp(sounding.depth, depth, peer.sigma_veff)
    net = np.where(ours.profile.usable & (1000 * sounding.qc > total), 1000 * sounding.qc - total, np.nan)
    borrowed = replace(ours.profile, sigma_v=total, sigma_eff=effective, q_net=net)

    def differences(result: liqscreen.Assessment) -> np.ndarray:
        both = (result.fos[clean] < 2) & (theirs < 2)
        return np.abs(result.fos[clean][both] / theirs[both] - 1)

    return Comparison(
        ours.summary.lpi,
        integrate(depth, theirs),
        float(liquepy.trigger.calc_lpi(peer.factor_of_safety, depth)),
        differences(ours),
        differences(liqscreen.assess(borrowed, scenario)),
        int(np.count_nonzero((ours.fos[clean] < 1) != (theirs < 1))),
    )


def main() -> None:
    """Print the table of docs/validation.md."""
    from realdata import DATA

    found = {path.stem: compare(path) for path in sorted((DATA / "alameda").glob("*.txt"))}
    print("| Sounding | LPI | From liquepy's FS | liquepy's own LPI | Median difference in FS |\n|---|---|---|---|---|")
    for name, one in found.items():
        print(
            f"| {name} | {one.lpi:.2f} | {one.peer_lpi:.2f} | {one.peer_own_lpi:.2f} | "
            f"{np.median(one.differences):.2%} |"
        )
    for label, key in (("As run", "differences"), ("With liquepy's stresses", "same_stresses")):
        every = np.concatenate([getattr(one, key) for one in found.values()])
        print(f"{label}: {every.size} readings; median, 95th percentile and greatest difference:", end=" ")
        print(", ".join(f"{value:.2%}" for value in np.percentile(every, (50, 95, 100))))
    print(f"Readings that only one calls liquefied: {sum(one.disputed for one in found.values())}")


if __name__ == "__main__":
    main()
