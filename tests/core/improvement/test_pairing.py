import numpy as np

from liqscreen.core.improvement.pairing import pair_by_distance, pair_by_id


def test_pairs_are_one_to_one():
    before, after = np.array([(0, 0), (10, 0), (np.nan, np.nan)]), np.array([(2, 0), (1, 0), (10, 9), (np.nan, np.nan)])
    assert pair_by_distance(before, after, 3) == {1: 0}
    assert pair_by_id(["a", "b", ""], ["b", "b", ""]) == {0: 1}
