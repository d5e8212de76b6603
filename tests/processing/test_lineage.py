"""Every group of result columns knows the case that made it, and no later step mixes two cases unannounced."""

import shutil

import pytest
from pytest import approx

from chains import QUAY, SAMPLES, SLS, SMALL_SITE, ULS, column, logged, step
from harness import Log, by_id, cell_at, make_layer, opened, raster, rows, run
from liqscreen.gui.lookup import log_of
from rough_site import FIRM, LOOSE, sounding_text
from support import ROOT


def outdated(log):
    return " ".join(line for line in log.splitlines() if line.startswith("Outdated"))


def test_a_new_earthquake_outdates_the_treatment(ten):
    treated = step("treatment", ten, PGA=0.08)
    assessed, log = logged("liquefaction", treated, PGA=0.5)
    assert column(assessed, "z_treat") == column(treated, "z_treat")
    assert "z_treat, as_pct, spacing_m, trt_stat, trt_note. These fields come from an earlier case (0.08 g)" in log
    assert "z_treat" in outdated(logged("interpolate", assessed, FIELD="z_treat", CELL_SIZE=30)[1])
    assert not outdated(logged("interpolate", assessed, FIELD="lpi", CELL_SIZE=30)[1])
    assert log_of(assessed, assessed.getFeature(1)).outdated == ["z_treat"]
    assert "z_treat" in rows(run("compare", BEFORE=assessed, AFTER=assessed)["OUTPUT"])[0]["cmp_note"]


def test_the_same_case_outdates_nothing(ten):
    spread = step("lateralspread", step("treatment", step("characterize", ten), PGA=0.3), **QUAY)
    for given in ({}, {"PGA": 0.3}):
        again, log = logged("liquefaction", spread, **given)
        assert not outdated(log)
        assert log_of(again, again.getFeature(1)).extras.qt_needed is not None


def test_running_a_step_again_renews_its_group(ten):
    stale = step("liquefaction", step("lateralspread", step("treatment", ten, PGA=0.08), **QUAY), PGA=0.5)
    renewed = step("lateralspread", step("treatment", stale), **QUAY)
    assert log_of(stale, stale.getFeature(1)).outdated == ["z_treat", "ld_cm"]
    assert log_of(renewed, renewed.getFeature(1)).outdated == []


def test_another_sounding_outdates_as_another_case_does(ten, save):
    other = str(save(sounding_text((21, LOOSE)), "retest.csv"))
    treated = make_layer([{**row, "xy": (0, 0), "retest": other} for row in rows(step("treatment", ten, PGA=0.3))])
    assert "z_treat" in outdated(logged("liquefaction", treated, FILE_FIELD="retest")[1])


def test_scenarios_and_the_plain_fields_outdate_each_other(ten):
    both, log = logged("scenarios", step("liquefaction", ten, PGA=0.08), SCENARIOS=[ULS])
    assert "ldi_cm" in outdated(log)
    assert not log_of(both, both.getFeature(1)).is_stale
    weak, log = logged("liquefaction", both, PGA=0.08)
    assert "lpi_ULS, lsn_ULS, set_ULS, cvr_ULS, bnd_ULS, lpi_worst." in outdated(log)
    verdicts = column(run("compare", BEFORE=weak, AFTER=weak, TARGET_LPI=5)["OUTPUT"], "passed")
    assert {verdicts[name] for name, lpi in column(weak, "lpi_worst").items() if lpi > 5} == {None}


def test_soil_and_hazard_on_different_settings_are_named(ten):
    log = logged("liquefaction", step("characterize", ten, **SAMPLES), PGA=0.3)[1]
    assert "The fields ic_0_2, fc_0_2" in log
    log = logged("characterize", step("liquefaction", ten, PGA=0.3), UNIT_WEIGHT=16)[1]
    assert "UNIT_WEIGHT for 10 points (soil properties 16; liquefaction none)" in log


def test_earlier_layers_are_outdated_only_by_other_soil_settings(ten):
    soil = step("characterize", ten, BREAKS="0,4")
    assert not outdated(logged("characterize", soil, BREAKS="0,6")[1])
    assert "drs_0_4" in outdated(logged("characterize", soil, BREAKS="0,6", D50=0.1)[1])


def test_spreading_does_not_take_an_earlier_earthquakes_ldi(ten):
    both = step("scenarios", step("liquefaction", ten, PGA=0.08), SCENARIOS=[ULS])
    expected = step("lateralspread", step("liquefaction", ten, PGA=0.5), **QUAY)
    assert column(step("lateralspread", both, **QUAY), "ld_cm") == approx(column(expected, "ld_cm"))


def test_a_point_that_has_since_failed_gives_no_displacement(ten, few):
    assessed = step("liquefaction", ten, PGA=0.08)
    (few / "SYN01.csv").unlink()
    found = by_id(step("lateralspread", step("scenarios", assessed, SCENARIOS=[ULS]), **QUAY))["SYN01"]
    assert found["ldi_cm"] is not None
    assert (found["ld_cm"], found["ld_stat"]) == (None, "failed")


@pytest.fixture
def predrilled(save):
    """Loose sand everywhere; the middle sounding starts at 7 m, just below the usual water, and misses it."""
    for row in range(9):
        text = sounding_text(
            (7, LOOSE), (21, FIRM), title=[f"x,{100 + 30 * (row % 3)}", f"y,{30 * (row // 3)}", "Water depth,7"]
        )
        lines = text.splitlines(keepends=True)
        folder = save("".join(lines[:5] + lines[5 + 140 :] if row == 4 else lines), f"site/P{row}.csv").parent
    return {"FOLDER": str(folder), "CRS": "EPSG:32654"}


@pytest.mark.parametrize("name", ["lpi_flood", "lpi_worst"])
def test_a_scenarios_map_goes_by_its_own_coverage(predrilled, tmp_path, name):
    table = [["usual", 0.3], ["flood", 0.3, "", 0]]
    points = run("screensite", OUTPUT_FOLDER=str(tmp_path / "out"), SCENARIOS=table, **predrilled, **SMALL_SITE)[
        "POINTS"
    ]
    middle = by_id(points)["P4"]
    assert (middle["cvr_usual"], middle["cvr_flood"]) == approx((100, 100 * 13**2 / 20**2), abs=1)
    mapped = step("interpolate", points, FIELD=name, CELL_SIZE=20)
    assert raster(mapped)[0] == approx(raster(tmp_path / "out/lpi_flood.tif")[0], nan_ok=True)
    assert cell_at(mapped, 130, 30) == approx(by_id(points)["P0"]["lpi_flood"])
    without = make_layer(
        [
            {**row, "cvr_flood": None, "cvr_usual": None, "xy": (100 + 30 * (n % 3), 30 * (n // 3))}
            for n, row in enumerate(rows(points))
        ]
    )
    assert raster(step("interpolate", without, FIELD=name, CELL_SIZE=20))[0] == approx(raster(mapped)[0], nan_ok=True)


def test_the_users_column_keeps_the_name_of_a_new_field(ten):
    mine = make_layer([{**row, "xy": (10 * number, number**2), "cvr_ULS": 7.0} for number, row in enumerate(rows(ten))])
    treated = step("treatment", step("scenarios", mine, SCENARIOS=[SLS, ULS]))
    found = by_id(treated)["SYN01"]
    assert (found["cvr_ULS"], found["cvr_ULS_2"]) == (7.0, 100)
    assert "cvr_ULS_3" not in found
    assert "1 sounding with coverage under" in logged("interpolate", treated, FIELD="lpi_ULS", CELL_SIZE=9)[1]
    assert not log_of(treated, treated.getFeature(1)).is_stale


@pytest.fixture
def released(tmp_path):
    return shutil.copytree(ROOT / "tests/released/format2", tmp_path / "format2")


def test_mixed_rows_of_format_2_give_themselves_away(released):
    for name, groups in (
        ("treatment_then_liquefaction", ["z_treat"]),
        ("treatment_then_scenarios", ["z_treat", "lpi"]),
        ("spreading", []),
    ):
        layer = opened(released / f"{name}.gpkg")
        assert log_of(layer, layer.getFeature(1)).outdated == groups


@pytest.mark.parametrize("name", ["treatment_then_scenarios.gpkg", "scenario_site/screening.gpkg|layername=points"])
def test_the_case_of_format_2_travels(released, name):
    points, log = str(released / name), Log()
    expected = step("treatment", str(released / "imported.gpkg"), PGA=0.5, MW=7, GWT_EQ=0.5)
    assert column(step("treatment", points), "z_treat") == approx(column(expected, "z_treat"))
    spread = step("lateralspread", points, **QUAY)
    assert column(spread, "ld_cm") == approx(column(step("lateralspread", expected, **QUAY), "ld_cm"))
    step("interpolate", spread, log, FIELD="ld_cm", CELL_SIZE=30)
    assert not outdated(log.text)


def test_a_scenario_called_bound_keeps_its_field(ten):
    found = by_id(step("scenarios", ten, SCENARIOS=[["bound", 0.3]]))["SYN01"]
    assert (found["lpi_bound"], found["lpi_bound_2"]) == (found["lpi_worst"], 0)
    assert found["lpi_worst"] > 1


def test_the_users_own_lpi_bound_is_kept_through_two_runs():
    points = make_layer([{"xy": (0, 0), "file": str(ROOT / "sample/soundings/SYN31.csv"), "lpi_bound": 15.0}])
    (row,) = rows(step("liquefaction", step("liquefaction", points, PGA=0.2, GWT=1), PGA=0.3))
    assert {name: row[name] for name in row if name.startswith("lpi_bound")} == {"lpi_bound": 15, "lpi_bound_2": 1}
