"""Each row of docs/speed.md beside its peer, in one run, with a check that the answers agree. Run by ``make bench``.

LiqScreen runs in QGIS's own Python, as users have it. ``make bench ROWS="kriging dock"`` runs some rows only.
"""

from __future__ import annotations

import json
import resource
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import numpy as np
from workloads import GWT, MW, PGA, SAMPLE, best_of, field, readings

import liqscreen
from liqscreen.core.spatial.surface import fit_surface
from realdata import DATA

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "scripts"))
SCENARIO = {"PGA": PGA, "MW": MW, "GWT": GWT, "FC_RANGE": False}

DISAGREE = "THE ANSWERS DIFFER"

Row = tuple[str, str, str, str]
"""The work, the measurement, the goal and the verdict."""


def verdict(met: Any, agree: Any = True) -> str:
    """Return the last column of a row."""
    return DISAGREE if not agree else "yes" if met else "no"


def ask(python: Any, script: str, *arguments: Any) -> Any:
    """Run a script of this folder in a process of its own, and return the JSON that it prints."""
    done = subprocess.run([python, HERE / script, *map(str, arguments)], stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout.splitlines()[-1])


def peer(*arguments: Any) -> Any:
    """Return a peer's time and answer."""
    return ask(HERE.parent / ".venv-peers/bin/python", "peers.py", *arguments)


def run(name: str, feedback: Any = None, **parameters: Any) -> Any:
    """Run an algorithm in QGIS."""
    import headless

    headless.start()
    import processing

    return processing.run(f"liqscreen:{name}", {"OUTPUT": "TEMPORARY_OUTPUT", **parameters}, feedback=feedback)


def lpi_in(path: Any) -> dict[str, float]:
    """Return the LPI of each point of a GeoPackage."""
    return dict(sqlite3.connect(path).execute(f'SELECT file, lpi FROM "{Path(path).stem}"'))


def triggering(_: Path) -> Iterator[Row]:
    depth, qt, fs = readings()

    def work() -> np.ndarray:
        profile = liqscreen.interpret(liqscreen.Sounding("S", depth, qt, fs), GWT)
        return liqscreen.assess(profile, liqscreen.Scenario(PGA, MW, fc_range=False)).fos

    seconds, ours = best_of(1000, work)
    # opencpt finds Ic with a continuous stress exponent, not the stepped one, so it agrees less closely.
    for (name, (theirs, fos)), goal, tolerance in zip(peer("triggering").items(), (100, 2), (0.01, 0.05)):
        both = (ours < 2) & (np.array(fos) < 2)
        apart = np.median(np.abs(ours[both] / np.array(fos)[both] - 1))
        found = (
            f"{1000 * seconds:.2f} ms against {1000 * theirs:.2f} ms: {theirs / seconds:.1f}×; FS "
            f"differs by {apart:.1%} (median)"
        )
        yield (
            f"`bi2014` on 1,000 readings, against {name}",
            found,
            f"{goal}×",
            verdict(theirs / seconds >= goal, apart < tolerance),
        )


def files(folder: Path) -> Iterator[Row]:
    run("importsoundings", FOLDER=str(SAMPLE))  # QGIS's start is not part of the work
    sources = {
        "BRO": [path for path in sorted((DATA / "tholen").glob("*.xml")) if path.stat().st_size > 5000],
        "GEF": [
            DATA / "gef" / f"{name}.gef"
            for name in ("cpt", "cpt2", "cpt4", "cpt_class_high", "cpt_with_water", "CPT000000003688_IMBRO_A")
        ],
    }
    for kind, originals in sources.items():
        if not originals or not originals[0].exists():
            yield f"1,000 {kind} files", f"not run: the real files are not at {DATA}", "25×", ""
            continue
        (folder / kind).mkdir()
        paths = [
            str(shutil.copy(path, folder / kind / f"{i:04d}")) for i, path in enumerate(islice(cycle(originals), 1000))
        ]

        output, subset, rounds = str(folder / f"{kind}.gpkg"), paths[::23], []
        for _ in range(4):  # in turns, as a shared machine's speed drifts
            importing, imported = best_of(1, partial(run, "importsoundings", FOLDER=str(folder / kind)))
            seconds, _ = best_of(1, partial(run, "liquefaction", INPUT=imported["OUTPUT"], OUTPUT=output, **SCENARIO))
            theirs, values = peer("files", *subset)
            rounds.append((importing, seconds, theirs * len(paths) / len(subset)))
        (importing, seconds, theirs), ours = np.min(rounds, axis=0), lpi_in(output)
        agree = sum(abs(ours[path] - value) <= max(1.0, 0.1 * value) for path, value in zip(subset, values))
        found = (
            f"{seconds:.1f} s against {theirs:.0f} s: {theirs / seconds:.0f}×; LPI agrees for {agree} of {len(subset)}"
        )
        met = verdict(theirs / seconds >= 25, agree == len(subset))
        yield f"1,000 attached {kind} files to LPI in a GeoPackage, against pygef with liquepy", found, "25×", met
        found = f"{seconds + importing:.1f} s: {theirs / (seconds + importing):.0f}×"
        yield "The same with the import before it, which reads each file once more", found, "", ""


def kriging(_: Path) -> Iterator[Row]:
    points, values, targets, truth = field()
    seconds, estimate = best_of(3, lambda: fit_surface(points, values).predict(targets)[0])
    (theirs, their_error), error = peer("kriging"), np.sqrt(np.mean((estimate - truth) ** 2))
    found = (
        f"{seconds:.2f} s against {theirs:.2f} s: {theirs / seconds:.1f}×; RMSE {error:.3f} against {their_error:.3f}"
    )
    yield (
        "Variogram fit and 200 × 200 cells from 6,000 points, against PyKrige",
        found,
        "5×",
        verdict(theirs / seconds >= 5, error <= 1.05 * their_error),
    )


def _city(folder: Path, count: int) -> Path:
    """Write so many copies of the sample soundings: as files, and as points with a readings table."""
    city = folder / f"city{count}"
    if not city.exists():
        (city / "files").mkdir(parents=True)
        texts = [path.read_text() for path in sorted(SAMPLE.iterdir())]
        for index, text in enumerate(islice(cycle(texts), count)):
            (city / "files" / f"{index:05d}.csv").write_text(text.replace("CPT ID,", f"CPT ID,{index}-"))
        run(
            "importsoundings",
            FOLDER=str(city / "files"),
            OUTPUT=str(city / "points.gpkg"),
            READINGS=str(city / "readings.gpkg"),
        )
    return city


def _measure(city: str, form: str) -> None:
    """Print the time of one assessment, and its peak memory in MB above idle QGIS."""
    run("importsoundings", FOLDER=str(SAMPLE / "SYN01.csv"))
    idle = int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 1e6
    table = {"READINGS": f"{city}/readings.gpkg"} if form == "table" else {}
    seconds, _ = best_of(
        1, lambda: run("liquefaction", INPUT=f"{city}/points.gpkg", OUTPUT=f"{city}/{form}.gpkg", **table, **SCENARIO)
    )
    peak = next(
        int(line.split()[1]) for line in Path("/proc/self/status").read_text().splitlines() if line.startswith("VmHWM")
    )
    print(json.dumps((seconds, peak * 1024 / 1e6 - idle)), flush=True)


def scale(folder: Path) -> Iterator[Row]:
    cities = [_city(folder, count) for count in (1000, 10_000)]
    for form in ("files", "table"):
        # In turns, as a shared machine's speed drifts
        runs = [ask(sys.executable, "speed.py", "--measure", cities[size], form) for size in (0, 0, 1, 0, 0, 1, 0, 0)]
        (large, memory), small = np.mean(runs[2::3], axis=0), np.mean(runs[0::3] + runs[1::3], axis=0)[0]
        same = np.allclose(*(list(lpi_in(cities[1] / f"{name}.gpkg").values()) for name in ("files", form)))
        found = f"{large:.1f} s against {small:.1f} s: {large / small:.1f}×; {memory:.0f} MB above idle"
        met = verdict(large / small <= 11 and (form == "table" or memory < 300), same)
        yield (
            f"10,000 soundings against 1,000, as {'a readings table' if form == 'table' else form}",
            found,
            "11×" + ", 300 MB" * (form == "files"),
            met,
        )


def cancel(folder: Path) -> Iterator[Row]:
    city = _city(folder, 1000)
    from qgis.core import QgsProcessingFeedback

    points, scenario = str(city / "points.gpkg"), {"PGA": PGA, "MW": MW}
    jobs = [
        ("importsoundings", {"FOLDER": str(city / "files"), "READINGS": str(folder / "r.gpkg")}),
        ("liquefaction", {"INPUT": points, "READINGS": str(city / "readings.gpkg"), **scenario}),
        ("characterize", {"INPUT": points, "PROFILE": str(folder / "p.gpkg")}),
        ("interpolate", {"INPUT": points, "FIELD": "gwt", "CELL_SIZE": 0.2}),
        ("screensite", {"FOLDER": str(SAMPLE), "OUTPUT_FOLDER": str(folder / "site"), **scenario}),
    ]
    delays = []
    for name, parameters in jobs:
        for after in (0.3, 1.1, 3.0, 7.0)[: 4 if name == "screensite" else 2]:
            feedback, start = QgsProcessingFeedback(), time.perf_counter()
            threading.Timer(after, feedback.cancel).start()
            finished = run(name, feedback, **parameters)
            delays.append(np.inf if finished else time.perf_counter() - start - after)
    yield (
        f"Cancelling, at {len(delays)} moments of 5 algorithms",
        f"{max(delays):.2f} s at worst",
        "1 s",
        verdict(max(delays) < 1),
    )


def dock(folder: Path) -> Iterator[Row]:
    rows = "".join(f"{z:.2f},{qt:.3f},{fs:.1f}\n" for z, qt, fs in zip(*readings()))
    (folder / "one.csv").write_text("x,1\ny,1\ndepth,qc,fs\n" + rows)
    layer = run("characterize", INPUT=run("importsoundings", FOLDER=str(folder / "one.csv"))["OUTPUT"], GWT=GWT)[
        "OUTPUT"
    ]
    layer = run("liquefaction", INPUT=layer, PGA=PGA, GWT=GWT)["OUTPUT"]
    from liqscreen.gui.lookup import log_of

    def draw() -> None:
        log = log_of(layer, next(layer.getFeatures()))
        liqscreen.plot_log(log.result, log.layers, log.name, log.soil, (8, 7)).canvas.print_to_buffer()

    _, *later = (best_of(1, draw)[0] for _ in range(11))
    found = f"{np.median(later):.2f} s (median of 10, after a first that may load matplotlib)"
    yield "The dock's work: read, assess and draw 1,000 readings", found, "0.5 s", verdict(np.median(later) < 0.5)


ROWS = {row.__name__: row for row in (triggering, files, kriging, scale, cancel, dock)}


def main(names: list[str]) -> bool:
    """Print the table; return whether all answers agree. A missed goal shows in the table."""
    print("| Work | Measured | Goal | Met |\n|---|---|---|---|")
    every = True
    with tempfile.TemporaryDirectory() as folder:
        for name in names or ROWS:
            for work, found, goal, met in ROWS[name](Path(folder)):
                print(f"| {work} | {found} | {goal} | {met} |", flush=True)
                every &= met != DISAGREE
    return every


if __name__ == "__main__":
    if sys.argv[1:2] == ["--measure"]:
        _measure(*sys.argv[2:])
    else:
        sys.exit(not main(sys.argv[1:]))
