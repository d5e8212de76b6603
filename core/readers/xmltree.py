"""A small XML tree without namespaces, which refuses entity declarations and deep nesting."""

from __future__ import annotations

from collections.abc import Iterator
from xml.parsers import expat

from ..errors import ReadError
from . import limits


class Node:
    """An element, known by its local name."""

    __slots__ = ("attributes", "children", "name", "parts")

    def __init__(self, name: str, attributes: dict[str, str]) -> None:
        self.name, self.attributes = name, attributes
        self.children: list[Node] = []
        self.parts: list[str] = []

    @property
    def text(self) -> str:
        """The element's own text, trimmed."""
        return "".join(self.parts).strip()

    def walk(self) -> Iterator[Node]:
        """Yield this element and all below it, in document order."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def by_name(self) -> dict[str, Node]:
        """Return the first element of each name, from here down."""
        return {node.name: node for node in reversed(list(self.walk()))}


def parse_xml(text: str) -> Node:
    """Return a node that holds the document's root."""
    stack = [Node("", {})]

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(stack) > limits.XML_DEPTH:
            raise ReadError(f"line {parser.CurrentLineNumber}: XML nested deeper than the limit of {limits.XML_DEPTH}")
        node = Node(name.rpartition(":")[2], attributes)
        stack[-1].children.append(node)
        stack.append(node)

    def refuse_entity(*_: object) -> None:
        raise ReadError(f"line {parser.CurrentLineNumber}: XML entity declarations are not accepted")

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = lambda data: stack[-1].parts.append(data)
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text.lstrip().encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        raise ReadError(f"line {error.lineno}: damaged XML ({expat.ErrorString(error.code)})") from error
    finally:
        parser.StartElementHandler = parser.EntityDeclHandler = None  # they refer to the parser: free it at once
    return stack[0]
