"""What must hold across steps, whatever the site."""

import random

import pytest
from pytest import approx
from qgis.core import QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm, QgsProcessingModelOutput
from qgis.core import QgsProcessingModelChildParameterSource as Source

from chains import QUAY, SAMPLES, SLS, SMALL_SITE, ULS, column, numbers, step
from harness import TEMP, Log, by_id, line_layer, make_layer, processing, raster, rows, run
from support import real

TABLE = [SLS, ["flood", 0.25, 7, 0], ["ULS", 0.3, 7.5, "", "rw1998"]]


def shuffled(layer, seed):
    records = [{**row, "xy": tuple(one.geometry().asPoint())} for row, one in zip(rows(layer), layer.getFeatures())]
    return make_layer(random.Random(seed).sample(records, len(records)))


def verdicts(points, table):
    assessed = step("scenarios", points, SCENARIOS=table)
    treated = step("lateralspread", step("treatment", assessed, TARGET_DRS=80), **QUAY)
    passed = column(run("compare", BEFORE=assessed, AFTER=treated, TARGET_LPI=25)["OUTPUT"], "passed")
    return passed, *(
        column(treated, name) for name in ("lpi_worst", "z_treat", "as_pct", "trt_stat", "ld_cm", "ld_bound")
    )


@pytest.mark.parametrize("seed", range(2))
def test_no_order_of_points_or_scenarios_changes_a_verdict(ten, seed):
    expected = verdicts(ten, TABLE)
    assert set(expected[0].values()) >= {0, 1}
    assert verdicts(shuffled(ten, seed), TABLE[seed + 1 :] + TABLE[: seed + 1]) == expected


@pytest.mark.parametrize("output", ["OUTPUT", "RESULTS"])
def test_a_site_compared_with_itself_has_not_changed(ten, output):
    soil = step("characterize", ten)
    before, after = (
        run("scenarios", INPUT=soil, SCENARIOS=table, RESULTS=TEMP)[output] for table in (TABLE, TABLE[::-1])
    )
    for other in (before, shuffled(after, 0)):
        result = run("compare", BEFORE=before, AFTER=other, CHANGES=TEMP)
        assert {row["change"] for row in rows(result["CHANGES"])} <= {0, None}
        assert {(row["pairing"], row["d_lpi"], row["cmp_note"]) for row in rows(result["OUTPUT"])} == {
            ("paired", 0, None)
        }


def test_a_chain_of_steps_equals_screensite(few, ten, tmp_path):
    soil, shaking = (
        {"BREAKS": "0,3,9", "UNIT_WEIGHT": 17, "D50": 0.1, **SAMPLES},
        {"SCENARIOS": TABLE, "FILL_HEIGHT": 0.5},
    )
    site = run("screensite", FOLDER=str(few), OUTPUT_FOLDER=str(tmp_path / "a"), **soil, **shaking, **SMALL_SITE)
    chain = step("liquefaction", step("scenarios", step("characterize", ten, **soil), SETTINGS="stored", **shaking))
    assert numbers(site["POINTS"]).items() <= numbers(chain).items()
    again = run("screensite", INPUT=chain, OUTPUT_FOLDER=str(tmp_path / "b"), **SMALL_SITE)
    assert numbers(site["POINTS"]).items() <= numbers(again["POINTS"]).items()
    for name in ("lpi_flood", "set_ULS"):
        mapped = raster(step("interpolate", chain, FIELD=name, CELL_SIZE=20))[0]
        assert mapped == approx(raster(tmp_path / f"a/{name}.tif")[0], nan_ok=True, abs=1e-4)


def test_the_main_job_in_a_model_on_alameda(tmp_path):
    shore = line_layer([(559000, 4183000), (568000, 4177000)], crs="EPSG:26710")
    points, model = Source.fromChildOutput("screensite", "POINTS"), QgsProcessingModelAlgorithm("main job", "tests")
    site = {
        "FOLDER": str(real("alameda")),
        "GWT": 1.5,
        "SCENARIOS": [*SLS, "", "", "", *ULS, 7, 0.5, ""],
        "MAX_LOGS": 0,
    }
    steps = {
        "screensite": ({**site, "OUTPUT_FOLDER": str(tmp_path), "BREAKS": "0,20", "WRITE_PROFILE": False}, ""),
        "treatment": ({"INPUT": points}, "OUTPUT"),
        "lateralspread": ({"INPUT": points, "FREE_FACE": shore, "FACE_HEIGHT": 30}, "OUTPUT"),
        "section": (
            {"INPUT": points, "LINE": shore, "QUANTITY": "liquefied", "OUTPUT": str(tmp_path / "s.png")},
            "TABLE",
        ),
        "compare": ({"BEFORE": points, "AFTER": points, "TARGET_LPI": 5}, "OUTPUT"),
    }
    for name, (given, kept) in steps.items():
        child = QgsProcessingModelChildAlgorithm(f"liqscreen:{name}")
        child.setChildId(name)
        for parameter, value in given.items():
            child.addParameterSources(parameter, [value if value is points else Source.fromStaticValue(value)])
        if kept:
            output = QgsProcessingModelOutput("out")
            output.setChildOutputName(kept)
            child.setModelOutputs({"out": output})
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    result = processing.run(model, {f"{name}:out": TEMP for name in list(steps)[1:]}, feedback=Log())
    imported = run("importsoundings", FOLDER=site["FOLDER"])["OUTPUT"]
    alone = step("treatment", imported, GWT=1.5, PGA=0.5, MW=7, GWT_EQ=0.5)
    assert column(result["treatment:out"], "z_treat") == approx(column(alone, "z_treat"))
    spread = column(step("lateralspread", alone, FREE_FACE=shore, FACE_HEIGHT=30), "ld_cm")
    assert any(spread.values())
    assert column(result["lateralspread:out"], "ld_cm") == approx(spread)
    assert max(row["value"] for row in rows(result["section:out"])) > 0.8
    failing = {name for name, row in by_id(result["compare:out"]).items() if row["passed"] == 0}
    assert failing == {name for name, lpi in column(alone, "lpi").items() if lpi > 5}
