import numpy as np
import processing
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingException

from harness import TEMP, by_id, cell_at, line_layer, make_layer, raster, rows, run
from support import ROOT, as_csv

QUAY, DEM = str(ROOT / "sample/quay.geojson"), str(ROOT / "sample/dem.asc")


@pytest.fixture(scope="module")
def assessed(site):
    return run("liquefaction", INPUT=site, PGA=0.25)["OUTPUT"]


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
    assert inland["ld_cm"] is None
    assert "not 0" in inland["ld_note"]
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
    assert half["ld_cm"] == approx(6 * 10**-0.8 * above)
    assert half["ld_cm"] < 0.7 * whole["ld_cm"]


def test_spreading_refuses_what_it_cannot_use(site, assessed):
    for parameters, message in (
        ({"INPUT": assessed}, "Give FREE_FACE"),
        ({"INPUT": assessed, "FREE_FACE": QUAY}, "FACE_HEIGHT"),
        ({"INPUT": assessed, "FREE_FACE": QUAY, "FACE_HEIGHT_FIELD": "name"}, "feature 1.*not a number"),
        ({"INPUT": run("liquefaction", INPUT=site, PGA=0.2, METHOD="aij")["OUTPUT"], "DEM": DEM}, "ldi_cm"),
    ):
        with pytest.raises(QgsProcessingException, match=message):
            run("lateralspread", **parameters)


def test_only_a_short_soundings_displacement_is_a_bound(assessed):
    """SYN31 stops at 4.5 m. Both lie within the model's range of a face this high."""
    found = by_id(run("lateralspread", INPUT=assessed, FREE_FACE=QUAY, FACE_HEIGHT=10)["OUTPUT"])
    assert (found["SYN31"]["ld_bound"], found["SYN30"]["ld_bound"]) == (1, 0)
