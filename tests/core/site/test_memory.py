"""What a folder of results remembers."""

import json
import shutil

import pytest

from liqscreen.core.site.memory import last_run, remember, suggested_folder
from support import ROOT


@pytest.fixture
def job(save, tmp_path):
    given = {
        "FOLDER": str(save("", "job/cpt/a.csv").parent),
        "MASK": f"{save('', 'plot.gpkg')}|layername=a",
        "PGA": 0.3,
    }
    run = remember(given, tmp_path / "job/cpt screening", ["A"])
    save(json.dumps({"liqscreen_files": [], "run": run}), "job/cpt screening/settings.json")
    return tmp_path / "job"


def test_what_was_copied_along_is_meant_and_the_rest_is_where_it_was(job, tmp_path):
    copy = shutil.copytree(job, tmp_path / "colleague/job")
    found = last_run(copy / "cpt screening").parameters
    assert found == {"FOLDER": str(copy / "cpt"), "MASK": f"{tmp_path / 'plot.gpkg'}|layername=a", "PGA": 0.3}


def test_a_suggestion_is_the_deliverys_own_folder_or_a_new_one(job, save, tmp_path):
    assert suggested_folder(job / "cpt", tmp_path) == job / "cpt screening"
    assert suggested_folder(save("", "job/cpt.zip"), tmp_path) == job / "cpt screening 2"


@pytest.mark.parametrize("release", ["format2", "format3"])
def test_a_released_site(release):
    cells = last_run(ROOT / f"tests/released/{release}/scenario_site").parameters["SCENARIOS"]
    assert (len(cells), cells[:2], cells[5:9]) == (10, ["SLS", "0.08"], ["ULS", "0.5", "7", "0.5"])
