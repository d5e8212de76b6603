import shutil

import pytest

from harness import TEMP, run
from support import ROOT, real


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
