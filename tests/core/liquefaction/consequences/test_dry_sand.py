import numpy as np
from pytest import approx

from liqscreen import Scenario, SoilOptions, assess, interpret
from support import SAND, ground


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
