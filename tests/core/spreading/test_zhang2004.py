import numpy as np
from pytest import approx

from liqscreen.core.spatial.lines import Line
from liqscreen.core.spreading.zhang2004 import FACE, NONE, SLOPE, Face, spread


def test_lateral_displacement():
    """LDI 50 cm: L/H 10 gives 47.5 cm, L/H 4 gives 99.0 cm, and a slope of 1 % 60 cm."""
    faces = [Face(Line(np.array([(-1e3, y), (1e3, y)])), height) for y, height in ((0, 2.0), (-23, 0.5))]
    distance, slope = np.array([(20, 0), (-20, 0.1), (20, 1), (3, 0), (81, 0.1), (81, 5), (81, np.nan)]).T
    ldi = np.full(7, 50.0)
    found = spread(np.column_stack((0 * distance, distance)), ldi, slope, faces, lambda _: ldi)
    assert found.cm == approx([47.5, 71.5, 60, 99.0, np.nan, 185, np.nan], abs=0.06, nan_ok=True)
    assert found.model.tolist() == [FACE, FACE, SLOPE, FACE, NONE, SLOPE, NONE]
    assert np.flatnonzero(found.too_near).tolist() == [3]
    assert (found.by_face[2], found.by_slope[2]) == approx((47.5, 60), abs=0.06)
    assert found.face_m[:2].tolist() == [20, 3]
