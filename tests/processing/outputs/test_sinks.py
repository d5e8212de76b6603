import pytest
from qgis.core import QgsProcessingException

from harness import TEMP, WORKED, Log, opened, processing, rows, run


@pytest.mark.parametrize("extension", ["gpkg", "shp"])
def test_file_outputs(worked_points, tmp_path, extension):
    points = worked_points(
        {"fid": 1.0, "geom": "text", "FC_2P5_4": 0.0, "cpt_id": "地点"}, {"fid": 1.0, "file": "gone"}
    )
    path, log = str(tmp_path / f"out.{extension}"), Log()
    for _ in range(2):  # the second run overwrites the first
        run("characterize", log, INPUT=points, BREAKS="2.5,4,12.5,12.75,12.8", OUTPUT=path, **WORKED)
    good, bad = rows(path)
    assert (good["cpt_id"], bad["fc_2p5_4"]) == ("地点", None)
    assert 20 < good["fc_2p5_4"] < 30
    assert "replace the input fields FC_2P5_4" in log.text
    assert ("renamed" in log.text) == (extension == "shp")
    assert sum(name.startswith("drs_") for name in good) == 4
    assert opened(path).fields().field("fc_2p5_4").alias() == "Fines content Fc, 2.5–4 m (%)"
    with pytest.raises(QgsProcessingException, match="would overwrite INPUT"):
        run("characterize", INPUT=path, OUTPUT=path, **WORKED)


@pytest.mark.parametrize(("key", "extension"), [("fid", "gpkg"), ("FID", "gpkg"), ("ogc_fid", "sqlite")])
def test_a_repeated_key_in_the_last_column_loses_no_row_and_shifts_no_value(worked_points, tmp_path, key, extension):
    cast = {"FIELD_NAME": key, "FIELD_TYPE": 1, "FORMULA": "1", "OUTPUT": TEMP}
    points = worked_points({"east": 11.0, "north": 12.0}, {"east": 21.0, "north": 22.0})
    points = processing.run("native:fieldcalculator", {"INPUT": points, **cast})["OUTPUT"]
    written = rows(run("characterize", INPUT=points, OUTPUT=str(tmp_path / f"out.{extension}"), **WORKED)["OUTPUT"])
    assert [(row["east"], row["north"]) for row in written] == [(11, 12), (21, 22)]


def test_three_tables_in_one_geopackage(worked_points, tmp_path):
    outputs = {
        name: f"ogr:dbname='{tmp_path}/all.gpkg' table=\"{name.lower()}\" (geom)"
        for name in ("OUTPUT", "LAYERS", "PROFILE")
    }
    for _ in range(2):
        run("characterize", INPUT=worked_points(), **outputs, **WORKED)
    assert [len(rows(f"{tmp_path}/all.gpkg|layername={name.lower()}")) for name in outputs] == [1, 4, 420]


def test_a_formula_stays_text_in_a_csv(worked_points, tmp_path):
    run("characterize", INPUT=worked_points({"cpt_id": "=1+1"}), PROFILE=str(tmp_path / "p.csv"), **WORKED)
    assert (tmp_path / "p.csv").read_text().splitlines()[1].startswith("'=1+1,")
