"""An XML document as a flat list of elements without namespaces. Entity declarations and deep nesting are refused."""

from __future__ import annotations

import re
from xml.parsers import expat

from ...errors import ReadError
from .. import limits
from ..numbers import number

_SYSTEM = re.compile(r"(?<![\d.])(\d{4,5})(?![\d.])")
_VERTICAL = re.compile(r"57\d\d|635[78]|6360|8228|3855|3900|594[01]|7837|7839")
"""The common systems of heights. A compound system names one of them beside its horizontal part."""
_SET_ASIDE = "liqscreen-bulk-"


class Document:
    """Elements are numbered in document order, so those below one form a range. Number 0 holds the root."""

    def __init__(self, text: str, bulk: str = "values") -> None:
        """The text of elements named ``bulk`` is long and plain, and is spared the parser."""
        self.names, self.parents = [""], [0]
        self.ends: dict[int, int] = {}
        self.attributes: list[dict[str, str]] = [{}]
        self._pieces: list[str] = []
        self._firsts = [0]
        self._lasts = {0: 0}
        self._bulk: dict[str, str] = {}
        self._parse(self._without_bulk(text.lstrip(), f"{bulk}>"))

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

    def _parse(self, text: str) -> None:
        names = self.names
        pieces = self._pieces
        ends = self.ends
        open_now = [0]
        parents, every_attributes, firsts, lasts = self.parents, self.attributes, self._firsts, self._lasts

        deepest = limits.XML_DEPTH

        def start(name: str, attributes: dict[str, str]) -> None:
            if len(open_now) > deepest:
                raise ReadError(
                    f"line {parser.CurrentLineNumber}: XML nested deeper than the limit of {limits.XML_DEPTH}"
                )
            parents.append(open_now[-1])
            open_now.append(len(names))
            names.append(name.rpartition(":")[2])
            every_attributes.append(attributes)
            firsts.append(len(pieces))

        def end(_: str) -> None:
            element = open_now.pop()
            lasts[element], ends[element] = len(pieces), len(names)

        def refuse_entity(*_: object) -> None:
            raise ReadError(f"line {parser.CurrentLineNumber}: XML entity declarations are not accepted")

        parser = expat.ParserCreate("utf-8", intern=None)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.EntityDeclHandler = pieces.append, refuse_entity
        try:
            parser.Parse(text.encode("utf-8", "replace"), True)
        except expat.ExpatError as error:
            raise ReadError(f"line {error.lineno}: damaged XML ({expat.ErrorString(error.code)})") from error
        finally:
            parser.StartElementHandler = parser.EntityDeclHandler = None  # they refer to the parser: free it at once
        ends[0] = len(names)

    def below(self, element: int) -> range:
        """Return the elements inside one."""
        return range(element + 1, self.ends[element])

    def find(self, name: str, inside: int | None) -> int | None:
        """Return the first element of a name inside another, if both exist."""
        try:
            return None if inside is None else self.names.index(name, inside + 1, self.ends[inside])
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
        pairs = () if element is None else self.attributes[element].items()
        return next((value for key, value in pairs if key.rpartition(":")[2] == name), "")

    def inherited(self, element: int | None, name: str) -> str:
        """Return the first such attribute on an element or inside it, or nothing."""
        elements = () if element is None else (element, *self.below(element))
        return next(filter(None, (self.attributes[inner].get(name) for inner in elements)), "")

    def point(self, element: int | None) -> tuple[list[float | None], str | None]:
        """Return the three coordinates of the GML point inside an element, as written, and its horizontal CRS."""
        coordinates = [*map(number, self.text(self.find("pos", element)).split()), None, None, None][:3]
        codes = _SYSTEM.findall(re.sub(r"%(25)?[0-9A-Fa-f]{2}", " ", self.inherited(element, "srsName")))
        return coordinates, next((f"EPSG:{code}" for code in codes if not _VERTICAL.fullmatch(code)), None)

    def text(self, element: int | None) -> str:
        """Return an element's text, trimmed; nothing for None."""
        text = "" if element is None else "".join(self._pieces[self._firsts[element] : self._lasts[element]]).strip()
        return self._bulk.get(text, text)
