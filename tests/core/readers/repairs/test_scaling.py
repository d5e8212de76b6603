import pytest

from liqscreen import ReadError, Units
from liqscreen.core.readers import open_file
from liqscreen.core.readers.options import ReadOptions
from support import as_csv, assert_rows, scaled


@pytest.mark.parametrize(
    ("title", "header", "parameter"),
    [
        ([], "Depth (braças),qc (MPa),fs (kPa),u2", "DEPTH_UNIT"),
        ([], "Depth,qc (атм),fs (kPa),u2", "QC_UNIT"),
        ([], "Depth,qc,fs,u2\nm,MPa,livres,kPa", "FS_UNIT"),
        (["Tip units,tonnes"], "Depth,qc,fs,u2", "QC_UNIT"),
        (["Units,Imperial"], "Depth (ft),qc,fs,u2", "QC_UNIT"),
    ],
)
def test_a_strange_unit_is_refused(read, title, header, parameter):
    with pytest.raises(ReadError, match=parameter):
        read(as_csv(title=title, header=header))


def test_an_unclear_u2_is_left_out(read):
    sounding = read(as_csv([(1, 9, 50, 2), (1.1, 9, 50, 3)], header="depth,qc,fs,u2"))
    assert sounding.u2 is None
    assert "U_UNIT" in sounding.warnings[0]


def test_the_user_overrules(read, save):
    assert_rows(read(as_csv(scaled(qc=1000)), units=Units(qc="kPa")))
    path = save(as_csv(scaled(qc=10), header="A,B (bar),C,u2"))
    assert_rows(open_file(path, ReadOptions(columns={"depth": "a", "qc": "B", "fs": "C"})).pick())


@pytest.mark.parametrize("unit", ["0.1 MPa", "kN/cm2"])
def test_chosen_column_in_no_known_unit(save, unit):
    path = save(as_csv(header=f"a,b ({unit}),c,d"))
    with pytest.raises(ReadError, match="no pressure that is known"):
        open_file(path, ReadOptions(columns={"depth": "a", "qc": "b", "fs": "c"})).pick()
