from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsFeature, QgsGeometry, QgsProcessingException, QgsRasterLayer, QgsVectorLayer

from harness import TEMP, Log, legend, make_layer, processing, raster, rows, run
from support import random_field

POINTS, VALUES = random_field(5, 80)
ORIGIN = np.array([400_000, 3_930_000])


def field_layer(name="lpi", values=None):
    values = np.maximum(6 + 6 * VALUES, 0).tolist() if values is None else values
    return make_layer([{"xy": point + ORIGIN, name: value} for point, value in zip(POINTS, values)])


@pytest.mark.usefixtures("gdal_exceptions")
def test_every_output():
    log = Log()
    outputs = dict.fromkeys(("ERROR", "PROBABILITY", "ZONES", "RESIDUALS", "REPORT"), TEMP)
    result = run("interpolate", log, INPUT=field_layer(), FIELD="lpi", CELL_SIZE=20, **outputs)
    (estimate, transform), (error, _), (chance, _) = (
        raster(result[name]) for name in ("OUTPUT", "ERROR", "PROBABILITY")
    )
    inside = ~np.isnan(estimate)
    assert transform[1] == 20 and not inside[0, 0] and estimate[inside].min() >= 0 and (error[inside] > 0).all()
    assert ((chance[inside] > 0.5) == (estimate[inside] > 5)).all()
    zones = {feature["label"]: feature for feature in result["ZONES"].getFeatures()}
    assert zones["≤ 5"]["area_m2"] == zones["≤ 5"].geometry().area() == 400 * np.sum(estimate <= 5)
    assert result["CV_RMSE"] == approx(np.sqrt(np.mean([row["residual"] ** 2 for row in rows(result["RESIDUALS"])])))
    assert result["CV_COVERAGE"] == approx(
        100 * np.mean([abs(row["z_score"]) <= 1.96 for row in rows(result["RESIDUALS"])])
    )
    assert "RMSE" in log.text and "data:image/png" in Path(result["REPORT"]).read_text()
    assert legend(QgsRasterLayer(result["OUTPUT"]))[:2] == ["≤ 2", "2–5"]


@pytest.mark.usefixtures("gdal_exceptions")
@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "PROJ:+proj=utm +zone=54 +datum=WGS84 +units=ft"])
def test_other_units_give_the_same_map(crs):
    settings = {"FIELD": "lpi", "CELL_SIZE": 10, "SILL": 30, "RANGE": 350, "NUGGET": 2, "ZONES": TEMP}
    moved = processing.run("native:reprojectlayer", {"INPUT": field_layer(), "TARGET_CRS": crs, "OUTPUT": TEMP})[
        "OUTPUT"
    ]
    metric, other = (run("interpolate", INPUT=layer, **settings) for layer in (field_layer(), moved))
    assert other["CV_RMSE"] == approx(metric["CV_RMSE"], rel=0.002)
    assert [row["area_m2"] for row in rows(other["ZONES"])] == approx(
        [row["area_m2"] for row in rows(metric["ZONES"])], rel=0.05
    )
    surface = QgsRasterLayer(other["OUTPUT"])
    samples = [(surface.dataProvider().sample(f.geometry().asPoint(), 1)[0], f["lpi"]) for f in moved.getFeatures()]
    assert np.corrcoef(np.transpose(samples))[0, 1] > 0.97


@pytest.mark.usefixtures("gdal_exceptions")
def test_mask_extent_and_nulls():
    mask = QgsVectorLayer("Polygon?crs=EPSG:32654", "mask", "memory")
    feature = QgsFeature()
    feature.setGeometry(
        QgsGeometry.fromWkt("POLYGON((400100 3930100,400500 3930100,400500 3930300,400100 3930300,400100 3930100))")
    )
    mask.dataProvider().addFeatures([feature])
    mask = processing.run("native:reprojectlayer", {"INPUT": mask, "TARGET_CRS": "EPSG:4326", "OUTPUT": TEMP})["OUTPUT"]
    log, layer = Log(), field_layer("level", [None, None, *VALUES[2:].tolist()])
    extent = "400000,401000,3930000,3931000 [EPSG:32654]"
    result = run(
        "interpolate", log, INPUT=layer, FIELD="level", METHOD="idw", MASK=mask, EXTENT=extent, CELL_SIZE=50, ERROR=TEMP
    )
    values, _ = raster(result["OUTPUT"])
    assert values.shape == (20, 20) and np.isfinite(values).sum() == np.isfinite(values[14:18, 2:10]).sum() == 32
    assert "2 skipped" in log.text and "only kriging" in log.text and result["CV_COVERAGE"] is None


@pytest.mark.usefixtures("gdal_exceptions")
def test_a_short_sounding_does_not_map_as_safe():
    records = [{"xy": point, "lpi": 40.0 + i, "lpi_cover": 100.0} for i, point in enumerate(POINTS[:8])]
    log, layer = Log(), make_layer([*records, {"xy": POINTS[8], "lpi": 0.0, "lpi_cover": 5.0}])
    assert np.nanmin(raster(run("interpolate", log, INPUT=layer, FIELD="lpi", CELL_SIZE=50)["OUTPUT"])[0]) > 35
    assert "Left out: 1 sounding with coverage under 50 %" in log.text


@pytest.mark.usefixtures("gdal_exceptions")
def test_classes():
    layer, log = field_layer("cls_2_5", ["sand" if value > 0 else "clay" for value in VALUES]), Log()
    result = run("interpolate", log, INPUT=layer, FIELD="cls_2_5", CELL_SIZE=25, ZONES=TEMP)
    values, _ = raster(result["OUTPUT"])
    assert set(values[np.isfinite(values)]) == {1, 3} and "never averaged" in log.text
    assert [row["label"] for row in rows(result["ZONES"])] == ["sand", "clay"]


@pytest.mark.usefixtures("gdal_exceptions")
def test_constant_values():
    log = Log()
    result = run(
        "interpolate",
        log,
        INPUT=field_layer("lpi", [0.0] * 80),
        FIELD="lpi",
        CELL_SIZE=50,
        PROBABILITY=TEMP,
        REPORT=TEMP,
        ZONES=TEMP,
    )
    assert (
        np.nanmax(raster(result["OUTPUT"])[0]) == np.nanmax(raster(result["PROBABILITY"])[0]) == 0
        and "same value" in log.text
    )


@pytest.mark.usefixtures("gdal_exceptions")
@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"CELL_SIZE": 0.01}, "would do"),
        ({"FIELD": "nope"}, "no field"),
        ({"PROBABILITY": TEMP}, "THRESHOLD"),
        ({"ZONE_BREAKS": "3,1"}, "rise"),
        ({"SILL": 1, "NUGGET": 2}, "NUGGET"),
        ({"EXTENT": "0,10,0,10"}, "No cell"),
    ],
)
def test_refusals(parameters, message):
    with pytest.raises(QgsProcessingException, match=message):
        run("interpolate", **{"INPUT": field_layer("v"), "FIELD": "v", **parameters})
