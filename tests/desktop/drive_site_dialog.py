"""Runs inside the QGIS desktop (qgis --code), and screens real deliveries in the short dialog."""

import os
import shutil
import time
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsProject, QgsVectorLayer
from qgis.gui import QgsGui
from qgis.PyQt.QtCore import QMimeData, QPoint, Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent
from qgis.PyQt.QtTest import QTest

from driving import OUT, iface, picture, seen, start, wait, windows_locks

DATA, JOB = Path(os.environ["LIQSCREEN_REAL"]), OUT / "job"


def opened():
    menu = utils.plugins["liqscreen"].menu
    menu.actions[0].trigger()
    return read(menu.site_dialog)


def read(dialog):
    wait(lambda: not dialog.is_reading, 60)
    return dialog


def drop(dialog, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    how = (QPoint(50, 50), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    for kind in (QDragEnterEvent, QDropEvent):
        QgsApplication.sendEvent(dialog, kind(*how))
    return read(dialog)


def type_into(field, text):
    field.selectAll()
    QTest.keyClicks(field, text)


def state(dialog):
    asked = [key for key, (label, _) in dialog.form.questions.asked.items() if label.isVisible()]
    found = dialog.form.questions.text.toPlainText()
    return {"asked": asked, "found": found, "status": dialog.status.text(), "run": dialog.run_button.isEnabled()}


def run(dialog):
    """Press Run, and return the PGAs and the failures among the points."""
    dialog.run_button.click()
    wait(lambda: not dialog.run, 300)
    points = list(QgsVectorLayer(f"{dialog.form.folder}/screening.gpkg|layername=points").getFeatures())
    return {
        "status": dialog.status.text(),
        "pga": sorted({one["pga_used"] for one in points if one["pga_used"]}),
        "failed": sum(one["liq_stat"] == "failed" for one in points),
        "files": os.listdir(dialog.form.folder) if points else [],
    }


def history():
    if hasattr(QgsGui, "historyProviderRegistry"):  # from 3.24
        return [one.entry["python_command"] for one in QgsGui.historyProviderRegistry().queryEntries()]
    from processing.core.ProcessingLog import ProcessingLog

    return [entry.text for entry in ProcessingLog.getLogEntries()]


def first_attempt(dialog, name, source, water=None, crs=None):
    QgsProject.instance().clear()
    seen[name] = {"before": state(drop(dialog, source))}
    picture(dialog, f"site_{name}_asked")
    if crs:
        dialog.form.questions.crs.setCrs(QgsCoordinateReferenceSystem(crs))
        read(dialog)
    if water:
        type_into(getattr(dialog.form.questions, water[0]), water[1])
    type_into(dialog.form.earthquakes.rows[0].pga, "0,3")
    seen[name].update(ready=state(dialog), output=dialog.form.folder.name, after=run(dialog))
    seen[name]["active"] = iface.activeLayer() and iface.activeLayer().name()
    picture(dialog, f"site_{name}_done")
    picture(iface.mainWindow(), f"site_{name}_map")
    seen[name]["in_view"] = iface.mapCanvas().extent().contains(iface.activeLayer().extent())


def a_stronger_earthquake(dialog):
    """Its results join the earlier ones on the user's own map."""
    dialog.form.earthquakes.add_button.click()
    row = dialog.form.earthquakes.rows[1]
    for field, text in zip(row.widgets, ("MCE", "0.6")):
        type_into(field, text)
    run(dialog)
    wait()
    seen["stronger"] = [layer.name() for layer in iface.mapCanvas().layers()]
    row.widgets[-1].click()


def another_project(dialog):
    """The user opens another site while a run goes on, and then presses the menu's item."""
    QgsProject.instance().clear()
    dialog.run_button.click()
    iface.addProject(str(JOB / "norway screening/screening.qgz"))
    count = QgsProject.instance().count()
    wait(lambda: not dialog.run, 300)
    seen["another_project"] = [QgsProject.instance().count() - count, opened().form.folder.name]
    picture(dialog, "site_norway_recalled")


def tomorrow(dialog):
    """The job has gone to a colleague, who opens its project and changes the PGA."""
    dialog.close()
    QgsProject.instance().clear()
    wait()
    moved = Path(shutil.move(JOB, OUT / "colleague")) / "alameda screening"
    iface.addProject(str(moved / "screening.qgz"))
    iface.openLayoutDesigner(QgsProject.instance().layoutManager().printLayouts()[0])
    with open(moved / "strata.csv", "a") as table:
        table.write("\n")
    parameters = opened().form.parameters()
    seen["recalled"] = {name: str(value).replace(str(OUT), "") for name, value in parameters.items()}
    picture(dialog, "site_recalled")
    dialog.form.earthquakes.add_button.click()
    type_into(dialog.form.earthquakes.rows[0].pga, "0.1")
    for field, text in zip(dialog.form.earthquakes.rows[1].widgets, ("ULS", "0.5")):
        type_into(field, text)
    dialog.run_button.click()
    wait(lambda: dialog.progress.value() > 5, 60)
    begun = time.monotonic()
    dialog.cancel_button.click()
    wait(lambda: not dialog.run, 60)
    seen["cancelled"] = [dialog.status.text(), time.monotonic() - begun]
    redraw = QTimer()
    redraw.timeout.connect(iface.mapCanvas().refreshAllLayers)
    redraw.start(150)
    with windows_locks():
        seen["again"] = run(dialog)
    redraw.stop()
    (layout,) = QgsProject.instance().layoutManager().printLayouts()
    first_page = layout.pageCollection().itemsOnPage(0)
    seen["first_page"] = next(item.text() for item in first_page if item.id().startswith("scenario"))
    picture(iface.openLayoutDesigners()[0].window(), "site_layout")
    picture(dialog, "site_again")
    picture(iface.mainWindow(), "site_again_map")


def all_settings(dialog):
    def look():
        full = QgsApplication.activeModalWidget() or next(
            one for one in QgsApplication.allWidgets() if type(one).__name__ == "AlgorithmDialog" and one.isVisible()
        )
        given = full.createProcessingParameters()
        seen["all_settings"] = [given[name] for name in ("PGA", "GWT", "SCENARIOS", "WRITE_PROFILE")]
        picture(full, "site_all_settings")
        full.close()

    QTimer.singleShot(3000, look)
    dialog.all_button.click()
    wait(lambda: "all_settings" in seen, 20)


def drive():
    iface.mainWindow().resize(1600, 900)
    for name in ("alameda", "norway"):
        shutil.copytree(DATA / name, JOB / name)
    archive = shutil.make_archive(JOB / "tholen", "zip", DATA / "tholen")
    dialog = opened()
    seen["empty"] = state(dialog)
    picture(dialog, "site_empty")
    first_attempt(dialog, "tholen", archive, ("water_level", "0"))
    first_attempt(dialog, "norway", JOB / "norway", ("water_depth", "1"), "EPSG:25832")
    first_attempt(dialog, "alameda", JOB / "alameda", ("water_depth", "1.5"))
    seen["history"] = sum("liqscreen:screensite" in command for command in history())
    a_stronger_earthquake(dialog)
    another_project(dialog)
    tomorrow(dialog)
    all_settings(dialog)
    utils.plugins["liqscreen"].menu.actions[0].trigger()
    wait(seconds=0.25)
    utils.unloadPlugin("liqscreen")
    wait()


start(drive)
