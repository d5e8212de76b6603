import pytest

from liqscreen.core.readers.labels.systems import crs_named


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
