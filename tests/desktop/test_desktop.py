"""The zip, installed in an empty profile: in the real desktop and in qgis_process. And the pip package."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from pytest import approx

import demo
from support import ROOT, real


def drive(script, tmp_path, **variables):
    """Run a script in the desktop, and return what it saw and the folder of its pictures."""
    out = Path(os.environ.get("LIQSCREEN_PICTURES", tmp_path)) / script
    out.mkdir(parents=True)
    _, environment = demo.install(tmp_path)
    here = Path(__file__).parent
    environment.update(QT_QPA_PLATFORM="xcb", LIQSCREEN_OUT=str(out), PYTHONPATH=str(here), **variables)
    qgis = [
        "qgis",
        "--nologo",
        "--noversioncheck",
        "--profiles-path",
        str(tmp_path),
        "--code",
        str(here / f"{script}.py"),
    ]
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24"]
    subprocess.run([*screen, *qgis], env=environment, cwd=tmp_path, timeout=400, check=True)
    seen = json.loads((out / "seen.json").read_text())
    assert not seen.get("errors"), "\n".join(seen["errors"])
    return seen, out


def test_the_short_dialog(tmp_path):
    seen, _ = drive("drive_site_dialog", tmp_path, LIQSCREEN_REAL=str(real("alameda").parent))
    assert seen["empty"]["status"] == "Still needed: the soundings, the PGA, an output folder."
    for name, asked in (("tholen", ["water"]), ("norway", ["crs", "water"]), ("alameda", ["water"])):
        site = seen[name]
        assert (site["before"]["asked"], site["before"]["run"], site["ready"]["run"]) == (asked, False, True)
        assert (site["output"], site["after"]["pga"], site["after"]["failed"]) == (f"{name} screening", [0.3], 0)
        assert {"lpi.tif", "strata.csv", "report.html"} <= set(site["after"]["files"])
        assert (site["active"], site["in_view"]) == ("Soundings by LPI class", True)
    assert seen["norway"]["before"]["found"].startswith("64 soundings")
    assert seen["history"] == 3
    assert seen["stronger"] == ["Soundings by LPI class, MCE", "Far from every sounding", "LPI, MCE"]
    assert seen["another_project"] == [0, "norway screening"]
    assert seen["recalled"]["FOLDER"] == "/colleague/alameda"
    assert seen["recalled"]["STRATA_FILE"] == "/colleague/alameda screening/strata.csv"
    assert [seen["recalled"][name] for name in ("PGA", "GWT", "WRITE_PROFILE")] == ["0.3", "1.5", "False"]
    assert seen["cancelled"][0].startswith("Cancelled")
    assert seen["again"]["pga"] == [0.1], seen["again"]["status"]
    assert seen["first_page"].startswith("Scenario ULS")
    assert seen["all_settings"] == [0.1, 1.5, ["ULS", "0.5", "", "", ""], False]


def test_the_desktop(tmp_path):
    seen, out = drive("drive", tmp_path)
    assert (seen["loaded"], seen["unloaded"], seen["reloaded"]) == ([True, 1], [False, 0], [True, 1])
    for step in ("sample", "reopened", "project"):
        assert seen[step]["drawn"] == approx(seen[step]["stored"])
        assert seen[step]["stored"] > 5
        assert not seen[step]["message"]
    assert seen["zoomed"][1] - seen["zoomed"][0] == approx(21 * 0.8**4, abs=0.1)
    assert seen["zoomed"][0] > 3
    assert seen["section"]["length"] == approx(250, abs=4)
    assert seen["section"]["soundings"] >= 5
    assert (out / "section.pdf").read_bytes().startswith(b"%PDF")
    assert seen["buffer"][0] == 150
    assert seen["buffer"][1] > 2 * seen["section"]["soundings"]
    assert seen["treatment"] == [approx(seen["treatment"][1]), seen["treatment"][1], True]
    renderer, is_shown, top, lower, is_still_shown = seen["levels"]
    assert (renderer, is_shown, is_still_shown) == ("singlebandpseudocolor", True, False)
    assert float(top[0].split()[1]) - float(lower[0].split()[1]) == 12
    assert top[1] < 2.6 < lower[1]  # the sample has sand over clay
    assert seen["method"] == "type2"
    assert "no readings for the id '<b>lost'" in seen["failed"]["message"]
    assert seen["style"] == ["RuleRenderer", "Settlement (cm)"]
    assert seen["surface"] == ["LPI", "singlebandpseudocolor"]
    before, after, *renderers = seen["rerun"]
    assert all(new > old + 5 for old, new in zip(before, after))
    assert renderers == [
        "singlebandpseudocolor",
        "RuleRenderer",
    ]
    assert seen["unloaded_while_running"] == []
    assert seen["added_again"] == []
    assert "PGA 0.3 g" in seen["open_project"][0], seen["last_log"]
    assert seen["open_project"][1:] == [0.3, True]
    assert seen["kept"] == [1, seen["open_project"][0]]
    assert seen["batch"] == 40
    assert seen["main_job"][0] == ["LPI, ULS", "Soundings by LPI class, ULS"]
    assert "z_treat is that of ULS" in seen["main_job"][1]
    assert seen["site"] == [["LPI", "singlebandpseudocolor"], ["Soundings by LPI class", "RuleRenderer"]]
    assert (out / "export.png").read_bytes().startswith(b"\x89PNG")
    assert (out / "export.pdf").read_bytes().startswith(b"%PDF")


def test_make_demo_on_a_users_folder(tmp_path):
    folder, out = tmp_path / "現場 files", tmp_path / "結果 1"
    folder.mkdir()
    for number in (1, 8, 11, 20, 33, 40):
        shutil.copy(ROOT / f"sample/soundings/SYN{number:02d}.csv", folder)
    done = subprocess.run(
        ["make", "demo", f"FOLDER={folder}", f"OUT={out}", "PGA=0.3"], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0
    assert f"The results are in {out}" in done.stdout
    assert {"screening.gpkg", "screening.qgz", "map.png", "report.html", "lpi.tif"} <= {
        path.name for path in out.iterdir()
    }
    refused = subprocess.run(["make", "demo", "PGA=250", f"OUT={out}"], cwd=ROOT, capture_output=True, text=True)
    assert refused.returncode
    assert "gal" in refused.stderr
    assert "Traceback" not in refused.stderr


def test_pip_install_from_git(tmp_path):
    target = tmp_path / "site"
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", str(target), f"git+{ROOT.as_uri()}"],
        check=True,
    )
    shutil.copy(ROOT / "scripts/headless.py", target)
    code = (
        "import headless, os; headless.start(); import liqscreen, processing; home = "
        "os.path.dirname(liqscreen.__file__)\n"
        "step = lambda name, **given: processing.run('liqscreen:' + name, "
        "{'OUTPUT': 'TEMPORARY_OUTPUT', **given})['OUTPUT']\n"
        "soil = step('characterize', INPUT=step('importsoundings', FOLDER=home + '/sample/soundings'))\n"
        "print(home, soil.featureCount(), flush=True); os._exit(0)"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=target, capture_output=True, text=True)
    assert done.stdout.strip() == f"{target / 'liqscreen'} 40", done.stderr


def test_the_sample_is_what_its_script_writes(tmp_path):
    subprocess.run([sys.executable, str(ROOT / "scripts/make_sample.py"), str(tmp_path)], check=True)
    written = sorted(tmp_path.rglob("*.csv"))
    assert len(written) == 46
    for path in written:
        assert path.read_text() == (ROOT / "sample" / path.relative_to(tmp_path)).read_text()
