import math

import numpy as np
from pytest import approx

from support import ROWS, ags_group, as_bro, as_csv, assert_rows


def test_inclination_in_two_planes(read):
    """Slopes of 0.3 and 0.4 make one of 0.5, so each metre of rod gains 1 / sqrt(1.25) m."""
    x, y = math.degrees(math.atan(0.3)), math.degrees(math.atan(0.4))
    rows = [("A", length, 5, 0.04, x, "" if length == 3 else y) for length in (1, 2, 3, 4)]
    text = ags_group(
        "CPTT", "LOCA_ID CPTT_PLEN CPTT_QC CPTT_FS CPTT_INCX CPTT_INCY", ("", "m", "MPa", "MPa", "deg", "deg"), *rows
    )
    assert read(text).depth == approx(1 + np.arange(4) / 1.25**0.5, abs=1e-5)
    assert read(text.replace("CPTT_PLEN", "CPTT_DPTH")).depth == approx([1, 2, 3, 4])


def test_inclination_in_the_register(read):
    def record(length):
        values = dict.fromkeys(range(25), -999999) | {0: length, 3: 5, 15: 60, 18: 0.04}
        return ",".join(map(str, values.values())) + ";"

    start, _, rest = as_bro().rpartition("values>" + as_bro().rpartition("values>")[0].rpartition("values>")[2][:-4])
    text = start + "values>" + "".join(map(record, (1, 3, 2))) + rest
    assert read(text).depth == approx([1, 1.5, 2])


def test_friction_from_the_ratio(read):
    rows = [(z, qc, fs / qc / 10, u) for z, qc, fs, u in ROWS]
    assert_rows(read(as_csv(rows, header="Depth (m),qc (MPa),Friction ratio (%),u2 (kPa)")))
