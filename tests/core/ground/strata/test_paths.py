"""The cheapest path, against a search of all paths."""

from itertools import combinations_with_replacement, groupby

import numpy as np
import pytest

from liqscreen.core.ground.strata.paths import cheapest_paths


@pytest.mark.parametrize("thinnest", [1, 3])
def test_no_path_is_cheaper(thinnest):
    costs = np.random.RandomState(3).exponential(1.0, (4, 9, 30)).astype(np.float32)
    labels, totals = cheapest_paths(costs, costs.shape[1:], thinnest)

    def price(path, sounding):
        strata = [len(list(run)) for _, run in groupby(path)]
        return costs[path, range(9), sounding].sum() + 0.75 * len(strata) if min(strata) >= thinnest else np.inf

    for sounding in range(30):
        least = min(price(list(path), sounding) for path in combinations_with_replacement(range(4), 9))
        assert totals[sounding] == pytest.approx(least, abs=1e-4)
        assert price(labels[:, sounding].tolist(), sounding) == pytest.approx(least, abs=1e-3)
