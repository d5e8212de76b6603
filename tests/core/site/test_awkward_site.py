"""A site's conclusions go no further than its soundings."""

from dataclasses import replace

import numpy as np
import pytest
from awkward_site import HOT, IN_THE_CRUST, IN_THE_PAVEMENT, REACH, SOUNDINGS, soundings
from pytest import approx
from scipy.spatial.distance import cdist

from liqscreen import Scenario
from liqscreen.core.reports.findings import sentences
from liqscreen.core.reports.summary import of_the_site
from liqscreen.core.site.maps import MapOptions, site_maps
from liqscreen.core.spatial.masks import Mask
from liqscreen.core.spatial.places import Spots
from liqscreen.core.spatial.sites import one_site
from screening import screened, with_sand
from support import CLAY, ground

ULS = Scenario(0.3, name="ULS")
FIRM_IF_REFUSAL = replace(ULS, below_end="firm_if_refusal")


def lpi_map(site):
    return next(site_maps(site, MapOptions(cell_size=5.0), lambda _: None)).map


def value_at(surface, name, east=0.0):
    x, y, _ = SOUNDINGS[name]
    return surface.sampled.at(np.array([(x + east, y)], dtype=float))[0]


@pytest.fixture(scope="module")
def awkward():
    site, found = screened(soundings(), ULS)
    return site, found["ULS"], lpi_map(site)


def test_only_tested_ground_counts_and_nothing_is_mapped_beyond_three_reaches(awkward):
    _, found, surface = awkward
    full = [xy for name, (*xy, _) in SOUNDINGS.items() if name not in (IN_THE_CRUST, IN_THE_PAVEMENT)]
    grid, lpi = surface.sampled.grid, surface.sampled.estimate.ravel()
    distance = cdist(grid.points(np.arange(grid.size)), full).min(axis=1)
    tested, mapped = (distance <= REACH) & ~np.isnan(lpi), ~np.isnan(lpi)
    assert found.area.reach == REACH
    assert 2.9 * REACH < distance[mapped].max() <= 3 * REACH
    assert found.area.tested_ha == approx(25e-4 * tested.sum())
    assert found.area.untested_ha == approx(25e-4 * (mapped & ~tested).sum())
    assert found.area.share_over == approx(100 * np.mean(lpi[tested] > 5))
    assert 30 < found.area.share_over < 55, "the western cluster is 16 of the 38 soundings"
    assert sum(one.area_ha for one in found.classes) == approx(found.area.tested_ha)


def test_another_town_keeps_its_points_and_stays_off_the_map(awkward):
    site, found, surface = awkward
    assert (found.soundings, found.over) == (41, 14 + 1 + 3)
    assert surface.sampled.grid.bounds[2] < 1100
    assert "3 soundings 66 km away (town0, town1, town2)" in " ".join(of_the_site(site))


def test_the_section_stays_on_tested_ground(awkward):
    section = awkward[0].section(lambda _: None)
    assert section.line.length <= 160 + 2 * REACH
    assert not section.far.any()
    assert "town" not in " ".join(section.model.messages()), "they do not lack a position"
    assert {one.sounding.name[0] for one in section.soundings} == {"E"}


def test_a_sounding_that_ends_in_the_crust_clears_no_ground(awkward):
    site, _, surface = awkward
    point = site.names.index(IN_THE_CRUST)
    own = site.outcomes[point].cases[0]
    assert (own.lpi, own.lpi_bound, own.p_manif) == (0, 1, None)
    assert 50 < own.lpi_cover < 60
    assert value_at(surface, IN_THE_CRUST) == approx(site.numbers("lpi")[0], rel=0.15)


@pytest.mark.parametrize("end", [3, 7, 9, 12])
def test_no_cell_is_lower_for_a_short_sounding(awkward, end):
    layers = [layer for layer in SOUNDINGS["W00"][2] if layer[0] < end] + [(end, CLAY if end < 7.5 else (4.0, 25.0))]
    more = {**soundings(), "short": (760, 60, ground(*layers, step=0.1))}
    before, after = awkward[2].sampled, lpi_map(screened(more, ULS)[0]).sampled
    centres = before.grid.points(np.flatnonzero(~awkward[2].far.cells & ~np.isnan(before.estimate)))
    assert (after.at(centres) >= before.at(centres) - 1e-6).all()


def test_a_refusal_in_the_pavement_is_contradicted_by_its_neighbours():
    site, found = screened(soundings(), FIRM_IF_REFUSAL)
    outcome = site.outcomes[site.names.index(IN_THE_PAVEMENT)]
    assert (outcome.cases[0].lpi_cover, outcome.cases[0].lpi_bound, outcome.hazard_status()) == (100, 1, "warning")
    assert "W12" in " ".join(outcome.hazard_messages())
    assert (found["ULS"].contradicted, found["ULS"].bounds) == ((IN_THE_PAVEMENT,), 2)
    assert "at 1 of them a neighbour liquefies" in " ".join(sentences(found["ULS"]))
    assert value_at(lpi_map(site), IN_THE_PAVEMENT) > 10


@pytest.mark.parametrize(
    ("apart", "level", "is_contradicted"), [(40, 0.0, True), (40, 2.5, False), (40, None, True), (400, 0.0, False)]
)
def test_firm_ground_is_checked_by_level_and_within_three_reaches(apart, level, is_contradicted):
    """The neighbour liquefies to 8 m, and the refusal is at 5 m."""
    rock = ground((4.8, CLAY), (5, (45.0, 250.0)), elevation=0.0)
    site = {f"R{y}": (0, 10 * y, rock) for y in range(5)}
    site["deep"] = (apart, 0, replace(with_sand(4, 8), elevation=level))
    assert ("R0" in screened(site, FIRM_IF_REFUSAL)[1]["ULS"].contradicted) == is_contradicted


def test_the_hot_sounding_is_the_highest_and_is_shown_or_named(awkward):
    _, found, surface = awkward
    assert found.highest.name == HOT
    assert value_at(surface, HOT) > 15 or any(HOT in text for text in surface.messages)


def test_the_assumed_water_is_said_once_and_a_points_own_warning_stays(awkward):
    site = awkward[0]
    assert "At 41 of 41 soundings the water depth of 1 m is assumed, not measured." in of_the_site(site)
    codes = {one.name: [message.code for message in one.hazard_messages()] for one in site.outcomes}
    assert not any("water_assumed" in own for own in codes.values())
    assert "partial_coverage" in codes[IN_THE_CRUST]


def town(name, count, east, sounding):
    return {f"{name}{n}": (east + 40 * (n % 3), 40 * (n // 3) + 9 * (n % 2), sounding) for n in range(count)}


@pytest.mark.parametrize(("first", "second"), [(3, 3), (3, 1), (2, 1), (4, 3)])
def test_small_sites_far_apart_are_not_mapped_as_one(first, second):
    site, found = screened({**town("A", first, 0, with_sand(4, 8)), **town("B", second, 67e3, with_sand(4, 5))}, ULS)
    assert len(found["ULS"].elsewhere) == second
    assert found["ULS"].area.tested_ha < 1
    assert site.section(lambda _: None).line.length < 200


def test_the_site_that_is_mapped_chooses_the_governing_scenario():
    flood, big = Scenario(0.2, gwt_eq=0, name="flood"), Scenario(0.4, gwt_eq=3.5, name="big")
    shallow, deep = town("A", 9, 0, with_sand(0.5, 3.4)), town("B", 8, 20e3, with_sand(4, 16))
    _, found = screened({**shallow, **deep}, big, flood)
    assert list(found) == ["flood", "big"]
    assert "which is not on the map" in " ".join(sentences(found["big"]))


def test_a_mask_beside_a_smaller_site_takes_that_one():
    points = np.array([xy for *xy, _ in {**town("A", 9, 0, None), **town("B", 6, 20e3, None)}.values()], dtype=float)
    spots = one_site(Spots(points, np.arange(15)), np.ones(15, bool), Mask.within((20_400, 0, 20_500, 100)))
    assert spots.off_the_map == set(range(9))


def test_scattered_soundings_that_are_left_out_change_no_area():
    site = {**town("A", 6, 0, with_sand(4, 8)), **town("B", 6, 120, with_sand(4, 4.5))}
    scattered = {f"S{n}": (300 * n - 900, 300 + 200 * (n % 2), ground((2, CLAY))) for n in range(8)}
    alone, together = (screened(one, ULS)[1]["ULS"].area for one in (site, {**site, **scattered}))
    assert (together.reach, together.tested_ha, together.share_over) == approx((alone[2], alone[0], alone[3]))


def test_short_soundings_that_count_in_full_are_named_and_make_the_share_a_bound():
    crust = {f"C{n}": (60 + n, 60 + n * n, ground((7, CLAY))) for n in range(5)}
    site, found = screened({**{name: one for name, one in soundings().items() if name[0] == "W"}, **crust}, ULS)
    assert "only a lower bound around" in " ".join(lpi_map(site).messages)
    assert "and on at least" in sentences(found["ULS"])[0]
