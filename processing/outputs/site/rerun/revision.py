"""Which of the new results takes the place of each earlier one, and what it is then called."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ..contents import ProjectContents, Subject
from .looks import Look

GONE = "These results are gone."


@dataclass(frozen=True)
class Revision:
    """The earlier contents and the new. Whatever the user has made their own stays as it is."""

    earlier: ProjectContents
    new: ProjectContents
    earlier_looks: Mapping[str, Look]
    """By key, as the earlier run styled its layers."""
    users_moved: Mapping[str, str]
    """The new key of each table of the user's that had to make way."""

    @cached_property
    def partners(self) -> dict[str, str]:
        """By its earlier name, each scenario that goes on: under that name, with the same settings, or alone."""
        old, new = self.earlier, self.new
        found = {name: name for name in old.scenarios if name in new.scenarios}
        for name in (name for name in old.scenarios if name not in found):
            free = (one for one in new.scenarios if one not in found.values())
            is_alone = len(old.scenarios) == len(new.scenarios) == 1
            for other in free:
                if is_alone or old.caption(name) == new.caption(other):
                    found[name] = other
                    break
        return found

    def successor(self, subject: Subject) -> Subject | None:
        """Return what an earlier subject is now; None if its scenario is gone."""
        if subject.scenario is None:
            return subject
        return subject._replace(scenario=self.partners[subject.scenario]) if subject.scenario in self.partners else None

    @cached_property
    def keys(self) -> dict[str, str]:
        """The new key of each earlier layer that goes on."""
        pairs = ((key, self.successor(subject)) for subject, key in self.earlier.keys.items())
        return {key: self.new.keys[subject] for key, subject in pairs if subject and subject in self.new.keys}

    @cached_property
    def endings(self) -> dict[str, str]:
        """The new ending of each earlier page that goes on."""
        pairs = ((ending, self.successor(subject)) for subject, ending in self.earlier.endings.items())
        return {old: self.new.endings[subject] for old, subject in pairs if subject and subject in self.new.endings}

    @cached_property
    def labels(self) -> dict[str, str]:
        """The new label of each scenario that goes on."""
        return {self.earlier.label(old): self.new.label(new) for old, new in self.partners.items()}

    @cached_property
    def added(self) -> list[str]:
        """The keys of the layers that only the new results have."""
        kept = set(self.keys.values())
        return [key for key in self.new.layers if key not in kept]

    @property
    def has_other_lead(self) -> bool:
        """True if another scenario governs."""
        earlier = self.earlier.scenarios[self.earlier.governing] if self.earlier.scenarios else None
        return earlier is None or self.partners.get(earlier) != self.new.scenarios[self.new.governing]

    @property
    def has_other_scenarios(self) -> bool:
        """True if another governs, or some have come or gone, or their maps have."""
        changed = [*map(self.new.subject, self.added)]
        changed += (subject for subject, key in self.earlier.keys.items() if key not in self.keys)
        return self.has_other_lead or any(one.quantity in ("points", "lpi") for one in changed)

    def name(self, key: str, present: str) -> str:
        """Return the new name of a layer that goes on, unless the user has given it one."""
        if present == self.earlier.layers[key]:
            return self.new.layers[self.keys[key]]
        return self.corrected(present, self.earlier.subject(key).scenario)

    def corrected(self, text: str, scenario: str | None) -> str:
        """Return a user's words. If they name a scenario that is now called otherwise, say so after them."""
        if scenario is None or scenario not in self.partners:
            return text
        old = self.earlier.label(scenario)
        new = self.labels[old] or "the only scenario"
        if not old or old == new or not re.search(rf"(?<!\w){re.escape(old)}(?!\w)", text):
            return text
        return f"{text.removesuffix(f' (now {old})')} (now {new})"

    def caption(self, item_id: str, new_id: str | None, present: str) -> str:
        """Return the new text of one of our labels. The user's words around it stay, and so does their title."""
        old = self.earlier.captions.get(item_id, "")
        new = self.new.captions.get(new_id or "")
        if item_id.startswith("title"):
            return present.replace(old, new) if old and new else present
        if new is None:
            return present if item_id.startswith("footer") else _swapped(present, old.rpartition("\n")[2], GONE, GONE)
        if old in present:
            return _swapped(present, old, new, new)
        (old_heading, _, old_text), (heading, _, text) = old.rpartition("\n"), new.rpartition("\n")
        first, _, rest = present.partition("\n")
        is_ours = first == old_heading or first.removeprefix("Scenario ") in self.earlier.labels
        return _swapped(f"{heading}\n{rest}" if is_ours else present, old_text, text, new)

    def quoted(self, present: str) -> str:
        """Return a user's own label, in which a copy of a scenario's settings follows that scenario."""
        captions = {
            self.earlier.caption(name): self.new.caption(self.partners[name]) if name in self.partners else GONE
            for name in self.earlier.scenarios
        }
        captions.pop("", None)
        pattern = "|".join(map(re.escape, sorted(captions, key=len, reverse=True)))
        return re.sub(pattern, lambda found: captions[found[0]], present) if captions else present


def _swapped(present: str, old: str, new: str, otherwise: str) -> str:
    """Numbers that the user has reworded cannot be told from their words, and must not stay."""
    return present.replace(old, new) if old and old in present else otherwise
