"""The findings of one scenario in words. Few soundings are named: ``tables.follow_up_table`` has the lists."""

from __future__ import annotations

from collections.abc import Iterator

from ..ground.strata.units import UnitSummary
from ..site.findings import MUCH_SOFT, Findings
from ..site.refusals import Refusals
from ..text import counted
from ..workflow.batch import MANY_REFUSALS
from ..workflow.evaluate import LpiPart

NOTICEABLE = 0.5
"""Less settlement than this, in cm, is not worth a sentence."""
NOTABLE_SHARE = 15.0
"""Nor is a unit that gives less of the site's LPI, in %."""
MUCH_LOOSER = 15.0
"""In points of dcs."""
FIELD_RECORD = (
    "A low LPI is no proof of safety: in 55 field cases, Boulanger & Idriss's method gave an LPI of 5 or less for 9 of "
    "the 28 that liquefied."
)


def sentences(found: Findings) -> list[str]:
    """Return them all."""
    return [*on_extent(found), *key_facts(found), *on_ground(found), *on_certainty(found)]


def on_extent(found: Findings) -> Iterator[str]:
    """Yield how much of the site has a high LPI, and the worst results."""
    area, mapped = found.area, ""
    if area and area.share_over is not None and (area.share_over or found.over):
        share = percent(area.share_over)
        if area.is_bound and area.share_over < 99.5:
            share = f"at least {max(area.share_over, 0.1):.{0 if area.share_over >= 1 else 1}f} %"
            share = share if area.share_over >= 0.1 else "an unknown part"
        mapped = f", and on {share} of the {_hectares(area.tested_ha)} of tested ground"
        mapped += " at the site that is mapped" if found.elsewhere else ""
    over = f"{found.over or 'none'} of {found.soundings} soundings"
    if found.soundings == 1:
        over = "the only sounding" if found.over else "no sounding"
    yield f"LPI is above 5 at {over}{mapped}."
    if found.highest:
        at_least = "at least " if found.highest_is_bound else ""
        where = found.highest.name + (", which is not on the map" if found.highest.name in found.elsewhere else "")
        yield f"The highest LPI is {at_least}{found.highest.value:.1f}, at {where}."
    wet, dry, total = found.settlement, found.dry_settlement, found.total_settlement
    if wet and wet.value >= NOTICEABLE:
        yield f"Settlement below the water reaches {wet.value:.0f} cm."
    if dry and dry.value >= NOTICEABLE:
        yield f"Sand above the water settles by up to {dry.value:.0f} cm, which no map or index counts."
    if total and total.value >= max(one.value for one in (wet, dry) if one) + NOTICEABLE:
        yield f"The two together reach {total.value:.0f} cm."
    if found.depth_limit is not None:
        yield f"No ground below {found.depth_limit:g} m is assessed (MAX_DEPTH), so the hazard can be worse."
    if found.taken_as_safe:
        yield f"The settings take as safe: {'; '.join(found.taken_as_safe)}."


def percent(share: float) -> str:
    """Return a share in words. A small one is never 0 %."""
    return "under 1 %" if 0 < share < 0.5 else f"{share:.0f} %"


def _hectares(area: float) -> str:
    if area < 0.1:
        return f"{1e4 * area:.0f} m²"
    return f"{area:,.0f} ha" if area >= 100 else f"{area:.{1 if area >= 1 else 2}f} ha"


def many_refusals(found: Findings) -> Refusals | None:
    """Return the refusals, if they are a fact of the site."""
    refusals = found.refusals
    return refusals if refusals and refusals.soundings > MANY_REFUSALS * found.soundings else None


def key_facts(found: Findings) -> Iterator[str]:
    """Yield what matters of the ground whatever the LPI: refusal, and very soft soil."""
    if refusals := many_refusals(found):
        yield from _refusals(refusals, found.soundings)
    if found.soft_share >= MUCH_SOFT:
        where = " at the site that is mapped" if found.elsewhere else ""
        yield (
            f"{found.soft_share:.0f} % of the measured ground{where} is very soft clay or peat. It adds nothing to "
            "LPI, and a low LPI does not make it good ground."
        )
    if found.soft_elsewhere:
        yield f"Off the map, there is much very soft clay or peat at {counted(found.soft_elsewhere, 'sounding')}."


def on_ground(found: Findings) -> Iterator[str]:
    """Yield where in the ground the hazard arises."""
    if found.depths:
        top, bottom = found.depths
        yield f"At least 80 % of the site's LPI arises {top:g} to {bottom:g} m deep."
    notable = [one for one in found.units[:2] if one.share >= NOTABLE_SHARE] or found.units[:1]
    for unit, share, liquefying in notable:
        yield f"{unit.title} gives {percent(share)} of the site's LPI{_heights(unit, found.by_level)}."
        yield _soil(unit, liquefying)
    outside = 100.0 - sum(one.share for one in found.units)
    if found.units and outside >= 1.0:
        yield f"{outside:.0f} % of the site's LPI arises in ground that is in no unit."
    if found.soft_clay:
        where = counted(len(found.soft_clay), "sounding")
        yield f"Clay may soften at {where}, over up to {found.soft_clay[0].value:.1f} m; no index counts that."


def _refusals(refusals: Refusals, soundings: int) -> Iterator[str]:
    depths = f"{refusals.shallowest:.1f}"
    if refusals.deepest - refusals.shallowest >= 0.1:
        depths += f" to {refusals.deepest:.1f}"
    usually = f" (median {refusals.median:.1f} m)" if refusals.soundings > 2 and " to " in depths else ""
    yield f"Refusal stops {refusals.soundings} of {counted(soundings, 'sounding')}, {depths} m deep{usually}."
    if refusals.taken_as_firm:
        yield "The ground below is assumed to be firm (BELOW_END), which no reading shows."
    if refusals.bounds:
        complete, contradicted = refusals.would_be_complete, refusals.would_be_contradicted
        effects = [f"it would make {complete or 'none'} of those results complete"]
        if contradicted:
            effects.append(f"at {contradicted} a neighbour liquefies deeper")
        if gaps := refusals.bounds - complete - contradicted:
            effects.append(f"{gaps} would keep other gaps")
        if refusals.would_become_bounds:
            effects.append(
                f"{refusals.would_become_bounds} more would become lower bounds, as neighbours liquefy deeper"
            )
        yield f"Nothing below is measured, which leaves the result open at {refusals.bounds} of them."
        yield (
            "If that ground is known to be firm, BELOW_END = firm_if_refusal says so. That changes no known LPI: "
            f"{'; '.join(effects)}."
        )


def _heights(unit: UnitSummary, by_level: bool) -> str:
    if unit.top is None or unit.bottom is None:
        return ""
    further = " or beyond" if 2 * unit.n_bound > unit.soundings else ""
    return (
        f", and lies on average from {'level' if by_level else 'depth'} {unit.top:.1f} to {unit.bottom:.1f} m{further}"
    )


def _soil(unit: UnitSummary, liquefying: LpiPart) -> str:
    def in_words(soil: UnitSummary | LpiPart) -> str:
        values = {"Fc": soil.fc, "Dr*": soil.drs, "dcs": soil.dcs}
        return ", ".join(f"{name} {value:.0f} %" for name, value in values.items() if value is not None)

    if liquefying.dcs is not None and (unit.dcs is None or liquefying.dcs < unit.dcs - MUCH_LOOSER):
        return f"Its name and its means ({in_words(unit)}) hide looser sand that liquefies ({in_words(liquefying)})."
    return f"Where it liquefies, it has {in_words(liquefying)}."


def on_certainty(found: Findings) -> Iterator[str]:
    """Yield what is unknown, and what could change the verdict."""
    if found.unknown:
        yield f"At {counted(len(found.unknown), 'sounding')} the hazard is unknown, which is not safe."
    if found.bounds:
        causes = [
            f"at {len(names)} of them {cause}"
            for names, cause in (
                (found.contradicted, "a neighbour liquefies below the ground that is assumed firm"),
                (found.on_doubt, "silt without a plasticity test, or a bed without an SPT, is left out"),
            )
            if names
        ]
        if found.bounds > len({*found.contradicted, *found.on_doubt}):
            causes.append(("elsewhere " if causes else "") + "part of the top 20 m is unmeasured")
        where = counted(found.bounds, "sounding")
        yield f"At {where} LPI is only a lower bound, and the hazard can be worse: {'; '.join(causes)}."
    area = found.area
    if area and area.is_poor and found.highest:
        yield "The map is no better than the mean of the soundings, so trust their count more than its share."
    if area and area.untested_ha:
        yield (
            f"The hazard is unknown on {_hectares(area.untested_ha)} that are hatched on the maps, as they lie over "
            f"{area.reach:.0f} m from every sounding."
        )
    boreholes = sum(one.is_borehole for one in found.open_verdicts or ())
    if cones := len(found.open_verdicts or ()) - boreholes:
        yield f"The error of the estimated fines content could change the class at {counted(cones, 'CPT')}."
    if boreholes:
        yield f"What is assumed of fines, silt and the hammer could change it at {counted(boreholes, 'borehole')}."
    if found.over + len(found.unknown) < found.soundings:
        yield FIELD_RECORD
