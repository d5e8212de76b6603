"""The general table reader, on tables as people save them."""

import numpy as np
import pytest

import liqscreen
from liqscreen import ReadError
from liqscreen.core.readers import open_file
from liqscreen.core.readers.options import ReadOptions
from support import ROWS, as_csv, assert_rows, real, scaled

CLEAN = as_csv()
WIDE = str.maketrans("0123456789.-", "０１２３４５６７８９．−")


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        CLEAN.replace(",", " "),
        CLEAN.replace(",", "    "),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n,,,\r\n"),
        CLEAN.upper(),
        "Depth:,20.5 m,Cone:,S15\n" + CLEAN,
        "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
        CLEAN.replace(",", "\t").replace("(m)", "(m)\t"),
        "depth\tqc\tfs\tu2\n" + "".join(f"{i}\t{z}\t{qc}\t{fs}\t{u}\n" for i, (z, qc, fs, u) in enumerate(ROWS, 1)),
        "depth\tqc\tfs\tu2\n" + "".join("\t".join(f"{v:.3f}" for v in row).replace(".", ",") + "\n" for row in ROWS),
        as_csv(header=",Cone,Sleeve,Pore\nDepth,Resistance,Friction,Pressure"),
        as_csv(header="Depth,Cone resistance,Sleeve friction,\n,qc,fs,u2"),
        as_csv([(*row[:3], 900, row[3]) for row in ROWS], header="Depth,qc,fs,Pore pressure,Pore pressure\n,,,u1,u2"),
        as_csv(
            [(*row[:3], 3, row[3]) for row in ROWS],
            header="Depth,qc,fs,Pore pressure (hydrostatic) (kPa),Pore pressure",
        ),
        as_csv(
            [(i, 7, 1 + i // 2, *row) for i, row in enumerate(ROWS)], header="ID,Location ID,Test No,depth,qc,fs,u2"
        ),
        as_csv([(i, *row) for i, row in enumerate(ROWS)], header="測点,depth,qc,fs,u2"),
        as_csv(scaled(1 / 0.3048, 1000 / 95.7605, 0.1), header='"Depth (bgs, ft)",qc (tons/sq ft),fs (N/cm2),u2'),
        as_csv(scaled(1 / 0.3048), ["Depth unit:,ft"], "depth,qc,fs,u2"),
        CLEAN.translate(WIDE),
        CLEAN.replace("\n1", "\n-1"),
        CLEAN.replace("-8", "(8)"),
        CLEAN + "\nMean,6.5,39,37\nEnd of test, signed 20.12.2026\n",
        'Site "A, north\n' + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
        as_csv(ROWS[:2]) + "Page 2\n" + as_csv(ROWS[2:]),
        as_csv(header="depth,qc,fs,u2"),
        as_csv(header="Depth,Tip,Sleeve,Pore\n,Resistance,Friction,Pressure\n[m],[MPa],[kPa],[kPa]"),
        as_csv(header="Tiefe [m],Spitzendruck [MN/m²],Mantelreibung [kN/m²],Porenwasserdruck [kN/m²]"),
        as_csv(header="Diepte (m),Conusweerstand qc (MPa),Plaatselijke wrijving (kPa),Waterspanning u2 (kPa)"),
        as_csv(scaled(qc=1000, fs=0.001, u2=0.001), header="z,qc,fs,u"),
        as_csv(scaled(100, 10, 0.01, 1 / 9.81), header="Depth_cm,qc_bar,fs_bar,u2 (m H2O)"),
        as_csv(
            scaled(1 / 0.3048, 1000 / 95.7605, 1 / 98.0665, 1 / 6.89476), header="Depth,qc,fs,u2\nft,tsf,kgf/cm2,psi"
        ),
        "u2 (kPa),FS,z (m),fs (kPa),qc (MPa),Depth,qc (MPa),Qt\n"
        + "".join(f"{u},1.2,7,{fs},{qc},{z},0,{qc * 70}\n" for z, qc, fs, u in ROWS),
        "depth,qc (kPa),fs,u2\n" + "".join(f'{z},"{qc * 1000:,.0f}",{fs},{u}\n' for z, qc, fs, u in ROWS),
        "depth;qc (kPa);fs;u2\n"
        + "".join(f"{z};{qc * 1000:,.0f};{fs};{u}\n" for z, qc, fs, u in ROWS).translate(str.maketrans(",.", ".,")),
        "depth,qc,fs,u2\n" + "".join(f"{z * 100:g} cm,{qc} MPa,{fs} kPa,{u} kPa\n" for z, qc, fs, u in ROWS),
        as_csv([(3 - z, *rest) for z, *rest in ROWS], ["Maaiveld,3"], "Diepte (m NAP),qc,fs,u2"),
    ],
)
def test_saved_as_people_do(read, text):
    sounding = read(text)
    assert_rows(sounding, rel=1e-6)
    assert sounding.qt is None


def test_blocks_under_bare_names(save):
    text = as_csv(title=["A"]) + as_csv(scaled(qc=2), ["B", "Water depth,2.5,Elevation,3"])
    assert [(sounding.id, sounding.gwt) for sounding in liqscreen.read_all(save(text))] == [("A", None), ("B", 2.5)]


def test_soundings_side_by_side_are_not_lost_in_silence(read):
    assert "side by side" in read("Depth,qc,fs,,Depth,qc,fs\n1,5,40,,1,6,50\n2,5,40,,2,6,50\n").warnings[0]


def test_many_soundings(save):
    rows = "".join(f"{name},{x},5,{','.join(map(str, row))}\n" for row in ROWS for name, x in (("7.0", 1), (" B ", 2)))
    blocks = as_csv(title=["CPT,7", "x,1", "y,5"]) + as_csv(title=["CPT,B", "x,2", "y,5"])
    for text in ("cpt_id,x,y,depth,qc,fs,u2\n" + rows, blocks):
        soundings = liqscreen.read_all(save(text))
        assert [(sounding.id, sounding.position.x) for sounding in soundings] == [("7", 1), ("B", 2)]
        assert_rows(soundings[1])


def test_gaps_keep_the_row(read):
    sounding = read(CLEAN.replace("31.5", "").replace("12.125", "oops").replace("140", "-9999"))
    assert sounding.depth.size == 4
    assert np.isnan([sounding.fs[1], sounding.qc[2], sounding.u2[3]]).all()
    assert "line 4: 'oops'" in sounding.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (as_csv(scaled(qc=1000)), "likely kPa: set QC_UNIT"),
        (as_csv(scaled(qc=0.001), header="depth,qc (MPa),fs,u2"), "QC_UNIT"),
        (as_csv(header="depth,qc (kPa),fs,u2"), "likely MPa: set QC_UNIT"),
        (as_csv(scaled(fs=0.001)), "likely MPa: set FS_UNIT"),
        (as_csv(scaled(u2=1000)), "U_UNIT"),
        (as_csv(scaled(depth=1000)), "DEPTH_UNIT"),
        (as_csv([(1, 120, 2, 0), (1.1, 125, 2, 0)], header="depth,qc,fs,u2"), "unclear; set QC_UNIT"),
        (as_csv(header="depth,qc (kN),fs,u2"), "no pressure"),
        (as_csv(header="depth,qc,Rf (%),u2"), "no sleeve friction.*not plausible"),
        (as_csv(header="depth,qc,Bq,u2"), "no sleeve friction"),
        (CLEAN.replace(".", ","), "line 2 has 5 values"),
        ("depth\tqc\tfs\n1\t2,500\t20\n2\t3,250\t30\n", "line 2: the comma"),
        (as_csv(ROWS + scaled(qc=1.1)), "line 6: the depths start again"),
        (as_csv([(z, 5, 40, 9) for z in np.arange(3, -9, -0.5)]), "levels"),
        (as_csv(header="Diepte (m NAP),qc,fs,u2"), "levels"),
        (as_csv(header="depth,qc (x100 kPa),fs,u2"), "'x100 kpa'.*QC_UNIT"),
        (as_csv(header="depth,qc (t/yd2),fs,u2"), "QC_UNIT"),
        (as_csv(header="depth,Spitze,fs,u2"), "no tip resistance.*Spitze.*READINGS_COLUMNS"),
        ("hello", "no header row"),
        ("", "empty"),
    ],
)
def test_clear_errors(read, text, message):
    with pytest.raises(ReadError, match=f"file.dat: .*{message}"):
        read(text)


def test_first_depth_of_one_is_no_row_name(read):
    with pytest.raises(ReadError, match="line 2 has 4 values under 3 headings"):
        read("depth,qc,fs\n1,2.5,20,5\n1.05,3.25,31.5,12\n1.1,12.125,60,8\n")


def test_short_first_row_moves_no_label(read):
    sounding = read("depth\tqc\t\tfs\tu2\n1\t2.5\t7\t20\n1.05\t3.25\t7\t31.5\t12\n1.1\t12.125\t7\t60\t8\n")
    assert sounding.fs.tolist() == [20, 31.5, 60]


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


def test_levels(read):
    beside = read(as_csv([(4 - row[0], *row) for row in ROWS], header="Z,Length (m),qc (MPa),fs (kPa),u2 (kPa)"))
    alone = as_csv([(4 - z, *rest) for z, *rest in ROWS], header="Z,qc (MPa),fs (kPa),u2 (kPa)")
    assert_rows(beside)
    assert beside.elevation == 4
    assert_rows(read("Ground level,4\n" + alone))
    assert "levels" in read(alone).warnings[0]


@pytest.mark.parametrize("header", ["Site 4", "A,B,C,D\nm,MPa,kPa,kPa", "1,2,3,4"])
def test_columns_by_number(save, header):
    chosen = ReadOptions(columns={"depth": "1", "qc": "2", "fs": "3", "u2": "4"})
    assert_rows(open_file(save(as_csv(header=header) + "end,of,the,test\n"), chosen).pick())
