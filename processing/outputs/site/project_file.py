"""A ``.qgz`` file as XML.

An edited project is revised as XML, and never loaded: that would open the user's other layers, online ones too, and
drop what only the desktop and other plugins write.
"""

from __future__ import annotations

import zipfile
from collections.abc import Iterator
from html import escape
from pathlib import Path

from qgis.core import QgsFeatureRenderer, QgsPathResolver, QgsReadWriteContext
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from ....core.errors import LiqScreenError
from .revision import POINTS, Revision, key_of, look_of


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

    def group_of(self, layer_id: str) -> str:
        """Return the name of a layer's group in the layer tree."""
        return str(self.nodes(layer_id)[0].parentNode().toElement().attribute("name"))

    def layout_for(self, ids: dict[str, str]) -> QDomDocument:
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
        layer_id, layer = new[key]
        edited.root.firstChildElement("projectlayers").appendChild(edited.document.importNode(layer, True))
        _add_node(edited, fresh.group_of(layer_id), fresh.nodes(layer_id)[0])
    layouts = edited.root.firstChildElement("Layouts")
    for item in below(layouts, "LayoutItem"):
        if item.hasAttribute("labelText"):
            item.setAttribute("labelText", revision.caption(item.attribute("id"), item.attribute("labelText")))
    if revision.has_other_pages:
        document = fresh.layout_for({key: layer_id for key, layer_id, _ in edited.layers()})
        layout = document.documentElement()
        layout.setAttribute("name", revision.layout_name([one.attribute("name") for one in below(layouts, "Layout")]))
        layouts.appendChild(edited.document.importNode(layout, True))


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
    if key == POINTS:
        renderer = QgsFeatureRenderer.load(layer.firstChildElement("renderer-v2"), QgsReadWriteContext())
        if look_of(renderer) == revision.earlier_look:
            take("renderer-v2")


def _add_node(edited: ProjectFile, group_name: str, node: QDomElement) -> None:
    """Put a layer into its group, or on top."""
    tree = edited.root.firstChildElement("layer-tree-group")
    copy = edited.document.importNode(node, True)
    if not group_name:
        tree.insertAfter(copy, tree.firstChildElement("layer-tree-layer"))
        return
    group = next((one for one in below(tree, "layer-tree-group") if one.attribute("name") == group_name), None)
    if group is None:
        group = edited.document.importNode(node.parentNode(), False).toElement()
        tree.insertBefore(group, tree.firstChildElement("custom-order"))
    group.appendChild(copy)
