"""The parameters of the soil interpretation."""

from __future__ import annotations

from ....core.soil.blowcount import N_METHODS
from ....core.soil.density import DR_METHODS
from ....core.soil.fines import FC_METHODS
from ....core.soil.options import SPT_FINES, SoilOptions
from ...framework import parameters as p
from ...framework.arguments import Arguments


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
                "GWT_LEVEL",
                "Water level where no depth is stated (m)",
                "On the datum of the ground levels. It comes before the water depth above, which then serves the "
                "points without a ground level.",
            ),
            p.field("ELEV_FIELD", "Ground level field (m)", "It comes before the file's.", "elev"),
            p.number(
                "UNIT_WEIGHT", "Unit weight (kN/m³)", "Empty: estimated for each reading, after Robertson & Cabal."
            ),
            p.number(
                "AREA_RATIO",
                "Cone area ratio",
                "0.3 to 1. Empty: the file's, else 0.8. A qt in the file is used as it is.",
            ),
            p.number(
                "ENERGY_RATIO",
                "Energy ratio of the SPT hammer (%)",
                "30 to 100. It comes before the file's. Empty: the file's, else 78 for the Japanese XML, else 60.",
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
            (auto if "auto" in methods else "") + "kato: 4.136 Ic^2.555 ± 12.6 points. sanematsu: Ic^4.2 ± 19.8. "
            "bi2014: 80 Ic − 137 ± 23.2. robertson: Robertson & Wride. maurer: for Canterbury. site: FC_A "
            "Ic^FC_B. The last three have an Fc range only with FC_SE.",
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
                "suzuki is the Japanese practice. robertson is Robertson (2012), brought to 78 % energy; it gives "
                "a higher N except in very dense sand. Dr, Dr*, aij and jra rest on this choice.",
                N_METHODS,
            ),
            p.optional(
                p.choice(
                    "SPT_FINES",
                    "Fc of a borehole without a sample",
                    "From the soil's name. cautious: sand and fill take at most 15 %. jra_table: the Japan Road "
                    "Association's table as it stands, which can miss most of the hazard.",
                    SPT_FINES,
                )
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
            p.optional(
                p.choice(
                    "DR_METHOD",
                    "Relative density relation",
                    "The Dr that is then corrected to Dr*. cubrinovski, via equivalent N, runs high, and so does "
                    "bray_olaya; use them to follow a specification in Dr*. idriss_boulanger and robertson come "
                    "closest to measured N. baldi and jamiolkowski are for clean sand only.",
                    DR_METHODS,
                )
            ),
            p.optional(
                p.number(
                    "MIN_SAND",
                    "Least sand in a layer with a density (%)",
                    "Of its usable thickness. With less, the layer has no Dr, Dr* or dcs.",
                    20.0,
                )
            ),
        ),
    ]


def read_soil_options(arguments: Arguments) -> SoilOptions:
    """Return the soil settings. Those that an algorithm lacks keep their defaults."""
    numbers = ("fc_a", "fc_b", "fc_se", "d50", "unit_weight", "area_ratio", "bq_limit", "min_sand", "energy_ratio")
    values = {name: arguments.number(name.upper()) for name in numbers}
    values.update({name: arguments.raw(name.upper()) for name in ("fc_method", "n_method", "dr_method", "spt_fines")})
    return SoilOptions(**{name: value for name, value in values.items() if value is not None})
