"""The settings of a soil interpretation."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..errors import LiqScreenError, check_choice, check_range
from .blowcount import N_METHODS
from .density import D50_RANGE, DR_METHODS
from .fines import FC_METHODS, PUBLISHED, FinesLaw, PowerLaw

WATER_DEPTH_RANGE = (-100.0, 300.0)
ENERGY_RANGE = (30.0, 100.0)
SPT_FINES = ("cautious", "jra_table")


@dataclass(frozen=True)
class SoilOptions:
    """Each name is its Processing parameter in lower case."""

    fc_method: str = "auto"
    """``auto`` is the site law if one is given; else ``kato``, or a triggering method's own relation."""
    fc_a: float | None = None
    fc_b: float | None = None
    fc_se: float | None = None
    """Standard error of Fc in points; replaces a published one."""
    n_method: str = "suzuki"
    d50: float | None = None
    """mm, where no sample gives one."""
    unit_weight: float | None = None
    """kN/m³; None estimates it from each reading."""
    area_ratio: float | None = None
    """None takes the file's, else 0.8."""
    bq_limit: float = 0.02
    """Penetration counts as undrained above this Bq."""
    dr_method: str = "cubrinovski"
    min_sand: float = 20.0
    """The least sand-like share of a layer, in %, for it to have a density."""
    energy_ratio: float | None = None
    """Of the SPT hammer, in %; None takes the file's."""
    spt_fines: str = "cautious"
    """How a borehole's soil gets its Fc where it has no sample."""

    def __post_init__(self) -> None:
        check_choice("FC_METHOD", self.fc_method, ("auto", *FC_METHODS))
        check_choice("N_METHOD", self.n_method, N_METHODS)
        check_choice("DR_METHOD", self.dr_method, DR_METHODS)
        check_choice("SPT_FINES", self.spt_fines, SPT_FINES)
        check_range("ENERGY_RATIO", self.energy_ratio, *ENERGY_RANGE, "%")
        check_range("MIN_SAND", self.min_sand, 0.0, 100.0, "%")
        if self.fines_name("kato") == "site" and (self.fc_a is None or self.fc_b is None):
            raise LiqScreenError("A site calibration needs both FC_A and FC_B; 'Calibrate fines content' gives them.")
        check_range("FC_A", self.fc_a, 1e-9, 100.0)
        check_range("FC_B", self.fc_b, 0.01, 20.0)
        check_range("FC_SE", self.fc_se, 0.0, 100.0, "points")
        check_range("D50", self.d50, *D50_RANGE, "mm")
        check_range("UNIT_WEIGHT", self.unit_weight, 10.0, 26.0, "kN/m³")
        check_range("AREA_RATIO", self.area_ratio, 0.3, 1.0)
        check_range("BQ_LIMIT", self.bq_limit, 0.0, 1.5)

    def fines_name(self, default: str) -> str:
        """Return the Fc method in force, given the one that ``auto`` stands for."""
        if self.fc_method != "auto":
            return self.fc_method
        return default if self.fc_a is None and self.fc_b is None else "site"

    def fines_law(self, default: str) -> FinesLaw:
        """Return the relation of ``fines_name``."""
        name = self.fines_name(default)
        if name == "site":
            return PowerLaw(self.fc_a or 0.0, self.fc_b or 0.0, self.fc_se)
        return PUBLISHED[name] if self.fc_se is None else replace(PUBLISHED[name], error=self.fc_se)
