"""A ``.qgz`` file as XML.

An edited project is revised as XML, and never loaded: that would open the user's other layers, online ones too, and
drop what only the desktop and other plugins write.
"""

from __future__ import annotations

import zipfile
from collections.abc import Iterator, Mapping
from html import escape
from pathlib import Path

from qgis.core import (
    QgsFeatureRenderer,
    QgsLayerTreeGroup,
    QgsLayoutObject,
    QgsPathResolver,
    QgsPropertyCollection,
    QgsReadWriteContext,
)
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from ....core.errors import LiqScreenError
from .layer_tree import arrange
from .revision import MAP_LAYERS, POINTS, Revision, key_of, look_of, page_change


def below(parent: QDomElement | QDomDocument, tag: str) -> list[QDomElement]:
    """Return the elements of a tag, at any depth."""
    nodes = parent.elementsByTagName(tag)
    return [nodes.at(index).toElement() for index in range(nodes.count())]


def parsed(text: str | bytes) -> QDomDocument:
    """Return a document; an empty one if the text is no XML."""
    document = QDomDocument()
    document.setContent(text)
    return document


class ProjectFile:
    """The members of the archive, with the project itself parsed."""

    def __init__(self, path: str | Path, folder: Path) -> None:
        """``folder`` is where its relative paths start."""
        try:
            with zipfile.ZipFile(path) as archive:
                self._members = {name: archive.read(name) for name in archive.namelist()}
            self._name = next(name for name in self._members if name.endswith(".qgs"))
        except (zipfile.BadZipFile, StopIteration) as error:
            raise LiqScreenError(f"{path} is no whole QGIS project.") from error
        self.document = parsed(self._members[self._name])
        self._folder = folder
        self.root = self.document.documentElement()
        if self.root.tagName() != "qgis":
            raise LiqScreenError(f"{path} is no whole QGIS project.")

    def layers(self) -> Iterator[tuple[str, str, QDomElement]]:
        """Yield the key, the id and the element of each layer whose file is in the folder."""
        for layer in below(self.root.firstChildElement("projectlayers"), "maplayer"):
            key = key_of(layer.firstChildElement("datasource").text(), self._folder)
            if key:
                yield key, layer.firstChildElement("id").text(), layer

    def nodes(self, layer_id: str) -> list[QDomElement]:
        """Return a layer's entries in the layer tree, and in the legends."""
        return [node for node in below(self.document, "layer-tree-layer") if node.attribute("id") == layer_id]

    def tree(self) -> QgsLayerTreeGroup:
        """Return the layer tree, whose nodes know their layers only by id."""
        return QgsLayerTreeGroup.readXml(self.root.firstChildElement("layer-tree-group"), QgsReadWriteContext())

    def set_tree(self, tree: QgsLayerTreeGroup) -> None:
        """Replace the nodes of the layer tree."""
        element = self.root.firstChildElement("layer-tree-group")
        for tag in ("layer-tree-group", "layer-tree-layer"):
            while not element.firstChildElement(tag).isNull():
                element.removeChild(element.firstChildElement(tag))
        for child in tree.children():
            child.writeXml(element, QgsReadWriteContext())

    def arrange_like(self, root: QgsLayerTreeGroup, ids: Mapping[str, str], revision: Revision) -> None:
        """Arrange another project's tree, whose layers have these ids by their keys, after this one."""
        tree = self.tree()
        keys = {layer_id: key for key, layer_id, _ in self.layers()}
        arrange(
            root, ids, {keys[node.layerId()]: node for node in tree.findLayers() if node.layerId() in keys}, revision
        )

    def layout_for(self, ids: Mapping[str, str]) -> QDomDocument:
        """Return the print layout, for a project whose layers have these ids by their keys."""
        holder = QDomDocument()
        holder.appendChild(holder.importNode(self.root.firstChildElement("Layouts").firstChildElement(), True))
        text = holder.toString(-1)
        for key, own, _ in self.layers():
            text = text.replace(own, ids.get(key, own))
        return parsed(text)

    def forget_scratch_folder(self, scratch: Path, outside: str) -> None:
        """A layout notes its layers' absolute paths there, and the path to a file outside starts from there."""
        if outside:
            old, new = (
                QgsPathResolver(str(start / self._name)).writePath(outside) for start in (scratch, self._folder)
            )
            self.document = parsed(self.document.toString(2).replace(escape(old, False), escape(new, False)))
            self.root = self.document.documentElement()
        keys = {layer_id: key for key, layer_id, _ in self.layers()}
        layouts = self.root.firstChildElement("Layouts")
        for entry in (*below(layouts, "Layer"), *below(layouts, "LayerStyle")):
            if key := keys.get(entry.attribute("layerid") or entry.text()):
                entry.setAttribute("source", f"./{key}")

    def save(self, path: str) -> None:
        """Write the archive."""
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, contents in {**self._members, self._name: bytes(self.document.toByteArray(2))}.items():
                archive.writestr(name, contents)


def revise(edited: ProjectFile, fresh: ProjectFile, revision: Revision) -> None:
    """Make an edited project show the results of a fresh one."""
    new = {key: (layer_id, layer) for key, layer_id, layer in fresh.layers()}
    for key, layer_id, layer in list(edited.layers()):
        if revision.is_gone(key):
            for element in (layer, *edited.nodes(layer_id)):
                element.parentNode().removeChild(element)
        elif key in new:
            _revise_layer(edited, layer_id, layer, new[key][1], key, revision)
    present = {key for key, _, _ in edited.layers()}
    for key in (key for key in revision.added if key not in present):
        edited.root.firstChildElement("projectlayers").appendChild(edited.document.importNode(new[key][1], True))
    ids = {key: layer_id for key, layer_id, _ in edited.layers()}
    tree = edited.tree()
    fresh.arrange_like(tree, ids, revision)
    edited.set_tree(tree)
    layouts = edited.root.firstChildElement("Layouts")
    document = fresh.layout_for(ids)
    fixed = fixed_layers(document)
    for layout in below(layouts, "Layout"):
        _revise_layout(layout, fixed, ids, revision)
    if revision.has_other_pages:
        layout = document.documentElement()
        layout.setAttribute("name", revision.layout_name([one.attribute("name") for one in below(layouts, "Layout")]))
        layouts.appendChild(edited.document.importNode(layout, True))


def _properties(item: QDomElement) -> tuple[QDomElement, QgsPropertyCollection]:
    element = item.firstChildElement("LayoutObject").firstChildElement("dataDefinedProperties")
    properties = QgsPropertyCollection()
    properties.readXml(element, QgsLayoutObject.propertyDefinitions())
    return element, properties


def fixed_layers(layout: QDomDocument) -> dict[str, str]:
    """Return, by the id of each map, the expression that fixes its layers; empty for one that follows the canvas."""
    maps = (item for item in below(layout, "LayoutItem") if item.hasAttribute("keepLayerSet"))
    each = {item.attribute("id"): _properties(item)[1] for item in maps}  # a property does not outlive its collection
    return {name: properties.property(MAP_LAYERS).expressionString() for name, properties in each.items()}


def _revise_layout(layout: QDomElement, fixed: Mapping[str, str], ids: Mapping[str, str], revision: Revision) -> None:
    items = below(layout, "LayoutItem")
    for item in items:
        name = item.attribute("id")
        if item.hasAttribute("labelText"):
            item.setAttribute("labelText", revision.caption(name, item.attribute("labelText")))
        if not item.hasAttribute("keepLayerSet"):
            continue
        element, properties = _properties(item)
        is_locked = "true" in (item.attribute("keepLayerSet"), item.attribute("followPreset"))
        change = page_change(properties.property(MAP_LAYERS).expressionString(), is_locked, fixed.get(name))
        if change is None:
            continue
        properties.setProperty(MAP_LAYERS, change.layers)
        while element.hasChildNodes():
            element.removeChild(element.firstChild())
        properties.writeXml(element, QgsLayoutObject.propertyDefinitions())
        if not fixed[name]:
            item.setAttribute("keepLayerSet", "false")
            item.removeChild(item.firstChildElement("LayerSet"))
        legends = (one for one in items if one.attribute("id") == name.replace("map", "legend", 1))
        for node in (node for legend in legends for node in below(legend, "layer-tree-layer")):
            if node.attribute("id") == ids.get(change.old_surface) and change.new_surface in ids:
                node.setAttribute("id", ids[change.new_surface])
                node.setAttribute("name", revision.new.layers[change.new_surface])


def _revise_layer(
    edited: ProjectFile, layer_id: str, layer: QDomElement, fresh: QDomElement, key: str, revision: Revision
) -> None:
    def take(tag: str) -> None:
        if not (layer.firstChildElement(tag).isNull() or fresh.firstChildElement(tag).isNull()):
            layer.replaceChild(
                edited.document.importNode(fresh.firstChildElement(tag), True), layer.firstChildElement(tag)
            )

    old_name = layer.firstChildElement("layername").text()
    if revision.name(key, old_name) != old_name:
        take("layername")
        for node in edited.nodes(layer_id):
            node.setAttribute("name", revision.name(key, old_name))
    for tag in ("extent", "wgs84extent", "srs", "resourceMetadata"):
        take(tag)
    if key.startswith(POINTS):
        renderer = QgsFeatureRenderer.load(layer.firstChildElement("renderer-v2"), QgsReadWriteContext())
        if look_of(renderer) == revision.earlier_look:
            take("renderer-v2")
