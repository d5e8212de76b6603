"""Each row of docs/speed.md beside its peer, in one run, with a check that the answers agree. Run by ``make bench``.

LiqScreen runs in QGIS's own Python, as users have it. ``make bench ROWS="kriging dock"`` runs some rows only.
"""

from __future__ import annotations

import json
import os
import re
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
SCENARIO = {"PGA": PGA, "MW": MW, "GWT": GWT}
RELEASES = {"version 0.2": "10967b4", "version 0.3": "66080f1"}


Row = tuple[str, str, Any]
"""The work, the measurement, and whether the answers agree."""


def ask(python: Any, script: str, *arguments: Any, path: Path | None = None) -> Any:
    """Run a script of this folder in a process of its own, and return the JSON that it prints."""
    command = [python, HERE / script, *map(str, arguments)]
    environment = {**os.environ, "PYTHONPATH": str(path)} if path else None
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, env=environment)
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


def lpi_in(path: Any, table: str) -> dict[str, float]:
    """Return the LPI of each point of a GeoPackage."""
    return dict(sqlite3.connect(path).execute(f'SELECT file, lpi FROM "{table}"'))


def triggering(_: Path) -> Iterator[Row]:
    depth, qt, fs = readings()

    def work() -> np.ndarray:
        profile = liqscreen.interpret(liqscreen.Sounding("S", depth, qt, fs), GWT)
        return liqscreen.assess(profile, liqscreen.Scenario(PGA, MW, fc_range=False)).fos

    seconds, ours = best_of(1000, work)
    # opencpt finds Ic with a continuous stress exponent, not the stepped one, so it agrees less closely.
    for (name, (theirs, fos)), tolerance in zip(peer("triggering").items(), (0.01, 0.05)):
        both = (ours < 2) & (np.array(fos) < 2)
        apart = np.median(np.abs(ours[both] / np.array(fos)[both] - 1))
        found = f"{1000 * seconds:.2f} ms against {1000 * theirs:.2f} ms: {theirs / seconds:.1f}×"
        yield f"`bi2014` on 1,000 readings, against {name}", found, apart < tolerance


def site(folder: Path) -> Iterator[Row]:
    paths = [str(path) for path in sorted((DATA / "tholen").glob("*.xml")) if path.stat().st_size > 5000]
    if not paths:
        yield "Tholen", f"not run: the real files are not at {DATA}", True
        return
    given = {"FOLDER": str(DATA / "tholen"), **SCENARIO}
    jobs = {
        "`screensite` on Tholen with its defaults": {},
        "The same without logs and profile": {"MAX_LOGS": 0, "WRITE_PROFILE": False},
    }
    run("report", FOLDER=str(SAMPLE / "SYN01.csv"), PGA=PGA)  # loading QGIS and matplotlib is not part of the work
    rounds = []
    for number in range(3):  # in turns, as a shared machine's speed drifts
        outputs = [str(folder / f"site{number}{job}") for job in range(len(jobs))]
        work = (
            partial(run, "screensite", **given, **own, OUTPUT_FOLDER=out) for own, out in zip(jobs.values(), outputs)
        )
        theirs, values = peer("files", *paths)
        rounds.append((theirs, *(best_of(1, one)[0] for one in work)))
    (theirs, *times), ours = np.min(rounds, axis=0), lpi_in(f"{outputs[0]}/screening.gpkg", "points")
    agree = sum(abs((ours[path] or 0.0) - value) <= max(1.0, 0.1 * value) for path, value in zip(paths, values))
    for title, seconds in zip(jobs, times):
        found = (
            f"{seconds:.1f} s against {theirs:.0f} s: {theirs / seconds:.1f}×; LPI agrees for {agree} of {len(paths)}"
        )
        yield f"{title}, against the bare LPI of pygef with liquepy", found, agree >= 0.95 * len(paths)


def scenarios(folder: Path) -> Iterator[Row]:
    points = str(_city(folder, 1000) / "points.gpkg")
    table = [cell for number in range(10) for cell in (f"s{number}", 0.1 + 0.05 * number, MW, "", "")]
    jobs = (
        partial(run, "scenarios", INPUT=points, SCENARIOS=table),
        partial(run, "scenarios", INPUT=points, SCENARIOS=table[:5]),
        partial(run, "liquefaction", INPUT=points, PGA=0.3, MW=MW),
    )
    ten, one, single = np.min([[best_of(1, job)[0] for job in jobs] for _ in range(2)], axis=0)
    found = f"{ten:.1f} s against {one:.1f} s: {ten / one:.1f}× the time; {ten / single:.1f}× that of `liquefaction`"
    yield "Ten scenarios against one, from 1,000 files", found, True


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
            yield f"1,000 {kind} files", f"not run: the real files are not at {DATA}", True
            continue
        (folder / kind).mkdir()
        paths = [
            str(shutil.copy(path, folder / kind / f"{i:04d}")) for i, path in enumerate(islice(cycle(originals), 1000))
        ]

        output, subset, rounds = str(folder / f"{kind}.gpkg"), paths[::23], []
        for _ in range(4):  # in turns, as a shared machine's speed drifts
            importing, imported = best_of(1, partial(run, "importsoundings", FOLDER=str(folder / kind)))
            seconds, _ = best_of(
                1, partial(run, "liquefaction", INPUT=imported["OUTPUT"], OUTPUT=output, FC_RANGE=False, **SCENARIO)
            )
            theirs, values = peer("files", *subset)
            rounds.append((importing, seconds, theirs * len(paths) / len(subset)))
        (importing, seconds, theirs), ours = np.min(rounds, axis=0), lpi_in(output, kind)
        agree = sum(abs(ours[path] - value) <= max(1.0, 0.1 * value) for path, value in zip(subset, values))
        found = (
            f"{seconds:.1f} s against {theirs:.0f} s: {theirs / seconds:.0f}×; LPI agrees for {agree} of {len(subset)}"
        )
        yield (
            f"1,000 attached {kind} files to LPI without the Fc range, against pygef with liquepy",
            found,
            agree == len(subset),
        )
        found = f"{seconds + importing:.1f} s: {theirs / (seconds + importing):.0f}×"
        yield "The same with the import before it, which reads each file once more", found, True


def kriging(_: Path) -> Iterator[Row]:
    points, values, targets, truth = field()
    seconds, estimate = best_of(3, lambda: fit_surface(points, values).predict(targets)[0])
    (theirs, their_error), error = peer("kriging"), np.sqrt(np.mean((estimate - truth) ** 2))
    found = (
        f"{seconds:.2f} s against {theirs:.2f} s: {theirs / seconds:.1f}×; RMSE {error:.3f} against {their_error:.3f}"
    )
    yield "Variogram fit and 200 × 200 cells from 6,000 points, against PyKrige", found, error <= 1.05 * their_error


def _city(folder: Path, count: int, with_table: bool = True) -> Path:
    """Write so many copies of the sample soundings: as files, and as points with a readings table."""
    city = folder / f"city{count}"
    if not city.exists():
        (city / "files").mkdir(parents=True)
        texts = [path.read_text() for path in sorted(SAMPLE.iterdir())]
        for index, text in enumerate(islice(cycle(texts), count)):
            (city / "files" / f"{index:06d}.csv").write_text(text.replace("CPT ID,", f"CPT ID,{index}-"))
        table = {"READINGS": str(city / "readings.gpkg")} if with_table else {}
        run("importsoundings", FOLDER=str(city / "files"), OUTPUT=str(city / "points.gpkg"), **table)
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


def _against(large: Path, small: Path, form: str) -> str:
    runs = [ask(sys.executable, "speed.py", "--measure", city, form) for city in (small, large, small)]
    (seconds, memory), less = runs[1], np.mean(runs[::2], axis=0)[0]
    return f"{seconds:.0f} s against {less:.1f} s: {seconds / less:.1f}× the time; {memory:.0f} MB above idle"


def scale(folder: Path) -> Iterator[Row]:
    small, large = (_city(folder, count) for count in (1000, 10_000))
    for form, words in (("files", "as files"), ("table", "as a readings table")):
        found = _against(large, small, form)
        same = np.allclose(*(list(lpi_in(large / f"{name}.gpkg", name).values()) for name in ("files", form)))
        yield f"`liquefaction` on 10,000 soundings against 1,000, {words}", found, same


def strata(folder: Path) -> Iterator[Row]:
    if (DATA / "tholen").exists():
        points = run("importsoundings", FOLDER=str(DATA / "tholen"))["OUTPUT"]
        jobs = [partial(run, name, INPUT=points, GWT=GWT) for name in ("strata", "characterize")]
        ours, plain = np.min([[best_of(1, job)[0] for job in jobs] for _ in range(3)], axis=0)
        yield (
            "`strata` on Tholen, against `characterize`",
            f"{ours:.1f} s against {plain:.1f} s: {ours / plain:.1f}×",
            True,
        )
    less, more = (best_of(2, partial(run, "strata", INPUT=str(_scattered(folder, count))))[0] for count in (300, 3000))
    yield "`strata` on 3,000 soundings against 300", f"{more:.1f} s against {less:.1f} s: {more / less:.1f}×", True


def _scattered(folder: Path, count: int) -> Path:
    """Write copies of the sample site side by side, so that none is another's duplicate, and import them."""
    files = folder / f"scattered{count}"
    files.mkdir()
    for index, path in enumerate(islice(cycle(sorted(SAMPLE.iterdir())), count)):
        text = path.read_text().replace("CPT ID,", f"CPT ID,{index}-")
        moved = re.sub(
            r"Northing,(.*)", lambda found, index=index: f"Northing,{float(found[1]) + 300 * (index // 40)}", text
        )
        (files / f"{index:06d}.csv").write_text(moved)
    return Path(run("importsoundings", FOLDER=str(files), OUTPUT=f"{files}.gpkg")["OUTPUT"])


def boreholes(folder: Path) -> Iterator[Row]:
    holes = folder / "boreholes"
    holes.mkdir()
    for index, path in enumerate(islice(cycle(sorted((SAMPLE.parent / "boreholes").iterdir())), 1000)):
        (holes / f"{index:06d}.csv").write_text(path.read_text().replace("Borehole,", f"Borehole,{index}-"))

    def assess(files: Path) -> None:
        run("liquefaction", INPUT=run("importsoundings", FOLDER=str(files))["OUTPUT"], **SCENARIO)

    jobs = [partial(assess, files) for files in (holes, _city(folder, 1000) / "files")]
    ours, cones = np.min([[best_of(1, job)[0] for job in jobs] for _ in range(2)], axis=0)
    found = f"{ours:.1f} s against {cones:.1f} s: {ours / cones:.2f}× the time"
    yield "1,000 boreholes from a folder to LPI, against 1,000 soundings", found, True


def region(folder: Path) -> Iterator[Row]:
    small, large = (_city(folder / "region", count, with_table=False) for count in (10_000, 100_000))
    yield "`liquefaction` on 100,000 attached files against 10,000", _against(large, small, "files"), True


def _open_project(folder: str) -> None:
    """Screen Alameda with the plugin that is on the path, and print the time that its project takes to open."""
    run(
        "screensite",
        FOLDER=str(DATA / "alameda"),
        SCENARIOS=[["SLS", 0.15]],
        OUTPUT_FOLDER=folder,
        MAX_LOGS=0,
        **SCENARIO,
    )
    from qgis.core import QgsProject

    def work() -> int:
        project = QgsProject()
        project.read(f"{folder}/screening.qgz")
        return project.count()

    print(json.dumps(best_of(3, work)), flush=True)


def project(folder: Path) -> Iterator[Row]:
    if not (DATA / "alameda").exists():
        yield "Opening a project", f"not run: the real files are not at {DATA}", True
        return
    ours, layers = ask(sys.executable, "speed.py", "--open", folder / "project")
    for name, commit in RELEASES.items():
        plugin = folder / commit / "liqscreen"
        plugin.mkdir(parents=True)
        archive = subprocess.run(["git", "-C", HERE.parent, "archive", commit], stdout=subprocess.PIPE, check=True)
        subprocess.run(["tar", "-x", "-C", plugin], input=archive.stdout, check=True)
        theirs, their_layers = ask(sys.executable, "speed.py", "--open", plugin.parent / "out", path=plugin.parent)
        found = f"{ours:.2f} s against {theirs:.2f} s: {ours / theirs:.2f}× the time"
        yield f"Opening Alameda's `screening.qgz`, against that of {name}", found, layers == their_layers


def cancel(folder: Path) -> Iterator[Row]:
    city = _city(folder, 1000)
    from qgis.core import QgsProcessingFeedback

    points, scenario = str(city / "points.gpkg"), {"PGA": PGA, "MW": MW}
    sample = run("importsoundings", FOLDER=str(SAMPLE))["OUTPUT"]
    jobs = [
        ("importsoundings", {"FOLDER": str(city / "files"), "READINGS": str(folder / "r.gpkg")}),
        ("liquefaction", {"INPUT": points, "READINGS": str(city / "readings.gpkg"), **scenario}),
        ("characterize", {"INPUT": points, "PROFILE": str(folder / "p.gpkg")}),
        ("treatment", {"INPUT": points, **scenario}),
        ("groundmodel", {"INPUT": sample, "CELL_SIZE": 0.5}),
        ("interpolate", {"INPUT": points, "FIELD": "gwt", "CELL_SIZE": 0.2}),
        ("screensite", {"FOLDER": str(SAMPLE), "OUTPUT_FOLDER": str(folder / "site"), **scenario}),
    ]
    delays = []
    for name, parameters in jobs:
        for after in (0.3, 1.1, 2.0, 3.0, 5.0)[: 5 if name == "screensite" else 2]:
            feedback, start = QgsProcessingFeedback(), time.perf_counter()
            threading.Timer(after, feedback.cancel).start()
            finished = run(name, feedback, **parameters)
            delays.append(np.inf if finished else time.perf_counter() - start - after)
    yield f"Cancelling, at {len(delays)} moments of {len(jobs)} algorithms", f"{max(delays):.2f} s at worst", True


def dock(_: Path) -> Iterator[Row]:
    layer = run("liquefaction", INPUT=run("importsoundings", FOLDER=str(SAMPLE))["OUTPUT"], PGA=PGA)["OUTPUT"]
    from qgis.core import QgsGeometry

    from liqscreen.core.figures.section import plot_section
    from liqscreen.gui.lookup import log_of
    from liqscreen.gui.sections import drawn_through

    def log() -> None:
        found = log_of(layer, next(layer.getFeatures()))
        liqscreen.plot_log(found.result, found.layers, found.name, found.soil, (8, 7)).canvas.print_to_buffer()

    def section() -> None:
        drawn = drawn_through(layer, QgsGeometry.fromWkt("LINESTRING(398000 3930000, 398420 3930240)"), layer.crs())
        plot_section(drawn.section("ic"), drawn.caption, (8, 7)).canvas.print_to_buffer()

    for work in (log, section):
        first, *later = (best_of(1, work)[0] for _ in range(8))
        yield (
            f"The dock on the sample site: read, assess and draw a {work.__name__}",
            f"{np.median(later):.2f} s; the first time {first:.2f} s",
            True,
        )


_ROWS = (site, project, scenarios, triggering, files, boreholes, kriging, strata, scale, cancel, dock, region)
ROWS = {row.__name__: row for row in _ROWS}
ONLY_IF_ASKED = ("region",)


def main(names: list[str]) -> bool:
    """Print the table; return whether all answers agree."""
    print("| Work | Measured |\n|---|---|")
    every = True
    with tempfile.TemporaryDirectory() as folder:
        for name in names or [name for name in ROWS if name not in ONLY_IF_ASKED]:
            for work, found, agrees in ROWS[name](Path(folder)):
                print(f"| {work} | {found}{'' if agrees else '. THE ANSWERS DIFFER'} |", flush=True)
                every &= bool(agrees)
    return every


if __name__ == "__main__":
    if sys.argv[1:2] == ["--measure"]:
        _measure(*sys.argv[2:])
    elif sys.argv[1:2] == ["--open"]:
        _open_project(sys.argv[2])
    else:
        sys.exit(not main(sys.argv[1:]))
