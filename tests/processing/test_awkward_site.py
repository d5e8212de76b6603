"""Every step that maps or counts keeps to what the soundings support."""

import awkward_site
import numpy as np
import pytest
from awkward_site import HOT, IN_THE_CRUST, IN_THE_PAVEMENT, position
from pytest import approx
from qgis.core import QgsProject

from chains import column, step
from harness import TEMP, Log, by_id, cell_at, line_layer, make_layer, raster, rows, run, title
from support import real

CASE = {"PGA": 0.3, "GWT": 1, "BELOW_END": "firm_if_refusal"}
BETWEEN_THE_CLUSTERS = position("W30", 300)
QUAY = line_layer([position("W00", -99, -30), position("W30", 900, -30)])


@pytest.fixture(scope="module")
def screened(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    files = {"FOLDER": str(awkward_site.write(folder / "cpt")), "OUTPUT_FOLDER": str(folder / "out")}
    return run("screensite", **files, **CASE, CRS=awkward_site.CRS, MAX_LOGS=0, BREAKS="0,20", THRESHOLD=10)


def test_the_site_returns_its_tested_ground(screened):
    values, (_, cell, *_) = raster(screened["OUTPUT_FOLDER"] + "/lpi.tif")
    (far,) = rows(screened["POINTS"].replace("=points", "=far"))
    assert cell <= awkward_site.REACH / 2
    assert screened["TESTED_HA"] == approx((cell**2 * np.sum(~np.isnan(values)) - far["area_m2"]) / 1e4)
    zones = run("interpolate", INPUT=screened["POINTS"], FIELD="lpi", ZONE_BREAKS="10", ZONES=TEMP)["ZONES"]
    below, above, _ = (row["area_m2"] for row in rows(zones))
    assert screened["SHARE_OVER"] == approx(100 * above / (below + above), abs=1)


def test_every_page_hatches_the_far_ground(screened):
    project = QgsProject()
    project.read(screened["PROJECT"])
    maps = [item for item in project.layoutManager().printLayouts()[0].items() if hasattr(item, "layersToRender")]
    assert maps
    assert all("Far from every sounding" in [layer.name() for layer in one.layersToRender()] for one in maps)
    project.clear()


@pytest.mark.parametrize(
    ("name", "output", "parameters"),
    [
        ("interpolate", "OUTPUT", {"FIELD": "lpi"}),
        ("groundmodel", "OUTPUT", {"STEP": 2}),
        ("lateralspread", "SURFACE", {"FREE_FACE": QUAY, "FACE_HEIGHT": 9, "SURFACE": TEMP}),
    ],
)
def test_no_raster_invents_ground(screened, name, output, parameters):
    log = Log()
    result = run(name, log, INPUT=screened["POINTS"], FAR=TEMP, **parameters)
    assert not np.isnan(cell_at(result[output], *position("W00")))
    assert np.isnan(cell_at(result[output], *BETWEEN_THE_CLUSTERS))
    assert np.isnan(cell_at(result[output], *position("town1")))
    assert rows(result["FAR"])[0]["reach_m"] == awkward_site.REACH
    assert "town0, town1, town2" in log.text


def test_an_extent_asks_for_far_ground_and_gets_it_hatched(screened):
    x, y = BETWEEN_THE_CLUSTERS
    result = run(
        "interpolate", INPUT=screened["POINTS"], FIELD="lpi", EXTENT=f"{x - 9},{x + 9},{y - 9},{y + 9}", FAR=TEMP
    )
    assert not np.isnan(cell_at(result["OUTPUT"], x, y))
    assert rows(result["FAR"])[0]["share"] == 100


def test_the_contradiction_travels_through_every_step(screened):
    points = screened["POINTS"]
    assert [name for name, flag in column(points, "lpi_bound").items() if flag] == [IN_THE_CRUST, IN_THE_PAVEMENT]
    mapped = run("interpolate", INPUT=points, FIELD="lpi")["OUTPUT"]
    assert min(cell_at(mapped, *position(name)) for name in (IN_THE_CRUST, IN_THE_PAVEMENT)) > 10
    alone = make_layer([{**by_id(points)[IN_THE_PAVEMENT], "xy": position(IN_THE_PAVEMENT), "fid": None}])
    (treated,) = rows(step("treatment", alone))
    assert (treated["lpi_bound"], treated["trt_stat"]) == (1, "warning")
    assert column(step("lateralspread", points, FREE_FACE=QUAY, FACE_HEIGHT=9), "ld_bound")[IN_THE_PAVEMENT] == 1
    passed = column(run("compare", BEFORE=points, AFTER=points, TARGET_LPI=5)["OUTPUT"], "passed")
    assert (passed["E00"], passed[IN_THE_CRUST], passed[IN_THE_PAVEMENT]) == (1, None, None)
    named = by_id(step("scenarios", points, SCENARIOS=[["SLS", 0.02], ["ULS", 0.3]], SETTINGS="stored"))
    assert (named[IN_THE_PAVEMENT]["bnd_SLS"], named[IN_THE_PAVEMENT]["bnd_ULS"]) == (0, 1)


def test_what_liquefies_in_a_sounding_is_never_smoothed_away(screened):
    """It liquefies from level 0 to −7 m. The eleventh band is that of −3 to −3.5 m."""
    given = {"INPUT": screened["POINTS"], "QUANTITY": "liquefied"}
    model = run("groundmodel", **given, CELL_SIZE=20)["OUTPUT"]
    assert cell_at(model, *position(HOT), band=11) == approx(1)
    line = line_layer([position(HOT, -100, 15), position(HOT, 100, 15)])
    table = rows(run("section", **given, LINE=line, BUFFER=20, TABLE=TEMP)["TABLE"])
    assert [row["value"] for row in table if row["chainage"] == 100 and -7 < row["level"] < -0.5] == approx([1] * 13)


def test_a_section_is_hatched_and_then_blank_between_the_clusters(screened):
    line = line_layer([position("W30"), position("E00")])
    far = {
        row["chainage"]: row["far"]
        for row in rows(run("section", INPUT=screened["POINTS"], LINE=line, TABLE=TEMP)["TABLE"])
    }
    assert [far.get(chainage) for chainage in (30, 100, 300, 500, 570)] == [0, 1, None, 1, 0]


def test_a_selection_keeps_its_contradiction_in_another_earthquake(screened):
    alone = make_layer([{**by_id(screened["POINTS"])[IN_THE_PAVEMENT], "xy": position(IN_THE_PAVEMENT), "fid": None}])
    (treated,) = rows(step("treatment", alone, SETTINGS="stored", PGA=0.45))
    assert (treated["lpi_bound"], treated["trt_stat"]) == (1, "warning")


def assessed_apart(screened, *groups):
    """Return the rows of some groups of soundings, each from a run that knew nothing of the others."""
    files = {name: row["file"] for name, row in by_id(screened["POINTS"]).items()}
    layers = (
        make_layer([{"xy": position(name), "cpt_id": name, "file": files[name]} for name in one]) for one in groups
    )
    return [{**row, "xy": position(row["cpt_id"])} for one in layers for row in rows(step("liquefaction", one, **CASE))]


def test_merged_campaigns_are_checked_against_each_other(screened):
    records = assessed_apart(screened, [IN_THE_PAVEMENT], ["W12", "W13", "W21", "W23", "W31", "W32", "W33"])
    points = make_layer(records)
    assert records[0]["lpi_bound"] == 0
    assert column(step("lateralspread", points, FREE_FACE=QUAY, FACE_HEIGHT=9), "ld_bound")[IN_THE_PAVEMENT] == 1
    assert cell_at(step("interpolate", points, FIELD="lpi"), *position(IN_THE_PAVEMENT)) > 10
    assert (
        column(run("compare", BEFORE=points, AFTER=points, TARGET_LPI=5)["OUTPUT"], "passed")[IN_THE_PAVEMENT] is None
    )


def test_a_refusal_after_treatment_does_not_pass_where_the_sounding_before_liquefies_deeper(screened):
    refusal, deep = assessed_apart(screened, [IN_THE_PAVEMENT], ["W12"])
    before, after = make_layer([{**deep, "xy": refusal["xy"]}]), make_layer([refusal])
    (pair,) = rows(run("compare", BEFORE=before, AFTER=after, TARGET_LPI=5)["OUTPUT"])
    assert pair["passed"] is None
    assert "the sounding before liquefies to 16" in pair["cmp_note"]


def test_a_map_of_displacements_that_are_bounds_says_so():
    points = make_layer([{"xy": (20 * n, 3 + n % 3), "ldi_cm": 50.0 + n, "lpi": 9.0} for n in range(8)])
    near = step("lateralspread", points, FREE_FACE=line_layer([(-99, 0), (299, 0)]), FACE_HEIGHT=4)
    assert title(step("interpolate", near, FIELD="ld_cm")).endswith("at least")


def test_three_real_test_fields_are_three_sites(tmp_path):
    log, site = Log(), {"PGA": 0.3, "GWT": 2, "MAX_LOGS": 0, "BREAKS": "0,20", "WRITE_PROFILE": False}
    result = run("screensite", log, FOLDER=str(real("norway")), CRS="EPSG:25832", OUTPUT_FOLDER=str(tmp_path), **site)
    assert result["TESTED_HA"] < 0.1
    assert "25 soundings 8 km away" in log.text
    assert "13 soundings 37 km away" in log.text
