"""compare, from the soundings to the verdict. The ground is synthetic."""

import os

import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from harness import TEMP, Log, by_id, make_layer, rows, run
from rough_site import CLAY, FIRM, LOOSE, sounding_text

MEDIUM = (7.0, 60.0)


@pytest.fixture
def results(save):
    """Characterize and assess one sounding."""

    def work(name, *layers, level=None, xy=(0, 0), quake=None, **soil):
        title = ["Water depth,0.5", *([] if level is None else [f"Ground level,{level}"])]
        path = save(sounding_text(*layers, title=title), f"{name}.csv")
        points = make_layer([{"xy": xy, "cpt_id": name, "file": str(path)}])
        points = run("characterize", INPUT=points, UNIT_WEIGHT=18, **soil)["OUTPUT"]
        return run("liquefaction", INPUT=points, UNIT_WEIGHT=18, **{"PGA": 0.25, **(quake or {})})["OUTPUT"]

    return work


def compared(before, after, log=None, **targets):
    return rows(run("compare", log, BEFORE=before, AFTER=after, **targets)["OUTPUT"])[0]


def strata(name, *parts):
    return make_layer([{"cpt_id": name, "top": top, "bottom": bottom, "unit": unit} for top, bottom, unit in parts])


def test_raised_ground_is_compared_by_level(results):
    """Loose sand over firm; then 5 m of fill, and the loose sand made denser. By depth, 5–10 m would have lost."""
    before = results("b", (5, LOOSE), (21, FIRM), level=1, BREAKS="0,5,10")
    after = results("a", (5, FIRM), (10, (9.0, 50.0)), (21, FIRM), level=6, BREAKS="0,5,10")
    (old,), (new,) = rows(before), rows(after)
    assert new["drs_5_10"] < old["drs_5_10"]
    result = run("compare", BEFORE=before, AFTER=after, CHANGES=TEMP)
    (found,) = rows(result["OUTPUT"])
    assert (found["d_elev"], found["d_lpi"]) == approx((5, new["lpi"] - old["lpi"]))
    assert (found["dd_5_10"], found["ddc_5_10"]) == approx(
        (new["drs_5_10"] - old["drs_0_5"], new["dcs_5_10"] - old["dcs_0_5"])
    )
    assert found["dd_5_10"] > 0
    assert (found["dd_0_5"], found["ddc_0_5"]) == (None, None)
    assert "0–5 m: it lies above the earlier ground" in found["cmp_note"]
    listed = {row["result"]: row["before"] for row in rows(result["CHANGES"])}
    assert (listed["fc_5_10"], listed["fc_0_5"]) == (approx(old["fc_0_5"]), None)


@pytest.mark.parametrize(
    ("trouble", "reason"), [("gone", "file not found"), ("changed", "no longer give"), ("short", "covers 40 %")]
)
def test_a_change_that_cannot_be_had_is_null(results, save, tmp_path, trouble, reason):
    before = results("b", (5 if trouble == "short" else 21, LOOSE), level=1)
    after = results("a", (21, FIRM), level=3)
    if trouble == "gone":
        os.remove(tmp_path / "b.csv")
    if trouble == "changed":
        save(sounding_text((21, MEDIUM)), "b.csv")
    found = compared(before, after)
    assert found["dd_5_10"] is None
    assert found["d_lpi"] < 0
    assert reason in found["cmp_note"]


@pytest.mark.parametrize(("level", "said"), [(1.3, False), (None, True)])
def test_like_or_unknown_levels_go_by_depth(results, level, said):
    before, after = results("b", (21, LOOSE), level=1), results("a", (21, FIRM), level=level)
    found = compared(before, after)
    assert found["dd_2_5"] == approx(rows(after)[0]["drs_2_5"] - rows(before)[0]["drs_2_5"])
    assert ("compared by depth" in (found["cmp_note"] or "")) == said


@pytest.mark.parametrize(("seam", "passed"), [(0.2, 1), (0.4, 0)])
def test_sand_in_clay_is_judged_from_0_3_m(results, seam, passed):
    after = results("a", (5, FIRM), (7, CLAY), (7 + seam, LOOSE), (21, CLAY), BREAKS="0,4.9,5.1,10")
    assert rows(after)[0]["drs_5p1_10"] is None
    assert compared(after, after, TARGET_DRS=70, TARGET_DEPTH=10)["passed"] == passed


def test_unread_sand_in_clay_does_not_pass(results, tmp_path):
    after = results("a", (5, FIRM), (7, CLAY), (7.6, LOOSE), (21, CLAY))
    os.remove(tmp_path / "a.csv")
    assert compared(after, after, TARGET_DRS=70)["passed"] is None


@pytest.mark.parametrize(
    ("end", "soil", "passed", "words"),
    [
        (21, {}, 1, ""),
        (9.6, {}, None, "ends at 9.6 m"),
        (21, {"BREAKS": "0,2,5"}, None, "no layer covers 5–10 m"),
        (21, {"STRATA": [(0, 3, "Fill"), (6, 10, "As")]}, None, "no layer covers 3–6 m"),
    ],
)
def test_all_ground_above_the_target_depth_must_be_judged(results, end, soil, passed, words):
    soil = {"STRATA": strata("a", *soil["STRATA"])} if "STRATA" in soil else soil
    after = results("a", (end, FIRM), **soil)
    found = compared(after, after, TARGET_DRS=70, TARGET_DEPTH=10)
    assert found["passed"] == passed
    assert words in found["cmp_note"]


@pytest.mark.parametrize("parts", [None, [(0, 5, "Fill"), (5, 7, "As"), (7, 9, "Ac"), (9, 20, "As")]])
def test_deeper_ground_does_not_lift_a_layer(results, tmp_path, parts):
    soil = {"STRATA": strata("a", *parts)} if parts else {"BREAKS": "0,5,20"}
    after = results("a", (5, FIRM), (7, LOOSE), (21, (25.0, 150.0)), **soil)
    assert rows(after)[0]["drs_As" if parts else "drs_5_20"] > 70
    assert compared(after, after, TARGET_DRS=70, TARGET_DEPTH=7)["passed"] == 0
    os.remove(tmp_path / "a.csv")
    assert compared(after, after, TARGET_DRS=70, TARGET_DEPTH=7)["passed"] is None


@pytest.mark.parametrize(("quake", "passed"), [({}, 1), ({"PGA": 0.3}, 1), ({"PGA": 0.2}, None), ({"MW": 6.5}, None)])
def test_a_weaker_earthquake_proves_nothing(results, quake, passed):
    before, after = results("b", (21, LOOSE)), results("a", (21, (25.0, 150.0)), quake=quake)
    assert compared(before, after, TARGET_LPI=5)["passed"] == passed


def test_a_warning_where_only_the_corrected_density_passes(results):
    after, log = results("a", (21, MEDIUM), BREAKS="2,5"), Log()
    (row,) = rows(after)
    assert row["dcs_2_5"] < 75 < row["drs_2_5"]
    found = compared(after, after, log, TARGET_DRS=75)
    assert found["passed"] == 1
    assert "but dcs is only" in found["cmp_note"]
    assert "1 pair where Dr* meets the target" in log.text


def test_without_pairs_the_nearest_distance_is_given(results):
    log = Log()
    compared(results("b", (6, LOOSE)), results("a", (6, FIRM), xy=(30, 40)), log)
    assert "50.0 m apart" in log.text


def test_compare_writes_ids_as_they_were_typed():
    layer = make_layer([{"xy": (0, 0), "cpt_id": "地点１", "lpi": 3.0}])
    assert rows(run("compare", BEFORE=layer, AFTER=layer, PAIR_BY="id")["OUTPUT"])[0]["before_id"] == "地点１"


def test_compare():
    def results(*records):
        names = ("cpt_id", "xy", "lpi", "drs_2_5")
        return make_layer([{**dict(zip(names, record)), "lpi_cover": 100.0, "cov_2_5": 100.0} for record in records])

    before = results(
        ("b1", (0, 0), 20.0, 45.0),
        ("b2", (50, 0), 18.0, 50.0),
        ("b3", (100, 0), 9.0, 60.0),
        ("b4", (150, 0), 9.0, 60.0),
    )
    after = results(
        ("a1", (1.5, 2), 3.0, 80.0),
        ("a2", (50, 1), 4.0, 60.0),
        ("a3", (100, 0), None, None),
        ("a5", (300, 0), 1.0, 90.0),
    )
    result = run("compare", BEFORE=before, AFTER=after, TARGET_DRS=70, TARGET_LPI=5, CHANGES=TEMP)
    found = by_id(result["OUTPUT"])
    assert [found["a1"][name] for name in ("before_id", "d_lpi", "dd_2_5", "distance", "passed")] == [
        "b1",
        -17,
        35,
        2.5,
        1,
    ]
    assert (found["a2"]["passed"], found["a3"]["passed"], found["a3"]["d_lpi"]) == (0, None, None)
    assert (found["a5"]["pairing"], found["b4"]["pairing"]) == ("after only", "before only")
    assert {"cpt_id": "a2", "before_id": "b2", "result": "drs_2_5", "before": 50, "after": 60, "change": 10} in rows(
        result["CHANGES"]
    )
    with pytest.raises(QgsProcessingException, match="share no result"):
        run("compare", BEFORE=make_layer([{"xy": (0, 0), "v": 1.0}]), AFTER=after)
