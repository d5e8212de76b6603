import numpy as np
import pytest

from liqscreen.core.soil import behaviour


@pytest.mark.parametrize(
    ("q_norm", "fr", "zone"),
    [
        (2, 0.3, 1),
        (1.5, 8, 2),
        (5, 4, 3),
        (15, 2, 4),
        (40, 1, 5),
        (150, 0.7, 6),
        (600, 0.2, 7),
        (500, 3, 8),
        (300, 7, 9),
    ],
)
def test_friction_zones(q_norm, fr, zone):
    q_norm, fr = np.array([q_norm], float), np.array([fr], float)
    assert behaviour.friction_zone(q_norm, fr, behaviour.behaviour_index(q_norm, fr))[0] == zone


def test_pore_pressure_zones():
    points = [(1.2, 2), (0.5, 1.3), (0.4, 5), (0, 8), (0, 20), (0, 80), (0.02, 500), (1.0, 500), (-0.5, 2), (np.nan, 5)]
    bq, q_norm = np.transpose(points)
    np.testing.assert_array_equal(
        behaviour.pore_pressure_zone(q_norm, bq), [1, 2, 3, 4, 5, 6, 7, np.nan, np.nan, np.nan]
    )
