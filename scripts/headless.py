"""Start QGIS without a screen, in a throwaway profile, with the plugin's provider. For tests, benchmarks and docs."""

from __future__ import annotations

import atexit
import functools
import os
import shutil
import sys
import tempfile
from typing import Any


@functools.cache
def start() -> Any:
    """Return the application and the plugin. After this, ``import processing`` gives QGIS's own."""
    profile = tempfile.mkdtemp(prefix="liqscreen-profile-")
    atexit.register(shutil.rmtree, profile, True)
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=profile, XDG_RUNTIME_DIR=profile)
    from qgis.core import QgsApplication

    application = QgsApplication([], True)
    application.initQgis()
    sys.path.append(os.path.join(application.pkgDataPath(), "python", "plugins"))
    from processing.core.Processing import Processing

    import liqscreen

    Processing.initialize()
    plugin = liqscreen.classFactory(None)
    plugin.initProcessing()
    return application, plugin
