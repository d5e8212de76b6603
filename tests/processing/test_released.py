"""What each released format's commit wrote opens, draws, feeds the later algorithms, and can be run into again."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingModelAlgorithm, QgsProject

from harness import TEMP, Log, by_id, legend, opened, processing, raster, rows, run
from liqscreen.gui.lookup import log_of
from support import ROOT, close_to

SITE = {"PGA": 0.25, "BREAKS": "0,5,20", "MAX_LOGS": 0, "CELL_SIZE": 20}
EARTHQUAKE = {"PGA": 0.3, "MW": 7, "GWT_EQ": 0.8, "FILL_HEIGHT": 0.5}
POINTS = "site/screening.gpkg|layername=points"


@pytest.fixture(params=["format1", "format2", "format3", "format4"])
def old(request, tmp_path):
    return shutil.copytree(ROOT / "tests/released" / request.param, tmp_path / request.param)


@pytest.fixture(params=["format2", "format3", "format4"])
def second(request, tmp_path):
    """The formats that have scenarios, treatment and spreading."""
    return shutil.copytree(ROOT / "tests/released" / request.param, tmp_path / request.param)


def assert_same_numbers(new, stored):
    """Every number of the stored rows is in the new ones, but for those that have been corrected."""
    for name, row in stored.items():
        numbers = {field: value for field, value in row.items() if isinstance(value, float)}
        if "samples" in (row.get("liq_set") or ""):  # they now settle doubtful ground
            assert new[name]["h_doubt"] <= numbers.pop("h_doubt")
        for field in list(numbers):
            if field.startswith(("dr_", "drs_")) and new[name].get("snd_" + field.partition("_")[2], 100) < 20:
                numbers[field] = None
        assert len(numbers) > 10
        assert {field: new[name][field] for field in numbers} == close_to(numbers, 1e-6)


def test_the_project_opens_whole(old):
    project = QgsProject()
    assert project.read(str(old / "site/screening.qgz"))
    layers = {layer.name(): layer for layer in project.mapLayers().values()}
    assert len(layers) == {"format1": 13, "format2": 16, "format3": 16, "format4": 16}[old.name]
    assert [name for name, layer in layers.items() if not layer.isValid()] == []
    assert "low (0–5)" in legend(layers["Soundings by LPI class"])
    assert "PGA 0.25 g" in project.layoutManager().printLayouts()[0].itemById("scenario").text()
    project.clear()


@pytest.mark.parametrize("name", ["soil.gpkg", "detected.gpkg", "liquefaction.gpkg", "bar.gpkg", "model.gpkg", POINTS])
def test_every_row_draws_in_the_dock(old, name):
    layer = opened(old / name)
    assert layer.featureCount()
    for feature in layer.getFeatures():
        log = log_of(layer, feature)
        assert log.name == feature["cpt_id"]
        assert not log.is_stale
        if "lpi" in layer.fields().names():
            assert log.result.summary.lpi == approx(feature["lpi"])


def test_the_dock_shows_the_stored_layers(old):
    layer = opened(old / "liquefaction.gpkg")
    assert [part.unit for part in log_of(layer, layer.getFeature(1)).layers] == ["Fill", "Sd", "5-1", "Liq", "Sd"]


def test_a_site_draws_without_its_files(old):
    shutil.rmtree(old / "soundings")
    layer = opened(old / POINTS)
    assert log_of(layer, layer.getFeature(1)).result.summary.lpi == approx(layer.getFeature(1)["lpi"])


def test_the_steps_give_the_same_numbers_into_the_same_files(old):
    samples = {"SAMPLES_FILE": str(old / "samples.csv")}
    soil, hazard = str(old / "soil.gpkg"), str(old / "liquefaction.gpkg")
    stored = by_id(hazard)
    run("liquefaction", INPUT=soil, OUTPUT=hazard, **EARTHQUAKE, **samples)
    assert_same_numbers(by_id(hazard), stored)
    stored, strata = by_id(soil), str(old / "strata.csv")
    run("characterize", INPUT=str(old / "imported.gpkg"), OUTPUT=soil, STRATA_FILE=strata, D50=0.2, **samples)
    assert_same_numbers(by_id(soil), stored)


def test_a_site_can_be_screened_again(old):
    stored, surface = by_id(old / POINTS), raster(old / "site/lpi.tif")[0]
    inputs = {"FOLDER": str(old / "soundings"), "SAMPLES_FILE": str(old / "samples.csv")}
    run("screensite", OUTPUT_FOLDER=str(old / "site"), **inputs, **SITE)
    assert_same_numbers(by_id(old / POINTS), stored)
    assert raster(old / "site/lpi.tif")[0] == approx(surface, nan_ok=True)


def test_results_feed_the_later_algorithms(old):
    points = str(old / POINTS)
    assert np.nanmax(raster(run("interpolate", INPUT=points, FIELD="lpi", CELL_SIZE=20)["OUTPUT"])[0]) > 10
    changes = by_id(run("compare", BEFORE=points, AFTER=str(old / "model.gpkg"))["OUTPUT"])
    assert changes["SYN19"]["d_lpi"] == approx(
        by_id(old / "model.gpkg")["SYN19"]["lpi"] - by_id(points)["SYN19"]["lpi"]
    )
    assert run("calibratefines", INPUT=points, SAMPLES_FILE=str(old / "samples.csv"))["COUNT"] == 4
    assert "SYN19" in Path(run("report", INPUT=points, PGA=0.3, MAX_LOGS=0)["OUTPUT"]).read_text(encoding="utf-8")
    again = run("screensite", INPUT=str(old / "liquefaction.gpkg"), OUTPUT_FOLDER=str(old / "other"), **SITE)
    assert [row["liq_stat"] for row in rows(again["POINTS"])].count("failed") == 0


def test_both_models_run(old):
    def run_model(name, **parameters):
        model = QgsProcessingModelAlgorithm()
        assert model.fromFile(str(old / "models" / name))
        assert model.validate() == (True, [])
        given = {"folder": str(old / "soundings"), "assess:points": TEMP, **parameters}
        return by_id(processing.run(model, given, feedback=Log())["assess:points"])

    def constant(value):
        area = {"EXTENT": "397900,398600,3929900,3930400", "TARGET_CRS": "EPSG:32654", "PIXEL_SIZE": 50}
        return processing.run("native:createconstantrasterlayer", {**area, "NUMBER": value, "OUTPUT": TEMP})["OUTPUT"]

    assert_same_numbers(run_model("files_to_lpi_map.model3", pga=0.3, **{"map:lpi": TEMP}), by_id(old / "model.gpkg"))
    sampled = run_model("scenario_from_rasters.model3", pga=constant(0.25), water=constant(0.5))
    assert {(row["pga_used"], row["gwt_used"]) for row in sampled.values()} == {(0.25, 0.5)}


def test_a_project_with_scenarios_opens_whole(second):
    project = QgsProject()
    assert project.read(str(second / "scenario_site/screening.qgz"))
    assert [layer.name() for layer in project.mapLayers().values() if not layer.isValid()] == []
    assert [group.name() for group in project.layerTreeRoot().findGroup("Scenarios").children()] == ["SLS", "ULS"]
    assert "PGA 0.5 g" in project.layoutManager().printLayouts()[0].itemById("scenario lpi_ULS").text()
    project.clear()


@pytest.mark.parametrize("name", ["scenarios", "by_scenario", "treatment", "spreading", "compared"])
def test_every_later_row_draws_in_the_dock(second, name):
    layer = opened(second / f"{name}.gpkg")
    logs = [log_of(layer, feature) for feature in layer.getFeatures()]
    assert len(logs) >= 7
    assert [log.name for log in logs if log.is_stale] == []
    assert (logs[0].extras.qt_needed is not None) == (name in ("treatment", "spreading"))


def test_the_later_steps_give_the_same_numbers(second):
    points = str(second / "imported.gpkg")
    treated = run("treatment", INPUT=points, PGA=0.3, MW=7, GWT_EQ=0.8, TARGET_DRS=80)["OUTPUT"]
    assert_same_numbers(by_id(treated), by_id(second / "treatment.gpkg"))
    quay = {"FREE_FACE": str(second / "quay.geojson"), "FACE_HEIGHT": 4}
    spread = run("lateralspread", INPUT=str(second / "treatment.gpkg"), **quay)["OUTPUT"]
    assert_same_numbers(by_id(spread), by_id(second / "spreading.gpkg"))
    side_by_side = run("scenarios", INPUT=points, SCENARIOS=[["SLS", 0.08], ["ULS", 0.5, 7, 0.5]])["OUTPUT"]
    assert_same_numbers(by_id(side_by_side), by_id(second / "scenarios.gpkg"))
