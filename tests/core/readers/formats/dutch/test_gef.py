import numpy as np
import pytest
from pytest import approx

from support import ROWS, WRITERS, as_gef, assert_rows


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
    assert sounding.position.crs == "EPSG:31370"
    assert "1 row above the pre-drilled" in " ".join(sounding.notes)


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


def test_gef_with_decimal_commas_and_an_empty_cell(read):
    sounding = read(as_gef().replace(";!", "").replace(".", ",").replace("0,06\n", "\n"))
    assert (sounding.position.y, sounding.area_ratio) == (440000.25, 0.7)
    assert sounding.fs == approx([20, 31.5, np.nan, 45], nan_ok=True)
