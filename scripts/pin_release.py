"""Keep what a released commit writes, for the tests of later ones: ``pin_release.py COMMIT FOLDER``.

Run it with QGIS's Python. The inputs are synthetic. The one change made to the results is that the folder's own
path is taken out of them, so that every path is relative.
"""

from __future__ import annotations

import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from package import ROOT

SOUNDINGS = ("SYN01", "SYN08", "SYN11", "SYN19", "SYN21", "SYN31", "SYN40")
STRATA = ((0, 1.5, "Fill"), (1.5, 5, "Sd"), (5, 8, "5-1"), (8, 15, "Liq"), (15, 20, "Sd"))
SCENARIOS = ["SLS", 0.08, "", "", "", "ULS", 0.5, 7, 0.5, ""]
SYNTHETIC = "Synthetic data: generated for LiqScreen; not measured"


def write_inputs(plugin: Path) -> None:
    """Write thinned sample soundings with their samples and strata, and one sounding in unlabelled bar."""
    Path("soundings").mkdir()
    for name in SOUNDINGS:
        lines = (plugin / f"sample/soundings/{name}.csv").read_text().splitlines(keepends=True)
        Path(f"soundings/{name}.csv").write_text("".join(lines[:9] + lines[12::4]))
    samples = (plugin / "sample/samples.csv").read_text().splitlines(keepends=True)
    Path("samples.csv").write_text("".join(samples[:2] + [line for line in samples if line.startswith(SOUNDINGS)]))
    strata = [f"{name},{top},{bottom},{unit}\n" for name in SOUNDINGS for top, bottom, unit in STRATA]
    Path("strata.csv").write_text(f"{SYNTHETIC}\ncpt_id,top,bottom,unit\n" + "".join(strata))
    readings = "".join(f"{step / 5},40,0.25\n" for step in range(1, 101))
    Path("bar.csv").write_text(f"{SYNTHETIC}\nx,398000\ny,3930000\nWater depth,1\ndepth,qc,fs\n{readings}")
    shutil.copytree(plugin / "models", "models")
    if (plugin / "sample/quay.geojson").exists():
        shutil.copy(plugin / "sample/quay.geojson", ".")


def run(name: str, output: str, **parameters: object) -> str:
    """Run an algorithm into a file of the working folder, and return its path."""
    import processing

    return processing.run(f"liqscreen:{name}", {"OUTPUT": os.path.abspath(output), **parameters})["OUTPUT"]


def write_results(here: Path) -> None:
    """Run the algorithms that every release has, and a model."""
    import processing
    from qgis.core import QgsProcessingModelAlgorithm

    folder, samples = str(here / "soundings"), {"SAMPLES_FILE": str(here / "samples.csv")}
    points = run("importsoundings", "imported.gpkg", FOLDER=folder)
    soil = run("characterize", "soil.gpkg", INPUT=points, STRATA_FILE=str(here / "strata.csv"), D50=0.2, **samples)
    run("liquefaction", "liquefaction.gpkg", INPUT=soil, PGA=0.3, MW=7, GWT_EQ=0.8, FILL_HEIGHT=0.5, **samples)
    run("characterize", "detected.gpkg", INPUT=points, AUTO_LAYERS=True, BREAKS="0,5,20")
    in_bar = run("importsoundings", "bar_imported.gpkg", FOLDER=str(here / "bar.csv"), QC_UNIT="bar", FS_UNIT="bar")
    run("liquefaction", "bar.gpkg", INPUT=in_bar, PGA=0.3, QC_UNIT="bar", FS_UNIT="bar")
    os.remove(in_bar)
    site = {"PGA": 0.25, "BREAKS": "0,5,20", "MAX_LOGS": 0, "CELL_SIZE": 20, "OUTPUT_FOLDER": str(here / "site")}
    processing.run("liqscreen:screensite", {"FOLDER": folder, **site, **samples})
    model = QgsProcessingModelAlgorithm()
    model.fromFile("models/files_to_lpi_map.model3")
    outputs = {"assess:points": str(here / "model.gpkg"), "map:lpi": "TEMPORARY_OUTPUT"}
    processing.run(model, {"folder": folder, "pga": 0.3, **outputs})


def write_later_results(here: Path) -> None:
    """Run what came with format 2: scenarios, treatment, spreading and a pair; and two chains that mix cases."""
    import processing

    points, quay = str(here / "imported.gpkg"), {"FREE_FACE": str(here / "quay.geojson"), "FACE_HEIGHT": 4}
    run("scenarios", "scenarios.gpkg", INPUT=points, SCENARIOS=SCENARIOS, RESULTS=str(here / "by_scenario.gpkg"))
    treated = run("treatment", "treatment.gpkg", INPUT=points, PGA=0.3, MW=7, GWT_EQ=0.8, TARGET_DRS=80)
    run("lateralspread", "spreading.gpkg", INPUT=treated, **quay)
    run("compare", "compared.gpkg", BEFORE=str(here / "model.gpkg"), AFTER=treated, TARGET_LPI=5)
    run("liquefaction", "treatment_then_liquefaction.gpkg", INPUT=treated, PGA=0.5)
    run("scenarios", "treatment_then_scenarios.gpkg", INPUT=treated, SCENARIOS=SCENARIOS)
    site = {"SCENARIOS": SCENARIOS, "BREAKS": "0,20", "MAX_LOGS": 0, "CELL_SIZE": 20, "WRITE_PROFILE": False}
    folders = {"FOLDER": str(here / "soundings"), "OUTPUT_FOLDER": str(here / "scenario_site")}
    processing.run("liqscreen:screensite", {**folders, **site})


def make_relative(here: Path) -> None:
    """Rewrite each absolute path below the folder as seen from the file that holds it."""
    for path in sorted(here.rglob("*")):
        old, new = f"{here}/", "../" * (len(path.relative_to(here).parts) - 1)
        if path.suffix == ".gpkg":
            _replace_in_tables(path, old, new)
        elif path.suffix == ".qgz":
            _replace_in_project(path, f"{path.parent}/", "./")
        elif path.suffix in (".json", ".html"):
            path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    for path in filter(Path.is_file, here.rglob("*")):
        packed = zipfile.ZipFile(path) if path.suffix == ".qgz" else None
        contents = b"".join(map(packed.read, packed.namelist())) if packed else path.read_bytes()
        if str(here).encode() in contents:
            sys.exit(f"{path} still holds an absolute path.")


def _replace_in_project(path: Path, old: str, new: str) -> None:
    with zipfile.ZipFile(path) as packed:
        members = {name: packed.read(name) for name in packed.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, contents in members.items():
            packed.writestr(name, contents.replace(old.encode(), new.encode()))


def _replace_in_tables(path: Path, old: str, new: str) -> None:
    database = sqlite3.connect(path, isolation_level=None)
    for name in ("ST_IsEmpty", "ST_MinX", "ST_MaxX", "ST_MinY", "ST_MaxY"):  # named by triggers that never fire here
        database.create_function(name, 1, lambda _: None)
    for (table,) in database.execute("SELECT table_name FROM gpkg_contents").fetchall():
        for _, column, kind, *_ in database.execute(f'PRAGMA table_info("{table}")').fetchall():
            if kind.startswith("TEXT"):
                database.execute(f'UPDATE "{table}" SET "{column}" = replace("{column}", ?, ?)', (old, new))
    database.execute("PRAGMA journal_mode = DELETE")
    database.execute("VACUUM")
    database.close()


def main(commit: str, target: str) -> None:
    """Work in a scratch folder, with the commit's plugin in place of this one."""
    with tempfile.TemporaryDirectory() as scratch:
        plugin, here = Path(scratch) / "liqscreen", Path(scratch) / "results"
        plugin.mkdir()
        here.mkdir()
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x"], cwd=plugin, input=archive, check=True)
        environment = {**os.environ, "PYTHONPATH": scratch}
        subprocess.run([sys.executable, os.path.abspath(__file__), "--inside"], cwd=here, env=environment, check=True)
        make_relative(here)
        shutil.copytree(here, target)


if __name__ == "__main__":
    if sys.argv[1:] == ["--inside"]:
        import headless

        write_inputs(Path.cwd().parent / "liqscreen")
        provider = headless.start()[1].provider
        write_results(Path.cwd())
        if provider.algorithm("scenarios"):
            write_later_results(Path.cwd())
    else:
        main(*sys.argv[1:])
