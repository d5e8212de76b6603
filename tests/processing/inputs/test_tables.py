"""READINGS, SAMPLES and STRATA, as layers and as files."""

import pytest
from pytest import approx

from harness import TEMP, WORKED, Log, make_layer, rows, run
from support import WORKED_ROWS, as_ags4, quoted


def test_a_soundings_own_ags_file_as_samples_and_strata(save, tmp_path):
    text = as_ags4() + quoted("GROUP", "GEOL") + quoted("HEADING", "LOCA_ID", "GEOL_TOP", "GEOL_BASE", "GEOL_GEOL")
    text += quoted("DATA", "S1", 1, 1.15, "ALV") + quoted("GROUP", "GRAG")
    text += quoted("HEADING", "LOCA_ID", "SAMP_TOP", "SPEC_BASE", "GRAG_FINE") + quoted("DATA", "S1", 0.9, 1.2, 23)
    path, log = str(save(text, "a.ags")), Log()
    imported = run("importsoundings", FOLDER=str(tmp_path))["OUTPUT"]
    result = run("characterize", log, INPUT=imported, GWT=0.5, SAMPLES_FILE=path, STRATA_FILE=path)
    assert rows(result["OUTPUT"])[0]["fc_ALV"] == approx(23)
    assert "0.063 mm" in log.text


def numbers(layer):
    return {
        (row["cpt_id"], name): value for row in rows(layer) for name, value in row.items() if isinstance(value, float)
    }


@pytest.mark.parametrize(("name", "extra"), [("characterize", {}), ("liquefaction", {"PGA": 0.35})])
def test_files_and_tables_agree(alameda, few, tmp_path, name, extra):
    for imported in (alameda, run("importsoundings", FOLDER=str(few), READINGS=str(tmp_path / "readings.csv"))):
        common = {"INPUT": imported["OUTPUT"], "GWT": 1.5, **extra}
        expected = approx(numbers(run(name, **common)["OUTPUT"]))
        assert numbers(run(name, READINGS=imported["READINGS"], **common)["OUTPUT"]) == expected
    assert numbers(run(name, READINGS_FILE=imported["READINGS"], **common)["OUTPUT"]) == expected


def test_readings_join_by_id_across_chunks(monkeypatch):
    monkeypatch.setattr("liqscreen.processing.inputs.layer_tables.TABLE_ROWS", 7000)
    readings = make_layer(
        [
            {"Hole": float(name), "Tiefe": z, "tip": 4.0 + name, "fs": 60.0}
            for z, *_ in WORKED_ROWS
            for name in range(60)
        ]
    )
    points = make_layer([{"xy": (0, 0), "name": name} for name in (" 0 ", "59", "60")])
    result = run("characterize", INPUT=points, ID_FIELD="name", READINGS=readings, LAYERS=TEMP, **WORKED)
    assert [(row["qt"], row["cov"]) for row in rows(result["LAYERS"])] == [approx((4, 100))] * 4 + [
        approx((63, 100))
    ] * 4
    assert rows(result["LAYERS"])[0]["cpt_id"] == " 0 "  # as written, so that QGIS can join it back
    assert "no readings for the id '60'" in rows(result["OUTPUT"])[2]["soil_note"]


def test_strata_and_samples(worked_points, save):
    strata = save(
        "地点名,上端深度,下端深度,地層名\nA,0,2,埋土\nA,2,4,As\nA,4,6,Ac\nA,6,9,As\nB,0,3,As\nB,2,5,Ac\n",
        "strata.csv",
        "cp932",
    )
    samples = make_layer([{"xy": (1, 1), "top": 4.0, "bottom": 6.0, "fc": 70.0, "ip": 30.0}])
    points = worked_points({}, {"cpt_id": "B", "xy": (50, 0)}, {"cpt_id": "C", "xy": (90, 0)})
    result = run("characterize", INPUT=points, STRATA_FILE=str(strata), SAMPLES=samples, LAYERS=TEMP, **WORKED)
    good, overlapping, missing = rows(result["OUTPUT"])
    layers = rows(result["LAYERS"])
    assert (good["fc_Ac"], good["cls_Ac"], good["cov_埋土"]) == (approx(70), "clay", 100)
    assert good["ic_As"] == approx((2 * layers[1]["ic"] + 3 * layers[3]["ic"]) / 5)
    assert "overlaps" in overlapping["soil_note"]
    assert "no rows" in missing["soil_note"]
