"""A proven hazard stays on the map, and nothing is mapped that is not there."""

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsFeature, QgsGeometry, QgsProcessingException, QgsProject, QgsRenderContext, QgsVectorLayer

import rough_site
from harness import TEMP, Log, by_id, cell_at, gdal, make_layer, opened, processing, raster, rows, run
from liqscreen.core.output.palettes import LPI_COLOURS

GRID = [(50.0 * column, 50.0 * row) for column in range(5) for row in range(5)]
NOISE = np.random.RandomState(0).uniform(0, 2, 25).tolist()
SITE = {"PGA": 0.35, "GWT_LEVEL": 1.0, "CRS": rough_site.CRS, "MAX_LOGS": 0, "CELL_SIZE": 5, "BREAKS": "0,2,5,10"}


def harmless(**short):
    records = [
        {"xy": xy, "cpt_id": f"P{i}", "lpi": NOISE[i], "fos_min": 1 + NOISE[i], "lpi_class": "low", "lpi_cover": 100.0}
        for i, xy in enumerate(GRID)
    ]
    return make_layer([*records, {"xy": (77, 72), "cpt_id": "short", "lpi_cover": 40.0, **short}])


def title(path):
    dataset = gdal.Open(str(path))
    return dataset.GetRasterBand(1).GetDescription()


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
    mean, reach = (sum(NOISE) + 24) / 26, np.hypot(24, 22)  # between the centres of its cell and that of (100, 50)
    assert cell_at(result["OUTPUT"], 77 - 16, 71) == approx(mean + (24 - mean) * (1 - 16 / reach), abs=0.01)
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


@pytest.fixture(scope="module")
def rough(tmp_path_factory):
    folder, log = tmp_path_factory.mktemp("rough"), Log()
    result = run(
        "screensite", log, FOLDER=str(rough_site.write(folder / "cpt")), OUTPUT_FOLDER=str(folder / "out"), **SITE
    )
    return folder, result, log


def test_a_site_on_rock_is_mapped_as_at_least(rough):
    folder, result, log = rough
    points = list(opened(result["POINTS"]).getFeatures())
    short = [point for point in points if point["lpi_cover"] < 50]
    assert [point["refusal"] for point in points] == [int(point in short) for point in points]
    assert len(short) == 16
    assert title(folder / "out/lpi.tif") == "LPI, at least"
    for point in short:
        assert cell_at(folder / "out/lpi.tif", *point.geometry().asPoint()) >= point["lpi"]
    assert "set BELOW_END to firm_if_refusal" in log.text


def test_a_lower_bound_keeps_its_class_colour(rough):
    layer = opened(rough[1]["POINTS"])
    point = next(layer.getFeatures("cpt_id = 'R04'"))
    renderer, context = layer.renderer().clone(), QgsRenderContext()
    context.expressionContext().setFeature(point)
    renderer.startRender(context, layer.fields())
    (symbol,) = renderer.symbolsForFeature(point, context)
    assert symbol.symbolLayer(1).properties()["name"] == "triangle"
    assert symbol.color().name() == LPI_COLOURS[point["lpi_class"]] == LPI_COLOURS["very high"]
    renderer.stopRender(context)


def test_firm_ground_makes_the_bounds_whole(rough, tmp_path):
    folder, first, _ = rough
    log = Log()
    result = run(
        "screensite", log, FOLDER=str(folder / "cpt"), OUTPUT_FOLDER=str(tmp_path), BELOW_END="firm_if_refusal", **SITE
    )
    assert [row["lpi_cover"] for row in rows(result["POINTS"])] == approx([100] * 30)
    assert [row["lpi"] for row in rows(result["POINTS"])] == approx([row["lpi"] for row in rows(first["POINTS"])])
    assert title(tmp_path / "lpi.tif") == "LPI"
    assert "BELOW_END" not in log.text


def test_far_ground_is_hatched(rough):
    project = QgsProject()
    project.read(rough[1]["PROJECT"])
    (layer,) = project.mapLayersByName("Far from every sounding")
    (feature,) = layer.getFeatures()
    x, y = rough_site.ORIGIN
    assert feature.geometry().contains(QgsGeometry.fromWkt(f"POINT({x + 325} {y + 100})"))
    assert not feature.geometry().contains(QgsGeometry.fromWkt(f"POINT({x + 75} {y + 75})"))
    assert layer.renderer().symbol().symbolLayer(0).layerType() == "LinePatternFill"
    assert layer in project.layoutManager().printLayouts()[0].itemById("map").layersToRender()
    project.clear()


def test_clay_has_no_density(rough):
    folder, result, _ = rough
    clay = by_id(result["POINTS"])["R42"]
    assert clay["snd_2_5"] == approx(100 * 0.2 / 3)
    assert [clay[name] for name in ("dr_2_5", "drs_2_5", "dcs_2_5")] == [None] * 3
    x, y = rough_site.ORIGIN
    mapped = run("interpolate", INPUT=result["POINTS"], FIELD="drs_2_5", CELL_SIZE=5)["OUTPUT"]
    for path in (folder / "out/drs_2_5.tif", folder / "out/dcs_2_5.tif", mapped):
        assert cell_at(path, x + 100, y + 150) > 40
        assert np.isnan(cell_at(path, x + 190, y + 100))
    assert cell_at(folder / "out/fc_2_5.tif", x + 190, y + 100) > 40
    assert by_id(run("characterize", INPUT=result["POINTS"], GWT=1, MIN_SAND=3)["OUTPUT"])["R42"]["drs_2_5"] > 0


def test_a_merged_failure_is_never_a_pass():
    records = [{"xy": xy, "passed": verdict} for xy, verdict in (((0, 0), 1), ((0, 0), 1), ((0, 0), 0), ((50, 50), 1))]
    assert cell_at(run("interpolate", INPUT=make_layer(records), FIELD="passed", CELL_SIZE=5)["OUTPUT"], 1, 1) == 0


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
