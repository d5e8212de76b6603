import numpy as np
import pytest
from pytest import approx

from borings import assessed, every_metre, hole
from liqscreen import Sample, SoilOptions, Stratum, detect_layers, interpret, layer_means


def spans(profile):
    return np.column_stack((profile.slices.top, profile.slices.bottom))[profile.usable].tolist()


def codes(profile):
    return [one.code for one in profile.messages]


def test_a_test_stays_in_its_stratum_and_within_its_reach():
    profile = interpret(hole({1: 5, 2: 5, 4: 5, 9: 5}, (2.2, "SAND"), (12, "GRAVEL")), 1.0)
    assert spans(profile) == [[0, 1.5], [1.5, 2.2], [2.5, 5.5], [7.5, 10.5]]


def test_a_hole_without_a_log_ends_with_its_last_drive():
    profile = interpret(hole({3: 5, 4: 5}), 1.0)
    assert spans(profile) == [[1.5, 3.5], [3.5, 4.15]]
    assert "soil_assumed" in codes(profile)


@pytest.mark.parametrize(("soil", "cover"), [("CLAY", 100), ("PEAT", 100), ("泥岩", 100), ("SAND", 75), ("SILT", 75)])
def test_only_clay_peat_and_rock_are_known_without_a_test(soil, cover):
    borehole = hole(every_metre(5, last=9), (10, "SAND"), (20, soil))
    assert assessed(borehole, gwt=0.0).summary.lpi_cover == approx(cover)  # 10–20 m has a quarter of the weight


def test_clay_that_a_sample_shows_to_be_lean_needs_a_test():
    borehole = hole(every_metre(5, last=9), (10, "SAND"), (20, "CLAY"))
    assert assessed(borehole, 0.0, [Sample(15, 15, ip=6)]).summary.lpi_cover == approx(75)


def test_fc_is_the_nearest_sample_of_the_stratum_or_else_the_name():
    borehole = hole(every_metre(5, last=6), (4.5, "SAND"), (5.5, "細砂"), (7, "中砂"))
    samples = [Sample(1, 1, fc=8), Sample(4, 4.4, fc=22)]
    assert interpret(borehole, 1.0, samples=samples).fc.tolist() == [8, 8, 22, 22, 15, 10]
    assert interpret(borehole, 1.0, SoilOptions(spt_fines="jra_table"), samples).fc.tolist()[4:] == [30, 10]
    assert "at 2 of 6 tests" in interpret(borehole, 1.0, samples=samples).notes[1]


def test_in_unnamed_ground_a_sample_speaks_only_for_its_own_test():
    result = assessed(hole(every_metre(3)), samples=[Sample(15, 15, fc=95, ip=40)])
    assert result.summary.h_liq == approx(18)


@pytest.mark.parametrize(
    ("facts", "given", "energy", "n78"),
    [
        ({}, None, 60, 10),
        ({"is_japanese": True}, None, 78, 13),
        ({"energy": np.array([72.0])}, None, 72, 12),
        ({"energy": np.array([72.0])}, 90, 90, 15),
    ],
)
def test_the_energy(facts, given, energy, n78):
    profile = interpret(hole({9: 13}, **facts), 1.0, SoilOptions(energy_ratio=given))
    assert (profile.n[0], profile.n60[0], profile.n78[0]) == approx((13, 13 * energy / 60, n78))
    assert ("energy_assumed" in codes(profile)) == ("energy" not in facts)


def test_the_rods_and_the_diameter():
    sizes = np.array([np.nan, 115, 150, 200, 100])
    profile = interpret(hole(dict.fromkeys((1, 1.5, 2.5, 4.5, 8.5), 10), diameter=sizes), 1.0)
    assert profile.n60 == approx([7.5, 8, 8.5 * 1.05, 9.5 * 1.15, 10])


def test_the_density_follows_from_n_and_nothing_of_a_cone_is_made_up():
    options = SoilOptions(unit_weight=19, energy_ratio=78)
    profile = interpret(hole({5: 10}), 5 - 35 / 9.81, options, [Sample(5, 5, fc=15)])
    (layer,) = layer_means(profile, [Stratum(4, 5)])
    # N1 = 10 √(98/60) = 12.78 and Δe = 0.560, so Dr = 100 √(12.78 × 0.560^1.7/9); dcs = 100 √(18.897/46)
    assert [layer[name] for name in ("n", "fc", "dr", "drs", "dcs", "cls")] == approx(
        [10, 15, 72.8, 72.8, 64.1, "sand"], abs=0.05
    )
    assert {layer[name] for name in ("qt", "ic", "sbt", "sbq", "fzs", "fzu")} == {None}


def test_detected_layers_are_the_logged_ones():
    profile = interpret(hole(every_metre(5, last=9), (3, "SAND"), (3.2, "PEAT"), (6, "CLAY"), (10, "SAND")), 1.0)
    assert detect_layers(profile) == (Stratum(0, 3), Stratum(3, 6), Stratum(6, 10))


@pytest.mark.parametrize("soil", ["fine SAND", "FILL", "砂・粘土互層"])
def test_a_sample_of_clay_does_not_make_a_coarse_stratum_safe(soil):
    result = assessed(hole(every_metre(3), (20, soil)), samples=[Sample(12, 12, fc=85, ip=23)])
    assert result.summary.h_liq == approx(18)
    assert "sample_unlike_log" in codes(result.profile)


def test_a_sample_from_below_the_hole_is_not_used():
    result = assessed(hole(every_metre(3), (20, "CLAY")), samples=[Sample(26, 26, fc=60, ip=5)])
    assert result.summary.h_liq == 0
    assert "sample_below_end" in codes(result.profile)


@pytest.mark.parametrize(("soil", "refusal"), [("GRAVEL", 1), ("MADE GROUND: sandy GRAVEL", 0), ("Concrete", 0)])
def test_made_ground_is_no_firm_base(soil, refusal):
    assert assessed(hole({1.2: 60}, (1.5, soil))).summary.refusal == refusal


@pytest.mark.parametrize(
    "rock", ["Completely weathered GRANITE (loose silty sand)", "decomposed granite", "風化花崗岩"]
)
@pytest.mark.parametrize("method", ["bi2014", "jra"])
def test_rock_that_a_test_shows_to_be_loose_is_doubtful_and_no_refusal(rock, method):
    loose, hard = (assessed(hole(every_metre(n, last=18), (20, rock)), method=method).summary for n in (3, 40))
    assert (loose.lpi, loose.lpi_bound, loose.h_doubt, loose.refusal) == approx((0, 1, 18.5, 0))
    assert (hard.lpi, hard.lpi_bound, hard.h_doubt, hard.refusal) == (0, 0, 0, 1)


@pytest.mark.parametrize(("crust_fc", "fc", "doubt"), [(90, 38, 18.5), (None, 38, 18.5), (90, 80, 0), (45, 38, 0)])
def test_the_ip_of_a_crust_does_not_clear_coarser_silt_below(crust_fc, fc, doubt):
    samples = [Sample(0.5, 0.5, fc=crust_fc, ip=22), *(Sample(depth, depth, fc=fc) for depth in (2, 8, 14))]
    summary = assessed(hole(every_metre(3), (20, "SILT")), samples=samples).summary
    assert (summary.h_doubt, summary.lpi_bound) == approx((doubt, int(doubt > 0)))


def test_a_long_sample_holds_over_its_span():
    samples = [Sample(1, 7, fc=4), Sample(3.1, 3.1, fc=12), Sample(8, 8, fc=30)]
    profile = interpret(hole(every_metre(5, last=8), (9, "SAND")), 1.0, samples=samples)
    assert profile.fc.tolist() == [4, 4, 12, 4, 4, 4, 4, 30]


@pytest.mark.parametrize("soil", ["SAND", ""])
@pytest.mark.parametrize(("top", "served"), [(2.0, [False, False]), (1.5, [True, False]), (2.4, [False, True])])
def test_a_clay_sample_clears_only_a_test_that_it_lies_at(soil, top, served):
    profile = interpret(hole({1.5: 4, 3.0: 4}, (4, soil)), 1.0, samples=[Sample(top, top + 0.5, fc=80, ip=25)])
    assert (profile.ip == 25).tolist() == served


@pytest.mark.parametrize(
    ("soil", "doubt"),
    [("weathered GRANITE", 18), ("interbedded SILT and CLAY", 18), ("シルト粘土互層", 18), ("SILT", 0)],
)
def test_one_plastic_sample_does_not_clear_mixed_ground(soil, doubt):
    summary = assessed(hole(every_metre(3), (20, soil)), samples=[Sample(19, 19, fc=80, ip=25)]).summary
    assert (summary.h_doubt, summary.lpi_bound) == approx((doubt, int(doubt > 0)))
