import numpy as np
import pytest

from support import as_csv, assert_rows


@pytest.mark.parametrize(("column", "marker"), [(1, 99.999), (2, 99.999), (2, -88.8), (3, -777), (3, -500), (1, 99.99)])
def test_a_repeated_impossible_value_is_void(read, column, marker):
    rows = [[0.5 * i, 3 + i % 5, 40 + 9 * (i % 11), 5 * i] for i in range(1, 30)]
    for row in rows[4:7]:
        row[column] = marker
    sounding = read(as_csv(rows))
    assert np.flatnonzero(np.isnan((sounding.qc, sounding.fs, sounding.u2)[column - 1])).tolist() == [4, 5, 6]


def test_a_plateau_of_real_readings_stays(read):
    rows = [(0.5 * i, min(1.1 * i, 22.2), 100, max(-10 * i, -150)) for i in range(1, 30)]
    assert_rows(read(as_csv(rows)), rows)
