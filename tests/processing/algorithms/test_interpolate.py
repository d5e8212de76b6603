from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsFeature, QgsGeometry, QgsProcessingException, QgsRasterLayer, QgsVectorLayer
from scipy.spatial.distance import cdist

from harness import TEMP, Log, cell_at, legend, make_layer, processing, raster, rows, run, title
from liqscreen.core.output.zones import UNTESTED
from support import random_field

POINTS, VALUES = random_field(5, 80)
ORIGIN = np.array([400_000, 3_930_000])
GRID = [(50.0 * column, 50.0 * row) for column in range(5) for row in range(5)]
NOISE = np.random.RandomState(0).uniform(0, 2, 25).tolist()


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
    assert transform[1] == 20
    assert not inside[0, 0]
    assert estimate[inside].min() >= 0
    assert (error[inside] > 0).all()
    assert ((chance[inside] > 0.5) == (estimate[inside] > 5)).all()
    zones = {feature["label"]: feature for feature in result["ZONES"].getFeatures()}
    east, north = np.meshgrid(*(np.arange(10, 20 * count, 20) for count in estimate.shape[::-1]))
    centres = np.stack((transform[0] + east, transform[3] - north), axis=-1) - ORIGIN
    reach = np.median(np.sort(cdist(POINTS, POINTS))[:, 3])
    tested = cdist(centres.reshape(-1, 2), POINTS).min(axis=1).reshape(estimate.shape) <= reach
    assert zones["≤ 5"]["area_m2"] == zones["≤ 5"].geometry().area() == 400 * np.sum(estimate[tested] <= 5)
    assert zones[UNTESTED]["area_m2"] == 400 * np.sum(inside & ~tested)
    assert result["CV_RMSE"] == approx(np.sqrt(np.mean([row["residual"] ** 2 for row in rows(result["RESIDUALS"])])))
    assert result["CV_COVERAGE"] == approx(
        100 * np.mean([abs(row["z_score"]) <= 1.96 for row in rows(result["RESIDUALS"])])
    )
    assert "RMSE" in log.text
    assert "data:image/png" in Path(result["REPORT"]).read_text()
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
    assert values.shape == (20, 20)
    assert np.isfinite(values).sum() == np.isfinite(values[14:18, 2:10]).sum() == 32
    assert "2 skipped" in log.text
    assert "only kriging" in log.text
    assert result["CV_COVERAGE"] is None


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
    assert set(values[np.isfinite(values)]) == {1, 3}
    assert "never averaged" in log.text
    assert [row["label"] for row in rows(result["ZONES"])] == ["sand", "clay", UNTESTED]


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
    assert np.nanmax(raster(result["OUTPUT"])[0]) == np.nanmax(raster(result["PROBABILITY"])[0]) == 0
    assert "same value" in log.text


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


def harmless(**short):
    records = [
        {"xy": xy, "cpt_id": f"P{i}", "lpi": NOISE[i], "fos_min": 1 + NOISE[i], "lpi_class": "low", "lpi_cover": 100.0}
        for i, xy in enumerate(GRID)
    ]
    return make_layer([*records, {"xy": (77, 72), "cpt_id": "short", "lpi_cover": 40.0, **short}])


@pytest.mark.parametrize("method", ["kriging", "idw", "nearest"])
@pytest.mark.parametrize("cell", [2, 30])
def test_a_short_soundings_cell_is_never_below_it(method, cell):
    result = run("interpolate", INPUT=harmless(lpi=24.1), FIELD="lpi", METHOD=method, CELL_SIZE=cell)
    assert cell_at(result["OUTPUT"], 77, 72) >= 24.1
    assert cell_at(result["OUTPUT"], 200, 200) < 5
    assert title(result["OUTPUT"]) == "LPI"


def test_the_shortfall_fades_and_the_probability_follows():
    flat = {"SILL": 20, "NUGGET": 20, "RANGE": 100, "NEIGHBORS": 30, "CELL_SIZE": 2}  # kriging gives the mean
    result = run("interpolate", INPUT=harmless(lpi=24.0), FIELD="lpi", PROBABILITY=TEMP, **flat)
    mean, reach = np.mean(NOISE), np.hypot(23, 22)  # to the nearest other, at (100, 50)
    assert cell_at(result["OUTPUT"], 77 - 16, 71) == approx(
        mean + (24 - mean) * (1 - np.hypot(16, 1) / reach), abs=0.01
    )
    assert cell_at(result["OUTPUT"], 100, 50) == approx(mean, abs=0.01)
    assert cell_at(result["PROBABILITY"], 77, 72) > 0.99
    assert cell_at(result["PROBABILITY"], 200, 200) < 0.5


def test_other_indices_are_bounds_in_their_own_direction():
    assert (
        cell_at(run("interpolate", INPUT=harmless(fos_min=0.3), FIELD="fos_min", CELL_SIZE=5)["OUTPUT"], 77, 72) <= 0.3
    )
    assert cell_at(run("interpolate", INPUT=harmless(fos_min=9.0), FIELD="fos_min", CELL_SIZE=5)["OUTPUT"], 77, 72) < 3
    for name, code in (("very high", 4), ("very low", 2)):
        assert (
            cell_at(
                run("interpolate", INPUT=harmless(lpi_class=name), FIELD="lpi_class", CELL_SIZE=5)["OUTPUT"], 77, 72
            )
            == code
        )


def test_too_few_covered_points_give_a_surface_of_bounds():
    records = [{"xy": xy, "lpi": 3.0 + i, "lpi_cover": 100.0 if i < 4 else 30.0} for i, xy in enumerate(GRID[3:10])]
    assert title(run("interpolate", INPUT=make_layer(records), FIELD="lpi", CELL_SIZE=5)["OUTPUT"]) == "LPI, at least"


def test_a_smoothed_sounding_is_named():
    log = Log()
    run(
        "interpolate",
        log,
        INPUT=harmless(lpi=24.0, lpi_cover=100.0),
        FIELD="lpi",
        SILL=20,
        NUGGET=20,
        RANGE=100,
        CELL_SIZE=5,
    )
    assert "a class too low at short (24.0, mapped" in log.text


def test_a_merged_failure_is_never_a_pass():
    records = [{"xy": xy, "passed": verdict} for xy, verdict in (((0, 0), 1), ((0, 0), 1), ((0, 0), 0), ((50, 50), 1))]
    assert cell_at(run("interpolate", INPUT=make_layer(records), FIELD="passed", CELL_SIZE=5)["OUTPUT"], 1, 1) == 0


def test_distant_parts_are_places_of_their_own():
    layer, log = QgsVectorLayer("MultiPoint?crs=EPSG:32654&field=lpi:double", "", "memory"), Log()
    for wkt, lpi in (
        ("MULTIPOINT(0 0, 200 0)", 30.0),
        ("MULTIPOINT(100 10, 100 10.2)", 1.0),
        ("MULTIPOINT(100 90)", 2.0),
    ):
        feature = QgsFeature()
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes([lpi])
        layer.dataProvider().addFeatures([feature])
    path = run("interpolate", log, INPUT=layer, FIELD="lpi", METHOD="nearest", CELL_SIZE=5)["OUTPUT"]
    assert [cell_at(path, x, 1) for x in (1, 100, 199)] == [30, 1, 30]
    assert "1 multipoint with parts" in log.text
