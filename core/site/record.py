"""The settings that a site was screened with, for its report and its files: stored ones in place of the dialog's."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..text import in_words
from ..workflow.design_case import VARIES, StoredPlan
from ..workflow.plan import Plan


def as_used(plan: Plan, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Return the parameters by id. A stored value that differs between points or scenarios is None."""
    if not isinstance(plan, StoredPlan):
        return dict(parameters)
    stored = {name: None if value is VARIES else value for name, value in plan.values.items() if name in parameters}
    return {**parameters, **stored, "SETTINGS": "stored"}


def settings_table(plan: Plan, labelled: Mapping[str, tuple[str, str]]) -> list[tuple[str, str, str]]:
    """Return the label, the value in words and the id of each parameter that has a value."""
    texts = {name: text for name, (_, text) in labelled.items()}
    if isinstance(plan, StoredPlan):
        for name, value in plan.values.items():
            if value is VARIES:
                texts[name] = "as stored with each point and scenario"
            elif value is None:
                texts[name] = ""
            else:
                texts[name] = f"{in_words(value)}, as stored"
        texts["SETTINGS"] = "stored"
        if not plan.typed:
            texts["SCENARIOS"] = f"{', '.join(one.label for one in plan.earthquakes)}, as stored"
    return [(label, texts[name], name) for name, (label, _) in labelled.items() if texts[name]]
