import numpy as np
import pytest
from pytest import approx

import liqscreen
from support import ROWS, real


def test_real_fixed_width():
    sounding = liqscreen.read(next(real("fixed-width").glob("N6016*")))
    assert (sounding.id, sounding.qc[1], sounding.u2[1], sounding.fs[3]) == ("CPT_WFS1_1", 0.0222, 1.4, 1.0)
    assert np.isnan(sounding.fs[:3]).all()


@pytest.mark.parametrize("align", ["<", ">"])
def test_fixed_width(read, align):
    lines = [
        ("Hole", "Depth", "Cone resistance", "Empty", "Sleeve friction", "Pore 2"),
        ("", "m", "MPa", "s", "kPa", "kPa"),
        *(
            ("CPT 7", f"{z:.2f}", f"{qc:.3f}", "", "" if z == 1.05 else f"{fs:.1f}", f"{u:.1f}")
            for z, qc, fs, u in ROWS
        ),
    ]
    widths = (7, 8, 17, 8, 17, 9)
    sounding = read("\n".join("".join(f"{cell:{align}{n}}" for cell, n in zip(line, widths)) for line in lines))
    assert sounding.id == "CPT 7"
    assert sounding.fs == approx([20, np.nan, 60, 45], nan_ok=True)
    assert sounding.u2 == approx([row[3] for row in ROWS])


def test_a_gap_between_spaces_shifts_nothing(read):
    aligned = "depth   qc    fs    u2\n 1.00  2.5  20.0  15.0\n 1.05  3.2        12.0\n 1.10  3.0  25.0  17.0\n"
    assert read(aligned).u2.tolist() == [15, 12, 17]
    loose = read("depth qc fs u2\n1.0 2.5 20 15\n1.05 3.2 12\n1.1 3 25 17\n")
    assert np.isnan(loose.fs[1])
    assert "line 3" in loose.warnings[0]
