"""Check the plugin's QGIS and Qt names against the stubs of QGIS 3.44 and against PyQt6. Run by ``make names``.

This shows that each name exists there, not that it behaves the same.
"""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from package import ROOT

QT_MODULES = ("sip", "QtCore", "QtGui", "QtWidgets", "QtXml")
NAME_ERRORS = re.compile(r"\[(attr-defined|name-defined|import-not-found)\]$")
NOT_IN_STUBS = re.compile(
    '"(osgeo|QgsCsException|QgsProcessingException|QGIS_VERSION_INT|__iter__'
    "|TypeVector|TypeVectorPoint|TypeVectorLine|TypeVectorPolygon|FlagAdvanced|FlagOptional|FlagSkipGeometryValidityChecks"
    '|DistanceMeters|DistanceKilometers|FormatSVG)"'
)
"""What the stubs leave out: GDAL, exceptions, iteration, and the old enum members that QGIS adds as it is imported."""
PROBE = "from qgis.core import QgsProject\nfrom qgis.PyQt.QtCore import Qt\nQgsProject.no_such_name\nQt.AlignLeft\n"
"""Two names that must be found missing, or the check sees nothing."""


def write_stubs(folder: Path) -> None:
    """Make a package ``qgis`` of the stubs, with ``qgis.PyQt`` as QGIS 4 has it."""
    shutil.copytree(Path(sysconfig.get_paths()["purelib"]) / "qgis-stubs", folder / "qgis")
    for stub in (folder / "qgis").rglob("*.py*"):
        if stub.suffix in (".py", ".pyi"):
            stub.write_text(stub.read_text(encoding="utf-8").replace("PyQt5", "PyQt6"), encoding="utf-8")
    (folder / "qgis/PyQt").mkdir()
    (folder / "qgis/PyQt/__init__.pyi").touch()
    for name in QT_MODULES:
        moved = "from PyQt6.QtGui import QAction as QAction\n" if name == "QtWidgets" else ""  # QGIS puts it back
        (folder / f"qgis/PyQt/{name}.pyi").write_text(f"from PyQt6.{name} import *\n{moved}")


def main() -> int:
    """Print the names that are missing; fail if there is any."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_stubs(folder)
        (folder / "liqscreen").symlink_to(ROOT)
        (folder / "probe.py").write_text(PROBE)
        sources = ["probe.py", *(f"liqscreen/{part}" for part in ("plugin.py", "processing", "gui"))]
        options = ["--config-file=", "--follow-imports=silent", "--no-error-summary"]
        done = subprocess.run(
            [sys.executable, "-m", "mypy", *options, *sources], cwd=folder, capture_output=True, text=True
        )
    errors = (line for line in done.stdout.splitlines() if not line.startswith("qgis/"))
    missing = [line for line in errors if NAME_ERRORS.search(line) and not NOT_IN_STUBS.search(line)]
    ours = [line for line in missing if not line.startswith("probe.py")]
    if len(missing) - len(ours) != 2:
        sys.exit(f"The check did not see its own probe:\n{done.stdout}{done.stderr}")
    print("\n".join(ours) or "Every QGIS and Qt name is in the stubs of QGIS 3.44 and in PyQt6.")
    return bool(ours)


if __name__ == "__main__":
    sys.exit(main())
