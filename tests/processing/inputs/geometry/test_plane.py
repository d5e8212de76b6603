import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from harness import TEMP, Log, make_layer, processing, raster, rows, run

GRID = [(50.0 * column, 50.0 * row) for column in range(5) for row in range(5)]


def moved(records, crs):
    return processing.run(
        "native:reprojectlayer", {"INPUT": make_layer(records, "EPSG:4326"), "TARGET_CRS": crs, "OUTPUT": TEMP}
    )["OUTPUT"]


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857"])
def test_a_stray_point_distorts_nothing(crs):
    site = [{"xy": (10 + x / 55_800, 60 + y / 111_400), "cpt_id": "a", "lpi": x / 20} for x, y in GRID]
    log, stray = Log(), {"xy": (0, 0), "cpt_id": "lost", "lpi": 3.0}
    clean, spoilt = (
        run("interpolate", log, INPUT=moved(records, crs), FIELD="lpi", CELL_SIZE=5)["OUTPUT"]
        for records in (site, [*site, stray])
    )
    assert raster(spoilt)[1] == approx(raster(clean)[1])
    assert "left out of the map: lost" in log.text
    east = [{**record, "xy": (record["xy"][0] + 4 / 55_800, record["xy"][1])} for record in site]
    pairs = rows(run("compare", BEFORE=moved(site, crs), AFTER=moved([*east, stray], crs))["OUTPUT"])
    assert [pair["distance"] for pair in pairs[:25]] == approx([4] * 25, rel=0.005)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857"])
def test_a_site_across_the_180th_meridian(crs):
    site = [{"xy": ((359.999 + x / 106_500) % 360 - 180, -17 + y / 110_700), "lpi": x / 20} for x, y in GRID]
    with pytest.raises(QgsProcessingException, match="180° meridian"):
        run("interpolate", INPUT=moved(site, crs), FIELD="lpi")
    assert raster(run("interpolate", INPUT=moved(site, "EPSG:32760"), FIELD="lpi")["OUTPUT"])[1][1] < 5
    west, east = (
        moved([{"xy": (lon, -17), "lpi": 1.0}, {"xy": (-lon, -16.99), "lpi": 1.0}], crs)
        for lon in (179.99999, -179.99999)
    )
    assert rows(run("compare", BEFORE=west, AFTER=east)["OUTPUT"])[0]["distance"] == approx(2.13, abs=0.01)
