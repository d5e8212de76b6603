"""Several earthquakes in one run, and lateral spreading."""

from pathlib import Path

import numpy as np
import processing
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingException, QgsProcessingModelAlgorithm, QgsProject, QgsVectorLayer

from harness import TEMP, Log, by_id, cell_at, line_layer, make_layer, raster, rows, run
from liqscreen.core.output import fields
from liqscreen.gui.lookup import log_of
from support import ROOT, as_csv

TABLE = [
    "SLS",
    0.13,
    "",
    "",
    "",
    "class",
    "0.35",
    6.5,
    0.2,
    "moss2006",
    "レベル2",
    0.4,
    "",
    "",
    "jra",
    "sls",
    0.2,
    "",
    "",
    "",
]
SINGLE = {
    "SLS": {"PGA": 0.13},
    "class": {"PGA": 0.35, "MW": 6.5, "GWT_EQ": 0.2, "METHOD": "moss2006"},
    "レベル2": {"PGA": 0.4, "METHOD": "jra"},
    "sls": {"PGA": 0.2},
}
SUFFIXES = ("SLS", "class_2", "レベル2", "sls_2")
QUAY, DEM = str(ROOT / "sample/quay.geojson"), str(ROOT / "sample/dem.asc")


@pytest.fixture(scope="module")
def assessed(site):
    return run("liquefaction", INPUT=site, PGA=0.25)["OUTPUT"]


def test_each_scenario_equals_a_single_run(site):
    log = Log()
    result = run("scenarios", log, INPUT=site, SCENARIOS=TABLE, MW=7.0, RESULTS=TEMP)
    points, long = by_id(result["OUTPUT"]), rows(result["RESULTS"])
    for (name, own), suffix in zip(SINGLE.items(), SUFFIXES):
        single = by_id(run("liquefaction", INPUT=site, **{"MW": 7.0, **own})["OUTPUT"])
        for row in (row for row in long if row["scenario"] == name):
            alone, point = single.pop(row["cpt_id"]), points[row["cpt_id"]]
            assert {field.name: row[field.name] for field in fields.HAZARD}.items() <= alone.items()
            assert [point[f"{key}_{suffix}"] for key in ("lpi", "lsn", "set")] == [
                alone[key] for key in ("lpi", "lsn", "settle_cm")
            ]
        assert not single
    assert "lpi_class_2" in log.text and "lpi_sls_2" in log.text
    one = points["SYN19"]
    assert one["lpi_worst"] == max(one[f"lpi_{suffix}"] for suffix in SUFFIXES)
    at_critical = by_id(run("liquefaction", INPUT=site, PGA=one["pga_lpi5"], MW=7.0)["OUTPUT"])
    assert at_critical["SYN19"]["lpi"] == approx(5)
    drawn = log_of(result["OUTPUT"], next(result["OUTPUT"].getFeatures()))
    assert len(drawn.extras.scenarios) == 3 and not drawn.is_stale
    run("interpolate", log, INPUT=result["OUTPUT"], FIELD="lpi_class_2", CELL_SIZE=20)
    assert "with coverage under 50 %" in log.text


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["b", "high", "", "", ""], "'high'"),
        (["b", 350, "", "", ""], "gal"),
        (["", 0.3, "", "", ""], "a name"),
        (["b", 0.3, "", "", "seed"], "seed"),
        (["b", 0.3], "2 of the 5"),
    ],
)
def test_a_bad_row_is_refused_by_its_number(site, row, message):
    with pytest.raises(QgsProcessingException, match=f"row 2: .*{message}"):
        run("scenarios", INPUT=site, SCENARIOS=[*TABLE[:5], *row])


def test_a_rows_own_water_comes_before_the_field(site):
    table = [["flood", 0.3, None, 0], ["usual", 0.3]]
    found = rows(run("scenarios", INPUT=site, SCENARIOS=table, GWT_EQ_FIELD="elev", RESULTS=TEMP)["RESULTS"])
    assert [row["gwt_used"] for row in found[:2]] == [0, found[1]["elev"]]


@pytest.mark.parametrize("beside", [{}, {"PGA": 0.25}])
def test_a_site_with_scenarios(few, tmp_path, beside):
    out = tmp_path / "out"
    result = run(
        "screensite",
        FOLDER=str(few),
        OUTPUT_FOLDER=str(out),
        SCENARIOS=TABLE[:15],
        BREAKS="0,5",
        CELL_SIZE=20,
        MAX_LOGS=1,
        **beside,
    )
    assert {"lpi_SLS.tif", "set_class_2.tif", "lpi_レベル2.tif"} <= {path.name for path in out.iterdir()}
    assert (out / "lpi.tif").exists() == bool(beside)
    assert np.nanmean(raster(out / "lpi_SLS.tif")[0]) < np.nanmean(raster(out / "lpi_class_2.tif")[0])
    project = QgsProject()
    assert project.read(result["PROJECT"])
    groups = project.layerTreeRoot().findGroup("Scenarios").children()
    assert [group.name() for group in groups] == ["PGA 0.25 g"] * len(beside) + ["SLS", "class", "レベル2"]
    points, moss = rows(result["POINTS"]), rows(groups[-2].findLayers()[0].layer())
    assert [row["lpi"] for row in moss] == [row["lpi_class_2"] for row in points]
    assert "レベル2" in Path(result["REPORT"]).read_text("utf-8")
    project.clear()


def test_spreading_on_the_sample(assessed):
    result = run(
        "lateralspread",
        INPUT=assessed,
        FREE_FACE=QUAY,
        FACE_HEIGHT_FIELD="height",
        DEM=DEM,
        SURFACE=TEMP,
        LIMITS=TEMP,
        CELL_SIZE=2,
    )
    found, places = by_id(result["OUTPUT"]), {one["cpt_id"]: one.geometry().asPoint() for one in assessed.getFeatures()}
    near, slope, inland = found["SYN10"], found["SYN40"], found["SYN33"]
    distance = places["SYN10"].y() - (3_930_000 - 22)
    assert (near["ld_model"], near["face_m"]) == ("face", approx(distance))
    assert near["ld_cm"] == approx(6 * (distance / 4) ** -0.8 * near["ldi_cm"])
    assert (slope["ld_model"], slope["ld_cm"]) == ("slope", approx(1.7 * slope["ldi_cm"], rel=0.005))
    assert inland["ld_cm"] is None and "not 0" in inland["ld_note"]
    assert cell_at(result["SURFACE"], *places["SYN10"]) == approx(near["ld_cm"], rel=0.25)
    assert np.isnan(cell_at(result["SURFACE"], *places["SYN33"]))
    assert [row["zone"] for row in rows(result["LIMITS"])] == [1, 2]


@pytest.mark.parametrize(
    ("points", "lines", "dem"),
    [
        ("EPSG:4326", "EPSG:3857", "EPSG:32653"),
        ("PROJ:+proj=utm +zone=54 +datum=WGS84 +units=ft", "EPSG:4326", "EPSG:4326"),
    ],
)
def test_any_crs_gives_the_same(assessed, tmp_path, points, lines, dem, gdal_exceptions):
    def moved(layer, crs):
        return processing.run("native:reprojectlayer", {"INPUT": layer, "TARGET_CRS": crs, "OUTPUT": TEMP})["OUTPUT"]

    gdal.Warp(str(tmp_path / "dem.tif"), DEM, dstSRS=dem, resampleAlg="bilinear", dstNodata=-9999)
    plain = rows(run("lateralspread", INPUT=assessed, FREE_FACE=QUAY, FACE_HEIGHT=4, DEM=DEM)["OUTPUT"])
    other = run(
        "lateralspread",
        INPUT=moved(assessed, points),
        FREE_FACE=moved(QUAY, lines),
        FACE_HEIGHT=4,
        DEM=str(tmp_path / "dem.tif"),
        SURFACE=TEMP,
    )
    for name, tolerance in (("face_m", 0.3), ("slope_pct", 0.05)):
        assert [row[name] for row in rows(other["OUTPUT"])] == approx([row[name] for row in plain], abs=tolerance)
    assert np.nanmax(raster(other["SURFACE"])[0]) > 20


def test_strain_below_twice_the_height_can_be_left_out(save):
    """Loose sand from 1 to 9 m, behind a face 2.5 m high at L/H 10."""
    path = save(as_csv([(0.1 * z, 0.25 * (9.81 + 0.7 * z) ** 0.5 + 0.2, 1, 0) for z in range(1, 91)]))
    assessed = run(
        "liquefaction",
        INPUT=make_layer([{"xy": (0, 25), "cpt_id": "A", "file": str(path), "gwt": 1}]),
        PGA=0.5,
        BELOW_END="firm",
        PROFILE=TEMP,
    )
    face = {"INPUT": assessed["OUTPUT"], "FREE_FACE": line_layer([(-99, 0), (99, 0)]), "FACE_HEIGHT": 2.5}
    whole, half = (rows(run("lateralspread", **face, LIMIT_2H=limit)["OUTPUT"])[0] for limit in (False, True))
    above = sum(
        (row["gamma_max"] or 0) * row["dz_liq"] * (0.5 if row["depth"] == 5 else 1)
        for row in rows(assessed["PROFILE"])
        if row["depth"] <= 5
    )
    assert half["ld_cm"] == approx(6 * 10**-0.8 * above) and half["ld_cm"] < 0.7 * whole["ld_cm"]


def test_spreading_refuses_what_it_cannot_use(site, assessed):
    for parameters, message in (
        ({"INPUT": assessed}, "Give FREE_FACE"),
        ({"INPUT": assessed, "FREE_FACE": QUAY}, "FACE_HEIGHT"),
        ({"INPUT": assessed, "FREE_FACE": QUAY, "FACE_HEIGHT_FIELD": "name"}, "feature 1.*not a number"),
        ({"INPUT": run("liquefaction", INPUT=site, PGA=0.2, METHOD="aij")["OUTPUT"], "DEM": DEM}, "ldi_cm"),
    ):
        with pytest.raises(QgsProcessingException, match=message):
            run("lateralspread", **parameters)


def test_lateral_spreading(few):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "models/lateral_spreading.model3"))
    outputs = dict.fromkeys(("spread:points", "spread:displacement", "spread:limits"), TEMP)
    result = processing.run(
        model,
        {"folder": str(few), "pga": 0.25, "mw": 7.5, "height": 4, "faces": QgsVectorLayer(QUAY), **outputs},
        feedback=Log(),
    )
    assert (
        np.nanmax(raster(result["spread:displacement"])[0]) > 10
        and rows(result["spread:points"])[0]["ld_model"] == "face"
    )
