"""Boreholes: the case histories, the two real AGS files, and the log of Idriss & Boulanger (2008) against PYLIQ."""

from __future__ import annotations

import json
import subprocess
from pathlib import Path

import numpy as np

import liqscreen
from realdata import DATA
from spt_cases import verdicts

HERE = Path(__file__).resolve().parent
LOG = DATA / "boreholes" / "idriss_boulanger_2008.csv"

for method in ("bi2014", "rw1998"):
    found, seen = verdicts(DATA / "cases" / "spt_cetin_2018.csv", method)
    print(
        f"{method}: {np.sum(found == seen)} of {seen.size} right; {np.sum(seen & ~found)} of {seen.sum()} missed; "
        f"{np.sum(found & ~seen)} of {np.sum(~seen)} false alarms"
    )
for path in sorted((DATA / "boreholes").glob("*.ags")):
    holes = liqscreen.read_boreholes(path)
    n = np.concatenate([hole.n for hole in holes])
    print(f"{path.name}: {len(holes)} holes, {n.size} tests, {np.isnan(n).sum()} unread, {np.sum(n == 100)} at N = 100")

(hole,) = liqscreen.read_boreholes(LOG)
profile = liqscreen.interpret(hole, 1.8, liqscreen.SoilOptions(energy_ratio=75))
result = liqscreen.assess(profile, liqscreen.Scenario(0.28, 6.9))
peer = [HERE.parent / ".venv-pyliq/bin/python", HERE / "run_pyliq.py", LOG]
theirs = np.array(json.loads(subprocess.run(peer, stdout=subprocess.PIPE, check=True).stdout.splitlines()[-1]))
both = theirs < 2  # PYLIQ writes 2 for a test that it does not assess, and holds FS to that
print(
    f"Idriss & Boulanger's log: FS within {np.abs(result.fos - theirs)[both].max():.4f} of PYLIQ's at {both.sum()} "
    f"tests; LPI {result.summary.lpi:.1f}, settlement {result.summary.settle_cm:.1f} cm"
)
