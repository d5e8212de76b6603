"""An XML document as a flat list of elements without namespaces. Entity declarations and deep nesting are refused."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property
from xml.etree.ElementTree import Element, TreeBuilder  # nosec B405
from xml.parsers import expat

from ...errors import ReadError
from .. import limits
from ..numbers import number

_SYSTEM = re.compile(r"(?<![\d.])(\d{4,5})(?![\d.])")
_VERTICAL = re.compile(r"57\d\d|635[78]|6360|8228|3855|3900|594[01]|7837|7839")
"""The common systems of heights. A compound system names one of them beside its horizontal part."""
_SET_ASIDE = "liqscreen-bulk-"
_CHUNK = 1_000_000


class Document:
    """Elements are numbered in document order, so those below one form a range. Number 0 holds the root."""

    def __init__(self, text: str, bulk: str = "values") -> None:
        """The text of elements named ``bulk`` is long and plain, and is spared the parser."""
        self._bulk: dict[str, str] = {}
        self._elements = list(_tree_of(self._without_bulk(text.lstrip(), f"{bulk}>")).iter())
        self.names = [element.tag.rpartition(":")[2] for element in self._elements]
        self._ends = {0: len(self.names)}

    def _without_bulk(self, text: str, tag_end: str) -> str:
        kept: list[str] = []
        position = 0
        while (start := text.find(tag_end, position)) >= 0 and (end := text.find("<", start)) >= 0:
            start += len(tag_end)
            body = text[start:end]
            if len(body) > 1000 and "&" not in body and ">" not in body and text.startswith("</", end):
                mark = f"{_SET_ASIDE}{len(self._bulk)}"
                self._bulk[mark] = body.strip()
                body = mark + "\n" * (body.count("\n") if "\n" in body else 0)
            kept += (text[position:start], body)
            position = end
        return "".join((*kept, text[position:]))

    @cached_property
    def parents(self) -> list[int]:
        """The element directly above each."""
        above = {child: index for index, element in enumerate(self._elements) for child in element}
        return [above.get(element, 0) for element in self._elements]

    def attributes(self, element: int) -> dict[str, str]:
        """Return those of an element, under their names as written."""
        return self._elements[element].attrib

    def below(self, element: int) -> range:
        """Return the elements inside one."""
        if element not in self._ends:
            self._ends[element] = element + len(list(self._elements[element].iter()))
        return range(element + 1, self._ends[element])

    def find(self, name: str, inside: int | None) -> int | None:
        """Return the first element of a name inside another, if both exist."""
        try:
            return None if inside is None else self.names.index(name, inside + 1, self.below(inside).stop)
        except ValueError:
            return None

    def find_all(self, name: str, inside: int | None) -> list[int]:
        """Return every element of a name inside another."""
        return [] if inside is None else [element for element in self.below(inside) if self.names[element] == name]

    def child(self, name: str, parent: int) -> int | None:
        """Return the first element of a name directly under another."""
        return next((element for element in self.find_all(name, parent) if self.parents[element] == parent), None)

    def attribute(self, element: int | None, name: str) -> str:
        """Return an attribute of any namespace, or nothing."""
        pairs = () if element is None else self.attributes(element).items()
        return next((value for key, value in pairs if key.rpartition(":")[2] == name), "")

    def inherited(self, element: int | None, name: str) -> str:
        """Return the first such attribute on an element or inside it, or nothing."""
        elements = () if element is None else (element, *self.below(element))
        return next(filter(None, (self.attributes(inner).get(name) for inner in elements)), "")

    def point(self, element: int | None) -> tuple[list[float | None], str | None]:
        """Return the three coordinates of the GML point inside an element, as written, and its horizontal CRS."""
        coordinates = [*map(number, self.text(self.find("pos", element)).split()), None, None, None][:3]
        codes = _SYSTEM.findall(re.sub(r"%(25)?[0-9A-Fa-f]{2}", " ", self.inherited(element, "srsName")))
        return coordinates, next((f"EPSG:{code}" for code in codes if not _VERTICAL.fullmatch(code)), None)

    def text(self, element: int | None) -> str:
        """Return an element's text, trimmed; nothing for None."""
        text = "" if element is None else "".join(self._elements[element].itertext()).strip()
        return self._bulk.get(text, text)


def _tree_of(text: str) -> Element:
    """Return an element without a name that holds the root. The parser calls the builder without any Python between."""

    def refuse_entity(*_: object) -> None:
        raise ReadError(f"line {parser.CurrentLineNumber}: XML entity declarations are not accepted")

    builder = TreeBuilder()
    top = builder.start("", {})
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, refuse_entity
    data = text.encode("utf-8", "replace")
    try:
        for start in range(0, len(data), _CHUNK):  # endless nesting is stopped before it fills the memory
            _check_depth(top, lambda element: element[-1:])
            parser.Parse(data[start : start + _CHUNK], False)
        _check_depth(top, list)
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise ReadError(f"line {error.lineno}: damaged XML ({expat.ErrorString(error.code)})") from error
    finally:
        parser.EntityDeclHandler = None  # it refers to the parser: free that at once
    return top


def _check_depth(top: Element, children: Callable[[Element], list[Element]]) -> None:
    level = [top]
    for _ in range(limits.XML_DEPTH + 1):
        level = [child for element in level for child in children(element)]
        if not level:
            return
    raise ReadError(f"<{level[0].tag[:40]}>: XML nested deeper than the limit of {limits.XML_DEPTH}")
