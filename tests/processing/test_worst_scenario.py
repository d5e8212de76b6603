"""With several scenarios a verdict answers to the worst, and the governing one leads wherever a person looks."""

import re
import shutil

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingContext, QgsProject

from chains import QUAY, SLS, SMALL_SITE, ULS, column, step
from harness import TEMP, Log, by_id, line_layer, opened, processing, raster, rows, run
from liqscreen.gui.lookup import log_of
from liqscreen.gui.sections import drawn_through
from support import ROOT

LINE = line_layer([(398000, 3930000), (398420, 3930240)])


@pytest.fixture
def both(ten):
    return step("scenarios", ten, SCENARIOS=[SLS, ULS])


def compared(before, after, **targets):
    return by_id(run("compare", BEFORE=before, AFTER=after, **targets)["OUTPUT"])


def test_treatment_meets_every_scenario(ten):
    """Only the flood wets the fill, and only the stronger shaking reaches the deeper sand."""
    table, target = [["flood", 0.2, "", 0], ["deep", 0.4, "", 6]], {"TARGET_DRS": 85, "PROFILE": TEMP}
    found = run("treatment", INPUT=step("scenarios", ten, SCENARIOS=table), **target)
    alone = {name: run("treatment", INPUT=ten, PGA=pga, GWT_EQ=water, **target) for name, pga, _, water in table}
    worst = set()
    for name, row in by_id(found["OUTPUT"]).items():
        each = {
            scenario: by_id(result["OUTPUT"])[name]
            for scenario, result in alone.items()
            if by_id(result["OUTPUT"])[name]["z_treat"] is not None
        }
        assert row["z_treat"] == max(one["z_treat"] for one in each.values())
        assert row["as_pct"] == max(one["as_pct"] for one in each.values())
        named = re.search(r"z_treat is that of (\w+)", row["trt_note"])[1]
        assert each[named]["z_treat"] == row["z_treat"]
        worst.add(named)
    assert worst == {"flood", "deep"}
    line, *lines = (
        np.array([row["qt_needed"] for row in rows(one["PROFILE"])], dtype=float) for one in (found, *alone.values())
    )
    assert line == approx(np.fmax(*lines), nan_ok=True)


def test_spreading_answers_to_the_worst(ten, both):
    found, alone = (
        run("lateralspread", INPUT=points, SURFACE=TEMP, CELL_SIZE=20, LIMIT_2H=True, **QUAY)
        for points in (both, step("liquefaction", ten, PGA=0.5))
    )
    assert column(found["OUTPUT"], "ld_cm") == approx(column(alone["OUTPUT"], "ld_cm"))
    assert "ULS" in by_id(found["OUTPUT"])["SYN11"]["ld_note"]
    assert raster(found["SURFACE"])[0] == approx(raster(alone["SURFACE"])[0], nan_ok=True)


def test_ground_that_fails_in_any_scenario_does_not_pass(both):
    found = compared(both, both, TARGET_LPI=5)
    failing = {name for name, lpi in column(both, "lpi_ULS").items() if lpi > 5}
    assert {name for name, row in found.items() if row["passed"] == 0} == failing
    assert "in ULS is above 5" in found["SYN11"]["cmp_note"]


def test_scenarios_pair_by_name_or_by_equal_settings(ten, both):
    filled = step("scenarios", ten, SCENARIOS=[ULS, SLS], FILL_HEIGHT=2)
    result = run("compare", BEFORE=both, AFTER=filled, CHANGES=TEMP)
    old, new = by_id(both)["SYN11"], by_id(filled)["SYN11"]
    assert by_id(result["OUTPUT"])["SYN11"]["d_lpi"] == approx(new["lpi_ULS"] - old["lpi_ULS"])
    changes = {row["result"]: row["before"] for row in rows(result["CHANGES"]) if row["cpt_id"] == "SYN11"}
    assert (changes["lpi_SLS"], changes["set_ULS"], changes["pga_lpi5"]) == (old["lpi_SLS"], old["set_ULS"], None)
    assert compared(both, step("liquefaction", ten, PGA=0.5))["SYN11"]["d_lpi"] == 0
    unrelated = compared(both, step("liquefaction", ten, PGA=0.3))["SYN11"]
    assert unrelated["d_lpi"] is None
    assert "only the results before have the scenario SLS, ULS" in unrelated["cmp_note"]


def test_leaving_the_worst_scenario_out_proves_nothing(ten, both):
    found = compared(both, step("scenarios", ten, SCENARIOS=[SLS]), TARGET_LPI=5)["SYN11"]
    assert found["passed"] is None
    assert "weaker earthquake than before (ULS)" in found["cmp_note"]


def test_the_log_of_a_pair_shows_the_worst(both):
    pairs = run("compare", BEFORE=both, AFTER=both)["OUTPUT"]
    log = log_of(pairs, pairs.getFeature(1))
    assert (log.result.scenario.name, log.extras.before.scenario.name) == ("ULS", "ULS")


def test_a_section_shows_the_governing_scenario(ten, both):
    log, cut = Log(), {"LINE": LINE, "QUANTITY": "liquefied", "TABLE": TEMP}
    assert rows(run("section", log, INPUT=both, **cut)["TABLE"]) == rows(
        run("section", INPUT=ten, PGA=0.5, **cut)["TABLE"]
    )
    assert "ULS governs" in log.text


def test_the_dock_shows_the_governing_scenario(both):
    log = log_of(both, both.getFeature(1))
    assert [case.scenario.name for case in (log.result, *log.extras.scenarios)] == ["ULS", "SLS"]
    drawn = drawn_through(both, LINE.getFeature(1).geometry(), both.crs())
    assert drawn.caption.startswith("Scenario ULS")
    assert np.nanmax(drawn.section("liquefied").estimate) > 0.9


def test_the_order_of_scenarios_changes_no_picture_of_a_site(few, tmp_path, project):
    def pictures(name, table):
        context, out = QgsProcessingContext(), tmp_path / name
        context.setProject(project)
        given = {"FOLDER": str(few), "SCENARIOS": table, "BREAKS": "0,5", **SMALL_SITE, "MAX_LOGS": 1}
        processing.run(
            "liqscreen:screensite",
            {**given, "OUTPUT_FOLDER": str(out)},
            context=context,
            feedback=Log(),
            is_child_algorithm=True,
        )
        loaded = {details.name: source for source, details in context.layersToLoadOnCompletion().items()}
        assert {"LPI, ULS", "Soundings by LPI class, ULS"} <= set(loaded)
        points = loaded["Soundings by LPI class, ULS"]
        assert column(points, "lpi") == column(points, "lpi_ULS")
        assert {"lpi_SLS", "fc_0_5"} <= set(rows(points)[0])
        saved = QgsProject()
        saved.read(str(out / "screening.qgz"))
        assert [one.name() for one in saved.layerTreeRoot().findGroup("Scenarios").children() if one.isVisible()] == [
            "ULS"
        ]
        saved.clear()
        return (out / "map.png").read_bytes(), re.findall(r'src="([^"]*)"', (out / "report.html").read_text("utf-8"))

    is_same = pictures("a", [SLS, ULS]) == pictures("b", [ULS, SLS])
    assert is_same


def test_the_exported_logs_lead_with_the_governing_scenario(few, tmp_path):
    def log_file(name, table):
        run(
            "report",
            FOLDER=str(few / "SYN11.csv"),
            SCENARIOS=table,
            MAX_LOGS=0,
            LOGS=str(tmp_path / name),
            LOG_FORMAT="png",
        )
        return (tmp_path / name / "SYN11.png").read_bytes()

    is_same = log_file("a", [SLS, ULS]) == log_file("b", [ULS, SLS])
    assert is_same


def test_the_governing_table_beside_an_unnamed_earthquake_carries_both(few, tmp_path):
    run("screensite", FOLDER=str(few), PGA=0.2, SCENARIOS=[ULS], OUTPUT_FOLDER=str(tmp_path), **SMALL_SITE)
    first, governing = (f"{tmp_path}/screening.gpkg|layername={name}" for name in ("points", "points_ULS"))
    assert column(step("treatment", governing), "z_treat") == column(step("treatment", first), "z_treat")
    assert {row["d_lpi"] for row in compared(governing, first).values()} == {0}
    assert not log_of(opened(governing), opened(governing).getFeature(1)).is_stale


def test_an_edited_project_of_format_2_keeps_each_caption_with_its_map(tmp_path):
    old = shutil.copytree(ROOT / "tests/released/format2", tmp_path / "old")
    site = {"SCENARIOS": [SLS, [*ULS, 7, 0.5]], "BREAKS": "0,20", **SMALL_SITE}
    project = QgsProject()
    project.read(str(old / "scenario_site/screening.qgz"))
    project.write()
    project.clear()
    result = run("screensite", FOLDER=str(old / "soundings"), OUTPUT_FOLDER=str(old / "scenario_site"), **site)
    project.read(result["PROJECT"])
    (layout,) = project.layoutManager().printLayouts()
    assert layout.itemById("map lpi_ULS").page() == 0
    assert "LPI, ULS" in " ".join(layer.name() for layer in project.layerTreeRoot().checkedLayers())
    for ending, name, pga in (("", "SLS", 0.08), (" lpi_ULS", "ULS", 0.5)):
        assert f"LPI, {name}" in " ".join(layer.name() for layer in layout.itemById(f"map{ending}").layers())
        assert f"PGA {pga} g" in layout.itemById(f"scenario{ending}").text()
    project.clear()


def test_what_answers_to_the_worst_has_no_change_when_a_scenario_is_left_out(ten, both):
    before, after = step("treatment", both), step("treatment", step("scenarios", ten, SCENARIOS=[SLS]))
    table = rows(run("compare", BEFORE=before, AFTER=after, CHANGES=TEMP)["CHANGES"])
    assert {row["change"] for row in table if row["result"] in ("lpi_worst", "z_treat")} == {None}
    alone = [step("scenarios", ten, SCENARIOS=[one]) for one in (ULS, SLS)]
    assert set(column(run("compare", BEFORE=alone[0], AFTER=alone[1])["OUTPUT"], "d_lpi").values()) == {None}


def test_leaving_the_design_water_out_proves_nothing(ten):
    before, after = step("liquefaction", ten, PGA=0.15, GWT_EQ=0), step("liquefaction", ten, PGA=0.15)
    drained = step("liquefaction", ten, PGA=0.15, GWT_EQ=3)
    for later, expected in ((after, None), (drained, 1)):
        assert (
            column(run("compare", BEFORE=before, AFTER=later, TARGET_LPI=99)["OUTPUT"], "passed")["SYN01"] == expected
        )


def test_a_second_scenarios_warning_is_in_the_row_and_a_map_of_the_first_says_so(ten):
    points = step("treatment", step("scenarios", ten, SCENARIOS=[SLS, ["ULS", 0.5, 7.5, 6.0]]))
    row = by_id(points)["SYN01"]
    assert (row["liq_stat"], "ULS: " in row["liq_note"]) == ("warning", True)
    log = Log()
    run("interpolate", log, INPUT=points, FIELD="lpi", CELL_SIZE=20)
    assert "lpi is that of SLS alone" in log.text
