import shutil

import pytest
from qgis.core import QgsProcessingException

from harness import add_table, gdal, opened, raster, rows


@pytest.mark.usefixtures("gdal_exceptions", "windows_locks")
def test_the_users_layers_stay_in_the_geopackage(screen, tmp_path):
    path = tmp_path / "out/screening.gpkg"
    mask = add_table(path, "plot's outline")
    gdal.Translate(
        str(path),
        str(tmp_path / "out/lpi.tif"),
        format="GPKG",
        creationOptions=["APPEND_SUBDATASET=YES", "RASTER_TABLE=old_lpi"],
    )
    layer = opened(f"{path}|layername=points")
    layer.saveStyleToDatabase("mine", "", False, "")
    del layer
    for pga in (0.3, 0.4):
        result = screen(pga, MASK=mask)
        assert [row["remark"] for row in rows(mask)] == ["mine"]
        assert gdal.Open(f"GPKG:{path}:old_lpi").RasterXSize > 10
        assert {row["pga_used"] for row in rows(result["POINTS"])} == {pga}
        assert sorted(opened(result["POINTS"]).listStylesInDatabase()[2][:2]) == ["LiqScreen", "mine"]
        assert len(rows(f"{path}|layername=profile")) == 9 * 420 + 90
    assert raster(tmp_path / "out/lpi.tif")[0].shape <= (11, 11)
    with pytest.raises(QgsProcessingException, match="would overwrite INPUT"):
        screen(0.3, FOLDER=None, INPUT=result["POINTS"])


def test_an_edit_to_the_results_is_backed_up(screen, tmp_path):
    layer = opened(f"{tmp_path}/out/screening.gpkg|layername=points")
    layer.dataProvider().changeAttributeValues({1: {layer.fields().lookupField("liq_note"): "seen on site"}})
    del layer
    screen(0.3)
    backup = shutil.copy(tmp_path / "out/screening.gpkg.bak", tmp_path / "backup.gpkg")
    assert rows(f"{backup}|layername=points")[0]["liq_note"] == "seen on site"
