"""SETTINGS: a step works with the design case that the steps before it stored."""

import json
from pathlib import Path

import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from chains import SAMPLES, SLS, SMALL_SITE, ULS, column, logged, numbers, step
from harness import TEMP, Log, by_id, line_layer, make_layer, processing, rows, run
from rough_site import FIRM, LOOSE, sounding_text

CASE = {"PGA": 0.3, "MW": 6.8, "GWT_EQ": 0.2, "FILL_HEIGHT": 0.5, "METHOD": "rw1998", "UNIT_WEIGHT": 17, **SAMPLES}
LINE = [(398000, 3930000), (398420, 3930240)]


@pytest.fixture
def assessed(ten):
    return step("liquefaction", ten, **CASE)


@pytest.fixture
def dry(save):
    """Two points whose files state no water."""
    files = [str(save(sounding_text((6, LOOSE), (21, FIRM)), f"{name}.csv")) for name in "ab"]
    return make_layer(
        [
            {"xy": (30 * row, 0), "cpt_id": "ab"[row], "file": file, "wt": 2.5, "z": 7.0}
            for row, file in enumerate(files)
        ]
    )


def test_treatment_takes_the_whole_stored_case(ten, assessed):
    assert numbers(step("treatment", assessed)) == numbers(step("treatment", ten, **CASE))


def test_a_typed_earthquake_works_as_released_and_one_warning_names_what_it_drops(ten, assessed):
    treated, log = logged("treatment", assessed, PGA=0.3)
    assert column(treated, "z_treat") == column(step("treatment", ten, PGA=0.3), "z_treat")
    (warning,) = [line for line in log.splitlines() if "SETTINGS" in line]
    for words in (
        "GWT_EQ for 10 points (stored 0.2; now none)",
        "MW for 10 points (stored 6.8; now 7.5)",
        "METHOD",
        "SAMPLES",
    ):
        assert words in warning
    assert "PGA for" not in warning


def test_the_same_settings_typed_again_raise_no_warning(assessed):
    assert "SETTINGS" not in logged("treatment", assessed, **CASE)[1]


@pytest.mark.parametrize("change", [{"MW": 8}, {"PGA": 0.45}, {"UNIT_WEIGHT": 19}, {"GWT_EQ_FIELD": "elev"}])
def test_a_parameter_that_is_not_at_its_default_overrides(ten, assessed, change):
    found, log = logged("liquefaction", assessed, SETTINGS="stored", **change)
    assert numbers(found) == numbers(step("liquefaction", ten, **{**CASE, **change}))
    name = next(iter(change)).removesuffix("_FIELD")
    assert f"overrides {name} for 10 points" in log
    assert f"stored {CASE[name]}; now " in log


def test_other_parameters_apply_to_each_scenario(ten):
    both = step("scenarios", ten, SCENARIOS=[SLS, ["ULS", 0.5, 6.5]])
    expected = step("scenarios", ten, SCENARIOS=[SLS, ["ULS", 0.5, 6.5]], GWT_EQ=0)
    found = step("liquefaction", both, GWT_EQ=0)
    for name in ("lsn_SLS", "lpi_ULS", "lpi_worst"):
        assert column(found, name) == column(expected, name)
    assert column(found, "lpi") == column(expected, "lpi_SLS")


def test_a_given_earthquake_replaces_all_and_takes_the_firsts_other_settings(ten):
    both = step("scenarios", ten, SCENARIOS=[["A", 0.2, 6.0, 0.3], ["B", 0.5, 8.0]])
    found = step("scenarios", both, SETTINGS="stored", SCENARIOS=[["C", 0.3], ["D", 0.3, 7.5]])
    assert column(found, "lpi_C") == column(step("liquefaction", ten, PGA=0.3, MW=6, GWT_EQ=0.3), "lpi")
    assert column(found, "lpi_D") == column(step("liquefaction", ten, PGA=0.3, GWT_EQ=0.3), "lpi")
    assert [one["name"] for one in json.loads(rows(found)[0]["liq_set"])["scenarios"]] == ["C", "D"]


def test_the_default_fines_relation_of_characterize_does_not_replace_the_methods_own(ten):
    soil = step("characterize", ten, UNIT_WEIGHT=17)
    expected = step("liquefaction", ten, PGA=0.3, UNIT_WEIGHT=17)
    assert column(step("liquefaction", soil, SETTINGS="stored", PGA=0.3), "lpi") == column(expected, "lpi")


def test_density_options_pass_through_a_step_that_has_none(ten):
    chained = step("treatment", step("liquefaction", step("characterize", ten, D50=0.05), PGA=0.3), TARGET_DRS=85)
    expected = column(step("treatment", ten, PGA=0.3, D50=0.05, TARGET_DRS=85), "as_pct")
    assert column(chained, "as_pct") == expected
    assert column(step("treatment", ten, PGA=0.3, TARGET_DRS=85), "as_pct") != expected


def test_treatment_takes_d50_from_its_field(ten):
    layer = make_layer([{**row, "xy": (0, 0), "grain": 0.05} for row in rows(ten)])
    by_field, constant = (
        step("treatment", layer, PGA=0.3, TARGET_DRS=85, **d50) for d50 in ({"D50_FIELD": "grain"}, {"D50": 0.05})
    )
    assert column(by_field, "as_pct") == column(constant, "as_pct")


def test_stored_strata_keep_their_fields(ten):
    parts = [(0, 3, "5-1"), (3, 9, "5 1")]
    strata = make_layer(
        [{"cpt_id": name, "top": a, "bottom": b, "unit": unit} for name in by_id(ten) for a, b, unit in parts]
    )
    soil = step("characterize", ten, STRATA=strata, **SAMPLES)
    assert numbers(step("characterize", soil, SETTINGS="stored")) == numbers(soil)
    assert "STRATA for 10 points" in logged("characterize", soil, **SAMPLES)[1]


@pytest.mark.parametrize("mode", ["auto", "dialog", "stored"])
def test_a_point_with_no_other_water_takes_its_stored_one(dry, mode):
    found = rows(step("liquefaction", step("characterize", dry, GWT=1.7), PGA=0.3, SETTINGS=mode))[0]
    assert (found["gwt_used"], found["gwt_src"]) == (1.7, "assumed")


def test_water_and_level_from_chosen_fields_travel(dry):
    found = rows(
        step("treatment", step("liquefaction", dry, PGA=0.3, GWT_FIELD="wt", ELEV_FIELD="z"), GWT=9, GWT_EQ_LEVEL=6)
    )[0]
    assert (json.loads(found["liq_set"])["gwt"], found["gwt_src"], found["gwt_used"]) == (2.5, "field", 1.0)


def test_gwt_replaces_only_water_that_was_assumed(dry):
    assert rows(step("treatment", step("liquefaction", dry, PGA=0.3, GWT=1), GWT=3))[0]["gwt_used"] == 3


def test_water_that_is_stated_after_the_run_is_named(dry):
    edited = make_layer([{**row, "xy": (0, 0), "gwt": 0.4} for row in rows(step("liquefaction", dry, PGA=0.3, GWT=2))])
    assert "the water depth for 2 points (stored 2; stated 0.4)" in logged("treatment", edited)[1]


def test_a_point_that_failed_has_no_earthquake_to_be_worked_with(dry):
    first, second = rows(dry)
    layer = make_layer([{**first, "xy": (0, 0), "gwt": 1.0}, {**second, "xy": (9, 0)}])
    found = by_id(step("treatment", step("liquefaction", layer, PGA=0.3), GWT=1))
    assert (found["a"]["trt_stat"], found["b"]["trt_stat"]) == ("ok", "failed")
    assert "no earthquake is stored" in found["b"]["trt_note"]


def test_the_attachments_travel(few, tmp_path, save):
    imported = run("importsoundings", FOLDER=str(few), READINGS=TEMP)
    bare = make_layer([{"xy": (0, 0), "name": row["cpt_id"], "gwt": 1.0} for row in rows(imported["OUTPUT"])])
    table = processing.run("native:savefeatures", {"INPUT": imported["READINGS"], "OUTPUT": str(tmp_path / "r.csv")})
    other = str(save(sounding_text((21, LOOSE), title=["Water depth,1"]), "retest.csv"))
    retested = make_layer([{**row, "xy": (0, 0), "retest": other} for row in rows(imported["OUTPUT"])[:1]])
    for points, given in (
        (bare, {"ID_FIELD": "name", "READINGS": table["OUTPUT"]}),
        (bare, {"ID_FIELD": "name", "READINGS_FILE": table["OUTPUT"]}),
        (retested, {"FILE_FIELD": "retest"}),
    ):
        found, expected = (
            step("treatment", step("liquefaction", points, PGA=0.3, **given)),
            step("treatment", points, PGA=0.3, **given),
        )
        assert [row["z_treat"] for row in rows(found)] == [row["z_treat"] for row in rows(expected)]
        assert rows(found)[0]["trt_stat"] == "ok"


@pytest.mark.parametrize("name", ["liquefaction", "treatment", "report", "groundmodel"])
def test_a_run_without_any_earthquake_is_refused(ten, assessed, name):
    own = {"QUANTITY": "liquefied"} if name == "groundmodel" else {}
    for points, mode in ((ten, "auto"), (step("characterize", ten), "stored"), (assessed, "dialog")):
        with pytest.raises(QgsProcessingException, match="Give PGA"):
            step(name, points, SETTINGS=mode, **own)


def test_settings_that_a_shapefile_has_cut_are_never_half_used(ten, tmp_path):
    cut = step("liquefaction", ten, OUTPUT=str(tmp_path / "cut.shp"), **CASE)
    found = by_id(step("treatment", cut))
    assert found["SYN01"]["trt_stat"] == "failed"
    assert "Shapefile" in found["SYN01"]["trt_note"]


def test_a_section_of_soil_needs_no_earthquake_and_says_what_it_drops(assessed):
    assert "PGA for 10 points (stored 0.3 g; now none)" in logged("section", assessed, LINE=line_layer(LINE))[1]


def test_one_site_is_not_made_of_different_cases(ten):
    both = run("scenarios", INPUT=ten, SCENARIOS=[SLS, ULS], RESULTS=TEMP)
    merged = make_layer(
        [{**row, "xy": (0, 0)} for row in (*rows(both["OUTPUT"]), *rows(step("liquefaction", ten, PGA=0.2)))]
    )
    for points in (both["RESULTS"], merged):
        with pytest.raises(QgsProcessingException, match="different scenarios"):
            step("section", points, LINE=line_layer(LINE), QUANTITY="liquefied")
    assert "several scenarios (SLS, ULS)" in logged("interpolate", both["RESULTS"], FIELD="lpi", CELL_SIZE=30)[1]


def test_a_site_records_the_stored_settings_and_not_the_dialogs(assessed, tmp_path):
    result = run("screensite", Log(), INPUT=assessed, OUTPUT_FOLDER=str(tmp_path / "out"), **SMALL_SITE)
    assert column(result["POINTS"], "lpi") == approx(column(assessed, "lpi"))
    recorded = json.loads((tmp_path / "out/settings.json").read_text())["settings"]
    assert (recorded["MW"], recorded["METHOD"], recorded["SETTINGS"]) == (6.8, "rw1998", "stored")
    report = Path(result["REPORT"]).read_text(encoding="utf-8")
    assert "PGA 0.3 g. Mw 6.8. Water in the earthquake 0.2 m deep" in report
    assert "6.8, as stored" in report


def test_a_pga_by_field_is_one_case_and_an_edit_of_it_is_named(ten):
    points = step(
        "liquefaction",
        make_layer([{**row, "xy": (0, n), "pga": 0.1 + n / 50} for n, row in enumerate(rows(ten))]),
        PGA_FIELD="pga",
    )
    treated, log = logged("treatment", points)
    assert "mixes" not in log
    assert "the PGA in" not in log
    edited = make_layer([{**row, "xy": (0, 0), "pga": 0.5} for row in rows(treated)])
    assert "the PGA in 'pga' for 10 points" in logged("treatment", edited)[1]


@pytest.mark.parametrize("earthquake", [{}, {"PGA": 0.2}])
def test_a_site_names_the_samples_of_soil_set_that_it_drops(ten, tmp_path, earthquake):
    points, log = step("characterize", step("liquefaction", ten, PGA=0.2), **SAMPLES), Log()
    run("screensite", log, INPUT=points, OUTPUT_FOLDER=str(tmp_path), **SMALL_SITE, **earthquake)
    assert "without the settings in soil_set: SAMPLES for 1 point" in log.text


def test_a_shapefile_that_cuts_only_the_record_of_outdated_fields_keeps_the_case(ten, tmp_path):
    both = step("scenarios", ten, SCENARIOS=[["Serviceability", 0.1, 6.5, 1.5], ["Ultimate", 0.5, 7.9, 0.5]])
    whole = step("liquefaction", both, PGA=0.3, MW=7, GWT_EQ=0.2)
    assert len(rows(whole)[0]["liq_set"]) > 254
    cut = step("liquefaction", both, PGA=0.3, MW=7, GWT_EQ=0.2, OUTPUT=str(tmp_path / "cut.shp"))
    assert column(step("treatment", cut), "z_treat") == approx(column(step("treatment", whole), "z_treat"))
