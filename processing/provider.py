"""The ``liqscreen`` provider."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..core.version import VERSION
from .algorithms.calibratefines import CalibrateFines
from .algorithms.characterize import Characterize
from .algorithms.compare import Compare
from .algorithms.groundmodel import GroundModelAlgorithm
from .algorithms.importsoundings import ImportSoundings
from .algorithms.interpolate import Interpolate
from .algorithms.labdensity import LabDensity
from .algorithms.lateralspread import LateralSpread
from .algorithms.liquefaction import Liquefaction
from .algorithms.report import Report
from .algorithms.scenarios import Scenarios
from .algorithms.screensite import ScreenSite
from .algorithms.section import SectionAlgorithm
from .algorithms.strata import Strata
from .algorithms.treatment import TreatmentAlgorithm
from .framework.algorithm import ICON

ALGORITHMS = (
    ScreenSite,
    Report,
    ImportSoundings,
    Characterize,
    Liquefaction,
    Scenarios,
    LateralSpread,
    Interpolate,
    Strata,
    SectionAlgorithm,
    GroundModelAlgorithm,
    TreatmentAlgorithm,
    CalibrateFines,
    LabDensity,
    Compare,
)


class LiqScreenProvider(QgsProcessingProvider):
    """Puts the algorithms in the toolbox."""

    def id(self) -> str:
        return "liqscreen"

    def name(self) -> str:
        return "LiqScreen"

    def versionInfo(self) -> str:
        return VERSION

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def supportsNonFileBasedOutput(self) -> bool:
        return True

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
