from harness import gdal, rows, run


def test_a_style_file_that_the_user_changed_is_kept(site, tmp_path):
    def again():
        run("interpolate", INPUT=site, FIELD="gwt", CELL_SIZE=30, OUTPUT=str(tmp_path / "water.tif"))

    again()
    again()
    assert not list(tmp_path.glob("*.bak*"))
    for text in ("first", "second"):
        (tmp_path / "water.qml").write_text(text)
        again()
    assert [(tmp_path / name).read_text() for name in ("water.qml.bak", "water.qml.bak.2")] == ["first", "second"]


def test_a_stored_style_that_the_user_changed_is_kept(site, tmp_path):
    path = tmp_path / "all.gpkg"

    def styles():
        run("characterize", INPUT=site, OUTPUT=f"ogr:dbname='{path}' table=\"soil\" (geom)")
        return {row["styleName"]: row["styleQML"] for row in rows(f"{path}|layername=layer_styles")}

    assert list(styles()) == list(styles()) == ["LiqScreen"]
    gdal.OpenEx(str(path), gdal.OF_UPDATE).ExecuteSQL("UPDATE layer_styles SET styleQML = '<qgis>mine</qgis>'")
    assert styles()["LiqScreen backup 1"] == "<qgis>mine</qgis>"
