import shutil

from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer

from harness import make_layer, rows, run


def test_another_points_file_is_a_warning(few):
    points = make_layer([{"xy": (0, 0), "cpt_id": name, "file": str(few / "SYN01.csv")} for name in ("SYN01", "SYN04")])
    assert [row["soil_stat"] for row in rows(run("characterize", INPUT=points)["OUTPUT"])] == ["ok", "warning"]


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
