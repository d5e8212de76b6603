import subprocess
import sys
import zipfile

import pytest
from qgis.core import QgsProject

from harness import layer_named, rows
from support import ROOT

POINTS = "Soundings by LPI class"


def test_a_plain_rerun_leaves_no_backups(screen, tmp_path):
    viewer = QgsProject()
    viewer.read(str(tmp_path / "out/screening.qgz"))
    assert layer_named(viewer, "LPI").dataProvider().bandStatistics(1).maximumValue > 0
    assert rows(layer_named(viewer, POINTS))
    viewer.clear()
    screen(0.3)
    assert list((tmp_path / "out").glob("*.bak*")) == []
    with zipfile.ZipFile(tmp_path / "out/screening.qgz") as archive:
        assert b".liqscreen-" not in archive.read("screening.qgs")


FULL_DISK = """
import os, resource, sys
from harness import run
def again(most):
    resource.setrlimit(resource.RLIMIT_FSIZE, (most, resource.RLIM_INFINITY))
    try:
        given = dict(PGA=0.4, MAX_LOGS=0, CELL_SIZE=1, BREAKS="0,20", WRITE_PROFILE=most > 500_000)
        run("screensite", FOLDER=sys.argv[1], OUTPUT_FOLDER=sys.argv[2], **given)
    except Exception as error:
        print(type(error).__name__, flush=True)
for most in (1000, 120_000, 300_000, 1_000_000):
    again(most)
os._exit(0)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on a file's size")
def test_a_full_disk_leaves_the_earlier_results(screen, few, tmp_path):
    """No file may grow past a size, which stops the GeoPackage, a raster and the profile in turn."""
    out = tmp_path / "out"
    before = {path.name: path.read_bytes() for path in out.iterdir()}
    setup = f"import sys; sys.path += [{str(ROOT / 'tests/helpers')!r}, {str(ROOT / 'scripts')!r}]"
    done = subprocess.run(
        [sys.executable, "-c", setup + FULL_DISK, str(few), str(out)], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout.split() == ["QgsProcessingException"] * 4
    assert {path.name: path.read_bytes() for path in out.iterdir()} == before
