"""The four methods on measured N: worked values, a worksheet, a published log and the case histories."""

import numpy as np
import pytest
from pytest import approx

import borehole_worksheet as sheet
import worksheet
from assessing import FOUR_METHODS
from borings import assessed, every_metre, hole
from liqscreen import LiqScreenError, Sample, Scenario, SoilOptions, assess, interpret, read_boreholes
from liqscreen.core.liquefaction.critical import critical_pga
from spt_cases import verdicts
from support import close_to, real

PYLIQ = {2.6: 0.515, 3.4: 0.543, 4.1: 0.584, 4.9: 0.625, 5.6: 1.934, 6.4: 1.160, 7.9: 1.195, 9.4: 1.275}
PYLIQ.update({10.2: 0.647, 11.0: 0.573})


def worked(method, d50=None):
    """z 5, σv 95, σ'v 60, N 10, Fc 15, 78 % energy, 0.3 g and Mw 7."""
    sample = Sample(5, 5, fc=15, d50=d50)
    result = assessed(hole({5: 10}), 5 - 35 / 9.81, [sample], {"unit_weight": 19}, mw=7, method=method)
    volumetric, shear = result.strains
    steps = {**result.triggering.steps, "fos": result.fos, "n60": result.profile.n60, "ev": volumetric, "gmax": shear}
    return {name: values[0] for name, values in steps.items()}


@pytest.mark.parametrize(
    ("method", "d50", "expected"),
    [
        ("bi2014", None, {"n60": 12.35, "cn": 1.266, "n1_60cs": 18.897, "crr": 0.1931, "msf": 1.0794, "fos": 0.7612}),
        ("bi2014", None, {"k_sigma": 1.067, "csr": 0.2922, "gmax": 9.89, "ev": 2.413}),
        ("rw1998", None, {"cn": 1.291, "n1_60cs": 19.209, "crr": 0.2058, "msf": 1.1927, "csr": 0.2969, "fos": 0.8266}),
        ("jra", None, {"n1_code": 13.077, "na": 15.668, "crr": 0.2678, "csr": 0.4394, "fos": 0.6095}),
        ("jra", 5, {"na": 11.204, "fos": 0.5249}),
        ("aij", None, {"n1_code": 12.91, "na": 19.91, "crr": 0.2352, "csr": 0.2636, "fos": 0.8923}),
    ],
)
def test_worked_values(method, d50, expected):
    found = worked(method, d50)
    assert {name: found[name] for name in expected} == approx(expected, rel=5e-4)


@pytest.mark.parametrize("method", FOUR_METHODS)
def test_a_layered_borehole_matches_the_worksheet(method):
    tests = dict(sorted(test[:2] for test in (*sheet.TESTS, sheet.SILT_TEST)))
    samples = [Sample(**one) for one in sheet.SAMPLES]
    profile = interpret(
        hole(tests, *sheet.LOG), worksheet.WATER_TESTED, SoilOptions(energy_ratio=sheet.ENERGY), samples
    )
    fill = {"fill_height": worksheet.FILL, "fill_weight": worksheet.FILL_WEIGHT}
    summary = assess(
        profile, Scenario(worksheet.PGA, worksheet.MW, method, worksheet.WATER_IN_EARTHQUAKE, **fill)
    ).summary
    expected = sheet.summary(method)
    assert {name: getattr(summary, name) for name in expected} == close_to(expected, 1e-4)


def test_the_log_of_idriss_and_boulanger():
    (borehole,) = read_boreholes(real("boreholes/idriss_boulanger_2008.csv"))
    result = assess(interpret(borehole, 1.8, SoilOptions(energy_ratio=75)), Scenario(0.28, 6.9))
    found = dict(zip(borehole.depth.tolist(), result.fos.tolist()))
    assert {depth: found[depth] for depth in PYLIQ} == approx(PYLIQ, abs=6e-4)
    assert (result.summary.lpi, result.summary.settle_cm) == approx((15.5, 20.1), abs=0.05)


@pytest.mark.parametrize(("method", "missed"), [("bi2014", 15), ("rw1998", 18)])
def test_the_case_histories(method, missed):
    found, seen = verdicts(real("cases/spt_cetin_2018.csv"), method)
    assert (found.size, np.sum(found == seen), np.sum(seen & ~found)) == (208, 173, missed)


@pytest.mark.parametrize("method", ["moss2006", "robertson2009"])
def test_a_method_without_an_spt_form_says_so(method):
    with pytest.raises(LiqScreenError, match=f"{method} needs a cone.*bi2014, rw1998, aij, jra"):
        assessed(hole(every_metre(5)), method=method)


@pytest.mark.parametrize("method", FOUR_METHODS)
def test_self_sinking_is_the_worst_and_refusal_is_safe(method):
    clean = [Sample(5, 5, fc=0)]
    results = [assessed(hole(every_metre(n), (20, "SAND")), samples=clean, method=method) for n in (0, 5, 100)]
    sinking, loose, refused = (one.summary for one in results)
    assert sinking.lpi > loose.lpi > refused.lpi == 0
    assert {sinking.lpi_cover, refused.lpi_cover} == {100}
    assert (sinking.refusal, refused.refusal) == (0, 1)
    assert critical_pga(results[0], [5])[0] < critical_pga(results[1], [5])[0]


def test_the_critical_pga_gives_its_lpi():
    profile = interpret(hole(every_metre(12)), 1.0)
    (pga,) = critical_pga(assess(profile, Scenario(0.3)), [5])
    assert assess(profile, Scenario(pga)).summary.lpi == approx(5)


def test_what_needs_a_cone_is_unknown():
    summary = assessed(hole(every_metre(2), (3, "SAND"), (20, "CLAY")), gwt=2.0).summary
    assert (summary.dry_cm, summary.h_soft, summary.fos_clay, summary.p_manif) == (None,) * 4


def test_the_japanese_codes_give_their_rank_and_dcy():
    summary = assessed(hole(every_metre(0), (20, "粗砂")), method="aij").summary
    assert (summary.rank, summary.dcy_cm) == ("C", approx(8 * 19))  # Na = 0 has the chart's greatest strain, 8 %


def test_sand_below_the_water_liquefies_though_its_test_is_above_it():
    summary = assessed(hole({1.3: 2}, (2.5, "SAND"), (20, "CLAY")), gwt=1.5).summary
    assert (summary.h_liq, summary.lpi_cover) == approx((1.0, 100))


def test_a_test_below_the_depth_limit_stands_for_its_ground_above_it():
    summary = assessed(hole({20.3: 2}, (19, "CLAY"), (21, "SAND"))).summary
    assert (summary.h_liq, summary.lpi_cover) == approx((1.0, 100))


def test_the_range_shows_what_the_assumptions_are_worth():
    def lpi(fc, energy, ip=None):
        samples = [Sample(5, 5, fc=fc), Sample(15, 15, fc=50, ip=ip or 30)]
        return assessed(borehole, samples=samples, options={"energy_ratio": energy}).summary.lpi

    borehole = hole(every_metre(6), (10.5, "fine SAND"), (20, "SILT"))
    summary = assessed(borehole, options={"energy_ratio": None}).summary
    assert (summary.lpi_lo, summary.lpi, summary.lpi_hi) == approx((lpi(30, 80), lpi(15, 60), lpi(0, 45, ip=5)))
    assert summary.h_doubt == approx(9.5)


def test_silt_that_could_decide_the_class_is_a_warning():
    summary = assessed(hole(every_metre(2), (20, "シルト"))).summary
    assert (summary.lpi, summary.lpi_hi > 15) == (0, True)
    assert "assumptions_decide" in [one.code for one in summary.warnings]


@pytest.mark.parametrize(("n", "fines", "bound"), [(2, "cautious", 1), (40, "cautious", 0), (2, "jra_table", 0)])
def test_silt_that_would_liquefy_makes_a_lower_bound(n, fines, bound):
    borehole = hole(every_metre(n), (20, "シルト"))
    summary = assessed(borehole, options={"spt_fines": fines}, method="jra", fc_range=False).summary
    assert (summary.lpi, summary.lpi_cover, summary.lpi_bound, summary.rank) == (0, 100, bound, None if bound else "A")


@pytest.mark.parametrize(("top", "bottom", "bound"), [(1.9, 2.85, 1), (1.9, 2.2, 0), (15, 17, 0)])
def test_a_bed_without_a_test_that_could_decide_makes_a_lower_bound(top, bottom, bound):
    """The beds weigh 8.4, 2.7 and 4.0 points of LPI, of 90."""
    summary = assessed(hole({1: 6, 4: 6}, (top, "CLAY"), (bottom, "SAND"), (20, "CLAY"))).summary
    assert (summary.lpi, summary.lpi_cover > 90, summary.lpi_bound) == (0, True, bound)
    assert any("without a test could raise LPI to 8.4" in one for one in summary.warnings) == bound


def test_the_high_end_takes_unsampled_silt_with_few_fines():
    """Under jra, N = 4 resists 0.3 g with the Fc 75 of the table, and not with a measured Fc of 55."""
    borehole = hole(every_metre(4), (20, "SILT"))
    measured = assessed(borehole, samples=[Sample(5, 5, fc=55, ip=0)], method="jra").summary
    assumed = assessed(borehole, samples=[Sample(5, 5, ip=0)], method="jra").summary
    unsampled = assessed(borehole, method="jra").summary
    assert assumed.lpi < 5 < measured.lpi < assumed.lpi_hi == unsampled.lpi_hi
    assert unsampled.lpi_bound == 1
