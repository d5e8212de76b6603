"""Runs inside the QGIS desktop (qgis --code), and does what a user would."""

import os
import time

import processing
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.modeler.ModelerDialog import ModelerDialog
from qgis import utils
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingModelAlgorithm, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget

from driving import OUT, iface, picture, press_run, run_dialog, seen, start, wait, windows_locks


def present():
    provider = QgsApplication.processingRegistry().providerById("liqscreen")
    return [provider is not None, len(iface.mainWindow().findChildren(QDockWidget, "LiqScreenLogDock"))]


def select(layer, name):
    iface.setActiveLayer(layer)
    layer.selectByExpression(f"cpt_id = '{name}'")
    dock = utils.plugins["liqscreen"].menu.dock
    drawn = dock.log and dock.log.result.summary.lpi
    return {"drawn": drawn, "stored": layer.selectedFeatures()[0]["lpi"] or None, "message": dock.message.text()}


def zoom_with_the_wheel(dock):
    middle, none = QPointF(dock.picture.rect().center()), (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    turn = QWheelEvent(middle, middle, QPoint(), QPoint(0, 480), *none, Qt.ScrollPhase.NoScrollPhase, False)
    QgsApplication.sendEvent(dock.picture, turn)
    picture(dock, "zoomed")
    depths = [box.value() for box in dock.limits]
    dock.whole.click()
    return depths


def draw_a_section(menu):
    menu.actions[3].trigger()
    wait(seconds=0.3)
    canvas = iface.mapCanvas()
    for button, y in (
        (Qt.MouseButton.LeftButton, 3_929_995),
        (Qt.MouseButton.LeftButton, 3_930_245),
        (Qt.MouseButton.RightButton, 3_930_245),
    ):
        spot = canvas.getCoordinateTransform().transform(398_180, y)
        begun = time.monotonic()
        QTest.mouseClick(canvas.viewport(), button, pos=QPoint(int(spot.x()), int(spot.y())))
    seconds, section = time.monotonic() - begun, menu.dock.section
    iface.messageBar().clearWidgets()
    picture(iface.mainWindow(), "section")
    menu.dock.export(str(OUT / "section.pdf"))
    menu.dock.buffer.setValue(150)
    picture(menu.dock, "section_wide")
    seen["buffer"] = [menu.dock.section.buffer, len(menu.dock.section.soundings)]
    canvas.unsetMapTool(menu.line_tool)
    menu.dock.view.setCurrentIndex(0)
    return {"length": section.line.length, "soundings": len(section.soundings), "seconds": seconds}


def step_through_the_levels(points):
    (model,) = run_dialog("groundmodel", {"INPUT": points, "OUTPUT": "TEMPORARY_OUTPUT"})
    iface.setActiveLayer(model)
    bar = utils.plugins["liqscreen"].menu.levels

    def shown():
        (band,) = model.renderer().usesBands()
        return [bar.choice.currentText(), model.dataProvider().sample(model.extent().center(), band)[0]]

    first = shown()
    bar.slider.setValue(bar.slider.value() + 24)
    picture(iface.mainWindow(), "ground_model")
    found = [model.renderer().type(), bar.isVisible(), first, shown()]
    iface.setActiveLayer(points)
    return [*found, bar.isVisible()]


def run_the_main_job(folder):
    """Screen a site for two scenarios, and go on from the layer on the map without an earthquake."""
    QgsProject.instance().clear()
    table = ["SLS", 0.08, "", "", "", "ULS", 0.35, 7, 0.5, ""]
    site = {"FOLDER": folder, "SCENARIOS": table, "MAX_LOGS": 0, "CELL_SIZE": 10, "OUTPUT_FOLDER": str(OUT / "two")}
    loaded = {layer.name(): layer for layer in run_dialog("screensite", site)}
    points = loaded["Soundings by LPI class, ULS"]
    (treated,) = run_dialog("treatment", {"INPUT": points, "OUTPUT": "TEMPORARY_OUTPUT"})
    select(treated, "SYN19")
    picture(iface.mainWindow(), "main_job")
    extras = utils.plugins["liqscreen"].menu.dock.log.extras
    seen["treatment"] = [extras.z_treat, treated.selectedFeatures()[0]["z_treat"], extras.qt_needed is not None]
    seen["levels"] = step_through_the_levels(points)
    return [sorted(loaded), treated.selectedFeatures()[0]["trt_note"]]


def drive():
    iface.mainWindow().resize(1600, 900)
    seen["loaded"] = present()
    utils.unloadPlugin("liqscreen")
    wait(seconds=0.1)
    seen["unloaded"] = present()
    utils.loadPlugin("liqscreen")
    utils.startPlugin("liqscreen")
    seen["reloaded"] = present()

    menu = utils.plugins["liqscreen"].menu
    menu.actions[2].trigger()
    sample = iface.activeLayer()
    seen["sample"] = select(sample, "SYN19")
    iface.messageBar().clearWidgets()
    picture(iface.mainWindow(), "dock")
    menu.dock.view.setCurrentIndex(1)
    picture(menu.dock, "charts")
    menu.dock.view.setCurrentIndex(0)
    for kind in ("png", "pdf"):
        menu.dock.export(str(OUT / f"export.{kind}"))
    seen["zoomed"] = zoom_with_the_wheel(menu.dock)
    seen["section"] = draw_a_section(menu)
    for algorithm in QgsApplication.processingRegistry().providerById("liqscreen").algorithms():
        dialog = processing.createAlgorithmDialog(algorithm.id())
        dialog.resize(1000, 760)
        dialog.show()
        picture(dialog, f"dialog_{algorithm.name()}")
        dialog.close()

    model = QgsProcessingModelAlgorithm()
    model.fromFile(os.path.join(utils.pluginDirectory("liqscreen"), "models", "files_to_lpi_map.model3"))
    modeler = ModelerDialog.create(model)
    modeler.resize(1400, 640)
    modeler.show()
    picture(modeler, "model")
    modeler.hide()
    batch = BatchAlgorithmDialog(
        QgsApplication.processingRegistry().createAlgorithmById("liqscreen:characterize"), iface.mainWindow()
    )
    batch.resize(1400, 400)
    batch.show()
    picture(batch, "batch")
    panel = batch.mainWidget()
    panel.wrappers[0][panel.parameter_to_column["INPUT"]].setParameterValue(sample.id(), QgsProcessingContext())
    panel.tblParameters.cellWidget(1, panel.parameter_to_column["OUTPUT"]).setValue(str(OUT / "batch.gpkg"))
    batch.runAlgorithm()
    wait(lambda: not QgsApplication.taskManager().countActiveTasks(), 120)  # newer versions run it as a task
    wait()
    batch.close()
    seen["batch"] = QgsVectorLayer(str(OUT / "batch.gpkg")).featureCount()

    folder = os.path.dirname(next(sample.getFeatures())["file"])
    files = {name: str(OUT / f"{name}.gpkg") for name in ("OUTPUT", "READINGS")}
    processing.run("liqscreen:importsoundings", {"FOLDER": folder, **files})
    points, readings = (QgsProject.instance().addMapLayer(QgsVectorLayer(path, name)) for name, path in files.items())
    points.startEditing()
    points.changeAttributeValue(1, points.fields().lookupField("cpt_id"), "<b>lost")
    points.commitChanges()
    settings = {"PGA": 0.4, "METHOD": "jra", "MOTION": "type2", "FILL_HEIGHT": 1, "OUTPUT": str(OUT / "jra.gpkg")}
    (result,) = run_dialog("liquefaction", {"INPUT": points, "READINGS": readings, **settings})
    seen["style"] = [result.renderer().type(), result.fields().field("settle_cm").alias()]
    name, project = result.name(), QgsProject.instance()
    project.write(str(OUT / "project.qgz"))
    project.clear()
    project.read(str(OUT / "project.qgz"))
    (result,) = project.mapLayersByName(name)
    seen["reopened"], seen["failed"] = select(result, "SYN19"), select(result, "<b>lost")
    seen["method"] = select(result, "SYN20") and menu.dock.log.result.scenario.motion

    (surface,) = [
        layer
        for layer in run_dialog("interpolate", {"INPUT": result, "FIELD": "lpi", "CELL_SIZE": 10})
        if layer.isValid()
    ]
    seen["surface"] = [surface.name(), surface.renderer().type()]
    project.clear()
    site = {"FOLDER": folder, "PGA": 0.25, "MAX_LOGS": 1, "CELL_SIZE": 10, "OUTPUT_FOLDER": str(OUT / "site")}
    seen["site"] = sorted([layer.name(), layer.renderer().type()] for layer in run_dialog("screensite", site))
    picture(iface.mainWindow(), "site_loaded")
    (surface,), (points,) = map(project.mapLayersByName, ("LPI", "Soundings by LPI class"))

    def shown():
        return [surface.dataProvider().sample(surface.extent().center(), 1)[0], select(points, "SYN19")["stored"]]

    first = shown()
    run_dialog("screensite", {**site, "PGA": 0.45})
    seen["rerun"] = [first, shown(), surface.renderer().type(), points.renderer().type()]
    project.read(str(OUT / "site" / "screening.qgz"))
    seen["project"] = select(project.mapLayersByName("Soundings by LPI class")[0], "SYN10")
    picture(iface.mainWindow(), "site_project")
    project.addMapLayer(QgsVectorLayer(files["OUTPUT"], "Mine"))
    project.write()
    with windows_locks():
        seen["added_again"] = [layer.name() for layer in run_dialog("screensite", {**site, "PGA": 0.3})]
    (points,) = project.mapLayersByName("Soundings by LPI class")
    caption = project.layoutManager().printLayouts()[0].itemById("scenario").text()
    seen["open_project"] = [caption, next(points.getFeatures())["pga_used"], points.labelsEnabled()]
    picture(iface.mainWindow(), "site_rerun")
    project.read(str(OUT / "site" / "screening.qgz"))
    seen["kept"] = [
        len(project.mapLayersByName("Mine")),
        project.layoutManager().printLayouts()[0].itemById("scenario").text(),
    ]

    seen["main_job"] = run_the_main_job(folder)

    dialog = press_run("screensite", {**site, "OUTPUT_FOLDER": str(OUT / "cut")})
    wait(seconds=0.5)
    utils.unloadPlugin("liqscreen")
    wait(lambda: not QgsApplication.taskManager().countActiveTasks(), 60)
    wait()
    seen["unloaded_while_running"] = os.listdir(OUT / "cut")


start(drive)
