"""Archives, databases and the facts of the fixed formats."""

import math
import re
import shutil
import sqlite3
import zipfile

import numpy as np
import pytest
from pytest import approx

import liqscreen
from liqscreen import ReadError
from liqscreen.core.readers import limits, open_file
from liqscreen.core.readers.files.attachments import FileFinder
from liqscreen.core.readers.side_tables import laboratory
from liqscreen.core.readers.side_tables.opening import read_side_tables
from support import INPUTS, ROWS, ags_group, as_ags4, as_bro, as_csv, as_gef, assert_rows, packed, quoted, real


def test_an_archive_is_read_in_place(save, tmp_path):
    inner = packed({"deep.csv": as_csv(ROWS[:3])})
    members = {"../../a/one.gef": as_gef(), "more.zip": inner, "bad.gef": as_gef()[:60], "__MACOSX/._one.gef": "x"}
    path = save(packed(members), "site.zip")
    assert open_file(path).ids == ["S1", "deep"]
    assert_rows(liqscreen.read(path, "one"))
    assert_rows(liqscreen.read(f"{path}/a/one.gef"))
    assert_rows(liqscreen.read(f"{path}\\more.zip\\deep.csv"), ROWS[:3])
    with pytest.raises(ReadError, match="site.zip/bad.gef: .*#EOH"):
        liqscreen.read(path, "bad")
    with pytest.raises(ReadError, match="site.zip/none.gef: file not found"):
        liqscreen.read(f"{path}/none.gef")
    assert list(tmp_path.iterdir()) == [path]


def test_a_changed_archive_is_read_anew(save):
    for rows in (ROWS, ROWS[:2]):
        assert_rows(liqscreen.read(f"{save(packed({'a.csv': as_csv(rows)}), 'site.zip')}/a.csv"), rows)


def test_a_member_is_found_after_a_move(save, tmp_path):
    path = save(packed({"north/a.csv": as_csv()}), "new/site.zip")
    finder = FileFinder(str(tmp_path), "", "")
    for written in (
        "D:\\old\\site.zip\\north\\a.csv",
        "new/site.zip/north/a.csv",
        "a.csv",
        f"/vsizip/{path}/north/a.csv",
    ):
        assert finder.find(written) == f"{path}/north/a.csv"


def test_limits_of_an_archive(save, monkeypatch):
    nested = packed({"a.csv": as_csv()})
    for _ in range(limits.ARCHIVE_NESTING):
        nested = packed({"inner.zip": nested})
    monkeypatch.setattr(limits, "ARCHIVE_MEMBERS", 20)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    half = packed({"zeros": "0" * 600_000})
    for name, data, message in (
        ("nested", nested, "nested deeper"),
        ("many", packed(dict.fromkeys(map(str, range(21)), "")), "more files than the limit of 20"),
        ("large", packed({"a.zip": half, "b.zip": half}), "unpacks to more than"),
        ("bzip", packed({"a.csv": as_csv()}, zipfile.ZIP_BZIP2), "another method"),
        ("cut", nested[:-30], "damaged"),
        ("empty", packed({}), "it is empty"),
    ):
        with pytest.raises(ReadError, match=f"{name}.zip: .*{message}"):
            open_file(save(data, f"{name}.zip"))


def test_the_registers_geopackage(save, tmp_path):
    path = shutil.copy(real("geost/test_bro_cpt_geopackage.gpkg"), tmp_path / "100% #1.gpkg")
    soundings = liqscreen.read_all(path)
    assert list(tmp_path.iterdir()) == [path]
    database = sqlite3.connect(path)
    query = "SELECT depth, cone_resistance, 1000 * local_friction FROM cone_penetration_test_result"
    rows = np.array(database.execute(f"{query} WHERE cone_penetration_test_fk = 164970 ORDER BY 1").fetchall(), float)
    database.close()
    first = soundings[0]
    assert np.column_stack((first.depth, first.qc, first.fs)) == approx(rows, nan_ok=True)
    assert (len(soundings), first.elevation, first.position.x, first.position.crs) == (4, -1.48, 118669.8, "EPSG:28992")
    zipped = liqscreen.read(save(packed({"a.gpkg": path.read_bytes()}), "a.zip"), first.id)
    assert zipped.qc == approx(first.qc, nan_ok=True)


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


def test_real_water():
    assert [liqscreen.read(path).gwt for path in real("register-water").iterdir()] == [0.2, 0.2]
    assert [liqscreen.read(path).gwt for path in real("geost").glob("*.gef")] == [0, 0]


def test_real_fixed_width():
    sounding = liqscreen.read(next(real("fixed-width").glob("N6016*")))
    assert (sounding.id, sounding.qc[1], sounding.u2[1], sounding.fs[3]) == ("CPT_WFS1_1", 0.0222, 1.4, 1.0)
    assert np.isnan(sounding.fs[:3]).all()


def test_inclination_in_two_planes(read):
    """Slopes of 0.3 and 0.4 make one of 0.5, so each metre of rod gains 1 / sqrt(1.25) m."""
    x, y = math.degrees(math.atan(0.3)), math.degrees(math.atan(0.4))
    rows = [("A", length, 5, 0.04, x, "" if length == 3 else y) for length in (1, 2, 3, 4)]
    text = ags_group(
        "CPTT", "LOCA_ID CPTT_PLEN CPTT_QC CPTT_FS CPTT_INCX CPTT_INCY", ("", "m", "MPa", "MPa", "deg", "deg"), *rows
    )
    assert read(text).depth == approx(1 + np.arange(4) / 1.25**0.5, abs=1e-5)
    assert read(text.replace("CPTT_PLEN", "CPTT_DPTH")).depth == approx([1, 2, 3, 4])


def test_inclination_in_the_register(read):
    def record(length):
        values = dict.fromkeys(range(25), -999999) | {0: length, 3: 5, 15: 60, 18: 0.04}
        return ",".join(map(str, values.values())) + ";"

    start, _, rest = as_bro().rpartition("values>" + as_bro().rpartition("values>")[0].rpartition("values>")[2][:-4])
    text = start + "values>" + "".join(map(record, (1, 3, 2))) + rest
    assert read(text).depth == approx([1, 1.5, 2])


def test_a_live_gauge_beside_a_dead_one(read):
    text = quoted("**STCN") + quoted("*HOLE_ID", "*STCN_DPTH", "*STCN_RES", "*STCN_FRES", "*STCN_PWP1", "*STCN_PWP2")
    sounding = read(text + "".join(quoted("S1", *row, 0) for row in ROWS))
    assert sounding.u2 is None and "STCN_PWP1" in sounding.warnings[0]


def test_a_strange_unit_in_the_fixed_formats(read):
    for text in (as_gef().replace("MPa , tip", "ato , tip"), as_ags4().replace("MN/m2", "ato")):
        with pytest.raises(ReadError, match="'ato'.*QC_UNIT"):
            read(text)
    sounding = read(as_gef(extra="#MEASUREMENTVAR= 14, 2, el, depth\n"))
    assert sounding.gwt is None and "'el'" in sounding.warnings[0]


def test_no_cone_test_is_called_something_else(read):
    for text in (
        "<?xml version='1.0'?><cpt><qc>1</qc></cpt>",
        ags_group("SCPX", "LOCA_ID SCPX_QC", ("", ""), ("A", 1)),
    ):
        with pytest.raises(ReadError) as refusal:
            read(text)
        assert "not a cone" not in str(refusal.value)


def test_ags_samples(save):
    key, units = "LOCA_ID SAMP_TOP SAMP_REF SPEC_DPTH", ("", "m", "", "m")
    curve = [("A", 4, 2, 4.2, size, passing) for size, passing in ((0.4, 80), (0.063, 18), (0.075, 20), (0.1, 20))]
    text = ags_group("GRAG", f"{key} GRAG_FINE", (*units, "%"), ("A", 2, 1, "", 12), ("A", 4, 2, 4.2, ""))
    text += ags_group("GRAT", f"{key} GRAT_SIZE GRAT_PERP", (*units, "mm", "%"), *curve)
    limits_of = (("A", "4.00", 2, "4.20", 38, 24), ("A", 6, 3, 6, "", "NP"))
    text += ags_group("LLPL", f"{key} LLPL_LL LLPL_PL", (*units, "%", "%"), *limits_of)
    text += ags_group("SAMP", "LOCA_ID SAMP_TOP SAMP_REF SAMP_BASE", units, ("A", 2, 1, 2.5))
    tables = read_side_tables(str(save(text + as_ags4())), laboratory.SAMPLES)
    samples = [(one.top, one.bottom, one.fc, one.d50, one.ip) for one in laboratory.samples_in(tables, "")]
    # Halfway from 20 % to 80 % lies sqrt(0.1 * 0.4) mm.
    assert samples == [(2, 2.5, 12, None, None), (4.2, 4.2, 20, 0.2, 14), (6, 6, None, None, 0)]
    assert "0.063 mm (GRAG_FINE) in 1 sample, 0.075 mm (GRAT) in 1 sample" in tables[0].messages[0]


def test_real_laboratory_files():
    strata = laboratory.strata_in(read_side_tables(str(next(real("ags4-laboratory").iterdir())), laboratory.STRATA), "")
    assert len(strata) == 8 and not any(stratum.problem for _, stratum in strata)
    tables = read_side_tables(str(real("ags4/N6016_BH-WFS1-2A_AGS4_150703.AGS")), laboratory.SAMPLES)
    assert "0.060 mm (GRAT)" in " ".join(tables[0].messages)
    assert not any(sample.problem for sample in laboratory.samples_in(tables, ""))


def test_what_the_schemas_allow_beyond_the_real_files(read):
    dov, diggs = ((INPUTS / name).read_text() for name in ("dov.xml", "diggs.xml"))
    header = "<filterlocatie>u1</filterlocatie><referentiepunt_type>Waterbodem (bodempeil)</referentiepunt_type>"
    dov = re.sub("<diepte>.*?</diepte>", "<u>9</u>", dov).replace("lengte>", "sondeerdiepte>")
    sounding = read(dov.replace("<ligging>", header + "<ligging>"))
    assert (sounding.depth[-1], sounding.u2, sounding.gwt) == (12, None, 0) and "u (u1)" in " ".join(sounding.warnings)
    procedure = (
        '<StaticConePenetrationTest><estimatedWaterDepth uom="ft">5</estimatedWaterDepth></StaticConePenetrationTest>'
    )
    assert read(diggs.replace("<StaticConePenetrationTest/>", procedure)).gwt == approx(1.524)
