"""What one step chose reaches the next, and what a column means does not hang on its name."""

import shutil

import pytest
from pytest import approx

from harness import TEMP, Log, by_id, make_layer, rows, run
from support import DEPTHS, ROOT, TITLE, as_csv, uniform_csv

BAR = {"QC_UNIT": "bar", "FS_UNIT": "bar"}


def lpi(points, **parameters):
    return rows(run("liquefaction", INPUT=points, PGA=0.3, **parameters)["OUTPUT"])[0]["lpi"]


@pytest.fixture
def true_lpi(save):
    """Of 4 MPa and 25 kPa, from a file that states its units."""
    path = save(uniform_csv(4, 25, "depth (m),qc (MPa),fs (kPa)"), "plain/a.csv")
    found = lpi(run("importsoundings", FOLDER=str(path))["OUTPUT"])
    assert found > 40
    return approx(found)


def test_the_imports_units_travel(save, true_lpi, tmp_path):
    imported = run("importsoundings", FOLDER=str(save(uniform_csv(40, 0.25), "bar/a.csv")), READINGS=TEMP, **BAR)
    points = imported["OUTPUT"]
    assert lpi(points) == true_lpi
    assert lpi(run("characterize", INPUT=points)["OUTPUT"]) == true_lpi
    assert (
        rows(run("screensite", INPUT=points, PGA=0.3, OUTPUT_FOLDER=str(tmp_path / "out"))["POINTS"])[0]["lpi"]
        == true_lpi
    )
    assert lpi(points, READINGS=imported["READINGS"]) == true_lpi  # that table is in MPa, whatever the file was in
    assert lpi(points, QC_UNIT="MPa", FS_UNIT="MPa") == 0  # a later choice overrules


def test_the_latest_choice_travels(save, true_lpi):
    points = run("importsoundings", FOLDER=str(save(uniform_csv(40, 0.25), "bar/a.csv")), QC_UNIT="MPa")["OUTPUT"]
    assert lpi(run("characterize", INPUT=points, **BAR)["OUTPUT"]) == true_lpi


def test_chosen_columns_travel(save, true_lpi):
    path = save(uniform_csv(4, 25, "a,b,c"), "odd/a.csv")
    assert lpi(run("importsoundings", FOLDER=str(path), READINGS_COLUMNS="depth=a; qc=b; fs=c")["OUTPUT"]) == true_lpi


def test_a_tables_units_travel_with_that_table(save, true_lpi):
    table = {"READINGS_FILE": str(save(uniform_csv(40, 0.25), "table.csv"))}
    soil = run("characterize", INPUT=make_layer([{"xy": (0, 0), "cpt_id": "a"}]), **table, **BAR)["OUTPUT"]
    assert lpi(soil, **table) == true_lpi


def test_units_do_not_travel_to_another_file(save, true_lpi, tmp_path):
    (row,) = rows(run("importsoundings", FOLDER=str(save(uniform_csv(40, 0.25), "bar/b.csv")), **BAR)["OUTPUT"])
    points = make_layer([{"xy": (0, 0), **row, "retest": str(tmp_path / "plain/a.csv")}])
    assert lpi(points, FILE_FIELD="retest") == true_lpi


def test_units_travel_from_the_first_format(tmp_path):
    copy = shutil.copy(ROOT / "tests/released/format1/bar.gpkg", tmp_path)
    assert lpi(str(copy), BASE_FOLDER=str(ROOT / "tests/released/format1")) == approx(rows(copy)[0]["lpi"])


def test_dropped_settings_are_named(site):
    given = {"SAMPLES_FILE": str(ROOT / "sample/samples.csv"), "UNIT_WEIGHT": 18, "AREA_RATIO": 0.7}
    given.update(FC_METHOD="site", FC_A=2.2, FC_B=3.2)
    soil, dropping, keeping = run("characterize", INPUT=site, **given)["OUTPUT"], Log(), Log()
    run("liquefaction", dropping, INPUT=soil, PGA=0.3)
    run("liquefaction", keeping, INPUT=soil, PGA=0.3, **given)
    (warning,) = [line for line in dropping.text.splitlines() if "SETTINGS" in line]
    for words in (
        "SAMPLES for 7 points",
        "UNIT_WEIGHT for 40 points (stored 18; now none)",
        "AREA_RATIO",
        "FC_A",
        "FC_B",
    ):
        assert words in warning
    assert "stored settings" not in keeping.text


@pytest.mark.parametrize("unit", ["Sd", "Liq", "5-1", "set", "20-30"])
def test_any_name_of_a_stratum_is_judged(save, unit):
    layered = [(z, *((12, 60) if z <= 3 else (2.2, 10))) for z in DEPTHS]
    points = run("importsoundings", FOLDER=str(save(as_csv(layered, TITLE, "depth,qc,fs"), "a.csv")))["OUTPUT"]
    strata = make_layer(
        [{"cpt_id": "a", "top": 0, "bottom": 3, "unit": "Fill"}, {"cpt_id": "a", "top": 3, "bottom": 10, "unit": unit}]
    )
    soil = run("characterize", INPUT=points, STRATA=strata)["OUTPUT"]
    found = by_id(run("compare", BEFORE=soil, AFTER=soil, TARGET_DRS=70, TARGET_DEPTH=10)["OUTPUT"])["a"]
    assert (found["passed"], found[f"dd_{unit.replace('-', '_')}"]) == (0, 0)
    assert f"in {unit} is below 70" in found["cmp_note"]
