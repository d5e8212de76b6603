import re

import pytest
from pytest import approx

import liqscreen
from support import INPUTS, real


def test_real_dov_and_diggs():
    dov = liqscreen.read(real("dov/sondering.xml"))
    assert (dov.depth[0], dov.qc[0], dov.fs[0], dov.u2[0], dov.qt) == (6.35, 0.54, 10, 140, None)
    assert (dov.gwt, dov.predrill, dov.elevation, dov.area_ratio, dov.position.crs) == (
        3.6,
        6.3,
        8.53,
        0.8,
        "EPSG:31370",
    )
    diggs = liqscreen.read(real("diggs/CPT_and_PorePressureDissipation.xml"))
    assert (diggs.depth[0], diggs.qc[0], diggs.qt[0], diggs.fs[0], diggs.u2[0]) == approx(
        (0.025, 0.73, 0.7306, 4.8, 2.86)
    )
    assert (diggs.id, diggs.elevation, diggs.area_ratio, diggs.position.crs) == ("DIGGS-01", 6, 0.8, "EPSG:26911")


def test_what_the_schemas_allow_beyond_the_real_files(read):
    dov, diggs = ((INPUTS / name).read_text() for name in ("dov.xml", "diggs.xml"))
    header = "<filterlocatie>u1</filterlocatie><referentiepunt_type>Waterbodem (bodempeil)</referentiepunt_type>"
    dov = re.sub("<diepte>.*?</diepte>", "<u>9</u>", dov).replace("lengte>", "sondeerdiepte>")
    sounding = read(dov.replace("<ligging>", header + "<ligging>"))
    assert (sounding.depth[-1], sounding.u2, sounding.gwt) == (12, None, 0)
    assert "u (u1)" in " ".join(sounding.warnings)
    procedure = (
        '<StaticConePenetrationTest><estimatedWaterDepth uom="ft">5</estimatedWaterDepth></StaticConePenetrationTest>'
    )
    assert read(diggs.replace("<StaticConePenetrationTest/>", procedure)).gwt == approx(1.524)


@pytest.mark.parametrize(
    "name",
    [
        "urn:ogc:def:crs,crs:EPSG::26910,crs:EPSG::5703",
        "EPSG:26910+5703",
        "http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/26910&amp;2=EPSG/0/5703",
        "crs-compound?1=http%3A%2F%2Fwww.opengis.net%2Fdef%2Fcrs%2FEPSG%2F0%2F26910%262=EPSG%2F0%2F5703",
        "urn:ogc:def:crs,crs:EPSG:9.8:5703,crs:EPSG:9.8:26910",
    ],
)
def test_the_horizontal_part_of_a_compound_crs(read, name):
    text = re.sub('srsName="https[^"]*"', f'srsName="{name}"', (INPUTS / "diggs-compound-crs.xml").read_text())
    assert read(text).position.crs == "EPSG:26910"
