"""Screen a site through qgis_process, with the zip installed in a throwaway profile. Run by ``make demo``."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from package import ROOT, build

PASSED = ("FOLDER", "PGA", "MW", "GWT", "CRS", "METHOD", "DEPTH_UNIT", "QC_UNIT", "FS_UNIT", "U_UNIT")
SCENARIO = {"PGA": "0.25", "MW": "7.5"}


def install(home: Path) -> tuple[list[str], dict[str, str]]:
    """Put the plugin into a new profile, and return the command and environment of qgis_process for it."""
    with zipfile.ZipFile(build(home / "liqscreen.zip")) as archive:
        archive.extractall(home / "profiles" / "default" / "python" / "plugins")
    program = shutil.which("qgis_process")
    if program is None:
        sys.exit("qgis_process is not installed.")
    # Debian 12's qgis_process wrapper passes an option that the program rejects.
    program = shutil.which(f"{program}.bin") or program
    environment = {**os.environ, "QGIS_CUSTOM_CONFIG_PATH": str(home), "QT_QPA_PLATFORM": "offscreen"}
    environment.update(XDG_RUNTIME_DIR=str(home), LC_ALL="C.UTF-8")
    environment["PATH"] = f"{Path(program).parent}{os.pathsep}{environment['PATH']}"  # QGIS's own Python comes first
    subprocess.run(
        [program, "plugins", "enable", "liqscreen"], env=environment, cwd=home, capture_output=True, check=True
    )
    return [program], environment


def main() -> int:
    """Take the settings from the environment, where make puts them."""
    given = {name: os.environ[name] for name in PASSED if os.environ.get(name)}
    out = Path(os.environ.get("OUT") or ROOT / "build" / "demo").expanduser().resolve()
    settings = {**SCENARIO, "FIND_STRATA": "true", **given, "OUTPUT_FOLDER": str(out)}
    if "FOLDER" in given:
        settings["FOLDER"] = str(Path(given["FOLDER"]).expanduser().resolve())
    else:
        settings.update(FOLDER=str(ROOT / "sample" / "soundings"), SAMPLES_FILE=str(ROOT / "sample" / "samples.csv"))
        settings["TITLE"] = "Liquefaction screening: synthetic sample site"
    with tempfile.TemporaryDirectory() as home:
        command, environment = install(Path(home))
        arguments = [f"--{name}={value}" for name, value in settings.items()]
        failed = subprocess.run(
            [*command, "run", "liqscreen:screensite", *arguments], env=environment, cwd=home
        ).returncode
    if failed:
        print(f"\nThe run failed. make demo takes OUT, {', '.join(PASSED)}.", file=sys.stderr)
        return 1
    assumed = [f"{name}={value}" for name, value in SCENARIO.items() if name not in given]
    if assumed and "FOLDER" in given:
        print(
            f"\nThis run took the example's {' and '.join(assumed)}. Give your own, as in: make "
            "demo FOLDER=… PGA=0.35 MW=7"
        )
    print(
        f"\nThe results are in {out}\n  screening.qgz  open it in QGIS\n  map.png        the map\n  "
        "report.html    the report"
    )
    return 0


if __name__ == "__main__":
    sys.exit(main())
