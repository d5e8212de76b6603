"""The pages of a print layout, as XML: what lies on each, and their order."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from qgis.core import QgsLayoutMeasurement, QgsLayoutMeasurementConverter, QgsLayoutPoint, QgsLayoutSize
from qgis.PyQt.QtXml import QDomElement

from .elements import below, children, copy_into, remove

GAP = 10.0
"""In mm, between two pages."""
_MM = QgsLayoutMeasurement(1.0).units()


@dataclass(eq=False)
class Page:
    """A sheet of paper, with its items and guides."""

    paper: QDomElement
    top: float
    items: list[QDomElement] = field(default_factory=list)
    guides: list[QDomElement] = field(default_factory=list)


def pages_of(layout: QDomElement) -> list[Page]:
    """Return them from the top."""
    collection = layout.firstChildElement("PageCollection")
    papers = children(collection, "LayoutItem")
    tops = _tops(papers)
    pages = [Page(paper, top) for paper, top in zip(papers, tops)]
    for item in children(layout, "LayoutItem") if pages else ():
        pages[max(bisect_right(tops, _position(item).y() + GAP / 2) - 1, 0)].items.append(item)
    for number, page in enumerate(pages):
        page.guides = [guide for guide in below(collection, "Guide") if guide.attribute("page") == str(number)]
    return pages


def copy_page(layout: QDomElement, page: Page) -> Page:
    """Copy another layout's page into a layout. ``set_pages`` then gives it its place."""
    paper = copy_into(layout.firstChildElement("PageCollection"), page.paper)
    return Page(paper, page.top, [copy_into(layout, item) for item in page.items])


def remove_page(page: Page) -> None:
    """Remove a page with all on it. ``set_pages`` then closes the gap."""
    for element in (page.paper, *page.items, *page.guides):
        remove(element)


def set_pages(pages: Sequence[Page]) -> None:
    """Put all the pages of a layout in an order."""
    for number, (page, top) in enumerate(zip(pages, _tops([page.paper for page in pages]))):
        page.paper.parentNode().appendChild(page.paper)
        for guide in page.guides:
            guide.setAttribute("page", number)
        for item in (page.paper, *page.items) if top != page.top else ():
            position = _position(item)
            position.setY(position.y() + top - page.top)
            item.setAttribute("position", position.encodePoint())


def _position(item: QDomElement) -> QgsLayoutPoint:
    return QgsLayoutMeasurementConverter().convert(QgsLayoutPoint.decodePoint(item.attribute("position")), _MM)


def _tops(papers: Sequence[QDomElement]) -> list[float]:
    converter = QgsLayoutMeasurementConverter()
    sizes = (converter.convert(QgsLayoutSize.decodeSize(paper.attribute("size")), _MM) for paper in papers)
    return [0.0, *accumulate(size.height() + GAP for size in sizes)][:-1]
