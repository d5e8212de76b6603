import pytest
from pytest import approx

import liqscreen
from liqscreen import ReadError
from support import (
    ROWS,
    as_ags3,
    as_ags4,
    assert_rows,
    quoted,
)


def test_ags_locations(save):
    path = save(as_ags4(names=("7", "8")))
    assert [(s.id, s.position.x, s.position.crs) for s in liqscreen.read_all(path)] == [
        ("7", 400000, "EPSG:27700"),
        ("8", 400001, "EPSG:27700"),
    ]
    assert liqscreen.read(path, 8.0).id == liqscreen.read(path, "8#2").id == "8"
    for key, message in ((None, "2 soundings"), ("9", "no readings for the id '9'")):
        with pytest.raises(ReadError, match=message):
            liqscreen.read(path, key)


def test_ags_pushes_have_their_own_area_ratio(read):
    tests = quoted("GROUP", "SCPG") + quoted("HEADING", "LOCA_ID", "SCPG_TESN", "SCPG_CAR", "SCPG_WAT")
    tests += quoted("DATA", "S1", 1, 0.75, 0.9) + quoted("DATA", "S1", 2, 0.5, "")
    sounding = read(tests + as_ags4().replace('"1","1.15"', '"2","1.15"'))
    assert sounding.corrected_tip()[[0, 3]] == approx([2.5 + 0.25 * 0.005, 8 + 0.5 * 0.14])
    assert sounding.gwt == 0.9


def test_ags_without_quotes_or_units(read):
    text = "GROUP,SCPT\nHEADING,LOCA_ID,SCPT_DPTH,SCPT_RES,SCPT_FRES,SCPT_PWP2\n"
    sounding = read(text + "".join(f"DATA,S1,{z},{qc},{fs / 1000},{u}\n" for z, qc, fs, u in ROWS))
    assert_rows(sounding)
    assert "fs assumed to be in MPa" in sounding.notes


def test_a_repeated_ags_test_is_a_sounding_of_its_own(save):
    text = as_ags4([(z, 5, 40, 10) for z in (1, 2, 3)]) + "".join(
        quoted("DATA", "S1", 2, z + 0.01, 15, 0.1, 10) for z in (1, 2, 3)
    )
    assert [(s.id, s.qc.tolist()) for s in liqscreen.read_all(save(text))] == [("S1", [5] * 3), ("S1/2", [15] * 3)]


@pytest.mark.parametrize(
    "text",
    [
        as_ags3().replace(quoted("S1", 400000, 300000), quoted("S1", "", "") + quoted("<CONT>", 400000, 300000)),
        as_ags3().replace("PWP2", "PWP1"),
        as_ags4().replace("two\r\n", 'casing 6""\r\n'),
    ],
)
def test_ags_dialects(read, text):
    assert_rows(read(text))
    assert read(text).position.x == 400000


def test_ags_data_before_its_headings(read):
    with pytest.raises(ReadError, match="line 6: data comes before"):
        read(as_ags3().replace('"**STCN"\r\n', '"**STCN"\r\n"S1"\r\n'))


def test_ags_look_alikes(read):
    table = as_ags4().partition(quoted("GROUP", "SCPT"))[2]
    assert_rows(read(table))
    assert_rows(read("GROUP,SCPT\n" + table.replace('"HEADING",', "").replace('"DATA",', "")))


def test_a_live_gauge_beside_a_dead_one(read):
    text = quoted("**STCN") + quoted("*HOLE_ID", "*STCN_DPTH", "*STCN_RES", "*STCN_FRES", "*STCN_PWP1", "*STCN_PWP2")
    sounding = read(text + "".join(quoted("S1", *row, 0) for row in ROWS))
    assert sounding.u2 is None
    assert "STCN_PWP1" in sounding.warnings[0]
