"""The groups of parameters that several algorithms share, each beside the function that reads it."""

from __future__ import annotations

from typing import Any

from ..core.errors import LiqScreenError, check_range
from ..core.liquefaction.scenario import METHODS, MOTIONS, Scenario
from ..core.readers.units import CHOICES, PARAMETERS, Units
from ..core.soil.blowcount import N_METHODS
from ..core.soil.fines import FC_METHODS
from ..core.soil.options import WATER_DEPTH_RANGE, SoilOptions
from . import parameters as p
from .run import Run

_UNIT_LABELS = {"depth": "depth", "qc": "tip resistance", "fs": "sleeve friction", "u2": "pore pressure"}


def unit_parameters() -> list[p.Parameter]:
    """The units of the readings."""
    tip = "auto takes the file's unit, else the plausible one. A choice overrules every file."
    head = " m and ft are a head of water."
    return p.advanced(
        *(
            p.choice(PARAMETERS[quantity], f"Unit of {label}", tip + head * (quantity == "u2"), CHOICES[quantity])
            for quantity, label in _UNIT_LABELS.items()
        )
    )


def read_units(run: Run) -> Units:
    """Return the chosen units."""
    return Units(**{quantity: run.choice(PARAMETERS[quantity]) for quantity in _UNIT_LABELS})


def ground_parameters() -> list[p.Parameter]:
    """What the stresses at testing need."""
    return [
        p.field(
            "GWT_FIELD",
            "Water depth field (m)",
            "Depth of the water table at testing. It comes before the file's.",
            "gwt",
        ),
        p.number(
            "GWT",
            "Water depth where none is stated (m)",
            "Below the ground, at testing. Used where neither the field nor the file gives one; "
            "without it such a point "
            "fails. Use 0 for a seabed test.",
        ),
        *p.advanced(
            p.number(
                "UNIT_WEIGHT", "Unit weight (kN/m³)", "Empty: estimated for each reading, after Robertson & Cabal."
            ),
            p.number(
                "AREA_RATIO",
                "Cone area ratio",
                "0.3 to 1. Empty: the file's, else 0.8. A qt in the file is used as it is.",
            ),
        ),
    ]


def fines_parameters(methods: tuple[str, ...]) -> list[p.Parameter]:
    """The Fc and N relations."""
    auto = (
        "auto: the site law if FC_A and FC_B are given; else kato for soil properties, and for liquefaction the "
        "method's own relation. "
    )
    return [
        p.choice(
            "FC_METHOD",
            "Fines content relation",
            auto * ("auto" in methods) + "kato: 4.136 Ic^2.555 ± 12.6 points. sanematsu: Ic^4.2 ± 19.8. "
            "bi2014: 80 Ic − 137 (its ± 23.2 is unchecked). site: FC_A Ic^FC_B.",
            methods,
        ),
        *p.advanced(
            p.number("FC_A", "Site calibration: a", "In Fc (%) = a Ic^b, from 'Calibrate fines content'."),
            p.number("FC_B", "Site calibration: b", "In Fc (%) = a Ic^b, from 'Calibrate fines content'."),
            p.number(
                "FC_SE",
                "Standard error of Fc (points)",
                "For the Fc range and the log's band. Empty: the published one.",
            ),
            p.choice(
                "N_METHOD",
                "Equivalent N",
                "suzuki is the Japanese practice and the lower of the two, but is unchecked: no source was opened. Dr, "
                "Dr*, aij and jra rest on it. robertson is Robertson (2012), brought to 78 % energy (unchecked).",
                N_METHODS,
            ),
        ),
    ]


ALL_FINES = ("auto", *FC_METHODS)


def density_parameters() -> list[p.Parameter]:
    """What the soil classes and Dr* need."""
    return [
        p.number(
            "D50",
            "Mean grain size D50 (mm)",
            "0.005 to 2, for Dr*. A sample comes first, then the field, then this. Without any, Dr* "
            "equals Dr up to Fc 30 %.",
        ),
        *p.advanced(
            p.field("D50_FIELD", "D50 field (mm)", "D50 for each point; where it is empty, the constant."),
            p.number("BQ_LIMIT", "Undrained above Bq", "A sand that penetrates undrained is intermediate soil.", 0.02),
        ),
    ]


def read_soil_options(run: Run) -> SoilOptions:
    """Return the soil settings. Those that an algorithm lacks keep their defaults."""
    check_range("GWT", run.number("GWT"), *WATER_DEPTH_RANGE, "m")
    numbers = ("fc_a", "fc_b", "fc_se", "d50", "unit_weight", "area_ratio", "bq_limit")
    values = {name: run.number(name.upper()) for name in numbers}
    values.update({name: run.raw(name.upper()) for name in ("fc_method", "n_method")})
    return SoilOptions(**{name: value for name, value in values.items() if value is not None})


def scenario_parameters() -> list[p.Parameter]:
    """The earthquake and the triggering method."""
    return [
        p.number(
            "PGA", "Peak ground acceleration (g)", "At the surface, up to 1.5 g; 200 gal is 0.204 g. For jra it is khg."
        ),
        p.field("PGA_FIELD", "PGA field (g)", "PGA for each point; where it is empty, the constant."),
        p.number("MW", "Moment magnitude", "4 to 9.5. jra does not use it.", 7.5),
        p.choice(
            "METHOD",
            "Triggering method",
            "bi2014: Boulanger & Idriss, with probability. rw1998: Robertson & Wride (its cap of 1.7 is unchecked). "
            "aij, jra: the Japanese SPT procedures via equivalent N.",
            METHODS,
        ),
        p.number("GWT_EQ", "Water depth in the earthquake (m)", "Below the ground as tested. Empty: as at testing."),
        *p.advanced(
            p.field(
                "GWT_EQ_FIELD", "Earthquake water depth field (m)", "For each point; where it is empty, the constant."
            ),
            p.number("IC_LIMIT", "Ic cut-off", "Soil with a higher Ic is clay-like, and does not liquefy.", 2.6),
            p.number(
                "MAX_DEPTH",
                "Depth limit (m)",
                "Below the finished surface. The indices always stop at 20 m; a smaller limit lowers their coverage.",
                20.0,
            ),
            p.choice(
                "MOTION",
                "JRA motion type",
                "type1: plate boundary. type2: inland, which raises the resistance.",
                MOTIONS,
            ),
            p.number(
                "FILL_HEIGHT",
                "Fill placed after the test (m)",
                "It adds stress and crust, and is not itself assessed.",
                0.0,
            ),
            p.number("FILL_WEIGHT", "Unit weight of the fill (kN/m³)", "10 to 26.", 18.0),
            p.flag(
                "SKIP_TRANSITIONS",
                "Leave out transition zones",
                "Where Ic passes steeply through the cut-off. It lowers the indices.",
            ),
            p.flag(
                "FC_RANGE", "LPI range from the Fc error", "Runs again with Fc one standard error up and down.", True
            ),
            p.flag(
                "FC_ONLY",
                "aij, jra: assess Fc ≤ 35 % alone",
                "Otherwise soil of low plasticity is assessed too, which is safer.",
            ),
            p.number("CRUST_RUN", "Thinnest layer that ends the crust (m)", "Of liquefied or unmeasured ground.", 0.2),
        ),
    ]


def read_scenario(run: Run) -> dict[str, Any]:
    """Return the arguments of ``Scenario``, checked. ``pga`` is None if only a field gives it."""
    numbers = ("pga", "mw", "gwt_eq", "ic_limit", "max_depth", "fill_height", "fill_weight", "crust_run")
    values = {name: run.number(name.upper()) for name in numbers}
    values.update({name: run.choice(name.upper()) for name in ("method", "motion")})
    values.update({name: run.flag(name.upper()) for name in ("skip_transitions", "fc_range", "fc_only")})
    if values["pga"] is None and not run.text("PGA_FIELD"):
        raise LiqScreenError("Give PGA, the peak ground acceleration in g, or a field in PGA_FIELD.")
    Scenario(**{**values, "pga": 0.1 if values["pga"] is None else values["pga"]})
    return values
