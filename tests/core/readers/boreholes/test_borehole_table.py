import numpy as np
import pytest
from pytest import approx

from liqscreen import ReadError, Units, read, read_all, read_boreholes
from support import ROWS, as_csv, packed, write_xlsx


@pytest.fixture
def one(save):
    return lambda text, **options: read_boreholes(save(text, "B.csv"), **options)[0]


@pytest.mark.parametrize(
    ("cell", "n"),
    [
        *(("12", 12), ("１２", 12), ("N=12", 12), ("0", 0), ("50/10", 100), ("50/25", 60), ("50/250", 60), ("3/45", 2)),
        *(("50/0", 100), ("50/6in", 98.4), (">50", 100), ("50以上", 100), ("Refusal", 100), ("貫入不能", 100)),
        *(("WOH", 0), ("WOR", 0), ("自沈", 0), ("ハンマー自沈", 0), (">10", 10)),
    ],
)
def test_a_count_as_it_is_written(one, cell, n):
    assert one(f"id,depth,N,soil\nB,1,5,sand\nB,2,{cell}\nB,3,5,sand\n").n == approx([5, n, 5], abs=0.05)


def test_japanese_labels_with_a_title(save):
    text = "ボーリング名,No.1\n孔内水位,GL-1.2m\n孔口標高,3.5\n"
    text += "深度(m),打撃回数,貫入量(cm),土質名,細粒分含有率(%),塑性指数\n"
    (hole,) = read_boreholes(save(text + "1.15～1.45,3,45,細砂,12,NP\n2.3,50,20,シルト,,18\n", encoding="cp932"))
    assert (hole.id, hole.gwt, hole.elevation) == ("No.1", 1.2, 3.5)
    assert np.column_stack((hole.depth, hole.n)).tolist() == [[1.3, 2], [2.3, 75]]
    assert [(part.bottom, part.unit) for part in hole.strata] == [(1.8, "細砂"), (2.45, "シルト")]
    assert [(sample.fc, sample.ip) for sample in hole.samples] == [(12, 0), (None, 18)]


def test_several_holes_with_their_facts_in_columns(save):
    rows = "A;1,5;4;10;20;1,0;0,72\n;3,0;6;;;;\nB;1,5;9;30;40;2,0;6\n"
    first, second = read_boreholes(save("Borehole;Depth (m);SPT N;x;y;Water depth;ER\n" + rows))
    assert (first.id, first.n.tolist(), first.position.x, first.gwt, first.energy[0]) == ("A", [4, 6], 10, 1, 72)
    assert np.isnan(second.energy).all()
    assert "energy ratio of 6 %" in second.warnings[0]


def test_feet_inches_and_pounds(one):
    hole = one("Depth (ft),Blows/ft,Unit weight (pcf)\n5,8,120\n10,50/11,120\n")
    assert (*hole.depth, *hole.n, hole.unit_weight[0]) == approx((1.524, 3.048, 8, 53.7, 18.85), abs=0.02)
    assert one("depth,N\n10,8\n", units=Units(depth="ft")).depth == approx([3.048])


def test_a_penetration_that_includes_the_seating_drive(one):
    assert one("depth,N,penetration (mm)\n1,12,450\n2,15,450\n3,50,400\n").n == approx([12, 15, 60])


def test_a_row_names_no_ground_far_from_it(one):
    strata = one("depth,N,soil\n2,3,clay\n12,3,clay\n").strata
    assert [(part.top, part.bottom) for part in strata] == [(0.5, 3.5), (10.5, 12.15)]


def test_an_unreadable_count_is_unknown(one):
    hole = one("depth,N\n1,4\n2,U100\n3,-\n4,6\n")
    assert hole.n == approx([4, np.nan, 6], nan_ok=True)
    assert "line 3: 'U100'" in hole.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("depth,N (corrected)\n1,4\n", "no measured N"),
        ("depth,(N1)60\n1,4\n", "no header row"),
        ("id,E,N,depth\nA,398000,3930000,20\n", "holds no blow counts"),
        ("depth,N (BH1),N (BH2)\n1,30,3\n", "several columns"),
        ("depth,blows,blows,blows\n1,2,3,4\n", "several columns"),
        ("depth,blows\n" + "".join(f"{z / 10},4\n" for z in range(1, 20)), "dynamic probe"),
        ("depth,N,fc\n1,4,140\n", "line 2: fc of 140 is impossible"),
        ("depth,N\n1,4\n2,-3\n", "N is -3 at 2 m"),
        ("depth,N\n1,4\n,3\n", "line 3: the depth is missing"),
        ("depth,N\n1,4\n2,4\n3,4\n1,9\n2,9\n3,9\n", "line 5: the depths start again"),
        ("depth,N\n" + "".join(f"{z / 10},4\n" for z in range(2001)), "the limit is 2,000"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_table_says_why(one, text, cause):
    with pytest.raises(ReadError, match=f"B.csv.*{cause}"):
        one(text)


def test_each_function_keeps_to_its_kind(save):
    with_n = save(as_csv([(*row, 7) for row in ROWS], header="depth,qc (MPa),fs (kPa),u2 (kPa),N"), "cpt.csv")
    with pytest.raises(ReadError, match="no borehole"):
        read_boreholes(with_n)
    with pytest.raises(ReadError, match="use read_boreholes"):
        read(save("depth,N\n1,4\n"))
    both = save(packed({"C.csv": as_csv(), "B.csv": "depth,N\n1,4\n"}), "both.zip")
    assert ([one.id for one in read_all(both)], [one.id for one in read_boreholes(both)]) == (["C"], ["B"])


def test_a_workbook_with_both_kinds(tmp_path):
    pytest.importorskip("osgeo")
    cone = [["Depth (m)", "qc (MPa)", "fs (kPa)", "u2 (kPa)"], *ROWS]
    sheets = {"CPT": cone, "B1": [["深度", "N値"], [1, 4], [2, "自沈"]], "B2": [["深度", "N値"], [1, "50/10"]]}
    path = write_xlsx(tmp_path / "site.xlsx", sheets)
    assert len(read_all(path)) == 1
    assert {one.id: one.n.tolist() for one in read_boreholes(path)} == {"B1": [4, 0], "B2": [100]}


@pytest.mark.parametrize(
    ("header", "usual", "odd", "n", "warned"),
    [
        ("N", "4/30", "1/65", [4, 0.46], False),
        ("打撃回数,貫入量", "4,30", "0,80", [4, 0], False),
        ("N,Penetration", "6,12", "50,6", [5.9, 98.4], False),
        ("N,Pen", "4,1.5", "5,2", [4, 5], True),
        ("Blows", "2/3", "3/3", [2, 3], True),
        ("N", "4", "試験不能", [4, np.nan], True),
        ("N", "4", "refused: blowing sand", [4, np.nan], True),
        ("N", "4", "999", [4, np.nan], True),
        ("N,Blows", "820,4", "820,5", [4, 5], True),
        ("Total blows,N,Penetration (mm)", "7,4,450", "9,6,450", [4, 6], True),
    ],
)
def test_loose_sand_never_reads_as_dense(one, header, usual, odd, n, warned):
    hole = one(f"depth,{header}\n1,{usual}\n2,{usual}\n3,{usual}\n4,{odd}\n")
    assert hole.n[2:] == approx(n, abs=0.05, nan_ok=True)
    assert bool(hole.warnings) == warned


def test_the_shallowest_of_a_column_of_water_depths(one):
    hole = one("depth,N,Water depth (m)\n1,4,9\n2,4,1.5\n")
    assert (hole.gwt, hole.warnings[0].code) == (1.5, "water_range")
