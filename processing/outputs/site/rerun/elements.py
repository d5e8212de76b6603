"""Small helpers for a project's XML."""

from __future__ import annotations

from qgis.PyQt.QtXml import QDomDocument, QDomElement


def below(parent: QDomElement | QDomDocument, tag: str) -> list[QDomElement]:
    """Return the elements of a tag, at any depth."""
    nodes = parent.elementsByTagName(tag)
    return [nodes.at(index).toElement() for index in range(nodes.count())]


def children(parent: QDomElement, tag: str) -> list[QDomElement]:
    """Return the elements of a tag, one level down."""
    found = [parent.firstChildElement(tag)]
    while not found[-1].isNull():
        found.append(found[-1].nextSiblingElement(tag))
    return found[:-1]


def parsed(text: str | bytes) -> QDomDocument:
    """Return a document; an empty one if the text is no XML."""
    document = QDomDocument()
    document.setContent(text)
    return document


def text_of(element: QDomElement) -> str:
    """Return an element as XML."""
    holder = QDomDocument()
    holder.appendChild(holder.importNode(element, True))
    return str(holder.toString(-1))


def copy_into(parent: QDomElement, element: QDomElement) -> QDomElement:
    """Append a copy of another document's element, and return that."""
    return parent.appendChild(parent.ownerDocument().importNode(element, True)).toElement()


def remove(element: QDomElement) -> None:
    """Take an element out of its document."""
    element.parentNode().removeChild(element)


def take(target: QDomElement, source: QDomElement, tag: str) -> None:
    """Replace the first element of a tag by the source's, if both have one."""
    for old, new in zip(below(target, tag)[:1], below(source, tag)):
        old.parentNode().replaceChild(target.ownerDocument().importNode(new, True), old)
