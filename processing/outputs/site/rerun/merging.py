"""Make a project that shows a folder's earlier results show the new ones, whether it is open or saved."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol

from qgis.core import QgsLayerTreeGroup
from qgis.PyQt.QtXml import QDomElement

from .....core.messages import Reporter
from .....core.text import listed
from ..contents import with_key
from .elements import below, parsed, take, text_of
from .layer_tree import arrange
from .layouts import LayerPlaces, revise_layouts
from .looks import look_of
from .revision import Revision


class ProjectLayer(NamedTuple):
    """A layer whose file is in the folder."""

    id: str
    key: str
    source: str
    name: str
    style: QDomElement


class Project(Protocol):
    """What a merge reads and changes. It decides nothing."""

    is_own: bool
    """True for the folder's own project, which alone gains layers and pages."""

    def layers(self) -> list[ProjectLayer]:
        """Return those in the folder."""

    def change(self, layer: ProjectLayer, source: str, name: str) -> None:
        """Give a layer a source and a name, and its ``style`` as that now stands."""

    def add(self, layer: ProjectLayer) -> str:
        """Add another project's layer, outside the tree, and return its id here."""

    def remove(self, layer_id: str) -> None:
        """Remove a layer."""

    def tree(self) -> AbstractContextManager[QgsLayerTreeGroup]:
        """Lend the layer tree."""

    def layouts(self) -> AbstractContextManager[list[QDomElement]]:
        """Lend the print layouts that may show the results."""


def merge(project: Project, fresh: Project, revision: Revision, log: Reporter) -> None:
    """Each layer and page goes on showing its subject. What the user has changed stays."""
    models = {layer.key: layer for layer in fresh.layers()}
    places = LayerPlaces()
    for layer in project.layers():
        if layer.key in revision.keys:
            model = models[revision.keys[layer.key]]
            _restyle(layer, model, revision)
            name = revision.name(layer.key, layer.name)
            project.change(layer, _source_for(layer, model, log), name)
            places.keep(layer.id, model.key, name, is_copy=name != model.name)
        elif layer.key in revision.users_moved:
            project.change(layer, with_key(layer.source, revision.users_moved[layer.key]), layer.name)
        elif layer.key in revision.earlier.layers:
            if project.is_own or layer.name == revision.earlier.layers[layer.key]:
                places.gone.add(layer.id)
            else:  # its file may now hold another result
                project.change(layer, with_key(layer.source, f"{layer.key}.gone"), layer.name)
                log.warn(f"The layer '{layer.name}' is not among the new results; remove it from the project.")
    if project.is_own:
        places.ids.update({key: project.add(models[key]) for key in revision.added})
    with fresh.tree() as model_tree, project.tree() as tree:
        nodes = {key: model_tree.findLayer(layer.id) for key, layer in models.items()}
        nodes = {key: node for key, node in nodes.items() if key in revision.new.layers and key in places.ids}
        arrange(tree, places.ids, places.gone, nodes, revision, may_move=project.is_own)
    for layer_id in places.gone:
        project.remove(layer_id)
    with fresh.layouts() as model_layouts, project.layouts() as layouts:
        for model_layout in _with_ids(model_layouts, models, places) if layouts else ():
            revise_layouts(layouts, model_layout, places, revision, project.is_own)


def _restyle(layer: ProjectLayer, model: ProjectLayer, revision: Revision) -> None:
    for tag in ("extent", "wgs84extent", "srs", "abstract"):
        take(layer.style, model.style, tag)
    look = revision.earlier_looks.get(layer.key)
    if look and look_of(layer.style) == look:
        take(layer.style, model.style, "rastershader" if layer.key.endswith(".tif") else "renderer-v2")


def _source_for(layer: ProjectLayer, model: ProjectLayer, log: Reporter) -> str:
    """Return a layer's new source. A filter on a column that is gone would hide every point, so it is lifted."""
    source = with_key(layer.source, model.key)
    old, new = ({field.attribute("field") for field in below(one.style, "alias")} for one in (layer, model))
    old -= {field.attribute("name") for own in below(layer.style, "expressionfields") for field in below(own, "field")}
    whole, _, subset = source.partition("|subset=")
    styling = "".join(text_of(one) for tag in ("renderer-v2", "labeling") for one in below(layer.style, tag))

    def lost_in(text: str) -> str:
        return listed(sorted(name for name in old - new if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text)))

    if lost := lost_in(styling):
        log.warn(f"The layer '{layer.name}' no longer has {lost}, which its style or its labels use.")
    if lost := lost_in(subset):
        log.warn(f"The layer '{layer.name}' no longer has {lost}, so its filter is lifted. That was: {subset}")
        return whole
    return source


def _with_ids(
    layouts: list[QDomElement], models: dict[str, ProjectLayer], places: LayerPlaces
) -> Iterator[QDomElement]:
    """Yield the fresh layouts, with the ids that their layers have in the project."""
    for layout in layouts:
        text = text_of(layout)
        for key, model in models.items():
            text = text.replace(model.id, places.ids.get(key, model.id))
        yield parsed(text).documentElement()
