import pytest

from liqscreen import LiqScreenError
from liqscreen.core.spatial.grid import Grid


def test_a_huge_grid_is_refused_with_a_size_that_does():
    with pytest.raises(LiqScreenError, match="2.5 m would do"):
        Grid.over((0, 0, 10_000, 10_000), 0.1)
    assert Grid.over((0, 0, 10_000, 10_000), 2.5).columns == 4000
