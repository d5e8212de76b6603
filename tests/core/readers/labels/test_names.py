"""Labels, units and header facts of tables: whole kinds, in other spellings than the small inputs have."""

import numpy as np
import pytest
from pytest import approx

from liqscreen import ReadError
from liqscreen.core.readers import open_file
from liqscreen.core.readers.labels.systems import crs_named
from liqscreen.core.readers.options import ReadOptions
from support import ROWS, as_csv, assert_rows

TSF = 95.7605
IN_TSF = [(z, qc * 1000 / TSF, fs / TSF, u / TSF) for z, qc, fs, u in ROWS]


def said(sounding):
    return " | ".join((*sounding.warnings, *sounding.notes))


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("深度(m),锥尖阻力(MPa),侧壁摩阻力(kPa),孔隙水压力(kPa)", "gbk"),
        ("深度(m),錐尖阻抗(MPa),袖管摩擦力(kPa),孔隙水壓(kPa)", "big5"),
        ("심도(m),선단저항(MPa),주면마찰력(kPa),간극수압(kPa)", "cp949"),
        ("깊이 (m),원추관입저항 (MPa),마찰저항 (kPa),간극 수압 (kPa)", "utf-8"),
        ("Prof. (m),Resistenza alla punta (MPa),Attrito laterale (kPa),Pressione interstiziale (kPa)", "cp1252"),
        ("Profundidad (m),Resistencia de punta (MPa),Fricción lateral (kPa),Presión de poros (kPa)", "cp1252"),
        ("DERİNLİK (m),Uç Direnci (MPa),Çevre Sürtünmesi (kPa),Boşluk Suyu Basıncı (kPa)", "cp1254"),
        ("Kedalaman (m),Tahanan konus (MPa),Hambatan lekat (kPa),Tekanan air pori (kPa)", "utf-8"),
        ("Глубина (м),Сопротивление под конусом (МПа),Трение по муфте (кПа),Поровое давление (кПа)", "cp1251"),
        ("Depth m,Tip stress MPa,Sleeve stress kPa,Pore press. kPa", "utf-8"),
        ("Test depth [m],Odpor qc [MPa],Trenie fs [kPa],Tlak u2 [kPa]", "utf-8"),
    ],
)
def test_labels_by_their_words(read, header, encoding):
    assert_rows(read(as_csv(header=header), encoding))


@pytest.mark.parametrize(
    "label",
    ["Net cone resistance (MPa)", "Cone resistance (net)", "qc normalised", "Friction angle",
     "Excess pore pressure (kPa)",
     "Pore pressure ratio", "Air pressure (kPa)", "Inclination East", "Hydrostatic pressure (kPa)", "Δu2 (kPa)"],
)  # fmt: skip
def test_a_look_alike_is_not_taken(read, label):
    sounding = read(as_csv([(7, *row[:3]) for row in ROWS], header=f"{label},Depth (m),Cone res. (MPa),Fric. (kPa)"))
    assert sounding.qc == approx([row[1] for row in ROWS]) and sounding.fs == approx([row[2] for row in ROWS])
    assert (sounding.u2, sounding.gwt, sounding.position) == (None, None, None)
    assert label in said(sounding)


@pytest.mark.parametrize(
    ("name", "encoding"), [("钻孔A1", "gbk"), ("시추공-1", "cp949"), ("Скважина-1", "cp1251"), ("Işık-1", "cp1254"),
                           ("Łódź-Głowa", "cp1250"), ("王家村", "gbk"), ("부산항", "cp949"), ("Мост", "cp1251")]
)  # fmt: skip
def test_a_name_is_right_or_doubted(read, name, encoding):
    sounding = read(as_csv(title=[f"Sounding,{name}"]), encoding)
    assert sounding.id == name or "encoding" in " ".join(sounding.warnings)
    assert sounding.id == name or name in ("王家村", "부산항", "Łódź-Głowa")


@pytest.mark.parametrize(
    ("line", "fact", "value"),
    [
        ("Water table at time of test (m),1.2", "gwt", 1.2),
        ("Depth to GWT,4 ft", "gwt", 1.2192),
        ("Phreatic level [m bgl],1.2", "gwt", 1.2),
        ("Static water level:,1.2", "gwt", 1.2),
        ("Livello di falda,1.2", "gwt", 1.2),
        ("지하수위,1.2", "gwt", 1.2),
        ("Ground surface elevation (m),3.5", "elevation", 3.5),
        ("Surface RL,3.5", "elevation", 3.5),
        ("Elevation (m NAVD88),3.5", "elevation", 3.5),
        ("Z coordinate,3.5", "elevation", 3.5),
        ("Ground level (mOD),3.5", "elevation", 3.5),
        ("Hand auger depth,0.5", "predrill", 0.5),
        ("Pre-drill,0 - 0.5 m", "predrill", 0.5),
        ("Predrilled,to 0.5 m", "predrill", 0.5),
        ("Net area ratio of the cone (a),0.75", "area_ratio", 0.75),
        ("Cone alpha factor,0.75", "area_ratio", 0.75),
        ("Sleeve area ratio,0.75", "area_ratio", None),
        ("Unit weight of water,9.81", "gwt", None),
        ("Water level time,12:30", "gwt", None),
        ("Predrill diameter (mm),100", "predrill", None),
    ],
)
def test_facts_by_their_words(read, line, fact, value):
    sounding = read(as_csv(title=[line]))
    assert getattr(sounding, fact) == approx(value)
    assert not sounding.warnings


@pytest.mark.parametrize(
    ("lines", "position"),
    [
        (["GPS Easting (m),500000", "GPS Northing (m),5816650", "Projection,ETRS89 / UTM zone 31N"], (500000, "25831")),
        (["NZTM E,1570200", "NZTM N,5180300"], (1570200, "2193")),
        (["X coord,155000", "Y coord,463000", "Coordinate system,RD New"], (155000, "28992")),
        (["Easting / Long,-122.3", "Northing / Lat,37.7"], (-122.3, "4326")),
        (["Easting,500000", "Northing,5816650", "Lat,52.5", "Lon,3"], (3, "4326")),
        (["Easting,500000", "Northing,5816650", "Datum,WGS84"], (500000, None)),
    ],
)
def test_positions(read, lines, position):
    found = read(as_csv(title=lines)).position
    assert (found.x, found.crs and found.crs[5:]) == position


@pytest.mark.parametrize(
    ("name", "code"),
    [("NZGD2000 / New Zealand Transverse Mercator 2000", 2193), ("WGS 84 / UTM zone 59S", 32759), ("WGS84", 4326),
     ("WGS84 UTM 10S", None), ("UTM 31N (ED50)", 23031), ("GDA94 / MGA zone 56", 28356), ("MGA2020 55", 7855),
     ("JGD2011 平面直角座標系 第9系", 6677), ("NAD83 / California zone 3", None), ("NAD83 State Plane Zone 3", None),
     ("urn:ogc:def:crs:EPSG::25832", 25832), ("Lambert 72", 31370), ("ETRS89 UTM", None), ("LOCAL", None),
     ("NZGD2000 / Mount Eden 2000", None), ("ETRS89 / Poland CS92", None), ("WGS 84 (GPS)", 4326)],
)  # fmt: skip
def test_systems_by_name(name, code):
    assert crs_named(name) == (code and f"EPSG:{code}")


@pytest.mark.parametrize(
    ("above", "below"),
    [
        (["Units:,tsf"], ""),
        (["All pressures in tsf"], ""),
        (["Pressure units,tsf", "Cone capacity (MPa),100"], ""),
        (["Tip unit,tsf,Sleeve unit,tsf,Pore pressure unit,tsf"], ""),
        ([], "Note: qc, fs and u2 are in tsf\n"),
        ([], '"qc [tsf]; fs [tsf]; u2 [tsf]; 1 tsf = 95.76 kPa"\n'),
        (["単位：tsf"], ""),
    ],
)
def test_units_outside_the_labels(read, above, below):
    assert_rows(read(as_csv(IN_TSF, title=above, header="Depth (m),qc,fs,u2") + below))


@pytest.mark.parametrize("line", ["Max tip,50 bar", "Cone capacity (bar),1000", "Water depth (ft),3", "Tested in May"])
def test_the_unit_of_a_value_is_not_a_columns(read, line):
    assert_rows(read(as_csv(title=[line], header="Depth,qc,fs,u2")))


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


@pytest.mark.parametrize("label", ["Qt (kN)", "Qt", "QT", "Total force (kN)"])
def test_a_force_is_no_qt(read, label):
    rows = [(*row, 1.5 * row[1] + 2) for row in ROWS]
    sounding = read(as_csv(rows, header=f"depth,qc (MPa),fs (kPa),u2 (kPa),{label}"))
    assert sounding.qt is None and label.lower()[:2] in said(sounding).lower()


def test_levels(read):
    beside = read(as_csv([(4 - row[0], *row) for row in ROWS], header="Z,Length (m),qc (MPa),fs (kPa),u2 (kPa)"))
    alone = as_csv([(4 - z, *rest) for z, *rest in ROWS], header="Z,qc (MPa),fs (kPa),u2 (kPa)")
    assert_rows(beside)
    assert beside.elevation == 4
    assert_rows(read("Ground level,4\n" + alone))
    assert "levels" in read(alone).warnings[0]


def test_the_net_names_what_is_left_and_a_choice_takes_it(save):
    rows = [(*row[:3], 20, row[3], 0) for row in ROWS]
    title = ["Job,4711", "Design water line,1.4", "Weather,fine", "Rig 7 on tracks"]
    path = save(as_csv(rows, title=title, header="Depth (m),qc (MPa),fs (kPa),Temp,Kanal 4 (kPa),Spare"))
    sounding = open_file(path).pick()
    assert ["Kanal 4" in sounding.warnings[0], "Design water line" in sounding.warnings[1]] == [True, True]
    assert sounding.notes == ("columns not used: 'Temp', 'Spare'", "title lines not used: 'Job', 'Rig 7 on tracks'")
    chosen = open_file(path, ReadOptions(columns={"u2": "5", "gwt": "design water line"})).pick()
    assert_rows(chosen)
    assert (chosen.gwt, chosen.warnings) == (1.4, ())
    assert "no column or title line" in open_file(path, ReadOptions(columns={"gwt": "GW"})).pick().warnings[0]


@pytest.mark.parametrize("header", ["Site 4", "A,B,C,D\nm,MPa,kPa,kPa", "1,2,3,4"])
def test_columns_by_number(save, header):
    chosen = ReadOptions(columns={"depth": "1", "qc": "2", "fs": "3", "u2": "4"})
    assert_rows(open_file(save(as_csv(header=header) + "end,of,the,test\n"), chosen).pick())


@pytest.mark.parametrize("align", ["<", ">"])
def test_fixed_width(read, align):
    lines = [
        ("Hole", "Depth", "Cone resistance", "Empty", "Sleeve friction", "Pore 2"),
        ("", "m", "MPa", "s", "kPa", "kPa"),
        *(("CPT 7", f"{z:.2f}", f"{qc:.3f}", "", f"{fs:.1f}" * (z != 1.05), f"{u:.1f}") for z, qc, fs, u in ROWS),
    ]
    widths = (7, 8, 17, 8, 17, 9)
    sounding = read("\n".join("".join(f"{cell:{align}{n}}" for cell, n in zip(line, widths)) for line in lines))
    assert sounding.id == "CPT 7" and sounding.fs == approx([20, np.nan, 60, 45], nan_ok=True)
    assert sounding.u2 == approx([row[3] for row in ROWS])


def test_friction_from_the_ratio(read):
    rows = [(z, qc, fs / qc / 10, u) for z, qc, fs, u in ROWS]
    assert_rows(read(as_csv(rows, header="Depth (m),qc (MPa),Friction ratio (%),u2 (kPa)")))


@pytest.mark.parametrize(("column", "marker"), [(1, 99.999), (2, 99.999), (2, -88.8), (3, -777), (3, -500), (1, 99.99)])
def test_a_repeated_impossible_value_is_void(read, column, marker):
    rows = [[0.5 * i, 3 + i % 5, 40 + 9 * (i % 11), 5 * i] for i in range(1, 30)]
    for row in rows[4:7]:
        row[column] = marker
    sounding = read(as_csv(rows))
    assert np.flatnonzero(np.isnan((sounding.qc, sounding.fs, sounding.u2)[column - 1])).tolist() == [4, 5, 6]


def test_a_plateau_of_real_readings_stays(read):
    rows = [(0.5 * i, min(1.1 * i, 22.2), 100, max(-10 * i, -150)) for i in range(1, 30)]
    assert_rows(read(as_csv(rows)), rows)
