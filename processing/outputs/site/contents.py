"""What a run put into its project, and what each layer and page of that shows."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ....core.storage.files import file_name, same_file
from ....core.storage.manifest import Manifest
from ....core.workflow.scenarios import scenario_suffixes
from .files import GEOPACKAGE, POINTS_TITLE

POINTS = f"{GEOPACKAGE}|layername=points"
SCENARIOS, SURFACES = "Scenarios", "Surfaces"
"""Groups of the layer tree."""
TABLES_OF_FORMAT_1 = ("points", "layers", "profile", "rejected", "settings")


class Subject(NamedTuple):
    """What a layer or a page shows. Its file and its place can change from run to run; this does not."""

    quantity: str
    layer: str = ""
    scenario: str | None = None
    """Its name, which is empty for that of ``PGA``; None for a result that no earthquake changes."""


def own_tables(manifest: Manifest) -> Sequence[str]:
    """Return the tables that the run of a manifest wrote."""
    return manifest.contents.get("tables", TABLES_OF_FORMAT_1) if GEOPACKAGE in manifest.files else ()


def key_of(source: str, folder: Path) -> str:
    """Return a layer's source as seen from the folder, if its file is there; else nothing."""
    path, *options = source.split("|")
    table = [option for option in options if option.startswith("layername=")]
    parent = (folder / path.replace("\\", "/")).parent
    return "|".join((file_name(path), *table)) if path and same_file(parent, folder) else ""


def with_key(source: str, key: str) -> str:
    """Return a source for another result in the same folder. The user's filter stays."""
    path, *options = source.split("|")
    others = (option for option in options if not option.startswith("layername="))
    return "|".join((path.removesuffix(file_name(path)) + key, *others))


@dataclass(frozen=True)
class ProjectContents:
    """The manifest keeps it for the next run."""

    layers: Mapping[str, str] = field(default_factory=dict)
    """Each one's name, by its key."""
    captions: Mapping[str, str] = field(default_factory=dict)
    """The text of each label of the print layout, by its id."""
    pages: Sequence[str] = ()
    """The id of each map of the print layout."""
    governing: int = 0
    """The number of the scenario that is on the canvas and on the first page."""
    scenarios: Sequence[str] = ()
    """Their names."""

    @classmethod
    def of(cls, manifest: Manifest) -> ProjectContents:
        """Return those of an earlier run, of any format."""
        if not manifest.contents:
            return cls()
        found = cls(**manifest.contents["project"]) if "project" in manifest.contents else _of_format_1(manifest)
        # Before format 4, only the names of the points' layers tell the scenarios.
        names = ["" if re.fullmatch(r"PGA (\S+ g|by field)", label) else label for label in found.labels]
        return found if found.scenarios else replace(found, scenarios=names)

    def for_manifest(self) -> dict[str, Any]:
        """Return it as plain values."""
        return asdict(self)

    @cached_property
    def labels(self) -> list[str]:
        """What the groups and layers call each scenario; empty for that of ``PGA`` alone."""
        return [name.removeprefix(POINTS_TITLE)[2:] for key, name in self.layers.items() if key.startswith(POINTS)]

    @cached_property
    def _hazards(self) -> dict[str, Subject]:
        """The subject of every key that a scenario's result can have."""
        suffixes = scenario_suffixes(self.scenarios)
        found = {}
        for case, name in enumerate(self.scenarios):
            ending = f"_{suffixes[name]}" if name else ""
            found[POINTS + (ending if case else "")] = Subject("points", scenario=name)
            found[f"set{ending}.tif" if name else "settle_cm.tif"] = Subject("settle_cm", scenario=name)
            for kind in ("", "_error", "_probability"):
                found[f"lpi{ending}{kind}.tif"] = Subject(f"lpi{kind}", scenario=name)
        return found

    def subject(self, key: str) -> Subject:
        """Return what a layer shows."""
        of_layer = key.endswith(".tif") and key not in self._hazards
        return Subject(*key.removesuffix(".tif").split("_", 1)) if of_layer else self._hazards.get(key, Subject(key))

    @cached_property
    def keys(self) -> dict[Subject, str]:
        """The key of each layer."""
        return {self.subject(key): key for key in self.layers}

    @cached_property
    def endings(self) -> dict[Subject, str]:
        """What ends the ids of each page's items. The first scenario's page has none."""
        endings = (page.removeprefix("map") for page in self.pages)
        return {
            self.subject(f"{ending[1:]}.tif") if ending else Subject("lpi", scenario=self.scenarios[0]): ending
            for ending in endings
        }

    def label(self, scenario: str) -> str:
        """Return what the groups and layers call a scenario."""
        return self.labels[self.scenarios.index(scenario)]

    def caption(self, scenario: str) -> str:
        """Return a scenario's settings in words."""
        ending = self.endings.get(Subject("lpi", scenario=scenario))
        return self.captions.get(f"scenario{ending}", "").rpartition("\n")[2]


def _of_format_1(manifest: Manifest) -> ProjectContents:
    """It kept no such record, and its names were fixed."""
    layers = dict.fromkeys((name for name in manifest.files if name.endswith(".tif")), "")
    layers.update({f"{GEOPACKAGE}|layername={table}": table for table in own_tables(manifest)})
    settings = manifest.contents.get("settings", {})
    named = {
        POINTS: POINTS_TITLE,
        "lpi.tif": "LPI",
        "settle_cm.tif": "Settlement (cm)",
        "lpi_probability.tif": f"Probability of LPI > {settings.get('THRESHOLD', 5):g} (0–1)",
    }
    layers.update({key: name for key, name in named.items() if key in layers})
    captions = {"scenario": f"Scenario\n{manifest.contents.get('scenario')}", "title": settings.get("TITLE") or ""}
    return ProjectContents(layers, captions, ["map"], scenarios=[""])
