import pytest

from support import as_csv, assert_rows


@pytest.mark.parametrize(
    ("name", "encoding"), [("钻孔A1", "gbk"), ("시추공-1", "cp949"), ("Скважина-1", "cp1251"), ("Işık-1", "cp1254"),
                           ("Łódź-Głowa", "cp1250"), ("王家村", "gbk"), ("부산항", "cp949"), ("Мост", "cp1251")]
)  # fmt: skip
def test_a_name_is_right_or_doubted(read, name, encoding):
    sounding = read(as_csv(title=[f"Sounding,{name}"]), encoding)
    assert sounding.id == name or "encoding" in " ".join(sounding.warnings)
    assert sounding.id == name or name in ("王家村", "부산항", "Łódź-Głowa")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932", "euc_jp"])
def test_japanese(read, encoding):
    title = ["三成分コーン貫入試験", "地点名,浦安１", "地下水位,GL-1.5m", "孔口標高,T.P.+3.2"]
    sounding = read(as_csv(title=title, header="深度(m),先端抵抗qc(MPa),周面摩擦（kN/m2）,間隙水圧(kPa)"), encoding)
    assert_rows(sounding)
    assert (sounding.id, sounding.gwt, sounding.elevation) == ("浦安1", 1.5, 3.2)


def test_windows_1252_is_not_japanese(read):
    sounding = read(as_csv(title=["Sondierung,Müller’s Größe"], header="Tiefe,qc (MN/m²),fs (kN/m²),u2"), "cp1252")
    assert sounding.id == "Müller’s Größe"
