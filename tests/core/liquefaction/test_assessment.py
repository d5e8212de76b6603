"""Expected values are published, or are worked out beside the assertion from docs/methods.md."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from assessing import FOUR_METHODS, assessment_of
from liqscreen import Scenario, Sounding, assess, interpret
from liqscreen.core.liquefaction import bi2014
from support import CLAY, SAND, at_five_metres, ground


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
    assert np.isnan(found.fos[60])
    assert found.fos[61:400] == approx(clean.fos[61:400])
    assert not found.summary.warnings
    assert 99 < found.summary.lpi_cover < 100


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


def test_transition_zones():
    sharp = ground((5, CLAY), (21, SAND), step=0.02)
    sounding = replace(sharp, qc=np.exp(np.interp(sharp.depth, (4.85, 5.15), np.log((CLAY[0], SAND[0])))))
    skipped = assessment_of(sounding, skip_transitions=True)
    assert sounding.depth[skipped.in_transition] == approx(5.07, abs=0.09)
    assert skipped.in_transition.any()
    assert skipped.summary.lpi < assessment_of(sounding).summary.lpi
    assert not assessment_of(sharp, skip_transitions=True).in_transition.any()


def test_notes_of_the_japanese_codes():
    def notes(gwt=1.0, **scenario):
        return " ".join(assessment_of(ground((21, SAND)), gwt, **scenario).summary.notes)

    assert "not the official" in notes(method="aij")
    assert "not the official" not in notes(method="aij", pga=0.204)
    assert "no check" in notes(11.0, method="jra", pga=0.2)


def test_water_that_falls_before_the_earthquake_leaves_sand_dry():
    summary = assess(interpret(ground((21, SAND)), 1.0), Scenario(0.3, gwt_eq=4.0)).summary
    assert (summary.h_crust, summary.h_liq) == approx((4, 16))
