from xml.dom.minidom import parseString

import numpy as np
from pytest import approx

from liqscreen import Scenario
from liqscreen.core.figures.drawing.marks import Drawing, Label, Line, text_width
from liqscreen.core.figures.drawing.svg import as_svg
from liqscreen.core.figures.logs.log import draw_site_log
from screening import screened, with_sand


def test_a_gap_lifts_the_pen():
    line = Line([np.nan, 1, 2, np.nan, np.nan, 4, 4], [0, 1, 3, 0, 0, 5, 7])
    (path,) = parseString(as_svg(Drawing(9, 9, [line]))).getElementsByTagName("path")
    assert path.getAttribute("d").strip() == "m10 10 10 20 m20 20 0 20"


def test_a_users_text_stays_text():
    (text,) = parseString(as_svg(Drawing(9, 9, [Label(0, 0, "</text><b>&\x01地点")]))).getElementsByTagName("text")
    assert text.firstChild.data == "</text><b>& 地点"


def test_a_log_shades_the_sand_that_liquefies_and_no_text_overprints():
    site, _ = screened({"a": (0, 0, with_sand(4, 8))}, Scenario(0.3))
    drawing = draw_site_log(site, site.logs[0])
    (shade,) = (one for one in drawing.framed if one.colour == "#f6b8a2")
    depths = (shade.y - drawing.frame.top) / drawing.frame.height * 21
    assert (np.nanmin(depths), np.nanmax(depths)) == approx((4, 8), abs=0.06)
    rows = {}
    for one in (mark for mark in drawing.marks if isinstance(mark, Label) and not mark.is_upright):
        width = text_width(one.text, one.size)
        left = one.x - width * {"left": 0, "center": 0.5, "right": 1}[one.side]
        rows.setdefault(round(one.y), []).append((left, left + width))
    for spans in map(sorted, rows.values()):
        assert all(first[1] <= second[0] + 0.5 for first, second in zip(spans, spans[1:]))
