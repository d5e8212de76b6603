"""Names in any script are drawn, with whatever fonts are installed."""

import matplotlib
import pytest

from liqscreen import interpret, plot_log
from liqscreen.core.figures.export import log_file
from support import SAND, ground


@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize("name", ["시추공-1", "静力触探", "หลุมเจาะ", "地点１ หลุม Точка"])
def test_no_character_is_missing(name):
    if " " in name and tuple(map(int, matplotlib.__version__.split(".")[:2])) < (3, 6):
        pytest.skip("before 3.6, matplotlib draws a text in one font, and none has all these scripts")
    profile = interpret(ground((3, SAND)), 1)
    assert log_file("png", plot_log(profile, name=name), profile, name).startswith(b"\x89PNG")
    # matplotlib 3.3 fails on embedding an OpenType font, so none may be embedded.
    pdf = log_file("pdf", plot_log(profile, name=name), profile, name)
    assert {
        line.split(b"+")[-1].split(b"/")[-1][:6] for line in pdf.split(b"/BaseFont ")[1:] for line in line.split()[:1]
    } == {b"DejaVu"}
