"""The strata that are found on the sample and on the real sites, beside the default breaks and the generator."""

from __future__ import annotations

import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
from workloads import SAMPLE

import liqscreen
from liqscreen.core.ground.strata.finding import FoundStrata, TracedPoint, find_strata
from liqscreen.core.ground.strata.traces import trace_of
from realdata import DATA

sys.path.append(str(SAMPLE.parents[1] / "scripts"))
import make_sample

REACH = {"The sample": (SAMPLE, 2.9), "Tholen": (DATA / "tholen", 3.8), "Alameda": (DATA / "alameda", 8.5)}
"""Each site's folder, and the mixed share in % that it must not pass."""
SAND_BASE_RMSE = 0.3
GWT = 1.0


def profiles_in(folder: Path) -> list[liqscreen.SoilProfile]:
    """Return the soundings of a folder, without its files that hold none."""
    soundings = []
    for path in sorted(folder.iterdir()):
        with suppress(liqscreen.LiqScreenError):
            soundings.append(liqscreen.read(path))
    return [liqscreen.interpret(one, GWT if one.gwt is None else one.gwt) for one in soundings]


def found_in(profiles: list[liqscreen.SoilProfile]) -> FoundStrata:
    """Return the strata to 20 m."""
    points = []
    for one in profiles:
        name, spot = one.sounding.id, one.sounding.position
        points.append(TracedPoint(name, name, trace_of(one, 20.0), np.array((spot.x, spot.y))))
    return find_strata(points, None, lambda _: None)


def sand_base_error(profiles: list[liqscreen.SoilProfile], found: FoundStrata) -> float:
    """Return the RMSE, in m, of the top of the first stratum that is not sand. The generator adds 0.2 m of noise."""
    errors = []
    for one in profiles:
        spot = np.subtract((one.sounding.position.x, one.sounding.position.y), make_sample.ORIGIN)
        fine = [row["top"] for row in liqscreen.layer_means(one, found.strata[one.sounding.id]) if row["ic"] > 2.4]
        errors += [top - 4.6 - 5.2 * make_sample.channel_at(*spot) for top in fine[:1]]
    return float(np.sqrt(np.mean(np.square(errors))))


def main() -> bool:
    """Print the table; return whether every figure is within reach."""
    print("| Site | Units | Mixed, by unit | Mixed, by breaks |\n|---|---|---|---|")
    holds = True
    for name, (folder, most) in REACH.items():
        profiles = profiles_in(folder)
        found = found_in(profiles)
        units = {one.unit for strata in found.strata.values() for one in strata}
        print(f"| {name} | {len(units)} | {found.mixed:.1f} % | {found.mixed_breaks:.1f} % |")
        holds &= found.mixed <= most
        if folder == SAMPLE:
            error = sand_base_error(profiles, found)
    print(f"\nThe base of the sample's sand lies within {error:.2f} m of the generator's (RMSE).")
    return holds and error <= SAND_BASE_RMSE


if __name__ == "__main__":
    sys.exit(not main())
