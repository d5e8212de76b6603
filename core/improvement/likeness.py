"""Whether the results before and after ground improvement rest on the same design case."""

from __future__ import annotations

from collections.abc import Iterator

from ..liquefaction.consequences.indices import INDEX_DEPTH
from ..liquefaction.scenario import METHODS
from ..messages import Message, warning
from ..output.lineage import case_in_words, disagreement
from ..text import grouped, listed
from ..workflow import differences
from ..workflow.differences import Difference
from ..workflow.neighbours import MARGIN
from .changes import rise_of_ground
from .points import ComparedPoint

UNLIKE, MIXED = "unlike_settings", "mixed_cases"
COVERAGE_LOSS = 5.0
"""In points: a coverage that differs by more is another piece of ground."""
SAME_WATER = 0.05
"""Water depths that differ by no more than this, in m, are the same."""


def differences_in_setting(before: ComparedPoint, after: ComparedPoint) -> Iterator[Message]:
    """Yield what, other than the ground, differs between two results."""
    partners = after.partners_in(before)
    is_several = max(len(before.scenarios), len(after.scenarios)) > 1
    for new, old in partners.items():
        start = f"{after.scenarios[new].label}: " if is_several else ""
        yield from (warning(UNLIKE, start + text) for text in _in_scenario(before, old, after, new))
    if before.scenarios and after.scenarios:
        for side, point, paired in (("before", before, partners.values()), ("after", after, partners)):
            if alone := [one.label for case, one in enumerate(point.scenarios) if case not in paired]:
                yield warning(UNLIKE, f"only the results {side} have the scenario {listed(alone)}: no change is given")
    if doubt := doubt_of_firm_ground(before, after):
        yield warning(UNLIKE, doubt)
    if before.test != after.test:
        yield warning(
            UNLIKE, f"the test differs ({before.test} before, {after.test} after), and that alone moves the results"
        )
    rows = before.row, after.row
    for first, second in ((row.soil_settings for row in rows), (row.hazard_settings for row in rows)):
        if first and second:
            # Each sounding has its own water at testing, its own samples and its own units.
            yield from (warning(UNLIKE, _in_words(one)) for one in differences.in_soil(first, second))


def _in_scenario(before: ComparedPoint, old: int, after: ComparedPoint, new: int) -> Iterator[str]:
    earlier = (*before.shaking(old), before.value_if_known(old, "lpi_cover"))
    later = (*after.shaking(new), after.value_if_known(new, "lpi_cover"))
    tolerances = {"PGA": 1e-6, "water depth": SAME_WATER, "coverage": COVERAGE_LOSS}
    for (label, tolerance), first, second in zip(tolerances.items(), earlier, later):
        if first is not None and second is not None and abs(second - first) > tolerance:
            yield f"the {label} differs ({first:.3g} before, {second:.3g} after)"
    one, other = before.scenarios[old].settings, after.scenarios[new].settings
    if one and other:
        found = differences.in_scenario(one, other)
        yield from (_in_words(each) for each in found if each.parameter not in ("PGA", "GWT_EQ", "FC_RANGE"))


def _in_words(difference: Difference) -> str:
    return f"{difference.parameter} differs ({difference.old} before, {difference.new} after)"


def mixed_cases(point: ComparedPoint, side: str) -> Iterator[Message]:
    """Yield what in one row comes from another design case than the rest."""
    outdated = point.outdated_values.items()
    leaders = grouped((case_in_words(case), point.columns.by_name[group].name) for group, case in outdated)
    for words, names in leaders.items():
        yield warning(MIXED, f"{side}, {listed(names)} and the fields that go with them come from {words}")
    if unlike := disagreement(point.row):
        parameters = listed(one.parameter for one in unlike)
        yield warning(MIXED, f"{side}, the soil properties and the indices differ in {parameters}")


def doubt_of_firm_ground(before: ComparedPoint, after: ComparedPoint) -> str:
    """Return why the ground below the later sounding may not be firm, as it is taken to be; or nothing."""
    for new, scenario in enumerate(one.settings for one in after.scenarios):
        if scenario is None or (scenario.below_end == "unknown" and scenario.base_depth is None):
            continue
        if not (before.assessments and after.assessments):
            if any(before.value_if_known(old, "lpi") for old in range(len(before.scenarios))):
                return "firm ground is assumed after, and the soundings cannot be read again to check it"
            continue
        firm = max(after.assessments[new].base, after.assessments[new].profile.end)
        deepest = max(case.deepest_liquefied or 0.0 for case in before.assessments)
        deepest = min(deepest + (rise_of_ground(before, after) or 0.0), INDEX_DEPTH) if deepest else 0.0
        if deepest > firm + MARGIN:
            return f"firm ground is assumed below {firm:g} m, but the sounding before liquefies to {deepest:.1f} m"
    return ""


def unmatched_earthquakes(before: ComparedPoint, after: ComparedPoint) -> list[str]:
    """Return the scenarios before for which the results after have none that is as strong."""
    partners = after.partners_in(before)
    return [
        scenario.label
        for old, scenario in enumerate(before.scenarios)
        if not any(
            _stands_for(after, new, before, old, partners.get(new) == old) for new in range(len(after.scenarios))
        )
    ]


def _stands_for(after: ComparedPoint, new: int, before: ComparedPoint, old: int, is_partner: bool) -> bool:
    """Tell whether a later scenario is in no respect weaker. A partner may have lower water: drains are treatment."""
    first, second = before.shaking(old), after.shaking(new)
    if first.pga is not None and second.pga is not None and second.pga < first.pga - 1e-6:
        return False
    earlier, later = before.scenarios[old].settings, after.scenarios[new].settings
    if earlier is None or later is None:
        return is_partner
    options = METHODS[later.method].options
    # Type 2 motion has fewer cycles, so at one PGA it is the weaker.
    has_fewer_cycles = "motion" in options and (earlier.motion, later.motion) == ("type1", "type2")
    if has_fewer_cycles or ("mw" in options and later.mw < earlier.mw):
        return False
    is_as_wet = (second.water or 0.0) <= (first.water or 0.0) + SAME_WATER
    if not is_partner:
        return is_as_wet and later.method == earlier.method
    is_water_left_out = earlier.gwt_eq is not None and later.gwt_eq is None
    return is_as_wet or not is_water_left_out
