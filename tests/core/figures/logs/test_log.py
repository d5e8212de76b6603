import pytest

from liqscreen import (
    LogExtras,
    Sample,
    Scenario,
    Stratum,
    assess,
    interpret,
    plot_charts,
    plot_log,
)
from liqscreen.core.figures.canvas import as_pixels, as_png
from support import CLAY, SAND, ground


@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize("name", ["地点１", "$\\nonsense$ <b>"])
def test_figures_show_names_as_they_are(name):
    result = assess(interpret(ground((5, SAND), (8, CLAY), start=1), 1, samples=[Sample(2, 3, fc=9)]), Scenario(0.3))
    log = plot_log(result, [Stratum(0, 5)], name)
    assert log.texts[0].get_text().replace("\\$", "$") == name
    assert {"Layer mean", "Laboratory Fc", "FS < 1", "No usable reading"} <= {text.get_text() for text in log.texts}
    for figure in (log, plot_charts(result, name)):
        assert as_png(as_pixels(figure)).startswith(b"\x89PNG")


def test_a_log_has_only_the_tracks_with_data():
    def titles(soil, **more):
        figure = plot_log(assess(interpret(ground((12, soil), **more), 1.0), Scenario(0.3)), extras=LogExtras((2, 6)))
        assert figure.axes[0].get_ylim() == (6, 2)
        return {text.get_text().split("\n")[0] for text in figure.texts}

    assert {"CSR,", "FS", "LPI", "Settlement", "Level (m)", "Dr, Dr*"} <= titles(SAND, elevation=3.0)
    assert not {"u2", "CSR,", "LPI", "Level (m)"} & titles((0.2, 30))
    assert [axes.get_xlabel() for axes in plot_charts(interpret(ground((5, SAND)), 1.0)).axes] == ["Fr (%)", ""]
