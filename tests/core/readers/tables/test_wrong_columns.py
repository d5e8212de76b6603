"""Labels and layouts that invite the wrong column, each kind in several spellings."""

import numpy as np
import pytest
from pytest import approx

import liqscreen
from liqscreen import ReadError
from support import ROWS, as_csv, assert_rows, write_xlsx

PLAIN = "Depth (m),Cone resistance (MPa),Local friction (kPa),Pore pressure (kPa)"
DEEP = [(z, 5 + np.sin(z), 40 + 5 * np.cos(z), 10 * z) for z in np.arange(0.5, 24.5, 0.5)]


def with_column(values):
    return [(*row, value) for row, value in zip(ROWS, values)]


@pytest.mark.parametrize(
    "label",
    [
        *("qc/(Nk=14) (kPa)", "qc/15 (kPa)", "qc / Nkt [kPa]", '"Cu(qt,Nk) [kPa]"', "Su (qt) (kPa)", "Su_qt (kPa)"),
        *("qt-σv (kPa)", "qc/pa", "fs/qc (%)", "(qt-sv0)/Nkt (kPa)", "u2-u0 (kPa)", "Es(qc) [MPa]", "M (qt) (MPa)"),
        *("3*qc (MPa)", "qc1N", "qc net (MPa)", "Cu(qt,Nk) [kPa]", "Su (Nkt=15, avg) (kPa)"),
    ],
)
def test_a_derived_column_is_no_measurement(read, label):
    sounding = read(as_csv(with_column([250, 270, 300, 290]), header=f"{PLAIN},{label}"))
    assert_rows(sounding)
    assert sounding.qt is None


@pytest.mark.parametrize(
    "label",
    [
        "Su (kPa)",
        "su",
        "Cu [kPa]",
        "s_u (kPa)",
        "M (MPa)",
        "G0 (MPa)",
        "Su Nkt (kPa)",
        "su_kPa",
        "Su1 (kPa)",
        "Undrained shear (kPa)",
    ],
)
def test_a_strength_raises_no_warning(read, label):
    assert read(as_csv(header=f"Depth (m),qc (MPa),fs (kPa),{label}")).warnings == ()


@pytest.mark.parametrize(
    ("label", "values"),
    [("ID [-]", [0.6] * 4), ("ID (%)", [60] * 4), ("ID", [0.6, 0.6, 0.5, 0.5]), ("Test", [1, 1, 2, 2])],
)
def test_a_column_that_changes_down_the_hole_is_no_id(read, label, values):
    sounding = read(as_csv(with_column(values), header=f"{PLAIN},{label}"))
    assert_rows(sounding)
    assert sounding.id == "file"


@pytest.mark.parametrize(
    "labels", [["Borehole", "Specimen", "Top", "Base"], ["Hole ID", "Depth (m)"], ["Location", "Sample", "Fines"]]
)
def test_an_empty_sheet_of_samples_names_nothing(tmp_path, labels):
    pytest.importorskip("osgeo", reason="workbooks are read through GDAL")
    assert (
        liqscreen.read(write_xlsx(tmp_path / "K4.xlsx", {"Data": [PLAIN.split(","), *ROWS], "Lab": [labels]})).id
        == "K4"
    )


@pytest.mark.parametrize(
    ("label", "title"),
    [
        *(("u1 (kPa)", []), ("Pore pressure (face) (kPa)", []), ("Pore pressure at cone tip (kPa)", [])),
        *(("PWP u_1 (kPa)", []), ("Pore pressure u3 (kPa)", []), ("u (kPa)", ["Filter position,u1"])),
    ],
)
def test_another_filter_is_no_u2(read, label, title):
    sounding = read(as_csv(title=title, header=f"Depth (m),qc (MPa),fs (kPa),{label}"))
    assert sounding.u2 is None
    assert sounding.warnings


@pytest.mark.parametrize(
    "header",
    [
        "Depth, m,qc, MPa,fs, kPa,u2, kPa",
        "Depth (m, bgl),qc (MPa),fs (kPa),u2 (kPa)",
        "Test length (m),qc (MPa),fs (kPa),Pore pressure behind the tip (kPa)",
        "Push length [m],qc (MPa),fs (kPa),u2 (kPa)",
        "1. Depth (m),2. qc (MPa),3. fs (kPa),4. u2 (kPa)",
        "01_Depth (m),02_qc (MPa),03_fs (kPa),04_u (kPa)",
        "Depth (1),Cone resistance (2),Sleeve friction (3),Pore pressure (4)\nm,MPa,kPa,kPa",
        "[1] Depth,[2] qc,[3] fs,[6] u2\nm,MPa,kPa,kPa",
        "Depth #1 (m),qc #2 (MPa),fs #3 (kPa),u2 #4 (kPa)",
        f"Depth, cone resistance, sleeve friction\n{PLAIN}",
    ],
)
def test_ordinary_labels(read, header):
    assert_rows(read(as_csv(header=header)))


def test_a_comma_that_cannot_be_placed_is_refused(read):
    with pytest.raises(ReadError, match="more labels than values"):
        read(as_csv(header="Depth (m),Cone resistance, electric (MPa),fs (kPa),u2 (kPa)"))


def test_a_column_of_remarks_may_lack_its_cells(read):
    assert_rows(
        read(as_csv([(row[0], 7, *row[1:]) for row in ROWS], header=PLAIN.replace(",", ",Tilt,", 1) + ",Remarks"))
    )


@pytest.mark.parametrize(
    "prose",
    [
        "Readings are listed at depth of the cone.",
        "Depth, cone resistance, friction and tilt follow",
        "Note - depth corrected, friction shifted",
        "Cone depth uncorrected",
    ],
)
@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_prose_above_fixed_widths(read, prose, gap):
    lines = [("Depth", "Cone", "Sleeve", "Pore"), ("m", "MPa", "kPa", "kPa"), *ROWS]
    sounding = read(
        f"Sounding : D5\n{prose}{gap}" + "".join("".join(f"{cell:>12}" for cell in row) + "\n" for row in lines)
    )
    assert_rows(sounding)
    assert sounding.id == "D5"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda z, qc, fs, u: (z, qc / 14, fs, u), "friction ratio is over 10 %"),
        (lambda z, qc, fs, u: (z, qc, 200 * qc - 9, u), "friction ratio is over 10 %"),
        (lambda z, qc, fs, u: (z, qc, 1000 * qc, u), "impossible"),
        (lambda z, qc, fs, u: (z, z, fs, u), "the same numbers"),
        (lambda z, qc, fs, u: (18, qc, fs, u), "depth hardly changes"),
    ],
)
def test_absurd_readings_are_refused_with_the_columns(read, change, cause):
    rows = [change(z, qc, 1.3 * fs, u) for z, qc, fs, u in DEEP]
    with pytest.raises(ReadError, match=f"{cause}.*qc = 'Cone resistance"):
        read(as_csv(rows, header=PLAIN))


def test_peat_over_sand_is_not_absurd(read):
    assert read(as_csv([(z, 0.3 if z < 15 else qc, fs, u) for z, qc, fs, u in DEEP])).depth.size == len(DEEP)


def test_a_bare_pore_pressure_that_grows_with_depth_is_in_mpa(read):
    sounding = read(as_csv([(z, qc, fs, round(0.06 * z, 2)) for z, qc, fs, _ in DEEP], header="Depth,qc,fs,u"))
    assert sounding.u2[-1] == approx(1440)


@pytest.mark.parametrize(
    ("lines", "gwt"),
    [
        (["Mean GWT,1.5"], 1.5),
        (["Average groundwater depth (m),2"], 2),
        (["Ground level,2", "Water level,0.65- m NAP"], 2.65),
    ],
)
def test_water_in_the_title(read, lines, gwt):
    assert read(as_csv(title=lines)).gwt == approx(gwt)


@pytest.mark.parametrize("written", ["0.65-", "0.65- m", "0,65-", "0.65−"])
def test_a_trailing_minus(read, written):
    assert read(as_csv(title=[f'Ground level,"{written}"'])).elevation == -0.65


@pytest.mark.parametrize(
    "labels", ["Sleeve friction, fs (kPa),u2 (kPa)", "Rf, %,fs (kPa)", "Friction, fs (kPa),u,Remarks"]
)
def test_a_comma_in_a_label_is_found_though_the_rows_end_in_one(read, labels):
    with pytest.raises(ReadError, match="may be one label"):
        read(f"Depth (m),qc (MPa),{labels}\n" + "".join(",".join(map(str, row)) + ",\n" for row in ROWS))


def test_rows_may_leave_out_an_empty_last_cell(read):
    header = PLAIN.replace(",", ",Inclination (deg),", 1) + ",Soil type"
    assert_rows(read(as_csv([(row[0], 7, *row[1:]) for row in ROWS], header=header)))


@pytest.mark.parametrize(
    "labels",
    [
        "u(1) (kPa),u(2) (kPa)",
        "Pore pressure (1) [kPa],Pore pressure (2) [kPa]",
        "Pore pressure (in situ) (kPa),Pore pressure (measured) (kPa)",
        "u eq (kPa),u (kPa)",
    ],
)
def test_the_second_pore_pressure_is_u2(read, labels):
    assert_rows(read(as_csv([(*row[:3], 777, row[3]) for row in ROWS], header=f"Depth (m),qc (MPa),fs (kPa),{labels}")))


@pytest.mark.parametrize(("line", "has_u2"), [("Pore pressure sensor: u1", False), ("Filter: behind cone face", True)])
def test_a_title_tells_where_the_filter_is(read, line, has_u2):
    assert (read(as_csv(title=[line], header=PLAIN)).u2 is not None) == has_u2


def test_a_sounding_that_starts_where_another_ends_stays_its_own(save):
    path = save(as_csv([(1 if row[0] < 9 else 2, *row) for row in DEEP], header=f"CPT,{PLAIN}"))
    assert [one.id for one in liqscreen.read_all(path)] == ["1", "2"]


def test_deep_peat_on_sand_is_read(read):
    peat = [(z / 10, 0.25 if z < 97 else 12, 30 + z / 10, z) for z in range(1, 106)]
    assert "unless this is peat" in " ".join(read(as_csv(peat, header=PLAIN)).warnings)


@pytest.mark.parametrize(("text", "level"), [("0.65-mNAP", -0.65), ("0.65 -", -0.65), ("2.5-m", 2.5)])
def test_a_dash_after_a_level(read, text, level):
    assert read(as_csv(title=[f"Ground level,{text}"])).elevation == level
