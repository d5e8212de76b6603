"""The public interface. interface.txt may gain lines; one that changes or goes breaks users' scripts and models."""

import subprocess
import sys
from pathlib import Path

import pytest
from qgis.core import QgsApplication, QgsProcessingException

import headless
import reference
from harness import TEMP, Log, run
from support import ROOT


def test_the_interface_is_as_pinned():
    pinned = Path(__file__).with_name("interface.txt").read_text(encoding="utf-8").splitlines()
    assert set(pinned) - set(reference.interface()) == set(), "released names have changed"
    assert set(reference.interface()) - set(pinned) == set(), "add these lines to interface.txt"


def test_the_reference_pages_are_current():
    for name, text in reference.pages().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run: make docs"


def test_everything_has_help():
    for algorithm in reference.algorithms():
        assert len(algorithm.shortHelpString()) > 200
        assert not algorithm.icon().isNull()
        assert [parameter.name() for parameter in algorithm.parameterDefinitions() if not parameter.help()] == []


def test_unload_and_reload():
    plugin, registry = headless.start()[1], QgsApplication.processingRegistry()
    plugin.unload()
    assert registry.providerById("liqscreen") is None
    plugin.initProcessing()
    assert len(registry.providerById("liqscreen").algorithms()) == 15


def test_the_toolbox_loads_without_the_optional_libraries():
    code = (
        "import os, sys, headless; sys.modules.update(scipy=None, shapely=None, matplotlib=None)\n"
        "plugin = headless.start()[1]; import liqscreen.gui.menu\n"
        "print(len(plugin.provider.algorithms()), flush=True); os._exit(0)"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT / "scripts", capture_output=True, text=True)
    assert done.stdout == "15\n", done.stderr


@pytest.mark.parametrize("library", ["scipy", "shapely", "matplotlib"])
def test_a_missing_library_stops_only_what_needs_it(few, tmp_path, monkeypatch, library):
    for name in {library, *(name for name in sys.modules if name.startswith(library + "."))}:
        monkeypatch.setitem(sys.modules, name, None)
    points = run(
        "liquefaction",
        INPUT=run("characterize", INPUT=run("importsoundings", FOLDER=str(few))["OUTPUT"])["OUTPUT"],
        PGA=0.3,
    )["OUTPUT"]
    with pytest.raises(QgsProcessingException, match=f"apt install python3-{library}"):
        if library == "matplotlib":
            run("report", INPUT=points, PGA=0.3)
        else:
            run("interpolate", INPUT=points, FIELD="lpi", REPORT=TEMP)
    log = Log()
    result = run(
        "screensite", log, FOLDER=str(few), PGA=0.3, MAX_LOGS=0, CELL_SIZE=50, OUTPUT_FOLDER=str(tmp_path / "out")
    )
    assert f"python3-{library}" in Path(result["REPORT"]).read_text()
