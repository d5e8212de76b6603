"""Expected values are published, or are worked out beside the assertion from docs/methods.md."""

import math

import numpy as np
from pytest import approx

from assessing import assessment_of, single
from liqscreen import Sample, Scenario, SoilOptions, assess, interpret
from liqscreen.core.liquefaction.consequences import indices
from liqscreen.core.liquefaction.consequences.manifestation import manifestation
from liqscreen.core.output.profiles import liquefaction_columns
from support import CLAY, DENSE, SAND, ground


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


def test_fc_range():
    sounding = ground((21, (6.0, 60.0)))
    summary = assessment_of(sounding, pga=0.19).summary
    assert summary.lpi_lo < summary.lpi < summary.lpi_hi
    assert "sieve test" in " ".join(summary.notes)
    measured = assessment_of(sounding, samples=[Sample(0, 21, fc=12)])
    assert set(measured.fc) == {12}
    assert measured.summary.lpi_lo == measured.summary.lpi_hi
    shifted = assess(interpret(sounding, 1, SoilOptions(fc_a=20, fc_b=0.01, fc_se=100)), Scenario(0.3)).summary
    assert shifted.lpi_hi == approx(assessment_of(sounding, samples=[Sample(0, 21, fc=0)]).summary.lpi)
    assert assessment_of(sounding, fc_range=False).summary.lpi_lo is None


def test_manifestation():
    assert [manifestation(lpi) for lpi in (0, 1, 5, 15, 30)] == approx([0, 0.213, 0.545, 0.768, 0.869], abs=6e-4)
