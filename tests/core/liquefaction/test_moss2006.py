"""The worked values are at z = 5 m, 0.3 g and Mw 7."""

import numpy as np
import pytest
from pytest import approx

from assessing import worked_reading
from liqscreen.core.liquefaction import moss2006


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("A", (0.4317, 13.477, 0.3568, 1.335, 0.011)),
        ("B", (0.4214, 5.353, 0.0982, 0.367, 1)),
        ("C", (0.4972, 2.538, 0.0637, 0.238, 1)),
    ],
)
def test_moss(name, values):
    found, _ = worked_reading(name, "moss2006")
    assert [found[key] for key in ("c_exp", "q1", "crr", "fos", "p")] == approx(values, abs=6e-4)
    assert [found[key] for key in ("rd", "dwf", "csr")] == approx((0.8537, 1.1038, 0.2674), abs=1e-4)


def test_the_rd_of_moss_is_held():
    assert moss2006.stress_reduction(np.array([20.0, 60.0]), 1.0, 5.5).tolist() == [0.2, 0.2]
