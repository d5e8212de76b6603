"""The general table reader, on tables as people save them."""

import numpy as np
import pytest
from pytest import approx

import liqscreen
from liqscreen import ReadError, Units
from liqscreen.core.readers import open_file
from liqscreen.core.readers.options import ReadOptions
from liqscreen.core.readers.side_tables import laboratory
from liqscreen.core.readers.tables.tabular import read_tables
from support import ROWS, as_csv, assert_rows, scaled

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


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932", "euc_jp"])
def test_japanese(read, encoding):
    title = ["三成分コーン貫入試験", "地点名,浦安１", "地下水位,GL-1.5m", "孔口標高,T.P.+3.2"]
    sounding = read(as_csv(title=title, header="深度(m),先端抵抗qc(MPa),周面摩擦（kN/m2）,間隙水圧(kPa)"), encoding)
    assert_rows(sounding)
    assert (sounding.id, sounding.gwt, sounding.elevation) == ("浦安1", 1.5, 3.2)


def test_windows_1252_is_not_japanese(read):
    sounding = read(as_csv(title=["Sondierung,Müller’s Größe"], header="Tiefe,qc (MN/m²),fs (kN/m²),u2"), "cp1252")
    assert sounding.id == "Müller’s Größe"


@pytest.mark.parametrize(
    ("title", "gwt"),
    [
        (["Water depth (ft),10"], 3.048),
        (["GWL: 1,5 m"], 1.5),
        (["Water table,m,2.5"], 2.5),
        (["Water depth,0"], None),
        (["Water depth 2.5 m"], 2.5),
        (["Ground level (m):,33.2", "Groundwater level (m):,31.2"], 2),
        (["Ground level (m):,33.2", "Water depth (m):,18"], 18),
        (['Ansatzhöhe:,"102,5 m NHN"', 'Grundwasser:,"100,2 mNN"'], 2.3),
        (["Ground level:,3.2 m AHD", "Water level:,3.2 m AHD"], 0),
        (["地下水位,GL-,1.5,m"], 1.5),
        (["Water level:,12/03/2021,1.5"], 1.5),
        (["Water depth:,5'"], 1.524),
        (["Water depth,"], None),
        (["Elevation,4", "Water level,1.0,m NAP"], 3),
        (["Water level (m AOD),1.0"], None),
        (["Water depth,-9999"], None),
    ],
)
def test_water_depth_in_the_title(read, title, gwt):
    assert read(as_csv(title=title)).gwt == approx(gwt)


@pytest.mark.parametrize(
    "text",
    [
        "Project name: Elm Street\nSounding: C 7\nWater depth: 1.5 m\nX: 10 Y: 20\n" + CLEAN.replace(",", " "),
        "CPT ID,Date,Water depth,Easting,Northing\nC 7,2020-01-01,1.5,10,20\nDate,2020\n" + CLEAN,
        "Test,CPTU\nEasting,10\nNorthing,20\nSounding ID,C 7,Hole type,CPT,Water depth,1.5\n" + CLEAN,
        "depth,qc,fs,,CPT:,C 7\n1,5,40,,Water depth,1.5\n1.1,5,40,,x,10\n1.2,5,40,,y,20\n",
        as_csv(scaled(depth=100), ["CPT,C 7", "GWL,1.5", "x,10", "y,20"], "depth (cm),qc,fs,u2"),
    ],
)
def test_title_layouts(read, text):
    sounding = read(text)
    assert (sounding.id, sounding.gwt, sounding.position.x, sounding.position.y) == ("C 7", 1.5, 10, 20)


def test_the_sea_is_no_water_table(read):
    assert read(as_csv(title=["Water depth,25.3"], header="Depth below seabed (m),qc,fs,u2")).gwt == 0
    assert "sea's depth" in read(as_csv(title=["Water depth,25.3"])).warnings[0]


def test_hemisphere_in_the_label(read):
    assert read(as_csv(title=["Latitude,37.7", "Longitude (W),122.2"])).position.x == -122.2


def test_blocks_under_bare_names(save):
    text = as_csv(title=["A"]) + as_csv(scaled(qc=2), ["B", "Water depth,2.5,Elevation,3"])
    assert [(sounding.id, sounding.gwt) for sounding in liqscreen.read_all(save(text))] == [("A", None), ("B", 2.5)]


def test_soundings_side_by_side_are_not_lost_in_silence(read):
    assert "side by side" in read("Depth,qc,fs,,Depth,qc,fs\n1,5,40,,1,6,50\n2,5,40,,2,6,50\n").warnings[0]


def test_position_in_the_title(read):
    sounding = read(as_csv(title=["Easting:,100.5,Northing:,200", "CRS,EPSG:2193", "Pre-drill,0.4", "Area ratio,0.75"]))
    assert (sounding.position.x, sounding.position.y, sounding.position.crs) == (100.5, 200, "EPSG:2193")
    assert (sounding.predrill, sounding.area_ratio) == (0.4, 0.75)


def test_many_soundings(save):
    rows = "".join(f"{name},{x},5,{','.join(map(str, row))}\n" for row in ROWS for name, x in (("7.0", 1), (" B ", 2)))
    blocks = as_csv(title=["CPT,7", "x,1", "y,5"]) + as_csv(title=["CPT,B", "x,2", "y,5"])
    for text in ("cpt_id,x,y,depth,qc,fs,u2\n" + rows, blocks):
        soundings = liqscreen.read_all(save(text))
        assert [(sounding.id, sounding.position.x) for sounding in soundings] == [("7", 1), ("B", 2)]
        assert_rows(soundings[1])


def test_gaps_keep_the_row(read):
    sounding = read(CLEAN.replace("31.5", "").replace("12.125", "oops").replace("140", "-9999"))
    assert sounding.depth.size == 4 and np.isnan([sounding.fs[1], sounding.qc[2], sounding.u2[3]]).all()
    assert "line 4: 'oops'" in sounding.warnings[0]


def test_a_gap_between_spaces_shifts_nothing(read):
    aligned = "depth   qc    fs    u2\n 1.00  2.5  20.0  15.0\n 1.05  3.2        12.0\n 1.10  3.0  25.0  17.0\n"
    assert read(aligned).u2.tolist() == [15, 12, 17]
    loose = read("depth qc fs u2\n1.0 2.5 20 15\n1.05 3.2 12\n1.1 3 25 17\n")
    assert np.isnan(loose.fs[1]) and "line 3" in loose.warnings[0]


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


def test_an_unclear_u2_is_left_out(read):
    sounding = read(as_csv([(1, 9, 50, 2), (1.1, 9, 50, 3)], header="depth,qc,fs,u2"))
    assert sounding.u2 is None and "U_UNIT" in sounding.warnings[0]


def test_the_user_overrules(read, save):
    assert_rows(read(as_csv(scaled(qc=1000)), units=Units(qc="kPa")))
    path = save(as_csv(scaled(qc=10), header="A,B (bar),C,u2"))
    assert_rows(open_file(path, ReadOptions(columns={"depth": "a", "qc": "B", "fs": "C"})).pick())


def samples(text, encoding="utf-8"):
    return laboratory.samples_in(read_tables(text.encode(encoding), laboratory.SAMPLES)[0], "lab.csv")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("cpt_id,top,bottom,fc,d50,ip\nA,1,1.5,12.5,0.25,0\n", "utf-8"),
        ("Results\n\nCPT;FROM;TO;Fines content;D50;PI\n;m;m;%;µm;\nA;1;1,5;12,5%;250;NP\nTotal;;;12,5\n", "utf-16"),
        ("地点名\t採取深度(m)\t細粒分含有率(%)\t平均粒径(mm)\t塑性指数\nA\t1.0～1.5\t12.5\t0.25\tＮＰ\n", "cp932"),
    ],
)
def test_samples(text, encoding):
    (sample,) = samples(text, encoding)
    assert (sample.cpt_id, sample.span, sample.fc, sample.d50, sample.ip, sample.problem) == (
        "A",
        (1, 1.5),
        12.5,
        0.25,
        0,
        "",
    )


def test_bad_samples():
    found = samples("cpt_id,top,bottom,fc\nA,1,2,150\nB,2,1,10\nC,1,2,<5\nD,,2,10\nE,1,2,10\n")
    assert [sample.problem.partition(":")[0] for sample in found] == [
        *(f"lab.csv, line {line}" for line in (2, 3, 4, 5)),
        "",
    ]
    with pytest.raises(ReadError, match="give Fc in %"):
        samples("cpt_id,top,fc\nA,1,0.15\nA,2,0.4\n")
    with pytest.raises(ReadError, match="levels"):
        samples("cpt_id,top (m NAP),bottom (m NAP),fc\nA,-3,-4,12\n")


def test_sample_ids_under_merged_cells():
    assert [sample.cpt_id for sample in samples("cpt_id,top,fc\nA,1,12\n,2,13\nB,,\n,3,20\n")] == ["A", "A", "B"]
    assert samples("cpt_id,E,N,top,fc\nA,155000,463000,1,12\n")[0].problem == ""


@pytest.mark.parametrize(
    "header", ["top (x10 m),bottom,d50", "top,bottom (kPa),d50", "top,bottom,d50 (0.01 mm)", "top,bottom,d50 (%)"]
)
def test_sample_lengths_in_no_known_unit(header):
    with pytest.raises(ReadError, match=r"'(top|bottom|d50) \(.*no length"):
        samples(f"cpt_id,{header}\nA,1,2,25\n")


@pytest.mark.parametrize("title", ["Water depth (0.1 m),15", "Water depth (kPa),15", "Water depth,15 kPa"])
def test_water_depth_in_no_known_unit(read, title):
    sounding = read(as_csv(title=[title]))
    assert sounding.gwt is None and "gives no water depth" in sounding.warnings[0]


@pytest.mark.parametrize("unit", ["0.1 MPa", "kN/cm2"])
def test_chosen_column_in_no_known_unit(save, unit):
    path = save(as_csv(header=f"a,b ({unit}),c,d"))
    with pytest.raises(ReadError, match="no pressure that is known"):
        open_file(path, ReadOptions(columns={"depth": "a", "qc": "b", "fs": "c"})).pick()


def test_first_depth_of_one_is_no_row_name(read):
    with pytest.raises(ReadError, match="line 2 has 4 values under 3 headings"):
        read("depth,qc,fs\n1,2.5,20,5\n1.05,3.25,31.5,12\n1.1,12.125,60,8\n")


def test_short_first_row_moves_no_label(read):
    sounding = read("depth\tqc\t\tfs\tu2\n1\t2.5\t7\t20\n1.05\t3.25\t7\t31.5\t12\n1.1\t12.125\t7\t60\t8\n")
    assert sounding.fs.tolist() == [20, 31.5, 60]


def test_a_row_of_dashes_under_the_header_is_no_sample():
    tables = read_tables("cpt_id,top,bottom,fc\n-,-,-,-\nA,1,2,12\n", laboratory.SAMPLES)[0]
    assert [sample.fc for sample in laboratory.samples_in(tables, "")] == [12]
