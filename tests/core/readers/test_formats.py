"""The fixed formats, on synthetic and on real files."""

import contextlib
import random

import numpy as np
import pytest
from pytest import approx

import liqscreen
from liqscreen import LiqScreenError, ReadError
from liqscreen.core.readers import limits
from liqscreen.core.readers.folders import FoundSounding, list_files, survey
from liqscreen.core.readers.formats.dutch.decimals import read_block
from liqscreen.core.readers.options import ReadOptions
from support import ROWS, WRITERS, as_ags3, as_ags4, as_bro, as_gef, as_sgf, assert_rows, quoted, real


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_every_format_by_content(read, kind, encoding):
    assert_rows(read(WRITERS[kind](), encoding))


@pytest.mark.parametrize("kind", ["gef", "bro"])
def test_dutch_headers(read, kind):
    sounding = read(WRITERS[kind]())
    assert (sounding.id, sounding.elevation, sounding.area_ratio) == ("S1", 2.0, 0.7)
    assert (sounding.position.x, sounding.position.y, sounding.position.crs) == (80000.5, 440000.25, "EPSG:28992")


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("#COLUMNSEPARATOR= ;\n", "").replace(";", "  "),
        lambda text: text.replace(";", "\t"),
        lambda text: text.replace(";", ","),
        lambda text: text.replace(";!\n", "!"),
        lambda text: text.replace("\n1.", "\n-1."),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("#EOH", "#COLUMNTEXT= 1, aan\n#EOH").replace("0.02;!", "0.02;a remark;!"),
        lambda text: text.replace(";!\n", ";!\n\n"),
    ],
)
def test_gef_dialects(read, change):
    assert_rows(read(change(as_gef())))


def test_gef_voids_predrill_and_codes(read):
    sounding = read(
        as_gef(extra="#MEASUREMENTVAR= 13, 1.05, m, pre\n")
        .replace("0.06;", "9.999;")
        .replace("XYID= 31000", "XYID= 32000")
    )
    assert sounding.fs == approx([31.5, np.nan, 45], nan_ok=True)
    assert sounding.position.crs == "EPSG:31370" and "1 row above the pre-drilled" in " ".join(sounding.notes)


@pytest.mark.parametrize(
    ("line", "gwt"),
    [
        ("0.5, m, level", 0.5),
        ("1.5, m, level", 0.5),
        ("0.5, m, level to NAP", 1.5),
        ("-1, m, level", 3),
        ("0, m, level", None),
        ("3, m, level", 3),
        ("0.5, m, depth below ground", 0.5),
    ],
)
def test_gef_water_level(read, line, gwt):
    assert read(as_gef(extra=f"#MEASUREMENTVAR= 14, {line}\n")).gwt == gwt


def test_a_short_record_is_not_shifted(read):
    sounding = read(as_gef().replace("0.012;", ""))
    assert_rows(sounding, [ROWS[0], *ROWS[2:]])
    assert "line 17" in sounding.warnings[0]


def test_repairs_are_counted(read):
    sounding = read(as_bro([ROWS[2], ROWS[0], ROWS[1], ROWS[1], ROWS[3]], "ns14"))
    assert_rows(sounding)
    assert "1 row out of order" in sounding.notes[0] and "1 repeated depth" in sounding.notes[1]


def test_xml_guards(read):
    body = as_bro().partition("\n")[2]
    assert_rows(read("<!DOCTYPE response>" + body))
    with pytest.raises(ReadError, match="entity"):
        read('<!DOCTYPE response [<!ENTITY a "b">]>' + body)
    with pytest.raises(ReadError, match="nested"):
        read("<a>" * 5000)
    with pytest.raises(ReadError, match="file.dat: line 2: damaged XML"):
        read(as_bro()[:-30])


def test_limits(read, monkeypatch):
    monkeypatch.setattr(limits, "READINGS", 2)
    for write in WRITERS.values():
        with pytest.raises(ReadError, match="the limit is 2"):
            read(write())
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with pytest.raises(ReadError, match="MB; the limit"):
        read(as_gef())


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
    assert sounding.corrected_tip()[[0, 3]] == approx([2.5 + 0.25 * 0.005, 8 + 0.5 * 0.14]) and sounding.gwt == 0.9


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


def test_gef_with_decimal_commas_and_an_empty_cell(read):
    sounding = read(as_gef().replace(";!", "").replace(".", ",").replace("0,06\n", "\n"))
    assert (sounding.position.y, sounding.area_ratio) == (440000.25, 0.7)
    assert sounding.fs == approx([20, 31.5, np.nan, 45], nan_ok=True)


def test_sgf_header(read):
    sounding = read(as_sgf() + "$\nHM=35,HK=S1\n#\nAD=1,AG=50\n")
    assert (sounding.gwt, sounding.area_ratio, sounding.position.x, sounding.position.y) == (0.8, 0.7, 150000, 6580000)
    assert_rows(read(as_sgf().replace("QC=", "Q=").replace(",F=13", "").replace("FS=", "F=")))


@pytest.mark.parametrize("kind", WRITERS)
def test_damage_gives_a_sounding_or_our_error(save, kind):
    chance, good, outcomes = random.Random(kind), WRITERS[kind]().encode(), set()
    pieces = [
        b"",
        b"\n",
        b",",
        b";",
        b'"',
        b"-",
        b"e999",
        b"nan",
        b"\x00",
        b"\xff",
        b" ",
        b"=",
        b"0",
        b"9999",
        b"<",
        b"#",
    ]
    for trial in range(400):
        data = bytearray(good[: chance.randrange(len(good))] if trial % 4 == 0 else good)
        for _ in range(chance.randrange(4)):
            start = chance.randrange(len(data) + 1)
            data[start : start + chance.choice((0, 1, 1, 3, 20))] = chance.choice(pieces)
        try:
            sounding = liqscreen.read(save(bytes(data)))
        except ReadError as error:
            outcomes.add("error")
            assert "file.dat" in str(error)
            continue
        outcomes.add("sounding")
        assert (np.diff(sounding.depth) > 0).all() and sounding.depth.size == sounding.fs.size > 0
        with contextlib.suppress(LiqScreenError):
            assert (
                0
                <= liqscreen.assess(liqscreen.interpret(sounding, 0.5), liqscreen.Scenario(0.3)).summary.lpi_cover
                <= 100
            )
    assert outcomes == {"error", "sounding"}


def surveyed(folder):
    items = list(survey(list_files(str(real(folder))), ReadOptions(), lambda _: None))
    return [item for item in items if isinstance(item, FoundSounding)], [
        item.reason for item in items if not isinstance(item, FoundSounding)
    ]


@pytest.mark.parametrize(
    ("folder", "count", "reasons"),
    [
        ("alameda", 21, {}),
        ("tholen", 232, {"deregistered": 10}),
        ("bro-xml", 6, {"a borehole log": 1}),
        ("gef", 10, {"a borehole log": 1, "no sleeve friction": 2, "no tip": 1, "no depth": 1, "likely kPa": 6}),
        ("sgf", 11, {"HM: 777": 1, "no tip resistance": 1}),
        ("ags4", 11, {"laboratory data": 2, "empty": 1, "not a table": 1, "no sleeve friction": 9, "no tip": 2}),
    ],
)
def test_real_folders(folder, count, reasons):
    found, rejected = surveyed(folder)
    assert len({item.imported.cpt_id for item in found}) == count
    assert {text: sum(text in reason for reason in rejected) for text in reasons} == reasons
    assert len(rejected) == sum(reasons.values())


def test_gef_and_xml_agree():
    (first, second), _ = surveyed("gef-and-xml")
    for name in ("depth", "qc", "qt", "fs", "u2", "area_ratio", "elevation", "position"):
        np.testing.assert_array_equal(getattr(first.sounding, name), getattr(second.sounding, name))
    assert (second.imported.cpt_id, second.imported.dup_of) == ("CPT000000217393#2", "CPT000000217393")


def test_usgs_headers_and_voids():
    first, other, deep = (liqscreen.read(real(f"alameda/ALC0{number}.txt")) for number in ("08", "09", "17"))
    assert (first.position.x, first.position.crs, first.gwt, first.qc[0], first.fs[0]) == (
        567306,
        "EPSG:26710",
        1,
        50.22,
        124.3,
    )
    assert (other.position.y, other.position.crs, other.elevation, other.gwt) == (4182014, "EPSG:26710", 1.5, None)
    assert np.isnan(deep.fs[-2:]).all()


def test_the_fast_path_gives_pythons_own_floats():
    chance = random.Random(0)
    cells = [
        f"{chance.uniform(-1, 1) * 10 ** chance.randrange(6):{chance.choice((0, 12))}.{chance.randrange(8)}f}"
        for _ in range(3000)
    ]
    block = ";".join(",".join(cells[i : i + 3]) for i in range(0, 3000, 3))
    assert read_block(block, ",", ";", 3, [2, 0]).tolist() == [list(map(float, cells[i::3])) for i in (2, 0)]
    for flawed in ("1,2;3", "1;2,3,4", "1,;3,4", "1,2 2", "1,1.2.3", "1,1-2", "1,--2", "1,- 2", "1,1e3", "1,-", "1,."):
        assert read_block(flawed, ",", ";", 2, [1]) is None
