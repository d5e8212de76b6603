import json
import os
import shutil
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsGeometry, QgsProcessingException, QgsProject, QgsRenderContext

import liqscreen.core.readers
import rough_site
from harness import Log, add_table, by_id, cell_at, legend, make_layer, opened, raster, rows, run, title
from liqscreen.core.output.palettes import LPI_COLOURS
from liqscreen.gui.lookup import log_of
from support import real

QUICK = {"PGA": 0.25, "MAX_LOGS": 1, "CELL_SIZE": 20, "BREAKS": "0,5,20"}
SITE = {"PGA": 0.35, "GWT_LEVEL": 1.0, "CRS": rough_site.CRS, "MAX_LOGS": 0, "CELL_SIZE": 5, "BREAKS": "0,2,5,10"}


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
    assert all(layer.isValid() for layer in layers.values())
    assert all(layer.source().startswith(str(out)) for layer in layers.values())
    assert legend(layers["Settlement (cm)"])[1] == "2–5 cm"
    assert "low (0–5)" in legend(layers["Soundings by LPI class"])
    (layout,) = project.layoutManager().printLayouts()
    assert all(layout.itemById(name) for name in ("map", "legend", "scale bar", "north arrow"))
    assert "PGA 0.25 g" in layout.itemById("scenario").text()
    assert "1+1" in layout.itemById("title").currentText()
    layer = layers["Soundings by LPI class"]
    drawn = log_of(layer, next(layer.getFeatures()))  # from the profile table: the files are gone
    assert drawn.result.summary.lpi == approx(points[drawn.name]["lpi"])
    assert not drawn.is_stale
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
    assert not (out / "settle_cm.tif").exists()
    assert "does not define" in (out / "settings.json").read_text(encoding="utf-8")
    assert "0 rejected" in log.text


def test_a_half_done_swap_is_finished_even_by_a_run_that_fails(screen, tmp_path, monkeypatch):
    out = tmp_path / "out"
    results = set(snapshot(out))
    mine = add_table(out / "screening.gpkg", "mine")
    (out / "report.html").write_text("my remarks")
    move, failed = os.replace, []

    def replace(source, target):
        """The disk goes as the new report comes in, so nothing can be moved back either."""
        if failed or Path(target) == out / "report.html" != Path(source):
            failed.append(target)
            raise OSError(5, "Input/output error", str(source))
        move(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", replace)
        with pytest.raises(QgsProcessingException, match="half replaced"):
            screen(0.3)
    assert not (out / "screening.gpkg").exists()
    with pytest.raises(QgsProcessingException, match="No sounding"):
        screen(0.4, QC_UNIT="kPa")
    assert {name for name in snapshot(out) if ".bak" not in name} == results
    assert [row["pga_used"] for row in rows(f"{out}/screening.gpkg|layername=points")] == [0.3] * 10
    assert [row["remark"] for row in rows(mine)] == ["mine"]
    assert (out / "report.html.bak").read_text() == "my remarks"


def test_a_soil_problem_keeps_the_hazard(few, tmp_path):
    layer = make_layer([{"xy": (0, 0), "d50": 3.0, "file": str(few / "SYN11.csv")}])
    (row,) = rows(
        run("screensite", INPUT=layer, D50_FIELD="d50", OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK)["POINTS"]
    )
    assert (row["soil_stat"], row["liq_stat"], row["lpi_class"]) == ("failed", "ok", "very high")


def test_too_few_for_a_surface(few, tmp_path):
    layer, log = make_layer([{"xy": None, "name": "a", "file": str(few / "SYN01.csv")}]), Log()
    result = run("screensite", log, INPUT=layer, ID_FIELD="name", OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK)
    assert rows(result["POINTS"])[0]["liq_stat"] == "ok"
    assert "No surface is made. Too few points" in log.text


@pytest.mark.parametrize(("name", "count", "places"), [("alameda", 21, 18), ("tholen", 232, 119)])
def test_real_sites(tmp_path, name, count, places):
    log, settings = Log(), {"PGA": 0.35, "MW": 7, "GWT": 1.5, "MAX_LOGS": 1, "BREAKS": "0,20", "WRITE_PROFILE": False}
    result = run("screensite", log, FOLDER=str(real(name)), OUTPUT_FOLDER=str(tmp_path), **settings)
    assert len(rows(result["POINTS"])) == count
    assert f"on {places} places" in log.text
    assert np.nanmin(raster(tmp_path / "lpi.tif")[0]) >= 0


@pytest.fixture(scope="module")
def rough(tmp_path_factory):
    folder, log = tmp_path_factory.mktemp("rough"), Log()
    result = run(
        "screensite", log, FOLDER=str(rough_site.write(folder / "cpt")), OUTPUT_FOLDER=str(folder / "out"), **SITE
    )
    return folder, result, log


def test_a_site_on_rock_is_mapped_as_at_least(rough):
    folder, result, log = rough
    points = list(opened(result["POINTS"]).getFeatures())
    short = [point for point in points if point["lpi_cover"] < 50]
    assert [point["refusal"] for point in points] == [int(point in short) for point in points]
    assert len(short) == 16
    assert title(folder / "out/lpi.tif") == "LPI, at least"
    for point in short:
        assert cell_at(folder / "out/lpi.tif", *point.geometry().asPoint()) >= point["lpi"]
    assert "set BELOW_END to firm_if_refusal" in log.text


def test_a_lower_bound_keeps_its_class_colour(rough):
    layer = opened(rough[1]["POINTS"])
    point = next(layer.getFeatures("cpt_id = 'R04'"))
    renderer, context = layer.renderer().clone(), QgsRenderContext()
    context.expressionContext().setFeature(point)
    renderer.startRender(context, layer.fields())
    (symbol,) = renderer.symbolsForFeature(point, context)
    assert symbol.symbolLayer(1).properties()["name"] == "triangle"
    assert symbol.color().name() == LPI_COLOURS[point["lpi_class"]] == LPI_COLOURS["very high"]
    renderer.stopRender(context)


def test_firm_ground_makes_the_bounds_whole(rough, tmp_path):
    folder, first, _ = rough
    log, firm = Log(), {**SITE, "PGA": 0.12, "BELOW_END": "firm_if_refusal"}  # the firm sand now holds at every depth
    first = run("liquefaction", INPUT=first["POINTS"], PGA=0.12, GWT_LEVEL=1.0)
    result = run("screensite", log, FOLDER=str(folder / "cpt"), OUTPUT_FOLDER=str(tmp_path), **firm)
    assert [row["lpi_cover"] for row in rows(result["POINTS"])] == approx([100] * 30)
    assert [row["lpi"] for row in rows(result["POINTS"])] == approx([row["lpi"] for row in rows(first["OUTPUT"])])
    assert title(tmp_path / "lpi.tif") == "LPI"
    assert "set BELOW_END" not in log.text
    assert "assumed to be firm (BELOW_END)" in log.text


def test_far_ground_is_hatched(rough):
    project = QgsProject()
    project.read(rough[1]["PROJECT"])
    (layer,) = project.mapLayersByName("Far from every sounding")
    (feature,) = layer.getFeatures()
    x, y = rough_site.ORIGIN
    assert feature.geometry().contains(QgsGeometry.fromWkt(f"POINT({x + 325} {y + 100})"))
    assert not feature.geometry().contains(QgsGeometry.fromWkt(f"POINT({x + 75} {y + 75})"))
    assert layer.renderer().symbol().symbolLayer(0).layerType() == "LinePatternFill"
    assert layer in project.layoutManager().printLayouts()[0].itemById("map").layersToRender()
    project.clear()


def test_clay_has_no_density(rough):
    folder, result, _ = rough
    clay = by_id(result["POINTS"])["R42"]
    assert clay["snd_2_5"] == approx(100 * 0.2 / 3)
    assert [clay[name] for name in ("dr_2_5", "drs_2_5", "dcs_2_5")] == [None] * 3
    x, y = rough_site.ORIGIN
    mapped = run("interpolate", INPUT=result["POINTS"], FIELD="drs_2_5", CELL_SIZE=5)["OUTPUT"]
    for path in (folder / "out/drs_2_5.tif", folder / "out/dcs_2_5.tif", mapped):
        assert cell_at(path, x + 100, y + 150) > 40
        assert np.isnan(cell_at(path, x + 190, y + 100))
    assert cell_at(folder / "out/fc_2_5.tif", x + 190, y + 100) > 40
    assert by_id(run("characterize", INPUT=result["POINTS"], GWT=1, MIN_SAND=3)["OUTPUT"])["R42"]["drs_2_5"] > 0
