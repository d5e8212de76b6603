import shutil
import sqlite3

import numpy as np
from pytest import approx

import liqscreen
from support import packed, real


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


def test_real_water():
    assert [liqscreen.read(path).gwt for path in real("register-water").iterdir()] == [0.2, 0.2]
    assert [liqscreen.read(path).gwt for path in real("geost").glob("*.gef")] == [0, 0]
