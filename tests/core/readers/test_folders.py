import gzip

import numpy as np
import pytest

from liqscreen import ReadError, read
from liqscreen.core.readers import open_file
from liqscreen.core.readers.folders import FoundSounding, list_files, survey
from liqscreen.core.readers.options import ReadOptions
from liqscreen.core.readers.positions.locator import Locator
from support import ROWS, packed, real, write_xlsx


def items_in(folder):
    paths = list_files(str(folder))
    locator = Locator(None, paths, ReadOptions(), lambda: None)
    return list(survey(paths, ReadOptions(), lambda _: None, lambda _: locator))


def surveyed(folder):
    items = items_in(real(folder))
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


CUT_GEF = "#GEFID= 1, 1, 0\n#COLUMN= 3\n"
REJECTED = {
    "stub.xml": (b"<a><BRO_DO><broId>CPT1</broId></BRO_DO></a>", False),
    "style.qml": (b"<qgis><pipe/></qgis>", False),
    "report.html": (b"<!DOCTYPE html><html><meta></html>", False),
    "log.gef": (b"#GEFID= 1, 1, 0\n#REPORTCODE= GEF-BORE-Report\n#EOH=\n", False),
    "letter.docx": (packed({"[Content_Types].xml": "<a/>", "word/document.xml": "<a/>"}), False),
    "project.qgz": (packed({"project.qgs": "<qgis><pipe/></qgis>"}), False),
    "tests.xlsb": (packed({"[Content_Types].xml": "<a/>", "xl/workbook.bin": "x"}), True),
    "tests.zip": (packed({"a.qml": "<qgis><pipe/></qgis>", "b.gef": CUT_GEF}), True),
    "BED0400.DTD": (b"<!-- synthetic -->\n<!ELEMENT a (b)>", False),
    "tests.gz": (gzip.compress(CUT_GEF.encode()), True),
    "tests.7z": (b"7z\xbc\xaf\x27\x1c\0\4", True),
    "tests.tar": (b"a.gef".ljust(257, b"\0") + b"ustar\0", True),
    "cut.xml": (b"<a><conePenetrometerSurvey>", True),
    "cut.gef": (CUT_GEF.encode(), True),
    "empty.gef": (b"", True),
}


@pytest.mark.parametrize("name", REJECTED)
def test_a_rejected_file_is_a_lost_test_unless_it_is_something_else(tmp_path, name):
    data, is_test = REJECTED[name]
    (tmp_path / name).write_bytes(data)
    assert [item.is_test for item in items_in(tmp_path)] == [is_test]


CONE = [["Depth (m)", "qc (MPa)", "fs (kPa)", "u2 (kPa)"], *ROWS]
BLOWS = [["depth", "N"], *([depth, 3] for depth in range(1, 9))]
UNKNOWN = [["Water depth", 18], ["depth", "Ch1"], *BLOWS[1:]]


@pytest.mark.parametrize("table", [CONE, BLOWS])
def test_a_sheet_of_another_test_is_rejected_and_lends_no_water(tmp_path, table):
    pytest.importorskip("osgeo")
    path = write_xlsx(tmp_path / "site.xlsx", {"1": [["Name", "A"], *table], "2": [["Name", "B"], *UNKNOWN]})
    rejected, found = items_in(tmp_path)
    assert (found.sounding.id, found.sounding.gwt, rejected.is_test) == ("A", None, True)
    assert "site.xlsx, B: the columns of the sheet '2' are not known" in rejected.reason
    with pytest.raises(ReadError, match="the sheet '2'"):
        open_file(path).pick("B")


def test_a_borehole_lends_no_water_to_the_cone_of_its_workbook(tmp_path):
    pytest.importorskip("osgeo")
    sheets = {"1": [["Name", "A"], *CONE], "2": [["Name", "B"], ["Water depth", 18], *BLOWS]}
    write_xlsx(tmp_path / "site.xlsx", sheets)
    found, left_out = items_in(tmp_path)
    assert (found.sounding.gwt, left_out.count) == (None, 1)


@pytest.mark.parametrize(
    ("sheet", "warns"), [(UNKNOWN, True), ([["Name", "A"], *UNKNOWN], False), ([["Name", "Site"], UNKNOWN[0]], False)]
)
def test_water_beside_a_table_without_a_name_warns(tmp_path, sheet, warns):
    pytest.importorskip("osgeo")
    sounding = read(write_xlsx(tmp_path / "site.xlsx", {"1": [["Name", "A"], *CONE], "2": sheet}))
    assert (sounding.gwt, any("may be of another test" in one for one in sounding.warnings)) == (18, warns)
