"""Boreholes through the algorithms, alone and beside CPTs."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingException

from borings import as_ags, as_japanese, as_table
from harness import QUICK_SITE, TEMP, Log, by_id, legend, line_layer, make_layer, opened, raster, rows, run
from liqscreen import plot_log
from liqscreen.gui.lookup import log_of
from support import ROOT, WORKED_ROWS, as_ags4, real

BOREHOLES = str(ROOT / "sample/boreholes")
LINE = [(398000, 3930040), (398420, 3930200)]


@pytest.fixture
def both(few):
    shutil.copytree(BOREHOLES, few / "borings")
    return str(few)


@pytest.fixture
def holes():
    return run("importsoundings", FOLDER=BOREHOLES)["OUTPUT"]


@pytest.mark.parametrize(
    ("tests", "cones", "boreholes"), [("auto", 10, 0), ("cpt", 10, 0), ("spt", 0, 5), ("all", 10, 5)]
)
def test_tests_chooses_the_kinds(both, tests, cones, boreholes):
    log = Log()
    result = run("importsoundings", log, FOLDER=both, TESTS=tests, REJECTED=TEMP)
    assert [row["test"] for row in rows(result["OUTPUT"])] == ["cpt"] * cones + ["spt"] * boreholes
    assert len(rows(result["REJECTED"])) == 15 - cones - boreholes
    assert ("5 boreholes left out; to take both kinds, set TESTS to all" in log.text) == (not boreholes)


def test_a_cpt_and_a_borehole_of_one_name_stay_apart(save):
    path = save(as_ags4(WORKED_ROWS) + as_ags(*((z, "", "", "", 40, "", 60) for z in range(20)), name="S1"))
    points = run("importsoundings", FOLDER=str(path), TESTS="all")["OUTPUT"]
    found = by_id(run("liquefaction", INPUT=points, PGA=0.3, GWT=1)["OUTPUT"])
    assert {name: (row["test"], row["lpi"] > 0) for name, row in found.items()} == {
        "S1": ("cpt", True),
        "S1#2": ("spt", False),
    }


def test_a_folder_of_japanese_files_in_two_datums(save, tmp_path):
    tests = [(z + 0.15, ((1, 100), (2, 100), (2, 100))) for z in range(1, 9)]
    for folder, datum in (("a", "1"), ("b", "0")):
        save(as_japanese("3.00", tests, datum=datum), f"in/{folder}/BED0001.XML")
    save(as_japanese("3.00", tests)[:300], "in/c/BED0001.XML")
    result = run("importsoundings", FOLDER=str(tmp_path / "in"), TARGET_CRS="EPSG:32654", REJECTED=TEMP)
    first, second = (feature.geometry() for feature in result["OUTPUT"].getFeatures())
    assert first.distance(second) == approx(460, abs=15)
    assert "damaged XML" in rows(result["REJECTED"])[0]["reason"]


def test_locations_and_samples_serve_a_borehole(save, tmp_path):
    save("depth,N,soil\n1,5,SAND\n2,5,SAND\n", "in/B7.csv")
    locations = save("name,x,y,water depth\nB7,398000,3930000,0.5\n", "where.csv")
    points = run("importsoundings", FOLDER=str(tmp_path / "in"), LOCATIONS_FILE=str(locations))["OUTPUT"]
    samples = save("cpt_id,top,bottom,fc\nB7,1,1.3,6\n", "samples.csv")
    (row,) = rows(run("characterize", INPUT=points, BREAKS="0,2", SAMPLES_FILE=str(samples))["OUTPUT"])
    assert (row["gwt"], row["fc_0_2"], row["cls_0_2"], row["ic_0_2"]) == (0.5, 6, "sand", None)


def test_a_readings_layer_of_blow_counts():
    readings = make_layer([{"cpt_id": "B", "depth": z, "N": "WOH" if z == 3 else "40"} for z in range(1, 21)])
    points = make_layer([{"xy": (0, 0), "cpt_id": "B", "test": "mine"}])
    result = run("liquefaction", INPUT=points, READINGS=readings, GWT=1, PGA=0.3, PROFILE=TEMP)
    (row,) = rows(run("characterize", INPUT=result["OUTPUT"], READINGS=readings)["OUTPUT"])
    assert (row["h_liq"], row["test"], row["test_2"], "test_3" in row) == (1, "mine", "spt", False)
    third = rows(result["PROFILE"])[2]
    assert [third[name] for name in ("depth", "n", "qc", "energy", "fc_src")] == [3, 0, None, 60, "assumed"]


def test_a_chain_does_not_warn_of_its_own_kind_of_test(holes):
    log = Log()
    run("liquefaction", log, INPUT=holes, PGA=0.3)
    assert "test" in holes.fields().names()
    assert "replace the input fields" not in log.text


def test_a_method_for_cones_fails_only_the_boreholes(both):
    points = run("importsoundings", FOLDER=both, TESTS="all")["OUTPUT"]
    found = rows(run("liquefaction", INPUT=points, PGA=0.3, METHOD="moss2006")["OUTPUT"])
    assert {(row["test"], row["lpi"] is None) for row in found} == {("cpt", False), ("spt", True)}
    assert "moss2006 needs a cone" in found[-1]["liq_note"]


def test_the_settings_travel_and_the_dock_draws_them(holes):
    first = run("liquefaction", INPUT=holes, PGA=0.3, METHOD="jra", ENERGY_RATIO=50, SPT_FINES="jra_table")["OUTPUT"]
    later = run("treatment", INPUT=first, TARGET_DRS=60, PROFILE=TEMP)
    treated = by_id(later["OUTPUT"])["SYB5"]
    assert treated["lpi"] == approx(by_id(first)["SYB5"]["lpi"])
    assert (4 < treated["z_treat"] < 9.5, treated["as_pct"] > 0) == (True, True)
    assert "no acceptance line" in treated["trt_note"]
    assert {row["qt_needed"] for row in rows(later["PROFILE"])} == {None}
    log = log_of(later["OUTPUT"], later["OUTPUT"].getFeature(5))
    assert (log.is_stale, log.result.summary.lpi) == (False, approx(treated["lpi"]))
    assert plot_log(log.result, extras=log.extras).canvas.print_to_buffer()[1] == (1169, 827)


def test_outdated_layers_of_a_borehole_are_named(holes):
    log = Log()
    run("characterize", log, INPUT=run("characterize", INPUT=holes)["OUTPUT"], BREAKS="0,20", ENERGY_RATIO=50)
    assert "Outdated at 5 points" in log.text


def test_lateral_spreading_takes_a_borehole(holes):
    points = run("liquefaction", INPUT=holes, PGA=0.3)["OUTPUT"]
    row = by_id(
        run("lateralspread", INPUT=points, FREE_FACE=str(ROOT / "sample/quay.geojson"), FACE_HEIGHT=4)["OUTPUT"]
    )["SYB1"]
    assert row["ld_cm"] == approx(6 * (80 / 4) ** -0.8 * row["ldi_cm"], rel=0.01)
    assert "Idriss & Boulanger (2008)" in row["ld_note"]


@pytest.mark.parametrize(("n", "soil", "passed"), [(40, "SAND", 1), (5, "SAND", 0), (2, "SILT", None)])
def test_compare_passes_no_borehole_on_an_assumption(save, worked_points, n, soil, passed):
    before = run("liquefaction", INPUT=worked_points({"xy": (398000, 3930000)}), PGA=0.3, GWT=1)["OUTPUT"]
    after = run("importsoundings", FOLDER=str(save(as_table("B", 0, 1, n, soil))))["OUTPUT"]
    (row,) = rows(
        run("compare", BEFORE=before, AFTER=run("liquefaction", INPUT=after, PGA=0.3)["OUTPUT"], TARGET_LPI=5)["OUTPUT"]
    )
    assert row["passed"] == passed
    assert "the test differs (cpt before, spt after)" in row["cmp_note"]


def test_no_ic_is_modelled_from_boreholes(holes):
    with pytest.raises(QgsProcessingException, match="Ic needs a cone"):
        run("section", INPUT=holes, LINE=line_layer(LINE))
    table = rows(run("section", INPUT=holes, LINE=line_layer(LINE), QUANTITY="fc", TABLE=TEMP)["TABLE"])
    assert min(row["value"] for row in table if -10 < row["level"] < -9) > 80  # the clay


def test_boreholes_take_the_units_of_the_cpts(both):
    def strata(tests):
        return rows(run("strata", INPUT=run("importsoundings", FOLDER=both, TESTS=tests)["OUTPUT"])["OUTPUT"])

    def unit_at(name, depth):
        return next(row["unit"] for row in mixed if row["cpt_id"] == name and row["top"] < depth < row["bottom"])

    mixed = strata("all")
    assert [row for row in mixed if row["cpt_id"].startswith("SYN")] == strata("cpt")
    assert [unit_at("SYB2", depth) for depth in (5, 13, 18)] == [unit_at("SYN20", depth) for depth in (5, 13, 18)]


def test_boreholes_alone_have_units_too(holes):
    units = [row["descr"] for row in rows(run("strata", INPUT=holes, UNITS=TEMP)["UNITS"])]
    assert (units[0], units[-1]) == ("loose sand", "very dense sand")
    assert "soft silt or clay" in units


def test_a_site_with_both_kinds(both, tmp_path):
    site = {**QUICK_SITE, "FOLDER": both, "PGA": 0.25, "METHOD": "rw1998", "OUTPUT_FOLDER": str(tmp_path / "out")}
    report = Path(run("screensite", **site)["REPORT"]).read_text(encoding="utf-8")
    assert "5 boreholes left out" in report
    result = run("screensite", **{**site, "TESTS": "all", "MAX_LOGS": 15})
    report = Path(result["REPORT"]).read_text(encoding="utf-8")
    for text in ("at boreholes, Youd et al. (2001)", "Boreholes beside CPTs", "The log of SYB5", "some Fc is assumed"):
        assert text in report
    assert "is missing:" not in report
    assert "borehole (SPT)" in legend(opened(result["POINTS"]))


def test_a_real_ags_site(tmp_path):
    given = {"FOLDER": str(real("boreholes/M621 Widening.ags")), "CRS": "EPSG:27700", "GWT": 2, "FIND_STRATA": True}
    result = run("screensite", **given, PGA=0.2, MAX_LOGS=2, CELL_SIZE=50, OUTPUT_FOLDER=str(tmp_path / "out"))
    assert [row["liq_stat"] != "failed" for row in rows(result["POINTS"])] == [True] * 24
    assert "is missing:" not in Path(result["REPORT"]).read_text(encoding="utf-8")


def test_a_method_for_cones_leaves_the_other_scenarios_their_boreholes(both, tmp_path):
    table = [["moss", 0.3, "", "", "moss2006"], ["bi", 0.3]]
    site = run("screensite", FOLDER=both, TESTS="all", SCENARIOS=table, OUTPUT_FOLDER=str(tmp_path / "o"), **QUICK_SITE)
    alone = by_id(run("liquefaction", INPUT=run("importsoundings", FOLDER=BOREHOLES)["OUTPUT"], PGA=0.3)["OUTPUT"])
    row = by_id(site["POINTS"])["SYB1"]
    assert (row["lpi_bi"], row["lpi_moss"], row["lpi_worst"]) == (alone["SYB1"]["lpi"], None, None)
    assert "moss2006 needs a cone" in row["liq_note"]
    assert "the need is unknown" in by_id(run("treatment", INPUT=site["POINTS"])["OUTPUT"])["SYB1"]["trt_note"]


def test_doubtful_silt_stays_a_doubt_in_every_later_step(save, tmp_path):
    for number, (x, y) in enumerate(((0, 0), (80, 0), (0, 80), (80, 80), (40, -30), (40, 110))):
        save(as_table(f"B{number}", x, y, 5), f"in/{number}.csv")
    save(as_table("silt", 40, 40, 2, "SILT"), "in/silt.csv")
    points = run("characterize", INPUT=run("importsoundings", FOLDER=str(tmp_path / "in"))["OUTPUT"])["OUTPUT"]
    points = run("liquefaction", INPUT=points, PGA=0.3, FC_RANGE=False)["OUTPUT"]
    sand = by_id(points)["B0"]["lpi"]
    assert np.nanmin(raster(run("interpolate", INPUT=points, FIELD="lpi")["OUTPUT"])[0]) == approx(sand)
    site = run("screensite", INPUT=points, OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK_SITE)
    assert np.nanmin(raster(Path(site["OUTPUT_FOLDER"], "lpi.tif"))[0]) == approx(sand)
    face = line_layer([(398000, 3930070), (398100, 3930070)])
    assert by_id(run("lateralspread", INPUT=points, FREE_FACE=face, FACE_HEIGHT=4)["OUTPUT"])["silt"]["ld_bound"] == 1
    assert "z_treat is a lower bound" in by_id(run("treatment", INPUT=points)["OUTPUT"])["silt"]["trt_note"]
    for target in ({"TARGET_LPI": 5}, {"TARGET_DRS": 10}):
        row = by_id(run("compare", BEFORE=points, AFTER=points, **target)["OUTPUT"])["silt"]
        assert row["passed"] is None
    assert "holds silt without an Ip" in row["cmp_note"]


@pytest.mark.parametrize(("n", "fines", "bound"), [(2, "cautious", 1), (2, "jra_table", 1), (45, "cautious", 0)])
def test_deep_silt_that_lpi_hardly_counts_leaves_the_spreading_open(save, tmp_path, n, fines, bound):
    log = as_table("B", 40, 40, 8, "CLAY")
    for depth in (17, 18, 19):
        log = log.replace(f"\n{depth},8,CLAY", f"\n{depth},{n},SILT")
    save(log, "in/B.csv")
    points = run("importsoundings", FOLDER=str(tmp_path / "in"))["OUTPUT"]
    points = run("liquefaction", INPUT=points, PGA=0.3, SPT_FINES=fines)["OUTPUT"]
    face = line_layer([(398000, 3930100), (398100, 3930100)])
    (row,) = rows(run("lateralspread", INPUT=points, FREE_FACE=face, FACE_HEIGHT=9)["OUTPUT"])
    assert (row["lpi_bound"], row["ld_cm"], row["ld_bound"]) == (0, 0, bound)


@pytest.mark.parametrize(("soil", "bound"), [("SAND", 1), ("CLAY", 0)])
def test_a_deep_bed_without_a_test_leaves_the_spreading_open(save, tmp_path, soil, bound):
    save(as_table("B", 40, 40, 8, "CLAY").replace("\n18,8,CLAY", f"\n18,,{soil}"), "in/B.csv")
    points = run("liquefaction", INPUT=run("importsoundings", FOLDER=str(tmp_path / "in"))["OUTPUT"], PGA=0.3)["OUTPUT"]
    face = line_layer([(398000, 3930100), (398100, 3930100)])
    (row,) = rows(run("lateralspread", INPUT=points, FREE_FACE=face, FACE_HEIGHT=9)["OUTPUT"])
    assert (row["lpi_bound"], row["ld_cm"], row["ld_bound"]) == (0, 0, bound)


def test_doubtful_silt_is_not_modelled_as_safe(save, tmp_path):
    for number, (x, y) in enumerate(((0, 0), (80, 0), (0, 80), (80, 80))):
        save(as_table(f"B{number}", x, y, 2, "SAND" if number else "SILT"), f"in/{number}.csv")
    points = run("importsoundings", FOLDER=str(tmp_path / "in"))["OUTPUT"]
    model = gdal.Open(run("groundmodel", INPUT=points, QUANTITY="liquefied", PGA=0.3, CELL_SIZE=20)["OUTPUT"])
    assert np.ma.masked_less(model.ReadAsArray()[4:], 0).min() == approx(1)


def test_dry_ground_is_not_shown_as_liquefied(save, tmp_path):
    for number, (x, y) in enumerate(((0, 0), (80, 0), (0, 80))):
        save(as_table(f"B{number}", x, y, title=["Water depth,1.4"]), f"in/{number}.csv")
    points = run("importsoundings", FOLDER=str(tmp_path / "in"))["OUTPUT"]
    model = gdal.Open(run("groundmodel", INPUT=points, QUANTITY="liquefied", PGA=0.3, CELL_SIZE=20)["OUTPUT"])
    assert [np.nanmax(band) for band in model.ReadAsArray()[:4]] == approx([0, 0, 0.2, 1], abs=1e-6)


def test_what_is_meant_for_one_test_does_not_go_to_another(save, tmp_path):
    for folder, x in (("a", 0), ("b", 300)):
        save(as_table("1", x, 0), f"in/{folder}/1.csv")
    table = save("id,x,y,crs,water depth\nCPT-01,398900,3930000,EPSG:32654,8\n", "cpts.csv")
    points = run("importsoundings", FOLDER=str(tmp_path / "in"), LOCATIONS_FILE=str(table))["OUTPUT"]
    assert [row["gwt"] for row in rows(points)] == [1, 1]
    samples, log = save("id,x,y,depth,fc\n1,398300,3930000,5,30\n", "samples.csv"), Log()
    first, second = rows(run("liquefaction", log, INPUT=points, PGA=0.3, SAMPLES_FILE=str(samples))["OUTPUT"])
    assert second["lpi"] < first["lpi"]


def test_an_id_that_matches_no_test_of_a_mixed_file_warns(save):
    path = save(as_ags4(WORKED_ROWS) + as_ags((1, "", "", "", 4, "", 60)))
    points = make_layer([{"xy": (0, 0), "cpt_id": "bh1", "file": str(path)}])
    assert (
        "its only CPT, S1, is taken" in rows(run("liquefaction", INPUT=points, PGA=0.3, GWT=1)["OUTPUT"])[0]["liq_note"]
    )


def findings_of_clay(save, tmp_path, **parameters):
    save(as_table("B", 0, 0, 8, "CLAY"), "in/B.csv")
    parameters = {"PGA": 0.3, **QUICK_SITE, **parameters}
    site = run("screensite", FOLDER=str(tmp_path / "in"), OUTPUT_FOLDER=str(tmp_path / "out"), **parameters)
    return Path(site["REPORT"]).read_text("utf-8")


@pytest.mark.parametrize(
    ("other", "step"),
    [
        ("Delivery notes", ""),
        ("%PDF-1.4", ""),
        ("#GEFID= 1, 1, 0\n#COLUMN= 3\n", "Repair the 1 test that cannot be read"),
        ("depth,N,Fc\n1,3,<5\n2,3,9\n", "Repair the 1 test that cannot be read"),
        (as_ags4(WORKED_ROWS), "Run again with both kinds of test"),
    ],
)
def test_a_site_is_not_low_while_a_delivered_test_is_unused(save, tmp_path, other, step):
    save(other, "in/other.txt")
    report = findings_of_clay(save, tmp_path, TESTS="spt")
    assert ("it is not ruled out" if step else "is very low at every sounding") in report
    assert step in report


def test_the_report_names_the_table_of_fines(save, tmp_path):
    first, body = findings_of_clay(save, tmp_path, SPT_FINES="jra_table").split("Contents", 1)
    assert "(SPT_FINES)" in first
    assert "table as it stands" in body


def test_no_treatment_is_not_assured_where_a_scenario_is_unknown(save, tmp_path):
    save(as_table("B", 0, 0, 40), "in/B.csv")
    points = run("importsoundings", FOLDER=str(tmp_path / "in"))["OUTPUT"]
    scenarios = ["SLS", 0.1, "", "", "", "ULS", 0.4, "", "", "moss2006"]
    points = run("scenarios", INPUT=points, SCENARIOS=scenarios)["OUTPUT"]
    points = run("treatment", INPUT=points)["OUTPUT"]
    site = run("screensite", INPUT=points, OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK_SITE)
    assert "so more treatment may be needed" in Path(site["REPORT"]).read_text("utf-8")
