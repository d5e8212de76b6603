"""From soundings to what is concluded of their site. The ground is synthetic."""

import random
from dataclasses import replace

import pytest
from pytest import approx

from assessing import summary_of
from liqscreen import Scenario
from liqscreen.core.reports import tables
from liqscreen.core.reports.findings import sentences
from screening import screened, with_sand
from support import CLAY, DENSE, SAND, ground

SLS, ULS = Scenario(0.03, name="SLS"), Scenario(0.3, name="ULS")
SITE = {
    "thin": (0, 0, with_sand(4, 4.5)),
    "none": (40, 0, ground((21, DENSE))),
    "thick": (80, 0, with_sand(4, 8)),
    "short": (0, 40, with_sand(4, 6, end=13)),
    "twin": (40, 40, with_sand(4, 7)),
    "also twin": (80, 40, with_sand(4, 7)),
    "lost": (40, 80, None),
}


@pytest.fixture(scope="module")
def site_and_findings():
    return screened(SITE, SLS, ULS, max_logs=2)


def test_each_scenario_has_its_own_findings(site_and_findings):
    """A metre of this sand at 4–8 m adds an LPI of about 4.5 at 0.3 g, and nothing at 0.03 g."""
    _, found = site_and_findings
    assert (found["ULS"].over, found["SLS"].over) == (4, 0)
    assert [one.soundings for one in found["ULS"].classes] == [1, 3, 1, 1]
    assert [one.soundings for one in found["SLS"].classes] == [0, 0, 0, 6]
    assert found["ULS"].area.share_over > 50
    assert found["SLS"].area.share_over == 0
    assert (found["SLS"].highest, found["SLS"].depths, found["SLS"].settlement) == (None, None, None)


def test_the_highest_lpi_is_that_of_the_thickest_sand(site_and_findings):
    found, alone = site_and_findings[1]["ULS"], summary_of(SITE["thick"][2])
    assert found.highest == ("thick", approx(alone.lpi))
    assert found.settlement == ("thick", approx(alone.settle_cm))
    assert f"The highest LPI is {alone.lpi:.1f}, at thick." in " ".join(sentences(found))


def test_lower_bounds_and_unknowns_are_counted_apart(site_and_findings):
    found = site_and_findings[1]["ULS"]
    assert (found.bounds, found.unknown) == (1, ("lost",))
    assert [one.bounds for one in found.classes] == [0, 1, 0, 0]
    assert "At 1 sounding LPI is only a lower bound" in " ".join(sentences(found))


def test_the_governing_depths_hold_four_fifths_of_the_lpi():
    """With the weight 10 − z/2, a tenth of sand from 4 to 12 m lies above 4.6 m, and a tenth below 10.9 m."""
    found = screened({"a": (0, 0, with_sand(4, 12))}, replace(ULS, pga=1.0))[1]["ULS"]
    assert found.depths == (4.5, 11.0)


def test_soft_clay_is_named_with_its_thickness():
    site = {
        "soft": (0, 0, ground((3, DENSE), (5, (0.2, 8.0)), (21, DENSE))),
        "stiff": (9, 0, ground((2, CLAY), (21, DENSE))),
    }
    assert screened(site, ULS)[1]["ULS"].soft_clay == (("soft", approx(2.0, abs=0.06)),)


def test_tables_list_the_unknown_and_then_the_worst_first(site_and_findings):
    site, _ = site_and_findings
    expected = ["lost", "thick", "also twin", "twin", "short", "thin", "none"]
    for table in (tables.hazard_table(site, 1), tables.scenario_table(site), tables.soil_table(site, [])):
        assert table.columns[0][1] == expected
    assert [log.name for log in site.logs] == ["thick", "also twin"]


def test_the_governing_scenario_leads(site_and_findings):
    site, found = site_and_findings
    assert (site.governing, list(found)) == (1, ["ULS", "SLS"])
    assert (site.section(lambda _: None).liquefied > 0.9).any()


@pytest.mark.parametrize("seed", range(3))
def test_no_order_of_points_or_scenarios_changes_a_finding(site_and_findings, seed):
    def plain(findings):
        return replace(findings, case=0, area=findings.area._replace(share_over=round(findings.area.share_over, 6)))

    shuffled = dict(random.Random(seed).sample(list(SITE.items()), len(SITE)))
    site, found = screened(shuffled, ULS, SLS, max_logs=2)
    assert [plain(one) for one in found.values()] == [plain(one) for one in site_and_findings[1].values()]
    assert [log.name for log in site.logs] == ["thick", "also twin"]


def test_a_dune_that_settles_above_the_water_is_reported():
    dune = replace(ground((11, SAND), (21, DENSE)), gwt=12.0)
    found = screened({"dune": (0, 0, dune)}, replace(ULS, pga=0.5))[1]["ULS"]
    alone = summary_of(dune, 12.0)
    assert found.highest is None
    assert found.dry_settlement.value > alone.dry_cm > 1
    assert f"above the water settles by up to {found.dry_settlement.value:.0f} cm" in " ".join(sentences(found))


def test_settlement_is_reported_though_nothing_liquefies():
    found = screened({"a": (0, 0, ground((21, (7.0, 35.0))))}, replace(ULS, pga=0.09))[1]["ULS"]
    assert found.highest is None
    assert found.settlement.value > 1
    assert f"reaches {found.settlement.value:.0f} cm" in " ".join(sentences(found))


def test_the_share_of_a_map_without_skill_is_doubted():
    """On a chessboard each sounding's neighbours say the opposite of it."""
    board = {f"{x}{y}": (40 * x, 40 * y, with_sand(4, 4.5 + 2 * ((x + y) % 2))) for x in range(4) for y in range(4)}
    found = screened(board, ULS)[1]["ULS"]
    assert (found.over, found.area.is_poor) == (8, True)
    assert "trust their count" in " ".join(sentences(found))
