import csv

import pytest
from pytest import approx

from borings import as_ags
from liqscreen import read_all, read_boreholes
from support import ags_group, as_ags4, quoted, real


def stated_counts(path):
    """ISPT_NVAL by hole and depth, read without the plugin."""
    found, group = {}, ""
    for kind, *cells in filter(None, csv.reader(path.read_text().splitlines())):
        if kind == "GROUP":
            group = cells[0]
        elif kind == "DATA" and group == "ISPT":
            found[cells[0], round(float(cells[1]) + 0.3, 3)] = cells[5]
    return found


@pytest.mark.parametrize(
    ("name", "counts"), [("Wigan Depot", (27, 80, 18, 1592)), ("M621 Widening", (24, 239, 105, 3143))]
)
def test_the_real_files(name, counts):
    path = real(f"boreholes/{name}.ags")
    holes, stated = read_boreholes(path), stated_counts(path)
    read = {(hole.id, round(depth, 3)): n for hole in holes for depth, n in zip(hole.depth.tolist(), hole.n)}
    empty = [n for key, n in read.items() if not stated[key]]
    assert (len(holes), len(read), len(empty), sum(n for key, n in read.items() if stated[key])) == counts
    # All are refusals but one of Wigan's, whose total of 22 blows disagrees with its parts: 4 + 4 + 8.
    assert [n for n in empty if not 50 <= n <= 100] == ([16] if name == "Wigan Depot" else [])


@pytest.mark.parametrize(
    ("test", "n"),
    [
        ((2, 7, 450, 7, ""), 7),
        ((0, 0, 450, 0, ""), 0),
        (("", "", "", "", "WOH"), 0),
        ((15, 57, 400, "", "N>50"), 68.4),
        (("", "", "", "", "50 (5,6/50 for 175mm)"), 85.7),
        (("", 50, "", "", ""), 100),
        ((25, 0, 75, 0, "0 (25 for 75mm/0 for 0mm)"), 100),
        ((10, 50, 300, 50, ""), 100),
    ],
)
def test_the_blow_count(save, test, n):
    (hole,) = read_boreholes(save(as_ags((1.2, *test, 62))))
    assert (hole.depth[0], hole.n[0], hole.energy[0]) == approx((1.5, n, 62), abs=0.05)


def test_the_log_the_water_the_diameter_and_the_gradings(save):
    text = as_ags((1, "", "", "", 5, "", 0), (6, "", "", "", 9, "", 70))
    text += ags_group("GEOL", "LOCA_ID GEOL_TOP GEOL_BASE GEOL_DESC", ("", "m", "m", ""), ("BH1", 0, 8, "Loose SAND"))
    text += ags_group("WSTD", "LOCA_ID WSTG_DPTH WSTD_POST", ("", "m", "m"), ("BH1", 6.5, 2.4))
    text += ags_group("HDIA", "LOCA_ID HDIA_DPTH HDIA_DIAM", ("", "m", "mm"), ("BH1", 8, 150), ("BH1", 3, 200))
    text += ags_group("GRAG", "LOCA_ID SAMP_TOP GRAG_FINE", ("", "m", "%"), ("BH1", 2, 7), ("BH2", 2, 90))
    (hole,) = read_boreholes(save(text))
    assert (hole.gwt, hole.diameter.tolist(), hole.strata[0].unit) == (2.4, [200, 150], "Loose SAND")
    assert [sample.fc for sample in hole.samples] == [7]
    assert [one.code for one in hole.warnings] == ["water_range", "energy_ignored"]


def test_ags3(save):
    text = (
        quoted("**HOLE") + quoted("*HOLE_ID", "*HOLE_NATE", "*HOLE_NATN", "*HOLE_GL") + quoted("B", 400000, 300000, 9)
    )
    text += quoted("**ISPT") + quoted("*HOLE_ID", "*ISPT_TOP", "*ISPT_NPEN", "*ISPT_MAIN", "*ISPT_NVAL")
    text += quoted("<UNITS>", "m", "mm", "", "") + quoted("B", 1, 450, 8, 8) + quoted("B", 2, 350, 50, "")
    text += quoted("**WSTK") + quoted("*HOLE_ID", "*WSTK_DEP", "*WSTK_POST") + quoted("B", 2, 1.6)
    (hole,) = read_boreholes(save(text))
    assert (hole.n.tolist(), hole.gwt, hole.elevation, hole.position.x) == ([8, 75], 1.6, 9, 400000)


def test_a_fault_in_the_boreholes_does_not_stop_the_cpts(save):
    path = save(as_ags4() + as_ags(("", "", "", "", 5, "", "")))
    assert [one.id for one in read_all(path)] == ["S1"]
    with pytest.raises(ValueError, match=r"line \d+: the test has no depth"):
        read_boreholes(path)


def test_a_standpipe_counts_as_water(save):
    text = as_ags((1, "", "", "", 5, "", 70)) + ags_group("WSTG", "LOCA_ID WSTG_DPTH", ("", "m"), ("BH1", 9))
    readings = (("BH1", "WDEP", 0.8, "m"), ("BH1", "WDEP", "Dry", ""), ("BH1", "GCD", 0.1, "%"))
    text += ags_group("MOND", "LOCA_ID MOND_TYPE MOND_RDNG MOND_UNIT", ("",) * 4, *readings)
    assert read_boreholes(save(text))[0].gwt == 0.8
