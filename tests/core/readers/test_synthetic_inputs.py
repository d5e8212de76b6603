"""Small synthetic files, each with one trait of real ones, against the results in their table."""

import csv

import numpy as np
import pytest
from pytest import approx

from liqscreen import ReadError
from liqscreen.core.readers import open_file
from liqscreen.core.readers.labels import vocabularies
from liqscreen.core.readers.options import ReadOptions
from liqscreen.core.readers.positions.table import read_locations
from liqscreen.core.readers.side_tables import laboratory
from liqscreen.core.readers.side_tables.opening import read_side_tables
from liqscreen.core.readers.tables.table import parse_choice
from support import INPUTS

CASES = list(csv.DictReader((INPUTS / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
REFUSED = {"spaces-in-id.txt"}
ONLY_WARNED = {"unit-feet-bare-pressures.csv"}


def cases(*tables):
    return pytest.mark.parametrize("case", [case for case in CASES if case["table"] in tables], ids=lambda c: c["file"])


@cases("sounding")
def test_soundings(case):
    if case["file"].endswith(".xlsx"):
        pytest.importorskip("osgeo", reason="workbooks are read through GDAL")
    options = ReadOptions(columns=parse_choice(case["columns"], vocabularies.READINGS.quantities, ""))
    if case["file"] in REFUSED:
        with pytest.raises(ReadError, match=case["word"]):
            open_file(INPUTS / case["file"], options).pick()
        return
    sounding = open_file(INPUTS / case["file"], options).pick()
    if case["file"] in ONLY_WARNED:
        assert case["word"] in " ".join(sounding.warnings)
        return
    spot = sounding.position
    found = {
        "n": sounding.depth.size,
        "z_last": sounding.depth[-1],
        "qc_mpa": np.nanmedian(sounding.qc),
        "fs_kpa": np.nanmedian(sounding.fs),
        "u2_kpa": None if sounding.u2 is None else np.nanmedian(sounding.u2),
        "x": spot and spot.x,
        "y": spot and spot.y,
        "gwt": sounding.gwt,
        "predrill": sounding.predrill,
        "elev": sounding.elevation,
        "area_ratio": sounding.area_ratio,
    }
    wanted = {key: float(case[key].removeprefix("<=")) for key in found if case[key] not in ("", "none")}
    assert {key: found[key] for key in wanted} == approx(wanted, abs=0.002)
    assert case["id"] in ("", sounding.id)
    assert not case["crs"] or spot.crs == case["crs"]
    assert case["qt"] != "none" or sounding.qt is None
    assert case["u2_kpa"] != "none" or sounding.u2 is None
    assert case["accept"] != "quiet" or case["not_word"] not in " ".join(sounding.warnings)
    assert case["accept"] != "note" or case["word"] in " ".join(sounding.notes)


@cases("samples", "strata")
def test_side_tables(case):
    is_strata = case["table"] == "strata"
    tables = read_side_tables(str(INPUTS / case["file"]), laboratory.STRATA if is_strata else laboratory.SAMPLES)
    rows = [row for _, row in laboratory.strata_in(tables, "")] if is_strata else laboratory.samples_in(tables, "")
    name, values = case["values"].split("=")
    assert [getattr(row, name) for row in rows] == [cell if is_strata else float(cell) for cell in values.split(",")]
    assert not any(row.problem for row in rows)


@cases("locations")
def test_locations(case):
    name, values = case["values"].split("=")
    rows = read_locations(str(INPUTS / case["file"]), "", {}).rows
    assert [float(row.facts[name].value) for row in rows] == list(map(float, values.split(",")))
