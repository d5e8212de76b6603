"""characterize and liquefaction."""

import shutil

import pytest
from pytest import approx
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsRenderContext,
    QgsVectorLayer,
)

from harness import TEMP, WORKED, Log, by_id, legend, make_layer, opened, processing, rows, run
from support import WORKED_ROWS, as_csv


def numbers(layer):
    return {
        (row["cpt_id"], name): value for row in rows(layer) for name, value in row.items() if isinstance(value, float)
    }


def test_alameda_needs_a_water_depth(alameda):
    log = Log()
    found = by_id(run("characterize", log, INPUT=alameda["OUTPUT"])["OUTPUT"])
    failed = {name: row for name, row in found.items() if row["soil_stat"] == "failed"}
    assert list(failed) == ["ALC009", "ALC010", "ALC011"] and "3 failed" in log.text
    assert all(
        row["fc_2_5"] is None and f"{name}.txt: no water depth" in row["soil_note"] for name, row in failed.items()
    )
    layer = run("characterize", log, INPUT=alameda["OUTPUT"], GWT=1.5)["OUTPUT"]
    assert [0 < row["fc_2_5"] <= 100 for row in rows(layer)] == [True] * 21 and layer.crs().authid() == "EPSG:26710"
    assert "18 from the field, 0 from the file, 3 from GWT" in log.text


@pytest.mark.parametrize(("name", "extra"), [("characterize", {}), ("liquefaction", {"PGA": 0.35})])
def test_files_and_tables_agree(alameda, few, tmp_path, name, extra):
    for imported in (alameda, run("importsoundings", FOLDER=str(few), READINGS=str(tmp_path / "readings.csv"))):
        common = {"INPUT": imported["OUTPUT"], "GWT": 1.5, **extra}
        expected = approx(numbers(run(name, **common)["OUTPUT"]))
        assert numbers(run(name, READINGS=imported["READINGS"], **common)["OUTPUT"]) == expected
    assert numbers(run(name, READINGS_FILE=imported["READINGS"], **common)["OUTPUT"]) == expected


def test_worked_values_reach_the_tables(worked_points):
    soil = run(
        "characterize",
        INPUT=worked_points({"grain": 0.1}),
        D50_FIELD="grain",
        D50=1,
        BREAKS="4.975,5.025",
        PROFILE=TEMP,
        LAYERS=TEMP,
        **WORKED,
    )
    for row, suffix in (
        (rows(soil["OUTPUT"])[0], "_4p975_5p025"),
        (rows(soil["LAYERS"])[0], ""),
        (by_id(soil["PROFILE"], "depth")[5], ""),
    ):
        assert [row[name + suffix] for name in ("fc", "fzm", "dr", "drs", "sbt")] == approx(
            [28.12, 66.3, 72.9, 65.2, 5], abs=0.06
        )
        assert (row["cls" + suffix], row["sbq" + suffix]) == ("intermediate", None)
    result = run("liquefaction", INPUT=soil["OUTPUT"], PGA=0.3, MW=7, PROFILE=TEMP, **WORKED)
    profile = by_id(result["PROFILE"], "depth")
    assert (profile[5]["fos"], profile[0.5]["fos"], profile[0.5]["reason"]) == (approx(0.536, abs=0.0006), None, "dry")
    assert rows(result["OUTPUT"])[0]["lpi"] == approx(sum(row["d_lpi"] or 0 for row in profile.values()))


def test_a_bad_point_fails_alone(worked_points, save):
    voids = str(save(as_csv([(z, -9999, -9999, 0) for z in (1, 2, 3)]), "voids.csv"))
    records = [
        {"pga": 0.3, "gwt": "1,5"},
        {"file": "gone.gef"},
        {"file": None},
        {"file": voids},
        {"pga": 300.0},
        {"pga": None},
        {"gwt": "dry"},
    ]
    found = rows(
        run(
            "liquefaction", INPUT=worked_points(*({"pga": 0.3, **record} for record in records)), PGA_FIELD="pga", GWT=1
        )["OUTPUT"]
    )
    assert (found[0]["liq_stat"], found[0]["gwt_used"]) == ("ok", 1.5)
    for row, cause in zip(
        found[1:],
        ("gone.gef: file not found", "no file", "voids.csv: no tip", "gal", "PGA_FIELD is empty", "'dry' is not"),
    ):
        assert (row["liq_stat"], row["lpi"]) == ("failed", None) and cause in row["liq_note"]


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


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("characterize", {"BREAKS": "0,5,2"}, "must rise"),
        ("characterize", {"FC_METHOD": 1}, "one of these words"),
        ("characterize", {"FC_METHOD": "site"}, "FC_A and FC_B"),
        ("characterize", {"GWT_FIELD": "nope"}, "no field 'nope'"),
        ("characterize", {}, "Every point failed.*GWT"),
        ("liquefaction", {}, "Give PGA"),
        ("liquefaction", {"PGA": 200}, "gal"),
        ("liquefaction", {"PGA": 0.2, "MW": 12}, "magnitude"),
    ],
)
def test_refusals(worked_points, name, parameters, message):
    with pytest.raises(QgsProcessingException, match=message):
        run(name, INPUT=worked_points(), **parameters)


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
    assert "overlaps" in overlapping["soil_note"] and "no rows" in missing["soil_note"]


def test_detected_layers_go_to_the_table(site):
    result = run("characterize", INPUT=site, AUTO_LAYERS=True, LAYERS=TEMP)
    layers = [row for row in rows(result["LAYERS"]) if row["cpt_id"] == "SYN01"]
    assert "fc_2_5" in result["OUTPUT"].fields().names()
    assert (layers[0]["top"], layers[-1]["bottom"], layers[-1]["cls"]) == (0, 21, "sand") and 4 <= len(layers) <= 8


@pytest.mark.parametrize("extension", ["gpkg", "shp"])
def test_file_outputs(worked_points, tmp_path, extension):
    points = worked_points(
        {"fid": 1.0, "geom": "text", "FC_2P5_4": 0.0, "cpt_id": "地点"}, {"fid": 1.0, "file": "gone"}
    )
    path, log = str(tmp_path / f"out.{extension}"), Log()
    for _ in range(2):  # the second run overwrites the first
        run("characterize", log, INPUT=points, BREAKS="2.5,4,12.5,12.75,12.8", OUTPUT=path, **WORKED)
    good, bad = rows(path)
    assert (good["cpt_id"], bad["fc_2p5_4"]) == ("地点", None) and 20 < good["fc_2p5_4"] < 30
    assert "replace the input fields FC_2P5_4" in log.text and ("renamed" in log.text) == (extension == "shp")
    assert sum(name.startswith("drs_") for name in good) == 4
    assert opened(path).fields().field("fc_2p5_4").alias() == "Fines content Fc, 2.5–4 m (%)"
    with pytest.raises(QgsProcessingException, match="would overwrite INPUT"):
        run("characterize", INPUT=path, OUTPUT=path, **WORKED)


def test_a_repeated_fid_loses_no_rows(worked_points, tmp_path):
    cast = {"FIELD_NAME": "fid", "FIELD_TYPE": 1, "FORMULA": "1", "OUTPUT": TEMP}
    points = processing.run("native:fieldcalculator", {"INPUT": worked_points({}, {}), **cast})["OUTPUT"]
    assert len(rows(run("characterize", INPUT=points, OUTPUT=str(tmp_path / "out.gpkg"), **WORKED)["OUTPUT"])) == 2


def test_three_tables_in_one_geopackage(worked_points, tmp_path):
    outputs = {
        name: f"ogr:dbname='{tmp_path}/all.gpkg' table=\"{name.lower()}\" (geom)"
        for name in ("OUTPUT", "LAYERS", "PROFILE")
    }
    for _ in range(2):
        run("characterize", INPUT=worked_points(), **outputs, **WORKED)
    assert [len(rows(f"{tmp_path}/all.gpkg|layername={name.lower()}")) for name in outputs] == [1, 4, 420]


def test_nothing_is_overwritten(worked_points, tmp_path):
    path, raw = str(tmp_path / "in.gpkg"), tmp_path / "one.csv"
    run("characterize", INPUT=worked_points(), OUTPUT=path, **WORKED)
    before = raw.read_bytes()
    for name, parameters, message in (
        ("characterize", {"INPUT": path, "PROFILE": str(raw)}, "PROFILE would overwrite the sounding"),
        ("importsoundings", {"FOLDER": str(tmp_path), "READINGS": str(raw)}, "READINGS would overwrite the sounding"),
        ("characterize", {"INPUT": path, "OUTPUT": f"ogr:dbname='{path}' table=\"in\" (geom)"}, "overwrite INPUT"),
        ("report", {"INPUT": path, "PGA": 0.2, "OUTPUT": path}, "overwrite INPUT"),
        (
            "characterize",
            {"INPUT": path, **dict.fromkeys(("OUTPUT", "LAYERS"), path + "2.gpkg")},
            "LAYERS would overwrite OUTPUT",
        ),
    ):
        with pytest.raises(QgsProcessingException, match=message):
            run(name, **parameters)
    assert raw.read_bytes() == before and len(rows(path)) == 1
    run("characterize", INPUT=f"{path}|layername=in", OUTPUT=f"ogr:dbname='{path}' table=\"out\" (geom)", **WORKED)


def test_another_points_file_is_a_warning(few):
    points = make_layer([{"xy": (0, 0), "cpt_id": name, "file": str(few / "SYN01.csv")} for name in ("SYN01", "SYN04")])
    assert [row["soil_stat"] for row in rows(run("characterize", INPUT=points)["OUTPUT"])] == ["ok", "warning"]


def test_a_formula_stays_text_in_a_csv(worked_points, tmp_path):
    run("characterize", INPUT=worked_points({"cpt_id": "=1+1"}), PROFILE=str(tmp_path / "p.csv"), **WORKED)
    assert (tmp_path / "p.csv").read_text().splitlines()[1].startswith("'=1+1,")


def test_relative_paths_selection_and_chaining(few, tmp_path):
    table = few.parent / "points.csv"
    table.write_text('WKT,cpt_id,file\n"POINT(0 0)",a,cpt files\\SYN01.csv\n"POINT(1 1)",b,cpt files/SYN04.csv\n')
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(str(table), "points", "ogr"))
    layer.selectByExpression("cpt_id = 'a'")
    soil = run("characterize", INPUT=QgsProcessingFeatureSourceDefinition(layer.id(), True))["OUTPUT"]
    QgsProject.instance().clear()
    (row,) = rows(run("liquefaction", INPUT=soil, PGA=0.3)["OUTPUT"])
    assert (row["liq_stat"], row["src_path"]) == ("ok", str(few / "SYN01.csv"))
    shutil.move(few, tmp_path / "moved")
    assert rows(run("liquefaction", INPUT=soil, PGA=0.3, BASE_FOLDER=str(tmp_path))["OUTPUT"])[0]["lpi"] == row["lpi"]


def test_points_that_are_not_safe_look_different(site):
    layer = run("liquefaction", INPUT=site, PGA=0.25)["OUTPUT"]
    assert legend(layer)[-2:] == ["coverage under 50 %", "failed or unknown"]
    renderer, context = layer.renderer().clone(), QgsRenderContext()
    renderer.startRender(context, layer.fields())
    shapes = {}
    for feature in layer.getFeatures():
        if feature["cpt_id"] == "SYN02":
            feature["lpi_class"] = feature["lpi_cover"] = None
        context.expressionContext().setFeature(feature)
        (symbol,) = renderer.symbolsForFeature(feature, context)
        shapes[feature["cpt_id"]] = symbol.symbolLayer(1).properties()["name"]
    renderer.stopRender(context)
    assert [shapes[name] for name in ("SYN01", "SYN02", "SYN31")] == ["circle", "cross_fill", "triangle"]


def test_cancelling_gives_no_results(site):
    log = Log(cancel_at=20)
    assert run("characterize", log, INPUT=site) == {}
    assert log.progress() < 25 and "Cancelled" in log.text
