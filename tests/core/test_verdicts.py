"""Verdicts that must not be too kind, or silent."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import liqscreen
from assessing import SILT, summary_of
from liqscreen import Sample, Scenario, SoilOptions, Stratum, assess, interpret, layer_means
from liqscreen.core.soil.fines import PUBLISHED
from liqscreen.core.workflow.evaluate import Outcome, evaluate
from liqscreen.core.workflow.settings import Settings
from support import CLAY, DENSE, SAND, at_five_metres, ground, real

WORKED = [(10, 70), (4, 60), (1.8, 35)]


def codes(result):
    return {message.code for message in result.warnings}


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("cubrinovski", [84, 73, 55]),
        ("bray_olaya", [78, 80, 71]),
        ("idriss_boulanger", [68, 59, 48]),
        ("robertson", [64, 52, 51]),
        ("baldi", [83, 45, 12]),
        ("jamiolkowski", [67, 37, 12]),
    ],
)
def test_worked_densities(method, expected):
    profiles = [at_five_metres(*soil, dr_method=method) for soil in WORKED]
    assert [profile.dr[1] for profile in profiles] == approx(expected, abs=0.51)
    assert [profile.dcs[1] for profile in profiles] == approx([68, 59, 48], abs=0.51)
    assert profiles[2].drs[1] == approx(expected[2] * 51.5 / 55.3, abs=0.55)  # the same factor as by default
    assert np.isnan(at_five_metres(*CLAY, dr_method=method).dr).all()


def test_densities_are_held():
    assert at_five_metres(0.9, 3, dr_method="baldi").dr[1] == 0
    assert at_five_metres(40, 200).dcs[1] == 100


def test_the_other_fines_relations():
    ic, rough = np.array([1.2, 2.0, 2.5, 3.6]), np.ones(4)
    assert PUBLISHED["robertson"](ic, rough) == approx([0, 12.9, 30.7, 100], abs=0.06)
    assert PUBLISHED["maurer"](ic, rough) == approx([0, 32.7, 73.0, 100], abs=0.06)
    assert at_five_metres(4, 60, fc_method="maurer").fc[1] == approx(80.645 * 2.232 - 128.5967, abs=0.1)
    assert at_five_metres(4, 10, fc_method="robertson").fc[1] == 5  # Ic 1.84 with Fr 0.26


@pytest.mark.parametrize(("error", "has_range"), [(None, False), (10, True)])
def test_a_relation_without_an_error_has_no_range(error, has_range):
    profile = interpret(ground((21, SAND)), 1, SoilOptions("maurer", fc_se=error))
    assert (assess(profile, Scenario(0.3)).summary.lpi_lo is not None) == has_range


def test_a_seam_gives_clay_no_density():
    sounding = ground((5, CLAY), (5.5, SAND), (10, CLAY))
    seam, whole = layer_means(interpret(sounding, 1), [Stratum(4, 6), Stratum(2, 10)])
    assert (seam["snd"], whole["snd"]) == approx((25, 100 * 0.5 / 8))
    assert [seam[name] is None for name in ("dr", "drs", "dcs")] == [False] * 3
    assert [whole[name] for name in ("dr", "drs", "dcs", "drs_sd")] == [None] * 4


def test_a_layer_at_the_cap_is_noted():
    result = evaluate(ground((5, SAND), (10, DENSE)), Settings(1, layers=(Stratum(2, 5), Stratum(5, 10))))
    assert Outcome.of("S", result).soil_messages == ("Dr* is mostly at its cap of 100 % in 5–10 m: see dcs",)


def test_partings_do_not_break_a_liquefied_layer():
    def interbedded(parting):
        beds = [
            (2 + i * (0.15 + parting) + part, soil)
            for i in range(14)
            for part, soil in ((0.15, SAND), (0.15 + parting, CLAY))
        ]
        return summary_of(ground((2, CLAY), *beds, (21, DENSE)), method="aij")

    assert (interbedded(0.1).h_crust, interbedded(0.1).rank) == (approx(2.025), "C")
    assert interbedded(0.15).h_crust == 20
    two_seams = ground((2, CLAY), (2.05, SAND), (2.15, CLAY), (2.25, SAND), (21, CLAY))  # 0.15 m of sand in 0.25 m
    assert summary_of(two_seams).h_crust == 20


@pytest.mark.parametrize("method", ["bi2014", "rw1998", "aij", "jra"])
def test_a_sieve_test_overrules_the_cut_off(method):
    def is_assessed(**tested):
        profile = at_five_metres(*SILT, samples=[Sample(4, 6, **tested)])  # Ic 2.74
        return not np.isnan(assess(profile, Scenario(0.3, method=method)).fos[1])

    assert is_assessed(fc=12)
    assert not is_assessed(fc=36)
    assert is_assessed(fc=12, ip=20) == (method in ("aij", "jra"))


@pytest.mark.parametrize(
    ("tested", "left"), [({}, 4), ({"fc": 12}, 3), ({"fc": 70, "ip": 30}, 3), ({"fc": 70}, 4), ({"d50": 0.1}, 4)]
)
def test_a_sample_settles_doubt(tested, left):
    sounding = ground((4, DENSE), (8, SILT), (21, DENSE))
    assert summary_of(sounding, samples=[Sample(5.01, 6.01, **tested)]).h_doubt == approx(left)


def test_ground_below_the_end():
    refused, stopped = ground((3, CLAY), (6.9, (16, 90)), (7, DENSE)), ground((7, CLAY))
    short = 100 * (90.25 - 42.25) / 90.25  # the weights below 1 m and below 7 m
    for sounding, covers in ((refused, [short, 100, 100]), (stopped, [short, short, 100])):
        found = [summary_of(sounding, below_end=choice) for choice in ("unknown", "firm_if_refusal", "firm")]
        assert [one.lpi_cover for one in found] == approx(covers)
        assert [one.h_crust for one in found] == approx([20 if cover == 100 else 7 for cover in covers])
        assert {one.refusal for one in found} == {sounding is refused}
    assert summary_of(ground((6.7, DENSE), (7, SAND))).refusal == 0
    assert summary_of(refused, below_end="firm", fill_height=2).lpi_cover == 100


def test_a_firm_base_hides_nothing():
    sand = ground((21, SAND))
    assert summary_of(sand, base_depth=8).lpi == summary_of(sand).lpi
    assert "12.00 m of ground liquefies below the firm base" in summary_of(sand, base_depth=8).warnings[0]
    dry = summary_of(ground((3, SAND)), gwt=5, base_depth=4)
    assert (dry.lpi, dry.lpi_cover) == (0, 100)


def test_suspicious_water():
    sand = ground((21, SAND))
    assert codes(interpret(sand, 99)) == codes(interpret(sand, 150)) == {"deep_water"}
    assert codes(summary_of(sand, gwt_eq=3)) == codes(summary_of(sand, gwt_eq=99)) == {"water_lowered"}
    assert codes(summary_of(sand, gwt_eq=0.5)) == set()
    measured = replace(sand, u2=9.81 * np.maximum(sand.depth - 0.5, 0))
    assert codes(interpret(measured, 0.5)) == codes(interpret(measured, 2)) == set()
    assert codes(interpret(measured, 8)) == {"excess_pressure"}
    clay = ground((21, CLAY))
    assert codes(interpret(replace(clay, u2=np.full(420, 300.0)), 1)) == set()


def test_an_lpi_from_zero_drift():
    mud = ground((3, CLAY), (4.5, (0.9, 0.0)), (21, DENSE))
    assert "lpi_from_drift" in codes(summary_of(mud))
    assert "lpi_from_drift" not in codes(summary_of(ground((3, CLAY), (3.1, (0.9, 0.0)), (21, SAND))))


def test_alc031_rests_on_zero_drift():
    assert "lpi_from_drift" in codes(
        assess(interpret(liqscreen.read(real("alameda/ALC031.txt"))), Scenario(0.35, 7)).summary
    )
