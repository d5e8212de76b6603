"""The labels of columns: whole kinds, in other spellings than the small inputs have."""

import pytest
from pytest import approx

from support import ROWS, as_csv, assert_rows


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
    assert sounding.qc == approx([row[1] for row in ROWS])
    assert sounding.fs == approx([row[2] for row in ROWS])
    assert (sounding.u2, sounding.gwt, sounding.position) == (None, None, None)
    assert label in said(sounding)


@pytest.mark.parametrize("label", ["Qt (kN)", "Qt", "QT", "Total force (kN)"])
def test_a_force_is_no_qt(read, label):
    rows = [(*row, 1.5 * row[1] + 2) for row in ROWS]
    sounding = read(as_csv(rows, header=f"depth,qc (MPa),fs (kPa),u2 (kPa),{label}"))
    assert sounding.qt is None
    assert label.lower()[:2] in said(sounding).lower()
