import pytest
from qgis.core import QgsProcessingException

from harness import WORKED, by_id, rows, run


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
    assert raw.read_bytes() == before
    assert len(rows(path)) == 1
    run("characterize", INPUT=f"{path}|layername=in", OUTPUT=f"ogr:dbname='{path}' table=\"out\" (geom)", **WORKED)


def test_a_name_without_its_extension(site, tmp_path):
    (tmp_path / "soil.gpkg").write_text("mine")
    assert len(by_id(run("characterize", INPUT=site, OUTPUT=str(tmp_path / "soil"))["OUTPUT"])) == 40
    assert (tmp_path / "soil.gpkg.bak").read_text() == "mine"
    with pytest.raises(QgsProcessingException, match="would overwrite INPUT"):
        run("characterize", INPUT=str(tmp_path / "soil.gpkg"), OUTPUT=str(tmp_path / "soil"))
