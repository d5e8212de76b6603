"""The assumptions and settings that hold for most points of a run. They are said once, of the site."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from ..messages import Message, Severity, note
from ..text import counted
from .evaluate import Outcome

WATER = "water_assumed"
OF_THE_RUN = frozenset(
    (
        *("area_ratio", "area_ratio_unused", "unit_assumed", "no_fines_range", "unofficial_rank", "no_check"),
        *("magnitude_ignored", "extreme_pga", "water_lowered", "free_water", "deep_water"),
        *("energy_assumed", "water_at_drilling", "japanese_table", "logs_untested"),
    )
)
"""The codes of the other messages that tell of an assumption or a setting, and not of a point's own result."""
FEWEST = 3
"""With fewer points there is no site to speak of, and each keeps its own notes."""


def say_once(outcomes: list[Outcome]) -> list[Message]:
    """Return what holds for most points, and take it out of their notes.

    A warning stays with its points. So does a note that some lack, but for the water's: ``gwt_src`` tells those apart.
    """
    count = sum(one.settings is not None for one in outcomes)
    said = Counter(
        (message, label) for one in outcomes for message, label in dict.fromkeys(_of(one)) if message.code in OF_THE_RUN
    )
    common = {key: points for key, points in said.items() if 2 * points > count}
    depths = [one.settings.gwt for one in outcomes if one.settings and one.settings.gwt_src == "assumed"]
    is_water_common = 2 * len(depths) > count
    found = [_on_water(depths, count)] if is_water_common else []
    for (message, label), points in common.items():
        where = f"{label}, at" if label else "At"
        found.append(Message(message.code, message.severity, f"{where} {_share(points, count)}: {message}."))
    lifted = {
        message for (message, _), points in common.items() if points == count and message.severity is Severity.NOTE
    }

    def kept(messages: tuple[Message, ...]) -> tuple[Message, ...]:
        return tuple(one for one in messages if one not in lifted and not (is_water_common and one.code == WATER))

    if count >= FEWEST and (lifted or is_water_common):
        for point, one in enumerate(outcomes):
            cases = tuple(replace(case, messages=kept(case.messages)) if lifted else case for case in one.cases)
            outcomes[point] = replace(one, cases=cases, messages=kept(one.messages))
    return found


def _of(outcome: Outcome) -> list[tuple[Message, str]]:
    """Return a point's messages, each with the name of its scenario."""
    scenarios = outcome.settings.scenarios if outcome.settings else ()
    own = [(message, scenario.name) for scenario, case in zip(scenarios, outcome.cases) for message in case.messages]
    return [*((message, "") for message in outcome.messages), *own]


def _on_water(depths: list[float], count: int) -> Message:
    depth = f"{min(depths):g} m" if min(depths) == max(depths) else f"{min(depths):g} to {max(depths):g} m"
    return note(WATER, f"At {_share(len(depths), count)} the water depth of {depth} is assumed, not measured.")


def _share(points: int, count: int) -> str:
    return f"{points} of {counted(count, 'sounding')}"
