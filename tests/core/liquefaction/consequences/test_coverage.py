"""What the indices rest on. A verdict must not be too kind, or silent."""

from dataclasses import replace

import numpy as np
from pytest import approx

import liqscreen
from assessing import assessment_of, summary_of
from liqscreen import Scenario, assess, interpret
from support import CLAY, DENSE, SAND, ground, real


def test_unmeasured_ground_is_never_safe():
    short = assessment_of(ground((10, CLAY)), 2.0, method="aij").summary
    assert (short.lpi, short.h_crust, short.rank) == (0, 10, "A")
    assert short.lpi_cover == approx(100 * (81 - 25) / 81)
    assert "coverage 69.1 %" in short.warnings[0]
    drilled = assessment_of(ground((21, CLAY), start=4.0), 2.0, method="aij").summary
    assert (drilled.h_crust, drilled.rank) == (2, None)
    assert "unmeasured" in " ".join(drilled.notes)
    dry = assessment_of(ground((3, SAND)), 5.0).summary
    assert (dry.lpi, dry.lpi_class, dry.lsn, dry.h_crust, dry.lpi_cover) == (None, None, None, None, 0)
    assert assessment_of(ground((21, SAND)), max_depth=10).summary.warnings
    assert assessment_of(ground((20, DENSE), start=1.0, step=19.0)).summary.lpi is None
    deep = assessment_of(ground((3, SAND)), 25.0).summary
    assert (deep.lpi, deep.lpi_cover, deep.h_crust, deep.warnings) == (0, 100, 20, ())


def codes(result):
    return {message.code for message in result.warnings}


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


def test_the_rank_allows_for_the_lpi_of_missing_ground():
    def rank(bottom):
        sounding = ground((2, CLAY), (2.5, SAND), (bottom, DENSE))
        return assess(interpret(sounding, 1.0), Scenario(0.3, method="aij")).summary.rank

    # The seam gives an LPI under 5; the ground from 10 to 20 m could add 25.
    assert (rank(21), rank(10)) == ("B3", None)
