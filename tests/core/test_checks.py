"""Calibration, comparison, stored settings, staging, paths and figures."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from liqscreen import (
    LiqScreenError,
    Sample,
    Scenario,
    Stratum,
    assess,
    interpret,
    plot_charts,
    plot_log,
)
from liqscreen.core.figures.canvas import as_pixels, as_png
from liqscreen.core.readers.files.attachments import FileFinder
from liqscreen.core.soil.calibration import SamplePair, calibrate, pair_sample
from liqscreen.core.text import file_stem, id_key, spreadsheet_text
from support import CLAY, SAND, ground


def pairs(ic, fc):
    return [SamplePair(Sample(1, 2, fc=y), ic=x, ic_n=x) for x, y in zip(ic, fc)]


def test_calibration_recovers_a_law():
    ic = np.linspace(1.4, 3.0, 80)
    exact = calibrate(pairs(ic, 2 * ic**3.3))
    assert (exact.law.a, exact.law.b, exact.law.error) == approx((2, 3.3, 0), abs=1e-6)
    assert exact.scores["kato"].bias == approx(np.mean(4.136 * ic**2.555 - 2 * ic**3.3))
    assert "Use the site law" in exact.advice and not exact.warnings
    noisy = calibrate(pairs(ic, 2 * ic**3.3 + np.random.RandomState(0).normal(0, 3, 80))).law
    assert (noisy.a, noisy.b, noisy.error) == approx((2, 3.3, 3), rel=0.15)


def test_calibration_says_when_not_to_trust_it():
    ic = np.linspace(1.5, 3, 40)
    assert calibrate(pairs(ic[::15], 2 * ic[::15] ** 3)).law is None
    assert "too few" in calibrate(pairs(ic[::5], 2 * ic[::5] ** 3)).warnings[0]
    assert "too narrow" in calibrate(pairs(ic / 10 + 2, 20 + ic)).warnings[0]
    assert calibrate(pairs(ic, 80 - 20 * ic)).law is None
    assert "published formula kato" in calibrate(pairs(ic, 4.136 * ic**2.555 + 5 * (-1) ** np.arange(40))).advice


def test_pairing_over_depth():
    profile = interpret(ground((5, SAND), (8, CLAY)), 1)
    inside, across, below = (pair_sample(Sample(top, top + 0.4, fc=9), profile, "S", None, 0) for top in (3, 4.8, 8.3))
    assert inside.ic == approx(profile.ic[63], abs=1e-3) and not inside.straddles and across.straddles
    assert below.ic is None and below.z_gap == approx(0.3)
    assert pair_sample(below.sample, profile, "S", None, 0.32).ic == approx(profile.ic[-1])
    assert len(calibrate([inside, across, below], skip_straddling=True).used) == 1


def test_finding_files(save, tmp_path):
    north, south, alone = (str(save("x", name)) for name in ("north/a.gef", "south/a.gef", "deep/er/B.GEF"))
    finder = FileFinder(str(tmp_path), "", "")
    assert [finder.find(path) for path in ("north\\a.gef", "C:\\old\\south\\a.gef", "b.gef")] == [north, south, alone]
    assert FileFinder("", "", "").find("a.gef", south) == south
    assert FileFinder("", "", str(tmp_path)).find("north/a.gef", south) == north
    assert set(finder.by_name_only) == {south, alone}
    with pytest.raises(LiqScreenError, match="empty"):
        finder.find("", south)
    with pytest.raises(LiqScreenError, match="2 files"):
        finder.find("a.gef")


def test_text_stays_text():
    assert {id_key(value) for value in (7, 7.0, " 7 ", "7.0", "７")} == {"7"}
    assert [spreadsheet_text(text) for text in ("=1+1", "-1.5", "a")] == ["'=1+1", "-1.5", "a"] and id_key(
        "'=1+1"
    ) == "=1+1"
    assert [file_stem(name) for name in ("../a", "NUL", "<b>", "地点")] == ["a", "NUL_", "b", "地点"]


@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize("name", ["地点１", "$\\nonsense$ <b>"])
def test_figures_show_names_as_they_are(name):
    result = assess(interpret(ground((5, SAND), (8, CLAY), start=1), 1, samples=[Sample(2, 3, fc=9)]), Scenario(0.3))
    log = plot_log(result, [Stratum(0, 5)], name)
    assert log.texts[0].get_text().replace("\\$", "$") == name
    assert {"Layer mean", "Laboratory Fc", "FS < 1", "No usable reading"} <= {
        text.get_text() for text in log.legends[0].texts
    }
    for figure in (log, plot_charts(result, name)):
        assert as_png(as_pixels(figure)).startswith(b"\x89PNG")


def test_the_api_needs_only_numpy(tmp_path):
    code = (
        "import sys, liqscreen; "
        "print(sorted({'qgis', 'PyQt5', 'scipy', 'shapely', 'matplotlib', 'osgeo'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True).stdout == "[]\n"
