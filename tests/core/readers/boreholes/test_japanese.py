import pytest
from pytest import approx

from borings import STRATUM_TAGS, as_japanese, element
from liqscreen import ReadError, read_boreholes
from liqscreen.core.arrays import known

TESTS = (
    (1.15, ((1, 100), (2, 100), (3, 100))),
    (2.15, ((1, 150), (1, 150), (1, 150))),
    (3.0, (("00", 500),)),
    (4.15, ((30, 100), (20, 100))),
    (5.15, ((50, 0),)),
)


@pytest.fixture
def one(save):
    return lambda version="4.00", tests=TESTS, **parts: read_boreholes(save(as_japanese(version, tests, **parts)))[0]


@pytest.mark.parametrize("version", STRATUM_TAGS)
def test_every_version_reads_alike(one, version):
    hole = one(version, log=((0.8, "表土"), (9, "シルト混じり細砂")))
    assert hole.depth == approx([1.3, 2.375, 3.25, 4.25, 5.15])
    assert hole.n == approx([6, 2, 0, 75, 100])
    assert [(part.top, part.bottom, part.unit) for part in hole.strata] == [
        (0, 0.8, "表土"),
        (0.8, 9, "シルト混じり細砂"),
    ]
    assert (hole.id, hole.elevation, hole.gwt, hole.is_japanese, hole.warnings) == ("合成No1", 3.92, 1.5, True, ())
    assert (hole.position.x, hole.position.y) == approx((139.653111, 35.500269), abs=1e-6)


def test_the_tags_count_for_more_than_the_version(save):
    (hole,) = read_boreholes(save(as_japanese("3.00", TESTS).replace(b'"3.00"', b'"4.00"')))
    assert hole.n[0] == 6


@pytest.mark.parametrize(
    ("datum", "crs"), [("0", 4301), ("00", 4301), ("01", 4612), ("2", 6668), ("03", 6668), ("", 4612)]
)
def test_the_datum(one, datum, crs):
    hole = one(datum=datum)
    assert (hole.position.crs, bool(hole.warnings)) == (f"EPSG:{crs}", not datum)


def test_fill_has_its_soil_in_the_second_name(one):
    assert one("2.10", log=((9, "盛土", "砂質シルト"),)).strata[0].unit == "盛土・砂質シルト"


def test_the_shallowest_water_counts(one):
    hole = one(water=("", -99.99, 17, 1.4))
    assert (hole.gwt, hole.warnings) == (1.4, ("the water was read at 1.4 to 17 m: the shallowest is taken",))
    assert one(water=(-99.99,)).gwt is None


def test_a_total_that_differs_from_its_parts(one):
    hole = one(tests=[(*TESTS[0], 16)])
    assert (hole.n[0], hole.warnings[0].code) == (6, "total_differs")


def test_the_fines_of_the_first_version_are_not_counted_twice(one):
    grading = {"粒度_礫": 1, "粒度_砂": 84, "粒度_シルト": 15, "粒度_粘土": 15}
    hole = one("1.10", more=element("土質試験結果", 上端深度=1.15, 下端深度=1.45, **grading))
    assert [sample.fc for sample in hole.samples] == [15]


def test_a_bad_file_says_why(save, one):
    with pytest.raises(ReadError, match="without a standard penetration test"):
        one(tests=())
    with pytest.raises(ReadError, match="line 3: damaged XML"):
        read_boreholes(save(as_japanese("4.00", TESTS)[:-40]))


def test_totals_in_the_unit_of_an_older_version(one):
    tests = "".join(element("標準貫入試験", 開始深度=z, 合計打撃回数=25, 合計貫入量=30) for z in (1, 2))
    assert one(tests=(), more=tests).n.tolist() == [25, 25]


@pytest.mark.parametrize(
    ("remark", "n"),
    [("ロッド自沈 50cm以上", 0), ("ボイリングのため貫入不能", None), ("玉石のため貫入不能", 100)],
)
def test_only_hard_ground_makes_a_remark_a_refusal(one, remark, n):
    hole = one(tests=TESTS[:1], more=element("標準貫入試験", 開始深度=2, 備考=remark))
    assert known(hole.n[1]) == n


@pytest.mark.parametrize("written", ["NP", "N.P.", "ＮＰ", "N/P", "非塑性"])
def test_no_plasticity_as_people_write_it(one, written):
    hole = one("1.10", more=element("土質試験結果", 上端深度=1.15, 塑性指数=written))
    assert [sample.ip for sample in hole.samples] == [0]


def test_a_part_without_its_length_does_not_shorten_the_drive(one):
    parts = {"0_10打撃回数": 6, "10_20打撃回数": 7, "20_30打撃回数": 7, "20_30貫入量": 12}
    hole = one("3.00", tests=(), more=element("標準貫入試験", 開始深度=1, 合計貫入量=32, **parts))
    assert hole.n == approx([20 * 30 / 32])


def test_centimetres_under_the_tags_of_millimetres(one):
    hole = one(tests=[(1, ((7, 10), (7, 10), (7, 10)))])
    assert (hole.n[0], hole.warnings[0].code) == (21, "unit_assumed")
