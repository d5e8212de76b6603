from liqscreen import interpret
from liqscreen.core.figures.charts import Charts
from support import CLAY, SAND, ground


def test_reused_charts_keep_nothing_of_the_sounding_before():
    sand, clay = (interpret(ground((5, soil)), 1.0) for soil in (SAND, CLAY))
    used, fresh = Charts((5.8, 4.0), False), Charts((5.8, 4.0), False)
    assert used.pixels(sand, "A") != used.pixels(clay, "B") == fresh.pixels(clay, "B")
