import numpy as np
from pytest import approx

from assessing import summary_of
from liqscreen import Scenario, SoilOptions, assess, interpret
from support import DENSE, SAND, ground


def test_dry_sand():
    def dry(soil, pga):
        return assess(interpret(ground((6, soil)), 4.0, SoilOptions(unit_weight=18)), Scenario(pga, 7.0))

    result = dry((5, 35), 0.3)
    assert result.dry_strain[59] == approx(0.085, abs=6e-4)
    assert result.summary.dry_cm == approx(np.nansum(result.dry_strain) * 0.05, rel=0.02)
    loose = dry((2, 15), 0.6)
    assert loose.dry_strain[59] == 5
    assert "held to 5 %" in " ".join(loose.summary.warnings)
    assert assess(interpret(ground((9, SAND), start=3.0), 2.0), Scenario(0.3)).summary.dry_cm is None


def test_the_share_that_comes_from_the_cap_is_given():
    """A dug metre gives 5 cm, all of it at the cap; the dense sand below adds next to nothing."""
    summary = summary_of(ground((1, (0.3, 0.5)), (21, DENSE)), gwt=3.0)
    (warning,) = [text for text in summary.warnings if text.code == "dry_capped"]
    assert summary.dry_cm == approx(5, abs=0.3)
    assert warning.startswith("100 % of dry_cm")
    assert "pre-drilled" in warning
