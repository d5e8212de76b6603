"""The print layouts of a project that shows earlier results: each page follows its subject."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from qgis.core import QgsLayoutObject, QgsProperty, QgsPropertyCollection
from qgis.PyQt.QtXml import QDomElement

from ..page_layers import MAP_LAYERS, is_ours, page_layers
from .elements import below, children, copy_into, remove
from .pages import Page, copy_page, pages_of, remove_page, set_pages
from .revision import Revision

ITEMS = ("map", "legend", "title", "scenario", "validation", "footer", "scale bar", "north arrow")
"""The ids of a page's own items, without its ending."""


@dataclass
class LayerPlaces:
    """What has become of a project's layers."""

    ids: dict[str, str] = field(default_factory=dict)
    """By its new key, the layer that shows each result."""
    names: dict[str, str] = field(default_factory=dict)
    """By id, each one's new name."""
    gone: set[str] = field(default_factory=set)

    def keep(self, layer_id: str, key: str, name: str, is_copy: bool) -> None:
        """Record a layer that goes on. Of two on one result, that with our name stands for it."""
        self.names[layer_id] = name
        if key not in self.ids or not is_copy:
            self.ids[key] = layer_id


def revise_layouts(
    layouts: Sequence[QDomElement], fresh: QDomElement, places: LayerPlaces, revision: Revision, may_add: bool
) -> None:
    """Revise each. New pages go into the one that has most of the earlier pages."""
    known = {item + ending: (item, ending) for item in ITEMS for ending in revision.earlier.endings.values()}
    models = {item.attribute("id"): item for item in children(fresh, "LayoutItem")}
    each = [pages_of(layout) for layout in layouts]
    ours = [{page: ending for page in pages if (ending := _ending(page, known)) is not None} for pages in each]
    for layout, pages, own in zip(layouts, each, ours):
        spare = [page for page, ending in own.items() if _is_spare(page, ending, known, revision)]
        for page in pages:
            for item in page.items:
                _revise_item(item, own.get(page), known, models, places, revision)
        is_main = may_add and own and own is max(ours, key=len)
        order = _with_new_pages(layout, pages, own, fresh, revision) if is_main else pages
        if len(spare) < len(order):
            for page in spare:
                remove_page(page)
            order = [page for page in order if page not in spare]
        if order != pages:
            set_pages(order)


def _ending(page: Page, known: Mapping[str, tuple[str, str]]) -> str | None:
    """Return that of the earlier run's map on a page; None for a page of the user's."""
    ids = (known.get(item.attribute("id"), ("", "")) for item in page.items)
    return next((ending for kind, ending in ids if kind == "map"), None)


def _is_spare(page: Page, ending: str, known: Mapping[str, tuple[str, str]], revision: Revision) -> bool:
    """Tell whether a page's subject is gone, and the user has written nothing on it."""
    texts = {item.attribute("id"): item.attribute("labelText") for item in page.items}
    is_as_written = all(
        name in known and text == revision.earlier.captions.get(name, "") for name, text in texts.items()
    )
    return ending not in revision.endings and is_as_written


def _with_new_pages(
    layout: QDomElement, pages: Sequence[Page], own: Mapping[Page, str], fresh: QDomElement, revision: Revision
) -> list[Page]:
    """Return the pages in order. A new one follows the page that it follows in a fresh layout."""
    order = list(pages)
    by_ending = {revision.endings[ending]: page for page, ending in own.items() if ending in revision.endings}
    known = {f"map{ending}": ("map", ending) for ending in revision.new.endings.values()}
    place = first = next(number for number, page in enumerate(order) if page in own)
    for number, model in enumerate(pages_of(fresh)):
        ending = _ending(model, known)
        if ending in by_ending:
            if not number and revision.has_other_lead:
                order.remove(by_ending[ending])
                order.insert(first, by_ending[ending])
            place = max(place, order.index(by_ending[ending]) + 1)
        elif ending not in revision.endings.values():  # else the user has deleted it
            order.insert(place, copy_page(layout, model))
            place += 1
    return order


def _revise_item(
    item: QDomElement,
    page_ending: str | None,
    known: Mapping[str, tuple[str, str]],
    models: Mapping[str, QDomElement],
    places: LayerPlaces,
    revision: Revision,
) -> None:
    old_id = item.attribute("id")
    text = item.attribute("labelText")
    for node in below(item, "layer-tree-layer"):
        if node.attribute("id") in places.gone:
            remove(node)
        elif node.attribute("id") in places.names:
            node.setAttribute("name", places.names[node.attribute("id")])
    for entry in (entry for entry in below(item, "Layer") if entry.text() in places.gone):
        remove(entry)  # QGIS would look for another layer of its file
    shown = (subject for subject, ending in revision.earlier.endings.items() if ending == page_ending)
    scenario = next((subject.scenario for subject in shown), None)
    for label in (one for one in below(item, "Option") if one.attribute("name") == "legend/title-label"):
        label.setAttribute("value", revision.corrected(label.attribute("value"), scenario))
    if old_id not in known:
        if text:
            item.setAttribute("labelText", revision.corrected(revision.quoted(text), scenario))
        return
    kind, ending = known[old_id]
    new_id = kind + revision.endings[ending] if ending in revision.endings else None
    item.setAttribute("id", new_id or f"{old_id} (gone)")
    if item.hasAttribute("labelText"):
        caption = revision.caption(old_id, new_id, text)
        is_their_title = kind == "title" and text != revision.earlier.captions.get(old_id)
        item.setAttribute("labelText", revision.corrected(caption, scenario) if is_their_title else caption)
    model = models.get(new_id or "")
    if kind == "map":
        _revise_map(item, model, places, revision)
    elif kind == "legend" and model is not None:
        _revise_legend(item, model, places, revision)


def _properties(item: QDomElement) -> tuple[QDomElement, QgsPropertyCollection]:
    element = item.firstChildElement("LayoutObject").firstChildElement("dataDefinedProperties")
    properties = QgsPropertyCollection()
    properties.readXml(element, QgsLayoutObject.propertyDefinitions())
    return element, properties


def _revise_map(item: QDomElement, model: QDomElement | None, places: LayerPlaces, revision: Revision) -> None:
    """Give a map the layers of its subject, unless the user has fixed others."""
    element, properties = _properties(item)
    present = properties.property(MAP_LAYERS).expressionString()
    is_locked = "true" in (item.attribute("keepLayerSet"), item.attribute("followPreset"))
    if not is_ours(present) and (present or is_locked or _may_follow_the_canvas(revision)):
        return
    fresh = QgsPropertyCollection() if model is None else _properties(model)[1]  # a property dies with its collection
    expression = fresh.property(MAP_LAYERS).expressionString() or page_layers((), list(places.ids.values()), "")
    properties.setProperty(MAP_LAYERS, QgsProperty.fromExpression(expression))
    while element.hasChildNodes():
        element.removeChild(element.firstChild())
    properties.writeXml(element, QgsLayoutObject.propertyDefinitions())
    # A map of the soil draws the points as plain dots, and those may now be another layer.
    for tag in ("LayerSet", "LayerStyles") if model is not None else ():
        for old, new in zip(children(item, tag), children(model, tag)):
            remove(old)
            copy_into(item, new)


def _revise_legend(item: QDomElement, model: QDomElement, places: LayerPlaces, revision: Revision) -> None:
    """List the page's new layers. A legend that follows the canvas gets the page's list, once its map is fixed."""
    listed = item.firstChildElement("layer-tree-group")
    if not listed.isNull():
        new = {places.ids.get(key) for key in revision.added}
        for node in (node for node in below(model, "layer-tree-layer") if node.attribute("id") in new):
            copy_into(listed, node)
    elif not _may_follow_the_canvas(revision):
        item.removeAttribute("legendFilterByMap")
        copy_into(item, model.firstChildElement("layer-tree-group"))


def _may_follow_the_canvas(revision: Revision) -> bool:
    """Before format 4, a lone scenario's page printed what the canvas shows. That is safe while it stays alone."""
    return len(revision.new.scenarios) == 1 == len(revision.earlier.scenarios)
