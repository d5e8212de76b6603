"""screensite and report."""

import json
import shutil
from collections import Counter

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingException, QgsProject

import liqscreen.core.readers
from harness import Log, by_id, legend, make_layer, raster, rows, run
from liqscreen.gui.lookup import log_of
from support import real

QUICK = {"PGA": 0.25, "MAX_LOGS": 1, "CELL_SIZE": 20, "BREAKS": "0,5,20"}


def snapshot(folder):
    return {path.name: path.read_bytes() if path.is_file() else None for path in folder.iterdir()}


def test_a_site_that_travels(few, tmp_path, monkeypatch):
    reads, load, log = Counter(), liqscreen.core.readers.load, Log()
    monkeypatch.setattr(liqscreen.core.readers, "load", lambda path, *more: reads.update([path]) or load(path, *more))
    run("screensite", log, FOLDER=str(few), OUTPUT_FOLDER=str(tmp_path / "it's out"), TITLE="[% 1+1 %]", **QUICK)
    assert list(reads.values()) == [1] * 10
    assert "1 sounding with coverage under 50 %" in log.text
    steps = run("liquefaction", INPUT=run("importsoundings", FOLDER=str(few))["OUTPUT"], PGA=0.25)["OUTPUT"]
    out = shutil.move(tmp_path / "it's out", tmp_path / "結果")
    shutil.rmtree(few)
    points = by_id(f"{out}/screening.gpkg|layername=points")
    assert {name: row["lpi"] for name, row in points.items()} == approx(
        {name: row["lpi"] for name, row in by_id(steps).items()}
    )
    assert [len(rows(f"{out}/screening.gpkg|layername={name}")) for name in ("layers", "profile")] == [20, 9 * 420 + 90]
    surfaces = {
        "lpi",
        "lpi_error",
        "lpi_probability",
        "settle_cm",
        "fc_0_5",
        "fc_5_20",
        "drs_0_5",
        "drs_5_20",
        "dcs_0_5",
        "dcs_5_20",
    }
    assert {path.stem for path in out.glob("*.tif")} == surfaces
    settings = json.loads((out / "settings.json").read_text())["settings"]
    assert (settings["version"], settings["PGA"], settings["IC_LIMIT"]) == (liqscreen.__version__, 0.25, 2.6)

    project = QgsProject()
    assert project.read(str(out / "screening.qgz"))
    layers = {layer.name(): layer for layer in project.mapLayers().values()}
    assert all(layer.isValid() and layer.source().startswith(str(out)) for layer in layers.values())
    assert legend(layers["Settlement (cm)"])[1] == "2–5 cm" and "low (0–5)" in legend(layers["Soundings by LPI class"])
    (layout,) = project.layoutManager().printLayouts()
    assert all(layout.itemById(name) for name in ("map", "legend", "scale bar", "north arrow"))
    assert "PGA 0.25 g" in layout.itemById("scenario").text() and "1+1" in layout.itemById("title").currentText()
    layer = layers["Soundings by LPI class"]
    drawn = log_of(layer, next(layer.getFeatures()))  # from the profile table: the files are gone
    assert drawn.result.summary.lpi == approx(points[drawn.name]["lpi"]) and not drawn.is_stale
    project.clear()


def test_earlier_results_survive(few):
    out = few / "results"
    run("screensite", FOLDER=str(few), OUTPUT_FOLDER=str(out), **QUICK)
    before = snapshot(out)
    for mark in (10, 55, 80):
        assert (
            run("screensite", Log(cancel_at=mark), FOLDER=str(few), OUTPUT_FOLDER=str(out), **{**QUICK, "PGA": 0.4})
            == {}
        )
    with pytest.raises(QgsProcessingException, match="No sounding"):
        run("screensite", FOLDER=str(few), OUTPUT_FOLDER=str(out), QC_UNIT="kPa", **QUICK)
    assert snapshot(out) == before
    log = Log()
    run("screensite", log, FOLDER=str(few), OUTPUT_FOLDER=str(out), METHOD="aij", **QUICK)
    assert not (out / "settle_cm.tif").exists() and "does not define" in log.text and "0 rejected" in log.text


def test_a_soil_problem_keeps_the_hazard(few, tmp_path):
    layer = make_layer([{"xy": (0, 0), "d50": 3.0, "file": str(few / "SYN11.csv")}])
    (row,) = rows(
        run("screensite", INPUT=layer, D50_FIELD="d50", OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK)["POINTS"]
    )
    assert (row["soil_stat"], row["liq_stat"], row["lpi_class"]) == ("failed", "ok", "very high")


def test_too_few_for_a_surface(few, tmp_path):
    layer, log = make_layer([{"xy": None, "name": "a", "file": str(few / "SYN01.csv")}]), Log()
    result = run("screensite", log, INPUT=layer, ID_FIELD="name", OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK)
    assert rows(result["POINTS"])[0]["liq_stat"] == "ok" and "Skipped. Too few points" in log.text


@pytest.mark.parametrize(("name", "count", "places"), [("alameda", 21, 21), ("tholen", 232, 121)])
def test_real_sites(tmp_path, name, count, places):
    log, settings = Log(), {"PGA": 0.35, "MW": 7, "GWT": 1.5, "MAX_LOGS": 1, "BREAKS": "0,20", "WRITE_PROFILE": False}
    result = run("screensite", log, FOLDER=str(real(name)), OUTPUT_FOLDER=str(tmp_path), **settings)
    assert len(rows(result["POINTS"])) == count and f"on {places} places" in log.text
    assert np.nanmin(raster(tmp_path / "lpi.tif")[0]) >= 0


@pytest.mark.parametrize("kind", ["png", "pdf"])
def test_report_keeps_names_as_text(few, tmp_path, kind):
    names = ["<b>", "$x$", "=1+1", "../a", "地点１", "a", "gone"]
    records = [
        {"xy": (i, i * i), "cpt_id": name, "file": str(path)}
        for i, (name, path) in enumerate(zip(names, few.iterdir()))
    ]
    records[-1]["file"] = "<script>.gef"
    logs, page = tmp_path / "logs", tmp_path / "report.html"
    run("report", INPUT=make_layer(records), PGA=0.25, MAX_LOGS=2, OUTPUT=str(page), LOGS=str(logs), LOG_FORMAT=kind)
    html = page.read_text(encoding="utf-8")
    assert "&lt;b&gt;" in html and "<b>" not in html and "<script" not in html and "地点１" in html
    assert html.count("<img") == html.count('src="data:image/png')
    assert html.count('alt="The log of') == html.count('alt="The charts of') == 2 and "Only the 2 worst of 6" in html
    assert sorted(path.name for path in logs.iterdir()) == [
        f"{stem}.{kind}" for stem in ("1_1", "a", "a_2", "b", "x", "地点1")
    ]
