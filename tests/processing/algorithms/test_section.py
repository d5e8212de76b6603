import runpy

import numpy as np
from pytest import approx

from harness import TEMP, line_layer, make_layer, rows, run
from support import ROOT

GENERATOR = runpy.run_path(str(ROOT / "scripts/make_sample.py"))
EAST, NORTH = GENERATOR["ORIGIN"]


def test_the_section_finds_the_buried_channel(site, tmp_path):
    """The sand ends where Ic passes 2.45, halfway from that of the channel's sand to that of the silt."""
    line = line_layer([(EAST + 180, NORTH), (EAST + 180, NORTH + 240)])
    table = rows(run("section", INPUT=site, LINE=line, OUTPUT=str(tmp_path / "s.png"), TABLE=TEMP)["TABLE"])
    found, truth = [], []
    for y in range(10, 240, 10):
        column = [row for row in table if row["chainage"] == approx(y)]
        channel = GENERATOR["channel_at"](180, y)
        ground = 2.9 - channel + 0.3 * np.sin(180 / 140)
        found.append(0.25 + next(row["level"] for row in column if row["level"] < ground - 3 and row["value"] > 2.45))
        truth.append(ground - 4.6 - 5.2 * channel)
    print(
        np.sqrt(np.mean((np.array(found) - truth) ** 2)), np.corrcoef(found, truth)[0, 1], np.ptp(found), np.ptp(truth)
    )
    assert np.sqrt(np.mean((np.array(found) - truth) ** 2)) < 1.1
    assert np.corrcoef(found, truth)[0, 1] > 0.9
    assert found[np.argmin(truth)] == min(found)


def test_a_page_or_a_file_for_each_line(slope, tmp_path):
    lines, points = line_layer([(0, 20), (250, 20)], [(0, 0), (100, 40), (900, 40)]), make_layer(slope)
    (tmp_path / "s_2.svg").write_text("mine")
    for kind in ("svg", "pdf"):
        table = run("section", INPUT=points, LINE=lines, PGA=0.3, OUTPUT=str(tmp_path / f"s.{kind}"), TABLE=TEMP)[
            "TABLE"
        ]
    assert (tmp_path / "s_2.svg").read_text() == "mine"
    assert "Section 2" in (tmp_path / "s_2_2.svg").read_text()
    assert b"/Count 2" in (tmp_path / "s.pdf").read_bytes()
    assert 250 < max(row["chainage"] for row in rows(table) if row["line"] == "2") < 300
