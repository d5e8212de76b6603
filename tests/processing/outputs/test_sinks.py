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


def test_a_formula_stays_text_in_a_csv(worked_points, tmp_path):
    run("characterize", INPUT=worked_points({"cpt_id": "=1+1"}), PROFILE=str(tmp_path / "p.csv"), **WORKED)
    assert (tmp_path / "p.csv").read_text().splitlines()[1].startswith("'=1+1,")
