"""Expected values are the worked examples of docs/validation.md, or are worked out beside the assertion."""

import numpy as np
import pytest
from pytest import approx

from liqscreen import (
    Scenario,
    SoilOptions,
    assess,
    interpret,
)
from liqscreen.core.soil.fines import PUBLISHED
from support import SAND, at_five_metres, ground


def test_other_relations():
    assert at_five_metres(4, 60, fc_method="sanematsu").fc[1] == approx(2.117**4.2, rel=2e-3)
    assert at_five_metres(4, 60, fc_a=3, fc_b=2).fc[1] == approx(3 * 2.117**2, rel=1e-3)
    assert at_five_metres(4, 60, n_method="robertson").n[1] == approx(
        60 / 78 * 40 / 10 ** (1.1268 - 0.2817 * 2.117), rel=1e-3
    )
    # Qtn = 3910/101.325 × √(101.325/50.76) = 54.52, Fr = 1.5345, so Ic = 2.2320
    assert at_five_metres(4, 60, fc_method="bi2014").fc[1] == approx(80 * 2.2320 - 137, abs=0.02)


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
