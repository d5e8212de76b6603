"""AGS groups as sheets, as CSV files, and given twice."""

import pytest

import liqscreen
from liqscreen.core.readers.positions.table import read_locations
from support import ROWS, assert_rows, quoted, write_xlsx

GROUPS = {
    "LOCA": [["HEADING", "LOCA_ID", "LOCA_NATE", "LOCA_NATN"], ["UNIT", "", "m", "m"], ["DATA", "A", 500, 600]],
    "SCPG": [["HEADING", "LOCA_ID", "SCPG_TESN", "SCPG_WAT"], ["UNIT", "", "", "m"], ["DATA", "A", 1, 0.7]],
    "SCPT": [
        ["HEADING", "LOCA_ID", "SCPG_TESN", "SCPT_DPTH", "SCPT_RES", "SCPT_FRES", "SCPT_PWP2"],
        ["UNIT", "", "", "m", "MPa", "kPa", "kPa"],
        ["TYPE", "ID", "X", "2DP", "2DP", "1DP", "1DP"],
        *(["DATA", "A", 1, *row] for row in ROWS),
    ],
}


def assert_whole(sounding):
    assert_rows(sounding)
    assert (sounding.id, sounding.gwt, sounding.position.x) == ("A", 0.7, 500)


@pytest.mark.parametrize(
    "change", [lambda row: row, lambda row: row[1:], lambda row: ["7", *row]], ids=["plain", "bare", "numbered"]
)
def test_a_sheet_for_each_group(tmp_path, change):
    pytest.importorskip("osgeo", reason="workbooks are read through GDAL")
    sheets = {f"Sheet {number}": list(map(change, rows)) for number, rows in enumerate(GROUPS.values())}
    path = write_xlsx(tmp_path / "site.xlsx", sheets)
    assert_whole(liqscreen.read(path))
    assert float(read_locations(str(path), "", {}).rows[0].facts["y"].value) == 600


@pytest.mark.parametrize(("name", "separator"), [("{}.csv", ","), ("site_{}.txt", ";"), ("{}.tsv", "\t")])
def test_a_file_for_each_group(save, name, separator):
    for group, rows in GROUPS.items():
        path = save("".join(separator.join(map(str, row)) + "\n" for row in rows), name.format(group))
    assert_whole(liqscreen.read(path))


def test_readings_that_are_split_over_two_groups_are_joined(read):
    text = quoted("**STCN") + quoted("*HOLE_ID", "*STCN_DPTH", "*STCN_RES") + quoted("<UNITS>", "m", "MN/m2")
    text += "".join(quoted("A", *row[:2]) for row in ROWS)
    text += quoted("**STCN") + quoted("*HOLE_ID", "*STCN_DPTH", "*STCN_FRES", "*STCN_PWP2")
    text += quoted("<UNITS>", "m", "kN/m2", "kN/m2") + "".join(quoted("A", row[0], *row[2:]) for row in ROWS)
    assert_rows(read(text))


def test_numbered_files_without_the_column_of_kinds(save):
    for number, (group, rows) in enumerate(GROUPS.items(), 1):
        path = save("".join(",".join(map(str, row[1:])) + "\n" for row in rows), f"{number}_{group}.csv")
    assert_whole(liqscreen.read(path))
