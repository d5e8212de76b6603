"""The rules of Windows, macOS and newer QGIS, imposed here."""

import os
import sys
import time
import zipfile
from pathlib import Path

import pytest
from pytest import approx
from qgis.core import (
    QgsApplication,
    QgsMapLayerLegendUtils,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsRasterLayer,
)

import liqscreen
from harness import QUICK_SITE, TEMP, Log, legend, make_layer, rows, run
from liqscreen.gui.lookup import log_of
from liqscreen.processing.framework.delivery import Delivery
from support import ROOT, ROWS, assert_rows, write_xlsx


def as_task(parameters, project):
    """Run in the background, as the dialog does; return whether the task succeeded, and its log."""
    context, log, ended = QgsProcessingContext(), Log(), []
    context.setProject(project)
    algorithm = QgsApplication.processingRegistry().algorithmById("liqscreen:screensite")
    task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, log)
    task.executed.connect(lambda ok, _: ended.append(ok))
    QgsApplication.taskManager().addTask(task)
    deadline = time.monotonic() + 120
    while not ended and time.monotonic() < deadline:
        QgsApplication.processEvents()
        time.sleep(0.01)
    return ended[0], log.text


@pytest.mark.usefixtures("windows_locks")
def test_a_task_that_cannot_swap_fails(few, tmp_path, project):
    parameters = {"FOLDER": str(few), "OUTPUT_FOLDER": str(tmp_path / "out"), **QUICK_SITE}
    assert as_task({**parameters, "PGA": 0.2}, project)[0]
    project.read(str(tmp_path / "out/screening.qgz"))
    (points,) = project.mapLayersByName("Soundings by LPI class")
    with open(tmp_path / "out/report.html"):
        ok, text = as_task({**parameters, "PGA": 0.4}, project)
    assert not ok
    assert "'report.html'" in text
    assert {row["pga_used"] for row in rows(points)} == {0.2}
    assert as_task({**parameters, "PGA": 0.4}, project)[0]
    assert {row["pga_used"] for row in rows(points)} == {0.4}


def test_a_sink_is_given_no_aliases(site, monkeypatch):
    """From 3.32, each would draw two warnings."""
    given, sink = [], Delivery.sink
    monkeypatch.setattr(
        Delivery, "sink", lambda self, to, fields, *rest: given.extend(fields) or sink(self, to, fields, *rest)
    )
    layer = run("liquefaction", INPUT=site, PGA=0.2, PROFILE=TEMP)["OUTPUT"]
    assert len(given) > 60
    assert [field.name() for field in given if field.alias() or field.comment()] == []
    assert [layer.fields().field(name).alias() for name in ("elev", "settle_cm")] == [
        "Ground level (m)",
        "Settlement (cm)",
    ]


@pytest.mark.usefixtures("gdal_exceptions")
def test_a_styled_cell_far_below_the_table(tmp_path):
    plain = write_xlsx(tmp_path / "plain.xlsx", {"Data": [["Depth (m)", "qc (MPa)", "fs (kPa)", "u2 (kPa)"], *ROWS]})
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(tmp_path / "styled.xlsx", "w") as target:
        for name in source.namelist():
            stray = b'<row r="1048576"><c r="A1048576" s="1"/></row></sheetData>'
            target.writestr(name, source.read(name).replace(b"</sheetData>", stray))
    assert_rows(liqscreen.read(tmp_path / "styled.xlsx"))


@pytest.mark.usefixtures("gdal_exceptions")
def test_a_raster_that_cannot_be_written(site, tmp_path):
    (tmp_path / "folder.tif").mkdir()
    with pytest.raises(QgsProcessingException, match="cannot be written"):
        run("interpolate", INPUT=site, FIELD="gwt", CELL_SIZE=30, OUTPUT=str(tmp_path / "folder.tif"))


def test_a_log_that_cannot_be_drawn_fails_no_sounding(few, tmp_path, monkeypatch):
    def fail(*_, **__):
        raise RuntimeError("Could not load the font")

    monkeypatch.setattr("matplotlib.figure.Figure.add_axes", fail)
    log = Log()
    result = run("report", log, FOLDER=str(few), PGA=0.2, MAX_LOGS=1, LOGS=str(tmp_path / "logs"))
    assert "9 ok, 1 warning, 0 failed" in log.text
    assert "The log of SYN01 cannot be drawn" in log.text
    assert "Could not load the font" in Path(result["OUTPUT"]).read_text()


def test_missing_figures_are_logged_with_the_real_error(few, tmp_path, monkeypatch, save):
    save("raise ImportError('DLL load failed while importing _path')", "broken/matplotlib/__init__.py")
    for name in [name for name in sys.modules if name.partition(".")[0] == "matplotlib"]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.syspath_prepend(tmp_path / "broken")
    log = Log()
    run("screensite", log, FOLDER=str(few), PGA=0.2, OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK_SITE)
    assert "The report lacks" in log.text
    assert "cannot be loaded (ImportError: DLL load failed" in log.text


def test_litter_is_passed_over(few):
    for name in (
        ".DS_Store",
        "._SYN01.csv",
        "desktop.ini",
        "Thumbs.db",
        "~$book.xlsx",
        ".~lock.book.xlsx#",
        "__MACOSX/a",
    ):
        (few / name).parent.mkdir(exist_ok=True)
        (few / name).write_bytes(b"\0\5\26\7")
    log = Log()
    assert rows(run("importsoundings", log, FOLDER=str(few), REJECTED=TEMP)["REJECTED"]) == []
    assert "10 files: 10 soundings" in log.text


def test_a_site_without_positions_is_quiet(save, tmp_path, capfd):
    save("depth,qc,fs\n" + "".join(f"{z / 10},4,25\n" for z in range(1, 99)), "cpt/a.csv")
    result = run(
        "screensite", FOLDER=str(tmp_path / "cpt"), PGA=0.2, GWT=1, OUTPUT_FOLDER=str(tmp_path / "out"), **QUICK_SITE
    )
    assert rows(result["POINTS"])[0]["lpi"] > 5
    assert capfd.readouterr().err == ""


def test_names_that_differ_in_case_are_one_file(site, tmp_path):
    run("characterize", INPUT=site, OUTPUT=str(tmp_path / "points.gpkg"))
    os.link(tmp_path / "points.gpkg", tmp_path / "Points.gpkg")  # as a disk that ignores case has it
    with pytest.raises(QgsProcessingException, match="would overwrite INPUT"):
        run("characterize", INPUT=str(tmp_path / "points.gpkg"), OUTPUT=str(tmp_path / "Points.gpkg"))
    with pytest.raises(QgsProcessingException, match="LAYERS would overwrite OUTPUT"):
        run("characterize", INPUT=site, OUTPUT=str(tmp_path / "new.gpkg"), LAYERS=str(tmp_path / "NEW.gpkg"))


def test_a_layer_made_on_windows(few, project):
    (row,) = rows(
        run("liquefaction", INPUT=make_layer([{"xy": (0, 0), "file": str(few / "SYN11.csv")}]), PGA=0.3)["OUTPUT"]
    )
    layer = make_layer([{**row, "xy": (0, 0), "file": "D:\\job\\SYN11.csv", "src_path": "D:\\job\\SYN11.csv"}])
    project.setPresetHomePath(str(few))
    assert log_of(layer, next(layer.getFeatures())).result.summary.lpi == approx(row["lpi"])
    assert rows(run("liquefaction", INPUT=layer, PGA=0.3, BASE_FOLDER=str(few))["OUTPUT"])[0]["lpi"] == approx(
        row["lpi"]
    )


@pytest.mark.usefixtures("windows_locks")
def test_a_workbook_that_is_open_in_excel_stops_the_run_at_once(screen, tmp_path):
    log = Log()
    with open(tmp_path / "out/summary.xlsx"), pytest.raises(QgsProcessingException, match=r"'summary\.xlsx'"):
        screen(0.3, log)
    assert "soundings read" not in log.text


def test_a_base_map_that_is_removed_during_the_run(screen, project):
    base = project.addMapLayer(QgsRasterLayer(str(ROOT / "sample/dem.asc"), "Base"))
    log = Log()
    log.progressChanged.connect(lambda _: project.removeAllMapLayers())
    assert rows(screen(0.3, log, BASEMAP=base.id())["POINTS"])
    assert "BASEMAP was removed during the run" in log.text


def test_a_main_thread_that_is_too_busy_for_the_base_map(screen, monkeypatch):
    monkeypatch.setattr("liqscreen.processing.framework.main_thread.call", lambda _: False)
    log = Log()
    screen(0.3, log, BASEMAP=str(ROOT / "sample/dem.asc"))
    assert "too busy to draw BASEMAP" in log.text


def test_no_legend_is_filtered_by_its_map_or_frozen(screen, tmp_path, project):
    """The first can hang 3.32 to 3.38; the second hides the last class once a user adds one."""
    project.read(str(tmp_path / "out/screening.qgz"))
    shown = project.layoutManager().printLayouts()[0].itemById("legend")
    assert not shown.legendFilterByMapEnabled()
    node = shown.model().rootGroup().findLayers()[-1]
    labels = [entry.data(0).strip() for entry in shown.model().layerLegendNodes(node)]
    assert list(filter(None, labels)) == legend(node.layer())
    assert not QgsMapLayerLegendUtils.hasLegendNodeOrder(node)
