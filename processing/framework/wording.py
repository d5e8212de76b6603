"""Messages name parameters by their ids, as scripts know them. This adds the labels that the dialog shows."""

from __future__ import annotations

import re
from collections.abc import Mapping

_ID = re.compile(r"(?<![\w'/\\.-])[A-Z][A-Z0-9_]+(?![\w'/\\-]|\.\w)")
_ALSO_WORDS = ("PGA", "CRS", "DEM")
"""These name a parameter only where the user is told to set it."""


def with_labels(text: str, labels: Mapping[str, str]) -> str:
    """Return a message, followed by the label of each parameter that it names."""
    named = [name for name in dict.fromkeys(_ID.findall(text)) if name in labels and f"'{labels[name]}'" not in text]
    named = [name for name in named if name not in _ALSO_WORDS or re.search(rf"([Ss]et|[Gg]ive|^) ?{name}\b", text)]
    return text + (f" [{'; '.join(f'{name}: {labels[name]}' for name in named)}]" if named else "")
