"""The fixtures of the tests that run in QGIS. Each folder of such tests imports them in its conftest.py."""

import os
import shutil
import sys

import pytest
from osgeo import gdal, ogr
from qgis.core import QgsProject

from harness import QUICK_SITE, TEMP, make_layer, run
from support import CLAY, ROOT, SAND, WORKED_ROWS, as_csv, real


@pytest.fixture(scope="session")
def alameda():
    return run("importsoundings", FOLDER=str(real("alameda")), READINGS=TEMP)


@pytest.fixture(scope="session")
def site():
    """The synthetic sample site, imported."""
    return run("importsoundings", FOLDER=str(ROOT / "sample/soundings"))["OUTPUT"]


@pytest.fixture
def few(tmp_path):
    """A folder with ten of the synthetic soundings; SYN31 is the short one."""
    folder = tmp_path / "現場 A" / "cpt files"
    folder.mkdir(parents=True)
    for number in (1, 4, 8, 11, 14, 20, 25, 31, 35, 40):
        shutil.copy(ROOT / f"sample/soundings/SYN{number:02d}.csv", folder)
    return folder


@pytest.fixture
def slope(save):
    """Ground that rises eastwards from level 0 to 5, with clay above level -3 and sand below. The east stops short."""
    records = []
    for column in range(6):
        for row in range(3):
            end = 16 if column < 3 else column + 5
            readings = [(z / 10, *(CLAY if column - z / 10 > -3 else SAND), 0) for z in range(1, 10 * end + 1)]
            file = str(save(as_csv(readings), f"{column}{row}.csv"))
            records.append(
                {"xy": (50 * column, 20 * row), "cpt_id": f"{column}-{row}", "file": file, "elev": column, "gwt": 1}
            )
    return records


@pytest.fixture
def worked_points(save):
    """Make a layer of points that have the second worked example's soil."""
    path = str(save(as_csv(WORKED_ROWS), "one.csv"))
    return lambda *records: make_layer(
        [{"xy": (0, 0), "cpt_id": "A", "file": path, **record} for record in records or [{}]]
    )


@pytest.fixture
def screen(few, tmp_path):
    """Screen ``few`` into the folder out at 0.2 g, and give the function that screens it again."""

    def again(pga, log=None, **parameters):
        return run(
            "screensite",
            log,
            **{"FOLDER": str(few), "PGA": pga, "OUTPUT_FOLDER": str(tmp_path / "out"), **QUICK_SITE, **parameters},
        )

    again(0.2)
    return again


@pytest.fixture(params=["off", "on"])
def gdal_exceptions(request):
    """QGIS turns GDAL's exceptions on for everyone from 3.38."""
    modules = (gdal, ogr) if request.param == "on" else ()
    for module in modules:
        module.UseExceptions()
    yield
    for module in reversed(modules):
        module.DontUseExceptions()


@pytest.fixture
def windows_locks(monkeypatch):
    """As on Windows, a file that this process has open can be neither moved nor replaced."""
    if sys.platform == "win32":
        return
    if sys.platform != "linux":
        pytest.skip("the open files are listed through /proc")
    move = os.replace

    def replace(source, target):
        held = {os.path.realpath(entry.path) for entry in os.scandir("/proc/self/fd")}
        for path in (source, target):
            if os.path.realpath(path) in held:
                raise PermissionError(13, "The file is being used by another process", str(path))
        move(source, target)

    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr("liqscreen.core.storage.files.RETRY_DELAYS", ())


@pytest.fixture
def project():
    """The open project, emptied afterwards."""
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def ten(few):
    """Those ten, imported."""
    return run("importsoundings", FOLDER=str(few))["OUTPUT"]
