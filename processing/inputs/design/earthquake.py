"""The parameters of the earthquake and of the triggering method."""

from __future__ import annotations

from dataclasses import replace

from qgis.core import QgsProcessingParameterMatrix

from ....core.liquefaction.scenario import BELOW_END, METHODS, MOTIONS, Scenario
from ....core.workflow.earthquake import Earthquake
from ....core.workflow.scenarios import HEADINGS, named_earthquakes
from ...framework import parameters as p
from ...framework.arguments import Arguments


def scenario_parameters() -> list[p.Parameter]:
    """The earthquake and the triggering method."""
    return [
        p.number(
            "PGA",
            "Peak ground acceleration (g)",
            "At the surface, up to 1.5 g; 200 gal is 0.204 g. For jra it is khg. "
            "Without any earthquake, that stored with the points is used.",
        ),
        p.field("PGA_FIELD", "PGA field (g)", "PGA for each point; where it is empty, the constant."),
        p.number("MW", "Moment magnitude", "4 to 9.5. jra does not use it.", 7.5),
        p.choice(
            "METHOD",
            "Triggering method",
            " ".join(f"{name}: {method.about}." for name, method in METHODS.items()),
            METHODS,
        ),
        p.number("GWT_EQ", "Water depth in the earthquake (m)", "Below the ground as tested. Empty: as at testing."),
        *p.advanced(
            p.field(
                "GWT_EQ_FIELD", "Earthquake water depth field (m)", "For each point; where it is empty, the constant."
            ),
            p.number(
                "GWT_EQ_LEVEL",
                "Water level in the earthquake (m)",
                "On the datum of the ground levels. It comes after the field, and before the water depth in the "
                "earthquake.",
            ),
            p.number(
                "BASE_DEPTH",
                "Depth of firm ground (m)",
                "Below the ground as tested. Unmeasured ground below it counts as covered, and as safe. Readings "
                "there still count.",
            ),
            p.field(
                "BASE_DEPTH_FIELD", "Depth of firm ground field (m)", "For each point; where it is empty, the constant."
            ),
            p.optional(
                p.choice(
                    "BELOW_END",
                    "Ground below a sounding's end",
                    "unknown: the indices are lower bounds. firm_if_refusal: firm where qt reaches 20 MPa in the "
                    "last 0.2 m, which a boulder can also do. firm: always.",
                    BELOW_END,
                )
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
            p.optional(
                p.number("NKT", "Cone factor Nkt", "For the strength of clay, su = (qt − σv)/Nkt, in fos_clay.", 15.0)
            ),
            p.number("CRUST_RUN", "Thinnest layer that ends the crust (m)", "Of liquefied or unmeasured ground.", 0.2),
        ),
    ]


def scenarios_parameter(optional: bool = True) -> p.Parameter:
    """The table of named earthquakes."""
    table = QgsProcessingParameterMatrix("SCENARIOS", "Scenarios", 2, False, list(HEADINGS), optional=optional)
    return p.helped(
        table,
        "A row for each: a name, the PGA in g, Mw, the water depth in the earthquake and the method. An empty cell of "
        "the last three takes this dialog's own setting.",
    )


def read_earthquakes(arguments: Arguments) -> list[Earthquake]:
    """Return the scenario of ``PGA``, if that is given, and those of ``SCENARIOS``."""
    own = read_template(arguments)
    found = named_earthquakes(arguments.table("SCENARIOS", len(HEADINGS)), own)
    if own.has_pga or own.pga_field:
        found.insert(0, replace(own, chosen=own.chosen | {"pga", "name"}))
    return found


def read_template(arguments: Arguments) -> Earthquake:
    """Return the dialog's own earthquake, whether it has a PGA or not."""
    numbers = ("mw", "gwt_eq", "ic_limit", "max_depth", "fill_height", "fill_weight", "crust_run", "base_depth", "nkt")
    values = {name: arguments.number(name.upper()) for name in numbers}
    values.update({name: arguments.choice(name.upper()) for name in ("method", "motion", "below_end")})
    values.update({name: arguments.flag(name.upper()) for name in ("skip_transitions", "fc_range", "fc_only")})
    pga = arguments.number("PGA")
    pga_field = arguments.text("PGA_FIELD")
    scenario = Scenario(0.1 if pga is None else pga, **values)
    return Earthquake(
        scenario,
        has_pga=pga is not None,
        pga_field=pga_field,
        gwt_eq_field=arguments.text("GWT_EQ_FIELD"),
        gwt_eq_level=arguments.number("GWT_EQ_LEVEL"),
        base_field=arguments.text("BASE_DEPTH_FIELD"),
        chosen=frozenset(name for name, value in values.items() if value != getattr(Scenario, name)),
    )
