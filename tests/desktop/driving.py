"""What the scripts that run inside the QGIS desktop (qgis --code) share. Each writes what it saw to seen.json."""

import json
import os
import time
import traceback
from contextlib import contextmanager
from pathlib import Path

import processing
from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QTextEdit

OUT, iface, seen = Path(os.environ["LIQSCREEN_OUT"]), utils.iface, {}


def wait(until=lambda: False, seconds=1.0):
    end = time.monotonic() + seconds
    while time.monotonic() < end and not until():
        QgsApplication.processEvents()
        QgsApplication.sendPostedEvents(None, 52)  # QEvent.DeferredDelete, as the real event loop would
        time.sleep(0.01)


def picture(widget, name):
    wait()
    widget.grab().save(str(OUT / f"{name}.png"))


def press_run(name, parameters):
    """Start a background task from the dialog."""
    dialog = processing.createAlgorithmDialog(f"liqscreen:{name}", parameters)
    dialog.show()
    dialog.runButton().click()
    return dialog


def run_dialog(name, parameters):
    """Run an algorithm to its end, and return the layers that it loads."""
    before = set(QgsProject.instance().mapLayers())
    dialog = press_run(name, parameters)
    wait(lambda: not QgsApplication.taskManager().countActiveTasks(), 120)
    wait()
    seen["last_log"] = dialog.findChild(QTextEdit, "txtLog").toPlainText()[-600:]
    dialog.close()
    return [layer for key, layer in QgsProject.instance().mapLayers().items() if key not in before]


@contextmanager
def windows_locks():
    """A file that this process has open cannot be moved."""
    move = os.replace

    def replace(source, target):
        if os.path.realpath(source) in {os.path.realpath(entry.path) for entry in os.scandir("/proc/self/fd")}:
            raise PermissionError(13, "The file is being used by another process", str(source))
        move(source, target)

    os.replace = replace
    yield
    os.replace = move


def _main(drive):
    # QGIS would show an error in a slot as a message bar; here it must fail the test.
    utils.showException = lambda *error, **_: seen.setdefault("errors", []).append(
        "".join(traceback.format_exception(*error[:3]))
    )
    try:
        drive()
    except Exception:
        seen.setdefault("errors", []).append(traceback.format_exc())
    (OUT / "seen.json").write_text(json.dumps(seen))
    os._exit(0)


def start(drive):
    QTimer.singleShot(500, lambda: _main(drive))
