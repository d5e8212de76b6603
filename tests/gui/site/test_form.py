"""A run that is recalled into the short dialog, and run as it stands, gives the same numbers."""

import shutil

import pytest
from qgis.core import QgsApplication

from harness import QUICK_SITE, by_id, run
from liqscreen.core.site.memory import last_run
from liqscreen.gui.site.form import Form
from support import ROOT


def recalled(folder):
    algorithm = QgsApplication.processingRegistry().algorithmById("liqscreen:screensite")
    form = Form({one.name(): one for one in algorithm.parameterDefinitions()})
    form.output.setText(str(folder))
    form.load(last_run(folder).parameters)
    return form


def lpi(result):
    return {
        name: [value for key, value in row.items() if key.startswith("lpi")]
        for name, row in by_id(result["POINTS"]).items()
    }


@pytest.mark.parametrize(
    "given",
    [
        {"GWT_EQ": 3, "GWT_EQ_LEVEL": 2.5, "MW": 6.5, "METHOD": "rw1998", "SCENARIOS": [["U, L", 0.3]]},
        {"PGA": 0.2, "MW": 6, "SCENARIOS": [["ULS", 0.4, None, 0.2, "jra"]]},
    ],
)
def test_from_files(few, tmp_path, given):
    first = lpi(run("screensite", FOLDER=str(few), OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK_SITE, **given))
    assert lpi(run("screensite", **recalled(tmp_path / "out").parameters())) == first


@pytest.mark.parametrize("given", [{}, {"SETTINGS": "stored", "SCENARIOS": [["ULS", 0.4]]}])
def test_from_points_with_stored_settings(ten, tmp_path, given):
    points = run("liquefaction", INPUT=ten, PGA=0.3, MW=6.2, METHOD="moss2006", OUTPUT=str(tmp_path / "a.gpkg"))[
        "OUTPUT"
    ]
    first = lpi(run("screensite", INPUT=points, OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK_SITE, **given))
    form = recalled(tmp_path / "out")
    row = form.earthquakes.rows[0]
    assert (row.mw.placeholderText(), row.method.currentText()) == ("as stored", "(as stored)")
    row.pga.setText(row.pga.text() or "0.3")
    assert lpi(run("screensite", **form.parameters())) == first


def test_corrected_strata_go_along_to_another_output_folder(screen, tmp_path):
    screen(0.2, FIND_STRATA=True)
    with open(tmp_path / "out/strata.csv", "a") as table:
        table.write("\n")
    form = recalled(tmp_path / "out")
    form.output.setText(str(tmp_path / "second"))
    form.offer_layers()
    assert form.parameters()["STRATA_FILE"] == str(tmp_path / "out/strata.csv")


@pytest.mark.parametrize(("tests", "points"), [("auto", 10), ("spt", 5), ("all", 15)])
def test_the_choice_of_tests_is_recalled(few, tmp_path, tests, points):
    shutil.copytree(ROOT / "sample/boreholes", few / "borings")
    run("screensite", FOLDER=str(few), TESTS=tests, PGA=0.2, OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK_SITE)
    assert len(lpi(run("screensite", **recalled(tmp_path / "out").parameters()))) == points


def test_the_title_block_is_recalled(screen, tmp_path):
    screen(0.2, PROJECT_NO="007")
    form = recalled(tmp_path / "out")
    form.title_block["AUTHOR"].setText("A. N.")
    assert [form.parameters().get(name) for name in ("TITLE", "PROJECT_NO", "AUTHOR")] == [None, "007", "A. N."]
