import numpy as np
import processing
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingException

from harness import TEMP, by_id, cell_at, line_layer, make_layer, raster, rows, run, title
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


@pytest.mark.parametrize("cell", [1, 10, 30, 90])
def test_a_plane_keeps_its_slope_to_the_edge_of_its_dem(tmp_path, cell):
    """The plane falls 1 % to the south-west, and ends 2 m from the outer points."""
    count = 270 // cell
    east, north = np.meshgrid(cell * (np.arange(count) + 0.5), cell * (np.arange(count)[::-1] + 0.5))
    header = f"ncols {count}\nnrows {count}\nxllcorner 0\nyllcorner 0\ncellsize {cell}"
    np.savetxt(tmp_path / "plane.asc", 0.006 * east + 0.008 * north, "%.4f", header=header, comments="")
    gdal.Translate(str(tmp_path / "plane.tif"), str(tmp_path / "plane.asc"), outputSRS="EPSG:32654")
    points = make_layer([{"xy": (x, y), "ldi_cm": 50.0, "lpi": 9.0} for x in (2, 135, 268) for y in (2, 135, 268)])
    result = run("lateralspread", INPUT=points, DEM=str(tmp_path / "plane.tif"), SURFACE=TEMP, CELL_SIZE=5)
    assert [row["slope_pct"] for row in rows(result["OUTPUT"])] == approx([1] * 9, abs=0.03)
    values = raster(result["SURFACE"])[0]
    assert values[~np.isnan(values)] == approx(60, rel=0.03)
    assert "at least where the slope is unknown" in title(result["SURFACE"])


def test_the_users_own_column_keeps_the_name_of_a_part():
    points = make_layer([{"xy": (0, 20), "ldi_cm": 100.0, "lpi": 9.0, "ld_face": 7.0, "s": 0.5}])
    given = {"FREE_FACE": line_layer([(-99, 0), (99, 0)]), "FACE_HEIGHT": 2, "SLOPE_FIELD": "s"}
    once = run("lateralspread", INPUT=points, **given)["OUTPUT"]
    for row in (*rows(once), *rows(run("lateralspread", INPUT=once, **given)["OUTPUT"])):
        parts = {name: value for name, value in row.items() if name.startswith(("ld_face", "ld_slope"))}
        assert parts == approx({"ld_face": 7, "ld_face_2": 600 * 10**-0.8, "ld_slope": 70})
