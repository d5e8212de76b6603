"""Soundings in workbooks. The core reads them, but through GDAL, which tests/core does without."""

import random

import pytest
import xlwt
from pytest import approx

import liqscreen
from support import SHEETS, assert_rows, real, write_xlsx


@pytest.mark.usefixtures("gdal_exceptions")
def test_workbooks(tmp_path):
    book = xlwt.Workbook()
    for name, table in SHEETS.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(table):
            for c, value in enumerate(row):
                sheet.write(r, c, value)
    book.save(str(tmp_path / "old.dat"))
    for path in (tmp_path / "old.dat", write_xlsx(tmp_path / "new.dat", SHEETS)):
        assert_rows(liqscreen.read(path))
        assert liqscreen.read(path).gwt == 0.7
        chance, good = random.Random(0), path.read_bytes()
        for trial in range(60):
            data = bytearray(good[: chance.randrange(len(good))] if trial % 3 == 0 else good)
            data[chance.randrange(len(data))] = chance.randrange(256)
            (tmp_path / "damaged").write_bytes(data)
            try:
                assert liqscreen.read(tmp_path / "damaged").depth.size
            except liqscreen.ReadError as error:
                assert "damaged" in str(error)
    two = write_xlsx(tmp_path / "two.xlsx", {"A": SHEETS["Data"], "B": SHEETS["Data"]})
    assert [sounding.id for sounding in liqscreen.read_all(two)] == ["A", "B"]


@pytest.mark.usefixtures("gdal_exceptions")
def test_facts_on_other_sheets(tmp_path):
    def found(**sheets):
        return [
            (sounding.id, sounding.gwt) for sounding in liqscreen.read_all(write_xlsx(tmp_path / "book.xlsx", sheets))
        ]

    data, other = SHEETS["Data"], [["Location", "Main St"], *SHEETS["Data"]]
    assert found(C1_info=[["GWL", 1.5]], C1=data, C2_info=[["GWL", 4.5]], C2=data) == [("C1", 1.5), ("C2", 4.5)]
    assert found(Header=[["CPT", "C1"], ["GWL", 2]], Data=data, Interpreted=data) == [("C1", 2)]
    assert found(C1=other, C2=other) == [("C1", None), ("C2", None)]
    summary = [["CPT ID", "Depth (m)", "Cone", "GWL"], ["C1", 20, "S15", 1], ["C2", 15, "S15", 3]]
    assert found(Summary=summary, C1=data, C2=data) == [("C1", 1), ("C2", 3)]


@pytest.mark.usefixtures("gdal_exceptions")
def test_the_new_zealand_workbook_equals_its_text():
    book, text = (liqscreen.read(real(f"tables/CPT_111111{ending}")) for ending in ("_Raw01.xlsx", ".csv"))
    assert (book.gwt, book.predrill, book.area_ratio, book.position.x) == (1.2, 0.4, 0.8, 1570000)
    assert (text.gwt, text.predrill, text.area_ratio) == (1.2, 0.4, 0.8)
    assert book.fs == approx(text.fs)
    assert book.fs[0] == 72
