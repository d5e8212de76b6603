"""What must change in a project that shows a folder's earlier results, for it to show the new ones."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsFeatureRenderer, QgsLayoutObject, QgsProperty, QgsSymbolLayerUtils

from ....core.storage.files import file_name, same_file
from ....core.storage.manifest import Manifest
from .files import GEOPACKAGE, POINTS_TITLE
from .users_tables import own_tables

POINTS = f"{GEOPACKAGE}|layername=points"
LAYOUT = "Liquefaction screening"
SCENARIOS, SURFACES = "Scenarios", "Surfaces"
"""Groups of the layer tree."""
MAP_LAYERS = QgsLayoutObject.DataDefinedProperty.MapLayers


@dataclass(frozen=True)
class ProjectContents:
    """What a run put into its project. The manifest keeps it for the next."""

    layers: Mapping[str, str] = field(default_factory=dict)
    """Each one's name, by its key: its source, as seen from the folder."""
    captions: Mapping[str, str] = field(default_factory=dict)
    """The text of each label of the print layout, by its id."""
    pages: Sequence[str] = ()
    """The id of each map of the print layout."""
    governing: int = 0
    """The number of the scenario that is on the canvas and on the first page."""

    @classmethod
    def of(cls, manifest: Manifest) -> ProjectContents:
        """Return those of an earlier run."""
        stored = manifest.contents
        if "project" in stored or not stored:
            return cls(**stored.get("project", {}))
        # Format 1 kept no such record, and its names were fixed.
        layers = dict.fromkeys((name for name in manifest.files if name.endswith(".tif")), "")
        layers.update({f"{GEOPACKAGE}|layername={table}": table for table in own_tables(manifest)})
        settings = stored.get("settings", {})
        probability = f"Probability of LPI > {settings.get('THRESHOLD', 5):g} (0–1)"
        named = {
            POINTS: POINTS_TITLE,
            "lpi.tif": "LPI",
            "settle_cm.tif": "Settlement (cm)",
            "lpi_probability.tif": probability,
        }
        layers.update({key: name for key, name in named.items() if key in layers})
        return cls(
            layers, {"scenario": f"Scenario\n{stored.get('scenario')}", "title": settings.get("TITLE") or ""}, ["map"]
        )

    def for_manifest(self) -> dict[str, Any]:
        """Return it as plain values."""
        return asdict(self)


def key_of(source: str, folder: Path) -> str:
    """Return the key of a layer whose file is in the folder; else nothing."""
    path, *options = source.split("|")
    table = [option for option in options if option.startswith("layername=")]
    parent = (folder / path.replace("\\", "/")).parent
    return "|".join((file_name(path), *table)) if path and same_file(parent, folder) else ""


def is_of_a_scenario(key: str) -> bool:
    """Tell whether a layer shows the hazard in one scenario."""
    return key.startswith((POINTS, "lpi", "set"))


class PageChange(NamedTuple):
    """What makes a page of an earlier layout show the scenario that its captions now tell of."""

    layers: QgsProperty
    old_surface: str
    new_surface: str
    """The key of the raster that takes the old one's place in the legend."""


def page_change(present: str, is_locked: bool, fresh: str | None) -> PageChange | None:
    """Return it from the expressions that fix a map's layers; None if it stays, as one that the user fixed does."""
    is_ours = "screening[.]gpkg" in present
    if fresh is None or present == fresh or (not is_ours and (present or is_locked)):
        return None
    old, new = (re.search(r"= '/([^']*[.]tif)'", expression) for expression in (present, fresh))
    layers = QgsProperty.fromExpression(fresh) if fresh else QgsProperty()
    return PageChange(layers, old[1] if old else "lpi.tif", new[1] if new else "lpi.tif")


def look_of(renderer: QgsFeatureRenderer | None) -> list[tuple[str, str]]:
    """Return what tells one point style from another."""
    items = renderer.legendSymbolItems() if renderer else ()
    return [
        (item.label(), QgsSymbolLayerUtils.symbolProperties(item.symbol()) if item.symbol() else "") for item in items
    ]


@dataclass(frozen=True)
class Revision:
    """The earlier contents and the new. Whatever the user has made their own stays as it is."""

    folder: Path
    earlier: ProjectContents
    new: ProjectContents
    earlier_look: list[tuple[str, str]]
    """That of the points, as the earlier run styled them."""

    @property
    def added(self) -> list[str]:
        """The keys of the layers that only the new results have."""
        return [key for key in self.new.layers if key not in self.earlier.layers]

    def is_gone(self, key: str) -> bool:
        """Tell whether only the earlier results had a layer."""
        return key in self.earlier.layers and key not in self.new.layers

    @property
    def has_other_pages(self) -> bool:
        """True if the earlier layout cannot show all the new results. The new layout then goes beside it."""
        return not set(self.new.pages) <= set(self.earlier.pages) or self.new.governing != self.earlier.governing

    @property
    def has_other_scenarios(self) -> bool:
        """True if some have come or gone, or another governs."""
        changed = set(self.new.layers) ^ set(self.earlier.layers)
        is_main = (key.startswith((POINTS, "lpi")) and "_error" not in key and "_prob" not in key for key in changed)
        return any(is_main) or self.new.governing != self.earlier.governing

    def name(self, key: str, present: str) -> str:
        """Return a layer's new name, unless the user has given it one."""
        return self.new.layers.get(key, present) if present == self.earlier.layers.get(key) else present

    def caption(self, item_id: str, present: str) -> str:
        """Return a label's new text. The user's words around an earlier caption stay, and so does their title."""
        whole = self.earlier.captions.get(item_id)
        if whole and whole in present and item_id in self.new.captions:
            return present.replace(whole, self.new.captions[item_id])
        for key in sorted(self.earlier.captions, key=lambda key: key != item_id):
            old = self.earlier.captions[key].rpartition("\n")[2]
            if (
                old
                and old in present
                and (key == item_id or (key == "scenario" and item_id not in self.earlier.captions))
            ):
                return present.replace(old, self.new.captions.get(key, "These results are gone.").rpartition("\n")[2])
        if item_id.startswith("title"):
            return present
        return self.new.captions.get(item_id, present)

    def layout_name(self, taken: Sequence[str]) -> str:
        """Return a free name for the new layout."""
        names = (LAYOUT if number == 1 else f"{LAYOUT} {number}" for number in range(1, len(taken) + 2))
        return next(name for name in names if name not in taken)
