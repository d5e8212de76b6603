"""From soundings to the words of the report."""

import html
import re

import pytest

from borings import every_metre, hole
from liqscreen import Scenario
from liqscreen.core.figures.sitemap import draw_plan
from liqscreen.core.reports.site import site_report
from liqscreen.core.reports.summary import NEXT, topics
from liqscreen.core.samples import Sample
from liqscreen.core.site.findings import findings_of
from liqscreen.core.site.maps import MapOptions, site_maps
from screening import Lines, screened, with_sand
from support import CLAY, DENSE, SAND, ground

ULS = Scenario(0.3)
MUD, PEAT, ROCK = (0.25, 6.0), (0.6, 45.0), (30.0, 150.0)


@pytest.fixture
def report(tmp_path):
    def words(soundings, *scenarios):
        spread = {f"S{n}": (40 * (n % 3), 40 * (n // 3), one) for n, one in enumerate(soundings)}
        site, _ = screened(spread, *scenarios)
        maps = list(site_maps(site, MapOptions(cell_size=10.0), lambda _: None))
        log = Lines()
        site_report(site, maps, findings_of(site, maps), lambda _: None).save(tmp_path / "r.html", log)
        assert not log
        text = re.sub(r"(?s)<style>.*</style>|<[^>]*>", " ", (tmp_path / "r.html").read_text("utf-8"))
        return " ".join(html.unescape(text).split()).split("Contents")

    return words


@pytest.mark.parametrize(
    ("soundings", "verdict"),
    [
        ([with_sand(2, 9)], "is very high at every sounding."),
        ([with_sand(2, 9), with_sand(2, 2.2)], "is very high in part of the site."),
        ([with_sand(2, 4, end=6)], "is high or worse at every sounding."),
        ([with_sand(2, 2.2)], "is low at every sounding."),
        ([with_sand(2, 2.2), with_sand(2, 2.2, end=6)], "was found, but it is not ruled out."),
        ([with_sand(2, 2.2), None], "was found, but it is not ruled out."),
        ([ground((0.8, SAND))], "is unknown."),
        ([hole(every_metre(2), (20, "SILT"))], "was found, but it is not ruled out."),
    ],
)
def test_the_verdict(report, soundings, verdict):
    assert f"liquefaction hazard {verdict}" in report(soundings, ULS)[0]


def test_the_verdict_answers_to_a_scenario_that_does_not_govern(report):
    """Drained ground spares the shallow sand, but the stronger shaking takes the one deep bed above 5."""
    soundings = [*(with_sand(1, 1.7 + n / 50) for n in range(5)), ground((8, CLAY), (10, (7.0, 35.0)), (21, DENSE))]
    first, body = report(soundings, Scenario(0.12, gwt_eq=0.0, name="wet"), Scenario(0.3, gwt_eq=3.0, name="dry"))
    assert "wet governs" in first
    assert "But dry has the worst sounding" in first
    assert "hazard is high in part of the site" in first
    assert "S5 has the highest LPI" in body


def test_refusal_is_the_key_fact(report):
    soundings = [ground((2, CLAY), (2.2, SAND), (6 + n / 2, DENSE), (6.2 + n / 2, ROCK)) for n in range(5)]
    first = report(soundings, ULS)[0]
    assert "Refusal stops 5 of 5 soundings, 6.2 to 8.2 m deep (median 7.2 m)." in first
    assert "it would make 5 of those results complete" in first
    assert "Drill through" in first
    assert len(set(re.findall(r"S\d", first))) == 1


@pytest.mark.parametrize(
    "sounding",
    [ground((2, CLAY), (5, MUD), (8, PEAT), (21, DENSE)), hole(every_metre(9), (2, "CLAY"), (8, "PEAT"), (20, "CLAY"))],
)
def test_soft_ground_is_not_good_ground(report, sounding):
    first = report([sounding], ULS)[0]
    assert "30 % of the measured ground is very soft clay or peat" in first
    assert "9 of the 28 that liquefied" in first


def test_a_house_lot_gets_no_apology_for_its_maps(report):
    body = report([with_sand(2, 4), with_sand(2, 5)], ULS)[1]
    assert re.findall(r"Figure \d+\. \w+", body) == ["Figure 1. Plan"]
    assert not re.search("Skipped|Too few|no section|kriging", body)


@pytest.mark.parametrize(
    ("sounding", "method", "cited", "not_cited"),
    [
        (with_sand(2, 4), "bi2014", "Iwasaki|Zhang et al. (2002)|Kato|Cubrinovski|Robertson (1990)", "Youd|MLIT"),
        (with_sand(2, 4), "jra", "JRA (2017)|Sanematsu|Suzuki|MLIT", "Zhang et al.|Ballegooy"),
        (hole(every_metre(5), (20, "SAND")), "rw1998", "Youd|Idriss & Boulanger (2008)", "Kato|Zhang et al.|Cabal"),
    ],
)
def test_the_references_are_those_of_the_run(report, sounding, method, cited, not_cited):
    references = report([sounding], Scenario(0.3, method=method))[1].split(" References ")[1]
    assert [name for name in cited.split("|") if name not in references] == []
    assert [name for name in not_cited.split("|") if name in references] == []


def test_a_depth_limit_never_makes_a_site_low(report):
    deep = ground((2, CLAY), (14, DENSE), (21, SAND))
    assert "hazard is high at every sounding" in report([deep], ULS)[0]
    first = report([deep], Scenario(0.3, max_depth=14.0))[0]
    assert "it is not ruled out" in first
    assert "No ground below 14 m is assessed" in first


@pytest.mark.parametrize("setting", [{"ic_limit": 1.7}, {"skip_transitions": True}, {"fc_only": True, "method": "aij"}])
def test_page_1_names_a_setting_that_takes_soil_as_safe(report, setting):
    assert f"({next(iter(setting)).upper()})" in report([with_sand(2, 9)], Scenario(0.3, **setting))[0]


def test_the_forecast_counts_results_that_firm_ground_would_open(report):
    """S1 is complete at 17 m, but S2 liquefies below that."""
    stopped = [ground((2, CLAY), (end, DENSE), (end + 0.2, ROCK)) for end in (6, 17)]
    soundings = [*stopped, ground((2, CLAY), (18, DENSE), (21, SAND))]
    first = report(soundings, ULS)[0]
    assert "at 1 a neighbour liquefies deeper; 1 more would become lower bounds" in first
    assert "At 1 sounding LPI is only a lower bound" in first
    assert (
        "At 2 soundings LPI is only a lower bound" in report(soundings, Scenario(0.3, below_end="firm_if_refusal"))[0]
    )


def test_silt_that_liquefies_is_not_soft_clay(report):
    silt = hole(every_metre(1), (20, "sandy SILT"), samples=(Sample(0, 20, fc=55, ip=3),))
    first = report([silt], ULS)[0]
    assert "hazard is very high" in first
    assert "very soft" not in first


def test_soft_ground_at_another_site_is_named():
    firm = {f"A{n}": (40 * (n % 3), 40 * (n // 3), ground((2, CLAY), (21, DENSE))) for n in range(6)}
    soft = {f"B{n}": (20_000 + 40 * n, 0, ground((18, MUD), (21, DENSE))) for n in range(3)}
    site, found = screened({**firm, **soft}, ULS)
    said = topics(site, list(found.values()))
    assert said["Key facts"] == ["Off the map, there is much very soft clay or peat at 3 soundings."]
    assert any("bearing" in step for step in said[NEXT])


def test_page_1_of_a_single_sounding(report):
    assert "LPI is above 5 at the only sounding." in report([with_sand(2, 8)], ULS)[0]
    assert "LPI is above 5 at no sounding." in report([ground((21, CLAY))], ULS)[0]


def test_page_1_says_where_another_scenario_is_open(report):
    """The last 4.5 m weigh 5 % of the ground below 0.5 m, and 17 % of that below 9 m."""
    sounding = ground((2, CLAY), (2.6, SAND), (15.5, DENSE))
    first = report([sounding], Scenario(0.2, gwt_eq=0.5, name="wet"), Scenario(0.2, gwt_eq=9.0, name="dry"))[0]
    assert "In dry, LPI is above 5 at none, is only a lower bound at 1." in first


@pytest.mark.parametrize("others", [[], [Scenario(0.3, name="b")]])
def test_a_borehole_needs_another_method_and_no_repair(report, others):
    soundings = [with_sand(2, 4), hole(every_metre(5), (20, "SAND"))]
    first = report(soundings, Scenario(0.3, method="moss2006", name="m"), *others)[0]
    assert "Assess the 1 borehole by a method that needs no cone" in first
    assert "Repair" not in first


@pytest.mark.parametrize("long", ["Northern harbour, second phase, test " * 6, "護岸改良工事" * 20 + "test "])
def test_a_long_name_finds_room_on_the_plan(long):
    site, _ = screened({f"{long}{n}": (40 * n, 0, with_sand(2, 4)) for n in range(2)}, ULS)
    assert sorted(text[-6:] for text in draw_plan(site, None, None).texts if "…" in text) == ["test 0", "test 1"]


def test_doubtful_silt_is_not_soft_clay(report):
    first = report([hole(every_metre(1), (20, "sandy SILT"))], ULS)[0]
    assert "Test the silt or the beds that the boreholes leave open" in first
    assert "very soft" not in first


def test_page_1_gives_the_water_that_was_used(report):
    first = report([hole(every_metre(5), (20, "SAND"), gwt=depth) for depth in (1.7, 12.2)], ULS)[0]
    assert "The water is taken as 1.7 to 12.2 m deep." in first
    assert "Water assumed" not in first
    assert "Water assumed 1 m deep" in report([with_sand(2, 4)], ULS)[0]


def test_the_headline_tells_of_an_earthquake_that_reaches_farther(report):
    """The deep sand lies under the water in both, and needs the stronger shaking. The shallow sand is dry in that."""
    soundings = [ground((4, CLAY), (20, (6.0, 30.0)), (21, DENSE)), *(with_sand(1, 2.6 + n / 50) for n in range(2))]
    first = report(soundings, Scenario(0.5, gwt_eq=3.0, name="dry"), Scenario(0.14, gwt_eq=0.0, name="wet"))[0]
    assert "very high in part of the site, and high at every sounding in another earthquake." in first
