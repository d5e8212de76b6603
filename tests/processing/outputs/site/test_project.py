"""A site's project, and the user's edits to it, which are never lost."""

import shutil
from pathlib import Path

import pytest
from pytest import approx
from qgis.core import QgsLayoutExporter, QgsLayoutItemLabel, QgsProcessingException, QgsProject, QgsVectorLayer

from harness import QUICK_SITE, Log, add_table, layer_named, legend, rows, run
from support import ROOT

POINTS = "Soundings by LPI class"


def caption(project, item="scenario"):
    return project.layoutManager().layoutByName("Liquefaction screening").itemById(item).text()


def edit(project, folder):
    """Do what a user would: add a layer, restyle another, rename a third, remove a fourth, and write on the layout."""
    assert project.read(str(folder / "screening.qgz"))
    (folder / "plots.geojson").write_text('{"type":"Point","coordinates":[139.87,35.51]}')
    project.addMapLayer(QgsVectorLayer(str(folder / "plots.geojson"), "Plots"))
    layer_named(project, "LPI").renderer().setOpacity(0.3)
    layer_named(project, "Standard error of LPI").setName("My error")
    project.removeMapLayer(layer_named(project, "rejected"))
    layout = project.layoutManager().printLayouts()[0]
    layout.itemById("scenario").setText(caption(project) + "\nChecked by the client")
    note = QgsLayoutItemLabel(layout)
    note.setId("note")
    note.setText("Draft")
    layout.addLayoutItem(note)


def assert_edited_and_new(project, pga):
    assert [layer.name() for layer in project.mapLayers().values() if not layer.isValid()] == []
    assert layer_named(project, "Plots").featureCount() == 1
    assert layer_named(project, "LPI").renderer().opacity() == approx(0.3)
    assert project.mapLayersByName("My error")
    assert not project.mapLayersByName("rejected")
    assert f"PGA {pga} g" in caption(project)
    assert caption(project).endswith("Checked by the client")
    assert caption(project, "note") == "Draft"
    points = layer_named(project, POINTS)
    assert {row["pga_used"] for row in rows(points)} == {pga}
    assert points.labelsEnabled()
    assert "low (0–5)" in legend(points)


def test_an_edited_project_keeps_its_edits(screen, tmp_path):
    out, project = tmp_path / "out", QgsProject()
    edit(project, out)
    project.write()
    project.clear()
    saved = (out / "screening.qgz").read_bytes()
    for pga in (0.3, 0.4):  # the second time it is as LiqScreen left it, and still holds the edits
        screen(pga)
        project.read(str(out / "screening.qgz"))
        assert_edited_and_new(project, pga)
        assert len(project.layoutManager().printLayouts()) == 1
        project.clear()
    assert [path.read_bytes() for path in out.glob("screening.qgz.bak*")] == [saved]


@pytest.mark.parametrize("is_open", [False, True])
def test_an_edited_project_follows_other_settings(screen, tmp_path, project, is_open):
    out = tmp_path / "out"
    edit(project, out)
    project.write()
    if not is_open:
        project.clear()
    screen(0.3, METHOD="aij", BREAKS="0,5", THRESHOLD=15)
    if not is_open:
        project.read(str(out / "screening.qgz"))
    assert_edited_and_new(project, 0.3)
    names = {node.name() for node in project.layerTreeRoot().findLayers()}
    assert {"Fines content Fc, 0–5 m (%)", "Probability of LPI > 15 (0–1)"} <= names
    assert not {"Settlement (cm)", "Fines content Fc, 0–20 m (%)"} & names


@pytest.mark.usefixtures("windows_locks")
def test_the_open_project_is_brought_up_to_date(screen, tmp_path, project):
    edit(project, tmp_path / "out")
    surface = layer_named(project, "LPI")
    before = surface.dataProvider().sample(surface.extent().center(), 1)[0]
    QgsLayoutExporter(project.layoutManager().printLayouts()[0]).renderPageToImage(0, dpi=30)  # drawing pools a handle
    log = Log()
    screen(0.4, log)
    assert_edited_and_new(project, 0.4)
    assert surface.dataProvider().sample(surface.extent().center(), 1)[0] > before + 3
    assert "without saving" not in log.text


def test_a_layer_that_is_being_edited_stops_the_run(screen, tmp_path, project):
    project.read(str(tmp_path / "out/screening.qgz"))
    layer_named(project, POINTS).startEditing()
    with pytest.raises(QgsProcessingException, match="being edited"):
        screen(0.3)


def test_a_released_site_is_taken_as_edited(tmp_path):
    old = shutil.copytree(ROOT / "tests/released/format1", tmp_path / "old")
    mine, far = (add_table(old / "site/screening.gpkg", name) for name in ("mine", "far"))
    project = QgsProject()
    edit(project, old / "site")
    project.write()
    project.clear()
    before = {
        path.name: path.read_bytes() for path in (old / "site").iterdir() if path.suffix in (".tif", ".html", ".qgz")
    }
    run("screensite", FOLDER=str(old / "soundings"), PGA=0.4, OUTPUT_FOLDER=str(old / "site"), **QUICK_SITE)
    assert {name: (old / f"site/{name}.bak").read_bytes() for name in before} == before
    assert [rows(table)[0]["remark"] for table in (mine, far + "_2")] == ["mine", "mine"]
    project.read(str(old / "site/screening.qgz"))
    assert_edited_and_new(project, 0.4)
    assert "at least high" in legend(layer_named(project, POINTS))
    project.clear()


def test_a_base_map_in_a_file_is_found_from_the_project(few, tmp_path):
    base = shutil.copy(ROOT / "sample/dem.asc", tmp_path / "a & b.asc")
    result = run(
        "screensite",
        FOLDER=str(few),
        PGA=0.2,
        MAX_LOGS=0,
        BREAKS="0,5",
        CELL_SIZE=30,
        BASEMAP=str(base),
        OUTPUT_FOLDER=str(tmp_path / "out"),
    )
    project = QgsProject()
    project.read(result["PROJECT"])
    bottom = project.layerTreeRoot().layerOrder()[-1]
    assert bottom.isValid()
    assert Path(bottom.source()) == base
    project.clear()
