"""What QGIS loads: the Processing provider and, in the desktop, the menu and the dock."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from .processing.framework.algorithm import stop_all
from .processing.provider import LiqScreenProvider


class LiqScreenPlugin:
    """``iface`` is None in qgis_process, which calls only ``initProcessing``."""

    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: LiqScreenProvider | None = None
        self.menu: Any = None

    def initProcessing(self) -> None:
        """Register the provider, once."""
        if self.provider is None:
            self.provider = LiqScreenProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        """Register the provider and add the menu."""
        from .gui.menu import Menu

        self.initProcessing()
        self.menu = Menu(self.iface)

    def unload(self) -> None:
        """Take back all that was added."""
        stop_all()
        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("liqscreen")
            self.provider = None
