"""What LiqScreen did not write, or what has changed since, is never lost."""

import shutil
import subprocess
import sys
import zipfile

import pytest
from pytest import approx
from qgis.core import QgsLayoutExporter, QgsLayoutItemLabel, QgsProcessingException, QgsProject, QgsVectorLayer

from harness import (
    QUICK_SITE,
    Log,
    add_table,
    by_id,
    gdal,
    layer_named,
    legend,
    make_layer,
    opened,
    raster,
    rows,
    run,
)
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
    screen(0.3, METHOD="aij", BREAKS="0,5", THRESHOLD=15, MIN_COVERAGE=70)
    if not is_open:
        project.read(str(out / "screening.qgz"))
    assert_edited_and_new(project, 0.3)
    names = {node.name() for node in project.layerTreeRoot().findLayers()}
    assert {"Fines content Fc, 0–5 m (%)", "Probability of LPI > 15 (0–1)"} <= names
    assert not {"Settlement (cm)", "Fines content Fc, 0–20 m (%)"} & names
    assert "coverage under 70 %" in legend(layer_named(project, POINTS))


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


@pytest.mark.usefixtures("gdal_exceptions", "windows_locks")
def test_the_users_layers_stay_in_the_geopackage(screen, tmp_path):
    path = tmp_path / "out/screening.gpkg"
    mask = add_table(path, "plot's outline")
    gdal.Translate(
        str(path),
        str(tmp_path / "out/lpi.tif"),
        format="GPKG",
        creationOptions=["APPEND_SUBDATASET=YES", "RASTER_TABLE=old_lpi"],
    )
    layer = opened(f"{path}|layername=points")
    layer.saveStyleToDatabase("mine", "", False, "")
    del layer
    for pga in (0.3, 0.4):
        result = screen(pga, MASK=mask)
        assert [row["remark"] for row in rows(mask)] == ["mine"]
        assert gdal.Open(f"GPKG:{path}:old_lpi").RasterXSize > 10
        assert {row["pga_used"] for row in rows(result["POINTS"])} == {pga}
        assert sorted(opened(result["POINTS"]).listStylesInDatabase()[2][:2]) == ["LiqScreen", "mine"]
        assert len(rows(f"{path}|layername=profile")) == 9 * 420 + 90
    assert raster(tmp_path / "out/lpi.tif")[0].shape <= (11, 11)
    with pytest.raises(QgsProcessingException, match="would overwrite INPUT"):
        screen(0.3, FOLDER=None, INPUT=result["POINTS"])


def test_an_edit_to_the_results_is_backed_up(screen, tmp_path):
    layer = opened(f"{tmp_path}/out/screening.gpkg|layername=points")
    layer.dataProvider().changeAttributeValues({1: {layer.fields().lookupField("liq_note"): "seen on site"}})
    del layer
    screen(0.3)
    backup = shutil.copy(tmp_path / "out/screening.gpkg.bak", tmp_path / "backup.gpkg")
    assert rows(f"{backup}|layername=points")[0]["liq_note"] == "seen on site"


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
    assert "at least high (coverage under 50 %)" in legend(layer_named(project, POINTS))
    project.clear()


def test_logs_leave_the_contractors_files_alone(few):
    (few / "SYN01.pdf").write_bytes(b"%PDF the contractor's")
    one, log = make_layer([{"xy": (0, 0), "file": str(few / "SYN01.csv")}]), Log()
    for _ in range(2):
        run("report", log, INPUT=one, PGA=0.2, MAX_LOGS=0, LOGS=str(few))
    assert sorted(path.name for path in few.glob("*.pdf")) == ["SYN01.pdf", "SYN01_2.pdf"]
    assert (few / "SYN01.pdf").read_bytes() == b"%PDF the contractor's"
    assert "left alone" in log.text
    signed = (few / "SYN01_2.pdf").read_bytes() + b"signed"
    (few / "SYN01_2.pdf").write_bytes(signed)
    run("report", INPUT=one, PGA=0.3, MAX_LOGS=0, LOGS=str(few))
    assert (few / "SYN01_2.pdf").read_bytes() == signed
    assert (few / "SYN01_3.pdf").exists()


def test_a_style_file_that_the_user_changed_is_kept(site, tmp_path):
    def again():
        run("interpolate", INPUT=site, FIELD="gwt", CELL_SIZE=30, OUTPUT=str(tmp_path / "water.tif"))

    again()
    again()
    assert not list(tmp_path.glob("*.bak*"))
    for text in ("first", "second"):
        (tmp_path / "water.qml").write_text(text)
        again()
    assert [(tmp_path / name).read_text() for name in ("water.qml.bak", "water.qml.bak.2")] == ["first", "second"]


def test_a_stored_style_that_the_user_changed_is_kept(site, tmp_path):
    path = tmp_path / "all.gpkg"

    def styles():
        run("characterize", INPUT=site, OUTPUT=f"ogr:dbname='{path}' table=\"soil\" (geom)")
        return {row["styleName"]: row["styleQML"] for row in rows(f"{path}|layername=layer_styles")}

    assert list(styles()) == list(styles()) == ["LiqScreen"]
    gdal.OpenEx(str(path), gdal.OF_UPDATE).ExecuteSQL("UPDATE layer_styles SET styleQML = '<qgis>mine</qgis>'")
    assert styles()["LiqScreen backup 1"] == "<qgis>mine</qgis>"


def test_a_name_without_its_extension(site, tmp_path):
    (tmp_path / "soil.gpkg").write_text("mine")
    assert len(by_id(run("characterize", INPUT=site, OUTPUT=str(tmp_path / "soil"))["OUTPUT"])) == 40
    assert (tmp_path / "soil.gpkg.bak").read_text() == "mine"
    with pytest.raises(QgsProcessingException, match="would overwrite INPUT"):
        run("characterize", INPUT=str(tmp_path / "soil.gpkg"), OUTPUT=str(tmp_path / "soil"))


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
