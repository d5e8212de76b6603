"""``strata``, and what ``characterize``, ``interpolate``, ``section`` and ``compare`` make of its table."""

from pathlib import Path

import layered_site
import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from harness import TEMP, Log, by_id, cell_at, line_layer, make_layer, opened, processing, rows, run, title
from liqscreen.gui.lookup import log_of
from support import as_csv, real

WEST, EAST = (398040, 3930000), (398160, 3930000)


@pytest.fixture
def points(tmp_path):
    return run("importsoundings", FOLDER=layered_site.write(tmp_path / "cpts"))["OUTPUT"]


def by_unit(points, log=None, **parameters):
    strata = run("strata", INPUT=points, **parameters)["OUTPUT"]
    return run("characterize", log, INPUT=points, STRATA=strata)["OUTPUT"]


def test_the_table_of_units(points):
    found = run("strata", INPUT=points, UNITS=TEMP)
    assert list(rows(found["OUTPUT"])[0]) == ["cpt_id", "top", "bottom", "unit"]
    units = by_id(found["UNITS"], "unit")
    assert [(one["descr"], one["soundings"], one["n_bound"]) for one in units.values()] == [
        ("dense sand", 17, 0),
        ("soft clay", 18, 2),
        ("loose silty sand", 8, 0),
        ("very dense sand", 17, 17),
    ]
    lens = units["U3"]
    assert (lens["top"], lens["bottom"], lens["thk"], lens["qt"]) == approx((-5, -8, 3, 4), abs=0.05)
    assert units["U2"]["drs"] is None
    assert found["MIXED"] < 1 < found["MIXED_BREAKS"]


def test_a_units_mean_and_spread_are_those_of_its_readings(points):
    (unit,) = rows(run("strata", INPUT=points, UNIT_COUNT=1, UNITS=TEMP)["UNITS"])
    tips = np.concatenate([one.qc for _, _, one in layered_site.soundings().values()])
    assert (unit["qt"], unit["qt_sd"]) == approx((tips.mean(), tips.std()), rel=0.01)


def test_the_strata_cover_the_measured_ground_to_the_greatest_depth(points):
    strata = rows(run("strata", INPUT=points, MAX_DEPTH=9)["OUTPUT"])
    thickness = {
        name: sum(one["bottom"] - one["top"] for one in strata if one["cpt_id"] == name) for name in ("A0", "A1", "F1")
    }
    assert thickness == approx({"A0": 9, "A1": 5, "F1": 2.5})


def test_tops_and_thicknesses(points):
    found = by_id(by_unit(points))
    expected = {
        ("B0", "U3"): (-5, 3, 0),
        ("E0", "U3"): (None, 0, 0),
        ("A1", "U2"): (-1, 2, 1),
        ("A1", "U3"): (None, None, None),
        ("F1", "U1"): (None, None, None),
        ("F1", "U2"): (None, 6, 1),
    }
    for (name, unit), values in expected.items():
        assert tuple(found[name][f"{field}_{unit}"] for field in ("top", "thk", "thb")) == values


@pytest.mark.parametrize(
    ("names", "top", "alias"), [(None, 7.5, "Depth of the top"), (["B0"], None, "Level of the top")]
)
def test_a_column_of_tops_never_mixes_depths_with_levels(tmp_path, names, top, alias):
    folder = layered_site.write(tmp_path / "cpts", layered_site.without_levels(layered_site.soundings(), names))
    soil = by_unit(run("importsoundings", FOLDER=folder)["OUTPUT"])
    assert by_id(soil)["B0"]["top_U3"] == top
    assert title(run("interpolate", INPUT=soil, FIELD="top_U2")["OUTPUT"]).startswith(alias)


def test_a_unit_is_mapped_only_where_it_is(points):
    soil = by_unit(points)
    maps = {
        name: run("interpolate", INPUT=soil, FIELD=name, CELL_SIZE=5)["OUTPUT"]
        for name in ("fc_U3", "top_U3", "thk_U3", "thk_U4")
    }
    assert cell_at(maps["top_U3"], *WEST) == approx(-5)
    assert cell_at(maps["fc_U3"], *WEST) > 20
    assert np.isnan([cell_at(maps[name], *EAST) for name in ("fc_U3", "top_U3")]).all()
    assert cell_at(maps["thk_U3"], *EAST) == approx(0, abs=0.3)
    assert title(maps["thk_U4"]).endswith("at least")


def test_a_sounding_that_ends_in_a_unit_does_not_thin_it(points):
    """A1 ends 2 m into the clay, which is 4 m thick all around it."""
    thickness = run("interpolate", INPUT=by_unit(points), FIELD="thk_U2", CELL_SIZE=5)["OUTPUT"]
    assert cell_at(thickness, 398000, 3930040) == approx(4, abs=0.4)


def test_the_users_own_top_keeps_its_name(points):
    own = {"FIELD_NAME": "top_U3", "FORMULA": "77", "OUTPUT": TEMP}
    soil = by_unit(by_unit(processing.run("native:fieldcalculator", {"INPUT": points, **own})["OUTPUT"]))
    row = by_id(soil)["B0"]
    assert (row["top_U3"], row["top_U3_2"]) == (77, -5)
    assert "top_U3_3" not in row
    assert title(run("interpolate", INPUT=soil, FIELD="top_U3")["OUTPUT"]) == "top_U3"
    assert np.isnan(cell_at(run("interpolate", INPUT=soil, FIELD="top_U3_2")["OUTPUT"], *EAST))


def test_units_of_an_earlier_search_are_called_outdated(points):
    log = Log()
    by_unit(by_unit(points), log, UNIT_COUNT=3)
    assert "Outdated at 17 points: ic_U4" in log.text


def test_merged_searches_are_not_mapped_in_silence(points):
    merged = processing.run(
        "native:mergevectorlayers", {"LAYERS": [by_unit(points), by_unit(points, UNIT_COUNT=3)], "OUTPUT": TEMP}
    )
    log = Log()
    run("interpolate", log, INPUT=merged["OUTPUT"], FIELD="fc_U3")
    assert "one name may stand for unlike units" in log.text


def test_other_strata_on_the_same_ground_are_no_improvement(points):
    before, after = (
        run("liquefaction", INPUT=by_unit(points, **own), PGA=0.3)["OUTPUT"] for own in ({}, {"UNIT_COUNT": 3})
    )
    assert by_id(run("compare", BEFORE=before, AFTER=after)["OUTPUT"])["B0"]["dd_U3"] == approx(0, abs=1e-6)


def test_a_unit_has_one_number_in_every_log(points):
    soil = opened(by_unit(points))
    logs = {one["cpt_id"]: log_of(soil, one) for one in soil.getFeatures()}
    assert [(one.unit, one.number) for one in logs["F1"].layers] == [("U2", 2), ("U4", 4)]
    assert not logs["F1"].is_stale


def test_a_section_takes_stored_or_given_strata(points, tmp_path):
    line = {"LINE": line_layer([WEST, EAST]), "QUANTITY": "units", "OUTPUT": str(tmp_path / "section.svg")}
    for given in ({"INPUT": by_unit(points)}, {"INPUT": points, "STRATA": run("strata", INPUT=points)["OUTPUT"]}):
        assert "U3: loose silty sand" in Path(run("section", **line, **given)["OUTPUT"]).read_text()
    with pytest.raises(QgsProcessingException, match="no strata"):
        run("section", INPUT=points, **line)


def test_a_shapefile_that_had_room_for_the_units_still_has(worked_points, tmp_path):
    strata = make_layer([{"cpt_id": "A", "top": top, "bottom": top + 1, "unit": f"k{top}"} for top in range(17)])
    log = Log()
    soil = run("characterize", log, INPUT=worked_points(), GWT=1, STRATA=strata, OUTPUT=str(tmp_path / "soil.shp"))
    assert rows(soil["OUTPUT"])[0]["fc_k16"] > 0
    assert "no room for the units' tops" in log.text


@pytest.mark.parametrize(("name", "most"), [("tholen", 3.8), ("alameda", 8.5)])
def test_real_sites(name, most):
    found = run("strata", INPUT=run("importsoundings", FOLDER=str(real(name)))["OUTPUT"], GWT=1, UNITS=TEMP)
    assert found["MIXED"] < most
    assert len(rows(found["UNITS"])) <= 8


def test_a_lens_within_one_unit_is_missing_only_where_a_sounding_went_past_it(points):
    logs = {"B0": [(0, 4, "clay"), (4, 6, "lens"), (6, 15, "clay")], "C0": [(0, 15, "clay")], "A1": [(0, 5, "clay")]}
    strata = [dict(zip(("cpt_id", "top", "bottom", "unit"), (name, *row))) for name in logs for row in logs[name]]
    found = by_id(run("characterize", INPUT=points, STRATA=make_layer(strata))["OUTPUT"])
    assert [(found[name]["thk_lens"], found[name]["thb_lens"]) for name in logs] == [(2, 0), (0, 0), (None, None)]


def test_points_of_one_name_keep_their_own_stored_strata(points):
    both = [by_unit(points), by_unit(points, UNIT_COUNT=2)]
    merged = processing.run("native:mergevectorlayers", {"LAYERS": both, "OUTPUT": TEMP})["OUTPUT"]
    again = run("characterize", INPUT=merged, SETTINGS="stored")["OUTPUT"]
    assert [row["fc_U2"] for row in rows(again)] == [row["fc_U2"] for row in rows(merged)]


def test_a_map_of_thickness_honours_its_soundings(site):
    soil = by_unit(site)
    thickness = run("interpolate", INPUT=soil, FIELD="thk_U3", CELL_SIZE=2)["OUTPUT"]
    for one in (one for one in soil.getFeatures() if one["thb_U3"] == 0):
        assert cell_at(thickness, *one.geometry().asPoint()) == approx(one["thk_U3"], abs=0.3)


def test_a_crust_of_clay_is_not_called_sand(worked_points, save):
    crust = save(as_csv([(z / 10, 2.0, 90.0, 0) for z in range(1, 21)]), "crust.csv")
    (unit,) = rows(run("strata", INPUT=worked_points({"file": str(crust)}), GWT=1, UNITS=TEMP)["UNITS"])
    assert unit["descr"] == "stiff silt"
