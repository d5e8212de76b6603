"""A ``.qgz`` file as XML.

An edited project is revised as XML, and never loaded: that would open the user's other layers, online ones too, and
drop what only the desktop and other plugins write.
"""

from __future__ import annotations

import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from html import escape
from pathlib import Path

from qgis.core import QgsLayerTreeGroup, QgsPathResolver, QgsReadWriteContext
from qgis.PyQt.QtXml import QDomElement

from .....core.errors import LiqScreenError
from ..contents import key_of
from .elements import below, children, copy_into, parsed, remove
from .merging import ProjectLayer


class ProjectFile:
    """The members of the archive, with the project itself parsed."""

    is_own = True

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

    def layers(self) -> list[ProjectLayer]:
        """Return those whose files are in the folder."""
        elements = children(self.root.firstChildElement("projectlayers"), "maplayer")
        texts = ([one.firstChildElement(tag).text() for tag in ("id", "datasource", "layername")] for one in elements)
        return [
            ProjectLayer(layer_id, key, source, name, element)
            for (layer_id, source, name), element in zip(texts, elements)
            if (key := key_of(source, self._folder))
        ]

    def change(self, layer: ProjectLayer, source: str, name: str) -> None:
        """Give a layer a source and a name. Its ``style`` is part of this document."""
        for tag, text in (("datasource", source), ("layername", name)):
            layer.style.firstChildElement(tag).firstChild().setNodeValue(text)
        for node in self._nodes(layer.id):
            node.setAttribute("name", name)
            node.setAttribute("source", source)

    def _nodes(self, layer_id: str) -> list[QDomElement]:
        nodes = below(self.root.firstChildElement("layer-tree-group"), "layer-tree-layer")
        return [node for node in nodes if node.attribute("id") == layer_id]

    def add(self, layer: ProjectLayer) -> str:
        """Add another project's layer, outside the tree, and return its id."""
        copy_into(self.root.firstChildElement("projectlayers"), layer.style)
        return layer.id

    def remove(self, layer_id: str) -> None:
        """Remove a layer."""
        for layer in children(self.root.firstChildElement("projectlayers"), "maplayer"):
            if layer.firstChildElement("id").text() == layer_id:
                remove(layer)

    @contextmanager
    def tree(self) -> Iterator[QgsLayerTreeGroup]:
        """Lend the layer tree, whose nodes know their layers only by id."""
        element = self.root.firstChildElement("layer-tree-group")
        tree = QgsLayerTreeGroup.readXml(element, QgsReadWriteContext())
        yield tree
        for node in (*children(element, "layer-tree-group"), *children(element, "layer-tree-layer")):
            remove(node)
        for child in tree.children():
            child.writeXml(element, QgsReadWriteContext())

    @contextmanager
    def layouts(self) -> Iterator[list[QDomElement]]:
        """Lend the print layouts."""
        yield children(self.root.firstChildElement("Layouts"), "Layout")

    def forget_scratch_folder(self, scratch: Path, keys: Mapping[str, str], outside: str) -> None:
        """Make every path start from the folder. ``keys`` are the layers in the scratch folder, by their ids.

        A layout notes absolute paths, and QGIS misleads a raster's if the working directory has a file of its name.
        """
        if outside:
            old, new = (
                QgsPathResolver(str(start / self._name)).writePath(outside) for start in (scratch, self._folder)
            )
            self.document = parsed(self.document.toString(2).replace(escape(old, False), escape(new, False)))
            self.root = self.document.documentElement()
        for layer in children(self.root.firstChildElement("projectlayers"), "maplayer"):
            if key := keys.get(layer.firstChildElement("id").text()):
                layer.firstChildElement("datasource").firstChild().setNodeValue(f"./{key}")
        layouts = self.root.firstChildElement("Layouts")
        for entry in (*below(layouts, "Layer"), *below(layouts, "LayerStyle")):
            if key := keys.get(entry.attribute("layerid") or entry.text()):
                entry.setAttribute("source", f"./{key}")

    def save(self, path: str) -> None:
        """Write the archive."""
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, contents in {**self._members, self._name: bytes(self.document.toByteArray(2))}.items():
                archive.writestr(name, contents)
