"""Expected values are published, or are worked out beside the assertion from docs/methods.md."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from assessing import FOUR_METHODS, assessment_of, single
from liqscreen import LiqScreenError, Sample, Scenario, SoilOptions, Sounding, assess, interpret
from liqscreen.core.liquefaction import aij, bi2014, jra, rw1998
from liqscreen.core.liquefaction.consequences import indices, strains
from liqscreen.core.liquefaction.method import Loading
from liqscreen.core.output.profiles import liquefaction_columns
from support import CLAY, DENSE, SAND, at_five_metres, ground, real


@pytest.mark.parametrize(("qt", "fs", "fos"), [(10, 70, 0.755), (4, 60, 0.536), (1.8, 35, 0.402)])
def test_worked_values(qt, fs, fos):
    assert assess(at_five_metres(qt, fs), Scenario(0.3, 7)).fos[1] == approx(fos, abs=0.0006)


def test_case_histories():
    cases = np.genfromtxt(real("cases/boulanger-idriss-2014.csv"), delimiter=",", names=True)
    assert cases.size == 251
    q = cases["qc1Ncs"]
    assert bi2014.stress_reduction(cases["depth_m"], cases["Mw"]) == approx(cases["rd"], abs=0.007)
    assert bi2014.overburden_correction(q, cases["sigma_v_eff_kPa"]) == approx(cases["K_sigma"], abs=0.007)
    assert [bi2014.magnitude_scaling(value, mw) for value, mw in zip(q, cases["Mw"])] == approx(cases["MSF"], abs=0.007)


def test_probability():
    assert bi2014.probability(np.array([1, math.exp(-0.2)])) == approx([0.158655, 0.5], abs=1e-6)


def test_aij_example():
    depth, n, fines, expected = np.transpose(
        [(3, 2, 8, 0.68), (4, 2, 5, 0.40), (5, 12, 4, 0.94), (6, 10, 3, 0.76), (7, 15, 5, 0.97), (8, 10, 22, 1.10)]
    )
    total = 34 + 18 * (depth - 2)
    effective = total - 9.81 * (depth - 2)
    fos, _ = aij.safety_factor(n, fines, effective, Loading(2.0 / 9.81, 7.5, "type1", depth, total, effective))
    assert fos == approx(expected, abs=0.011)
    assert aij.fines_increment(np.array([4, 7.5, 15, 35, 80])) == approx([0, 3, 7, 9.5, 11])


def test_jra_branches():
    assert jra.fines_factor(np.array([5, 25, 64])) == approx([1, 1.5, 4])
    assert jra.cyclic_resistance(np.array([10, 24])) == approx([0.220240, 0.331397 + 0.050596], abs=2e-6)
    assert jra.motion_factor(np.array([0.09, 0.2, 0.5]), "type2") == approx([1, 1.33, 2])
    # N1 = 170 × 8/(100 + 70) = 8; Na = 1.5 × 10.47 − 2.47 = 13.235; RL = 0.24716; L = 0.85 × 0.2 × 1.8 = 0.306
    loading = Loading(0.2, 7.5, "type1", single(10), single(180), single(100))
    assert jra.safety_factor(single(8), single(25), single(100), loading)[0] == approx(0.24716 / 0.306, rel=1e-4)
    assert jra.safety_factor(single(60), single(25), single(100), loading)[1]["na"] == 40


def test_rw1998_branches():
    assert rw1998.grain_correction(np.array([1.6, 2.0, 2.0]), np.array([1, 0.4, 1])) == approx([1, 1, 1.3])
    assert rw1998.cyclic_resistance(np.array([40, 100, 160])) == approx([0.08332, 0.173, np.nan], nan_ok=True)
    assert rw1998.stress_reduction(np.array([5, 15, 25, 35])) == approx([0.96175, 0.7735, 0.544, 0.5])
    assert rw1998.magnitude_scaling(7.5) == approx(1, abs=0.001)
    # qc1Ncs = 100 gives Dr = 67 % and f = 0.665
    assert rw1998.overburden_correction(np.array([100, 100, 20]), np.array([50, 200, 200])) == approx(
        [1, 2**-0.335, 2**-0.2]
    )


def test_rw1998_by_hand():
    # CN = √(100/50.76) = 1.40359; Qtn = 54.880; Ic = 2.22974; Kc = 1.74251; q = 97.831; CRR = 0.16708
    # MSF = 1.19275; CSR = 0.65 × 0.3 × 90/50.76 × 0.96175 = 0.33252
    found = assess(at_five_metres(4, 60), Scenario(0.3, 7, "rw1998"))
    assert found.fos[1] == approx(0.16708 * 1.19275 / 0.33252, rel=2e-3)


@pytest.mark.parametrize(
    ("fos", "q", "strain"),
    [
        (0.3, 100, 102 * 100**-0.82),
        (0.6, 140, 102 * 140**-0.82),
        (0.6, 180, 2411 * 180**-1.45),
        (0.7, 120, 1701 * 120**-1.42),
        (0.8, 100, 1690 * 100**-1.46),
        (0.9, 100, 1430 * 100**-1.48),
        (0.85, 100, (1690 * 100**-1.46 + 1430 * 100**-1.48) / 2),
        (1.0, 20, 64 * 33**-0.93),
        (1.1, 250, 11 * 200**-0.65),
        (1.2, 90, 9.7 * 90**-0.69),
        (1.65, 90, 3.8 * 90**-0.71),
        (2.5, 90, 0),
    ],
)
def test_volumetric_strain(fos, q, strain):
    assert strains.volumetric_strain(single(fos), single(q)) == approx(strain)


@pytest.mark.parametrize(
    ("fos", "dr", "strain"),
    [
        (0.8, 95, 3.26 * 0.8**-1.8),
        (0.6, 90, 6.2),
        (0.5, 80, 10),
        (0.9, 70, 3.2 * 0.9**-2.89),
        (0.5, 65, 18.6),
        (0.9, 50, 4.22 * 0.9**-6.39),
        (1.2, 40, 3.31 * 1.2**-7.97),
        (0.9, 30, 28.5),
        (0.7, 40, 51.2),
        (2, 60, 0),
    ],
)
def test_shear_strain(fos, dr, strain):
    assert strains.shear_strain(single(fos), single(10 ** ((dr + 85) / 76))) == approx(strain, abs=1e-6)


def test_integrals():
    assert indices.lpi(single(0.6), single(2), single(6)) == approx(0.4 * 4 * 8)
    assert indices.inverse_depth_weight(single(0), single(2)) == approx(1 + math.log(4))
    assert indices.lpi_ish(single(0.5), single(2), single(6), 2) == approx(0.5 * 25.56 * math.log(3))
    assert indices.lpi_ish(single(0.9), single(2), single(6), 2) == 0  # m = 6.07, so H1 m is above 3
    assert list(map(indices.lpi_class, (0, 5, 15, 15.1))) == ["very low", "low", "high", "very high"]
    assert [indices.residential_rank(*pair) for pair in ((5.1, 20), (5, 4), (4, 5), (3, 4), (3, 5))] == [
        "A",
        "B1",
        "B2",
        "B3",
        "C",
    ]


def test_indices_follow_from_the_profile():
    found = assessment_of(ground((3, CLAY), (7, SAND), (21, DENSE)), 2.0)
    columns, summary = liquefaction_columns(found), found.summary
    assert (summary.h_crust, summary.h_liq, summary.lpi_cover) == approx((3.025, 4, 100))
    assert summary.lpi == approx(
        np.nansum(np.fmax(1 - columns["fos"], 0) * (10 - columns["depth"] / 2) * columns["dz_liq"]), rel=1e-4
    )
    assert summary.settle_cm == approx(np.nansum(columns["eps_v"] * columns["dz_liq"]))
    assert summary.lsn == approx(10 * np.nansum(columns["eps_v"] * columns["dz_liq"] / columns["depth"]), rel=1e-3)
    assert summary.fos_min == np.nanmin(columns["fos"])
    assert [columns["reason"][i] for i in (10, 50, 100, 415)] == ["dry", "clay-like", None, "not assessed"]
    assert liquefaction_columns(assessment_of(ground((9, DENSE)), method="rw1998"))["reason"][-1] == "too dense"


@pytest.mark.parametrize("method", FOUR_METHODS)
def test_undefined_results_are_none(method):
    summary = assessment_of(ground((21, SAND)), method=method).summary
    assert (summary.p_max is None) == (method in ("aij", "jra"))
    assert (summary.lpi_lo is None) == (method not in ("bi2014", "aij", "jra"))
    assert (summary.rank is None) != (summary.settle_cm is None) == (summary.lsn is None) == (summary.ldi_cm is None)


@pytest.mark.parametrize("method", FOUR_METHODS)
@pytest.mark.parametrize("seed", range(5))
def test_properties(method, seed):
    random = np.random.RandomState(seed)
    knots, gwt = np.linspace(0, 21, 15), random.uniform(0, 3)
    qc, ratio = np.exp(random.normal(1.5, 0.35, 15)), random.uniform(0.5, 1.1, 15)

    def sampled(step):
        depth = np.round(np.arange(step, 21, step), 6)
        tip = np.interp(depth, knots, qc)
        return Sounding("S", depth, tip, 10 * tip * np.interp(depth, knots, ratio))

    rising = [assessment_of(sampled(0.1), gwt, pga, method=method).summary for pga in (0.05, 0.15, 0.3, 0.6)]
    assert [summary.lpi for summary in rising] == sorted(summary.lpi for summary in rising)
    assert assessment_of(sampled(0.01), gwt, 0.3, method=method).summary.lpi == approx(rising[2].lpi, rel=0.01)
    assert method == "rw1998" or all(summary.lpi_lo <= summary.lpi <= summary.lpi_hi for summary in rising)


def test_one_void_changes_nothing_below():
    sounding = ground((21, SAND))
    clean = assessment_of(ground((21, SAND)))
    sounding.fs[60] = np.nan
    found = assessment_of(sounding)
    assert np.isnan(found.fos[60]) and found.fos[61:400] == approx(clean.fos[61:400])
    assert not found.summary.warnings and 99 < found.summary.lpi_cover < 100


def test_unmeasured_ground_is_never_safe():
    short = assessment_of(ground((10, CLAY)), 2.0, method="aij").summary
    assert (short.lpi, short.h_crust, short.rank) == (0, 10, "A")
    assert short.lpi_cover == approx(100 * (81 - 25) / 81) and "coverage 69.1 %" in short.warnings[0]
    drilled = assessment_of(ground((21, CLAY), start=4.0), 2.0, method="aij").summary
    assert (drilled.h_crust, drilled.rank) == (2, None) and "unmeasured" in " ".join(drilled.notes)
    dry = assessment_of(ground((3, SAND)), 5.0).summary
    assert (dry.lpi, dry.lpi_class, dry.lsn, dry.h_crust, dry.lpi_cover) == (None, None, None, None, 0)
    assert assessment_of(ground((21, SAND)), max_depth=10).summary.warnings
    assert assessment_of(ground((20, DENSE), start=1.0, step=19.0)).summary.lpi is None
    deep = assessment_of(ground((3, SAND)), 25.0).summary
    assert (deep.lpi, deep.lpi_cover, deep.h_crust, deep.warnings) == (0, 100, 20, ())


def test_a_thin_seam_does_not_end_the_crust():
    sounding = ground((3, CLAY), (3.1, SAND), (6, CLAY), (21, SAND))
    assert assessment_of(sounding).summary.h_crust == approx(6.025)
    assert assessment_of(sounding, crust_run=0.05).summary.h_crust == approx(3.025)


def test_two_water_tables_and_fill():
    profile = at_five_metres(4, 60)
    tested, found = (
        assess(profile, Scenario(0.3, 7, **change))
        for change in ({}, {"gwt_eq": 0.5, "fill_height": 2, "fill_weight": 20})
    )
    assert found.triggering.steps["qc1ncs"] == approx(tested.triggering.steps["qc1ncs"])
    rd = bi2014.stress_reduction(7.0, 7)
    assert found.triggering.steps["csr"][1] == approx(0.65 * 0.3 * 130 / (130 - 9.81 * 4.5) * rd)
    assert assessment_of(ground((21, SAND)), fill_height=2).summary.h_crust == approx(3)
    assert (
        assessment_of(ground((21, SAND)), gwt_eq=-2).summary.lpi
        == assessment_of(ground((21, SAND)), gwt_eq=0).summary.lpi
    )


@pytest.mark.parametrize("method", FOUR_METHODS)
def test_laboratory_overrides(method):
    def has_fos(soil, sample, **scenario):
        return not np.isnan(
            assess(at_five_metres(*soil, samples=[sample]), Scenario(0.3, method=method, **scenario)).fos[1]
        )

    assert not has_fos((1, 25), Sample(9, 10, ip=5))
    assert has_fos((1, 25), Sample(4, 6, ip=10))
    assert not has_fos((4, 60), Sample(4, 6, fc=60, ip=30))
    assert has_fos((4, 60), Sample(4, 6, fc=30, ip=30)) and has_fos((10, 70), Sample(4, 6, ip=16))
    assert has_fos((1.8, 35), Sample(), fc_only=True) == (method in ("bi2014", "rw1998"))


def test_fc_range():
    sounding = ground((21, (6.0, 60.0)))
    summary = assessment_of(sounding, pga=0.19).summary
    assert summary.lpi_lo < summary.lpi < summary.lpi_hi and "sieve test" in " ".join(summary.notes)
    measured = assessment_of(sounding, samples=[Sample(0, 21, fc=12)])
    assert set(measured.fc) == {12} and measured.summary.lpi_lo == measured.summary.lpi_hi
    shifted = assess(interpret(sounding, 1, SoilOptions(fc_a=20, fc_b=0.01, fc_se=100)), Scenario(0.3)).summary
    assert shifted.lpi_hi == approx(assessment_of(sounding, samples=[Sample(0, 21, fc=0)]).summary.lpi)
    assert assessment_of(sounding, fc_range=False).summary.lpi_lo is None


def test_transition_zones():
    sharp = ground((5, CLAY), (21, SAND), step=0.02)
    sounding = replace(sharp, qc=np.exp(np.interp(sharp.depth, (4.85, 5.15), np.log((CLAY[0], SAND[0])))))
    skipped = assessment_of(sounding, skip_transitions=True)
    assert sounding.depth[skipped.in_transition] == approx(5.07, abs=0.09) and skipped.in_transition.any()
    assert skipped.summary.lpi < assessment_of(sounding).summary.lpi
    assert not assessment_of(sharp, skip_transitions=True).in_transition.any()


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ((350,), "gal.*0.357"),
        ((2,), "m/s².*0.204"),
        ((0,), "above 0"),
        ((math.nan,), "above 0"),
        ((0.2, 75), "magnitude"),
    ],
)
def test_impossible_scenarios(scenario, message):
    with pytest.raises(LiqScreenError, match=message):
        Scenario(*scenario)


def test_notes_of_the_japanese_codes():
    def notes(gwt=1.0, **scenario):
        return " ".join(assessment_of(ground((21, SAND)), gwt, **scenario).summary.notes)

    assert "not the official" in notes(method="aij") and "not the official" not in notes(method="aij", pga=0.204)
    assert "no check" in notes(11.0, method="jra", pga=0.2)
