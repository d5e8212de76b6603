"""A site that is screened by its own strata, corrected, and screened again."""

from pathlib import Path

import layered_site
import numpy as np
import pytest
from pytest import approx

from harness import QUICK_SITE, Log, by_id, cell_at, rows, run
from support import CLAY, DENSE, SAND, ground

SCENARIOS = ["SLS", 0.2, "", "", "", "ULS", 0.3, "", "", ""]


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def screen(tmp_path, out):
    folder = layered_site.write(tmp_path / "cpts")

    def again(log=None, **parameters):
        given = {"FOLDER": folder, "PGA": 0.3, "FIND_STRATA": True, "OUTPUT_FOLDER": str(out), **QUICK_SITE}
        return run("screensite", log, **{**given, **parameters})

    return again


def edit(out):
    path = out / "strata.csv"
    text = path.read_text(encoding="utf-8-sig").replace("U3", "Lens")
    path.write_text(text.replace("B0,3.5,7.5", "B0,3.5,7.0").replace("B0,7.5,10.5", "B0,7.0,10.5"))
    return path.read_bytes()


def test_the_findings_name_the_unit_that_liquefies(screen, out):
    log = Log()
    result = screen(log, PGA=None, SCENARIOS=SCENARIOS, FILL_HEIGHT=1)
    assert "and lies on average from level -5.0 to -8.0 m" in log.text
    assert "The units, from the top" in Path(result["REPORT"]).read_text(encoding="utf-8")
    layers = [one for one in rows(f"{out}/screening.gpkg|layername=layers") if one["cpt_id"] == "B0"]
    point = by_id(result["POINTS"])["B0"]
    for part, whole in (("lpi_part", "lpi"), ("lpi_part_ULS", "lpi_ULS")):
        assert sum(one[part] for one in layers) == approx(point[whole])
    every = rows(f"{out}/screening.gpkg|layername=layers")
    in_the_lens = sum(one["lpi_part_ULS"] for one in every if one["unit"] == "U3")
    share = 100 * in_the_lens / sum(one["lpi_ULS"] or 0 for one in rows(result["POINTS"]))
    assert f"U3 (loose silty sand) gives {share:.0f} % of the site's LPI" in log.text.partition("Findings, SLS")[0]
    assert [one["Unit"] for one in rows(f"{result['SUMMARY']}|layername=Units")] == ["U1", "U2", "U3", "U4"]
    assert cell_at(out / "thk_U3.tif", 398040, 3930040) == approx(3, abs=0.5)
    assert np.isnan(cell_at(out / "drs_U3.tif", 398180, 3930040))
    assert not (out / "drs_U2.tif").exists()


def test_an_edit_is_used_and_stays_where_it_is(screen, out):
    screen()
    edited = edit(out)
    for _ in range(2):
        point = by_id(screen(STRATA_FILE=str(out / "strata.csv"))["POINTS"])["B0"]
        assert (point["top_Lens"], point["thk_Lens"]) == (-4.5, 3.5)
        assert (out / "strata.csv").read_bytes() == edited
    assert not (out / "thk_U3.tif").exists()
    screen(FIND_STRATA=False)
    assert (out / "strata.csv").read_bytes() == edited
    log = Log()
    screen(log)
    assert (out / "strata.csv.bak").read_bytes() == edited
    assert "without your changes" in log.text


def test_the_table_as_it_was_written_gives_the_same_site(screen, out):
    first = rows(screen()["POINTS"])
    assert rows(screen(STRATA_FILE=str(out / "strata.csv"))["POINTS"]) == first
    assert (out / "strata.csv").exists()
    log = Log()
    screen(log)
    assert "without your changes" not in log.text


def test_a_boundary_that_is_moved_in_one_row_only_is_named(screen, out):
    screen()
    path = out / "strata.csv"
    path.write_bytes(path.read_bytes().replace(b"B0,7.5,10.5", b"B0,9.5,10.5"))
    log = Log()
    screen(log, STRATA_FILE=str(path))
    assert "in no unit at 1 sounding: B0 (2.0 m)" in log.text
    assert "of the site's LPI arises in ground that is in no unit" in log.text


def test_a_report_keeps_the_stored_units_or_finds_its_own(screen, out, tmp_path):
    points = screen()["POINTS"]
    for own in ({}, {"FIND_STRATA": True}):
        report = run("report", INPUT=points, MAX_LOGS=0, OUTPUT=str(tmp_path / "report.html"), **own)["OUTPUT"]
        assert "U3 (loose silty sand) gives" in Path(report).read_text(encoding="utf-8")
    assert (tmp_path / "strata.csv").read_bytes() == (out / "strata.csv").read_bytes()


def test_a_loose_pocket_is_not_hidden_by_its_dense_unit(screen, tmp_path):
    site = {
        f"T{i}": (30.0 * (i % 6), 30.0 * (i // 6), ground((10, DENSE), (20, CLAY), elevation=2.0)) for i in range(18)
    }
    site["T7"] = (30.0, 30.0, ground((3, DENSE), (4.2, SAND), (10, DENSE), (20, CLAY), elevation=2.0))
    log = Log()
    screen(log, FOLDER=layered_site.write(tmp_path / "pocket", site))
    assert "U1 (very dense sand) gives 100 %" in log.text
    assert "hide looser sand that liquefies" in log.text
    assert "much unlike the unit that it is given to, at 1 sounding: T7 (1.2 m)" in log.text
