"""The strata that are found in ground whose strata are known."""

from dataclasses import replace

import numpy as np
import pytest
from layered_site import CLAY_TOP, DENSE_TOP, LENS_TOP, soundings, without_levels
from pytest import approx

from liqscreen import Sounding, interpret
from liqscreen.core.ground.strata.finding import TracedPoint, find_strata
from liqscreen.core.ground.strata.traces import trace_of
from support import CLAY, DENSE, SAND, ground


def found_in(site, wanted=None, max_depth=20.0):
    points = [
        TracedPoint(name, name, trace_of(interpret(one, 1.0), max_depth), np.array((x, y), dtype=float))
        for name, (x, y, one) in site.items()
    ]
    return find_strata(points, wanted, lambda _: None)


def in_a_row(*each):
    return {f"S{number}": (30.0 * number, 0.0, one) for number, one in enumerate(each)}


def codes(found):
    return {message.code for message in found.messages}


def units(found, name):
    return [one.unit for one in found.strata[name]]


def test_the_boundaries_are_those_of_the_ground():
    site = soundings()
    found = found_in(site)
    for name, tops in {"B0": (CLAY_TOP, LENS_TOP, DENSE_TOP), "E2": (CLAY_TOP, DENSE_TOP)}.items():
        assert [site[name][2].elevation - one.top for one in found.strata[name][1:]] == approx(tops, abs=0.1)
    assert units(found, "B0") == ["U1", "U2", "U3", "U4"]
    assert units(found, "E2") == ["U1", "U2", "U4"]
    assert found.mixed < 1.0
    assert codes(found) == {"strata", "mixed"}


def test_short_and_predrilled_soundings_get_what_they_measured():
    found = found_in(soundings())
    assert [(one.unit, one.bottom) for one in found.strata["A1"]] == [("U1", 3.0), ("U2", 5.0)]
    assert [(one.unit, one.top) for one in found.strata["F1"]] == [("U2", 6.5), ("U4", 12.5)]


def test_order_and_duplicates_change_nothing():
    site = soundings()
    copies = {f"{name} again": site[name] for name in ("A0", "A1", "B2")}
    shuffled = dict(sorted({**site, **copies}.items(), reverse=True))
    strata = found_in(shuffled).strata
    assert {name: strata[name] for name in site} == found_in(site).strata
    assert strata["B2 again"] == strata["B2"]


@pytest.mark.parametrize(("names", "code"), [(None, "strata"), (["C1"], "no_level")])
def test_without_levels(names, code):
    found = found_in(without_levels(soundings(), names))
    assert found.strata == found_in(soundings()).strata
    assert ("by depth" if names is None else "C1") in next(text for text in found.messages if text.code == code)


def test_the_level_tells_two_like_sands_apart():
    def under(level, *layers):
        one = ground(*layers, elevation=level)
        with_stress = np.sqrt(0.1 + 0.09 * one.depth)
        return replace(one, qc=one.qc * with_stress, fs=one.fs * with_stress)

    whole = under(10.0, (4, SAND), (9, CLAY), (14, SAND))
    assert units(found_in(in_a_row(whole, whole, whole, under(0.5, (4, SAND)))), "S3") == ["U3"]


def test_units_follow_a_hillside():
    found = found_in(in_a_row(*(ground((4, SAND), (9, CLAY), (14, DENSE), elevation=6.0 * i) for i in range(8))))
    assert {tuple((one.top, one.unit) for one in own) for own in found.strata.values()} == {
        ((0, "U1"), (4, "U2"), (9, "U3"))
    }


@pytest.mark.parametrize(("x", "neighbour"), [(15.0, "W0"), (2015.0, "E0")])
def test_the_neighbours_decide_between_like_units(x, neighbour):
    def sand(qc):
        return ground((2, CLAY), (8, (qc, 6.0 * qc)), (10, CLAY), start=2.05)

    site = {f"W{i}": (10.0 * i, 0.0, sand(10.0)) for i in range(15)}
    site.update({f"E{i}": (2000.0 + 10.0 * i, 0.0, sand(4.0)) for i in range(15)})
    found = found_in({**site, "between": (x, 5.0, sand(6.3))}, wanted=3)
    assert units(found, "between") == units(found, neighbour)
    assert units(found, "W0")[0] != units(found, "E0")[0]


@pytest.mark.parametrize("exponent", [0.0, 0.5])
@pytest.mark.parametrize("count", [1, 6])
def test_uniform_ground_is_one_unit(exponent, count):
    depth = np.arange(1, 401) * 0.05
    tips = 8.0 * (0.1 + 0.09 * depth) ** exponent * np.random.RandomState(1).lognormal(0.0, 0.1, (count, 400))
    found = found_in(in_a_row(*(Sounding("S", depth, qc, 6.0 * qc) for qc in tips)))
    assert {tuple(own) for own in found.strata.values()} == {(replace(found.strata["S0"][0], top=0, bottom=20),)}
    assert "no_gain" in codes(found)


def test_the_mixed_shares_by_hand():
    """From 2 to 5 m, 1 m of sand lies over 2 m of clay; as one unit, 3 m of sand lie over 7 m of clay."""
    found = found_in(in_a_row(ground((3, SAND), (10, CLAY), step=0.01)), wanted=1)
    assert found.mixed_breaks == approx(10.0, abs=0.1)
    assert found.mixed == approx(30.0, abs=0.1)
    assert {"poor_strata", "no_gain", "unlike_its_unit"} <= codes(found)


def test_no_boundary_is_drawn_in_a_gap():
    whole = ground((5, SAND), (12, CLAY))
    holed = replace(whole, fs=np.where((whole.depth > 4.01) & (whole.depth < 7), np.nan, whole.fs))
    found = found_in(in_a_row(whole, holed), max_depth=10.0)
    assert [(one.top, one.bottom) for one in found.strata["S1"]] == [(0, 4.025), (6.975, 10)]


def test_two_soundings_of_one_name_get_no_strata():
    traces = [trace_of(interpret(ground((depth, SAND), (12, CLAY)), 1.0), 20.0) for depth in (3, 5, 7)]
    found = find_strata(
        [TracedPoint(key, key, one, np.zeros(2)) for key, one in zip("AAB", traces)], None, lambda _: None
    )
    assert list(found.strata) == ["B"]
    assert "same_name" in codes(found)


def dipping(number, **cut):
    """Return a sounding through loose sand that dips 0.9 m for each 30 m, within one clay."""
    top = 6.0 + 0.9 * number
    layers = [(2, DENSE), (top, CLAY), (top + 2.5, SAND), (20, CLAY)]
    return ground(*layers[:1], (top - 0.5, CLAY)) if cut.get("is_short") else ground(*layers, start=cut.get("start"))


def test_a_sounding_that_stops_above_a_bed_has_not_passed_it_by():
    found = found_in(in_a_row(*map(dipping, range(7)), *(dipping(number, is_short=True) for number in (7, 8, 9))))
    assert units(found, "S0") == ["U1", "U2", "U3", "U4"]
    assert [units(found, name) for name in ("S7", "S8", "S9")] == [["U1", "U2"]] * 3


def test_nor_has_one_that_starts_below_it():
    found = found_in(in_a_row(dipping(0, start=9.0), *map(dipping, range(1, 10))))
    assert units(found, "S0") == ["U4"]


def test_where_a_lens_is_missing_the_clay_is_parted_at_its_level():
    lens, plain = ground((8, CLAY), (10.5, SAND), (20, CLAY), start=3), ground((20, CLAY), start=3)
    assert [(one.unit, one.bottom) for one in found_in(in_a_row(lens, lens, lens, plain)).strata["S3"]] == [
        ("U1", 8),
        ("U3", 20),
    ]


def test_uniform_clay_gets_no_crust_of_sand():
    assert units(found_in(in_a_row(*[ground((20, (1.0, 30.0)))] * 3)), "S0") == ["U1"]
