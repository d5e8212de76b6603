"""The layer tree of a project that shows earlier results: where the new ones go, and which scenario is seen."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager

from qgis.core import QgsLayerTreeGroup, QgsLayerTreeLayer, QgsLayerTreeNode

from ..contents import SCENARIOS, SURFACES
from .revision import Revision


def arrange(
    root: QgsLayerTreeGroup,
    ids: Mapping[str, str],
    gone: Collection[str],
    fresh: Mapping[str, QgsLayerTreeLayer],
    revision: Revision,
    may_move: bool,
) -> None:
    """Put each layer into its scenario's group. If the scenarios have changed, show the governing one alone.

    ``ids`` are the project's layers, and ``fresh`` a new project's nodes, both by their keys.
    """
    hazards = {key for key in fresh if revision.new.subject(key).scenario is not None}
    has_changed = revision.has_other_scenarios
    with _scenarios_by_our_name(root, revision):
        for node in (node for node in root.findLayers() if node.layerId() in gone):
            _remove(node)
        _rename_groups(root, {ids[key]: revision.new.subject(key).scenario for key in hazards}, revision)
        for key, model in fresh.items() if may_move else ():
            node = root.findLayer(ids[key])
            if node is None and key in revision.added:
                _put(root, QgsLayerTreeLayer(ids[key], model.name()), model)
            elif node is not None and key in hazards and _is_misplaced(node, model, revision):
                _put(root, node.clone(), model)
                _remove(node)
                has_changed = True
    if not has_changed:
        return
    nodes = {key: node for key in fresh if key in hazards and (node := root.findLayer(ids[key])) is not None}
    for key, node in nodes.items():
        if fresh[key].isVisible():
            node.setItemVisibilityCheckedParentRecursive(True)
    for key, node in nodes.items():
        if node.isVisible() and not fresh[key].isVisible():
            node.setItemVisibilityChecked(False)


@contextmanager
def _scenarios_by_our_name(root: QgsLayerTreeGroup, revision: Revision) -> Iterator[None]:
    """Know the group of the scenarios for the time being, whatever the user calls it."""
    groups = root.findGroups() if root.findGroup(SCENARIOS) is None else []
    own = next(
        (one for one in groups if any(child.name() in revision.earlier.labels for child in one.findGroups())), None
    )
    name = own.name() if own is not None else None
    if own is not None:
        own.setName(SCENARIOS)
    yield
    if name is not None and (kept := root.findGroup(SCENARIOS)) is not None:
        kept.setName(name)


def _rename_groups(group: QgsLayerTreeGroup, scenarios: Mapping[str, str | None], revision: Revision) -> None:
    """Follow a scenario's new name in every group that holds its layers. ``scenarios`` are by the layers' ids."""
    for child in group.findGroups():
        held = {scenarios.get(node.layerId()) for node in child.findLayers()}
        name = child.name()
        for old in (old for old, new in revision.partners.items() if new in held):
            label = revision.earlier.label(old)
            renamed = (revision.labels[label] or name) if name == label else revision.corrected(name, old)
            if renamed != name:
                child.setName(renamed)
        _rename_groups(child, scenarios, revision)


def _groups_above(node: QgsLayerTreeNode) -> list[QgsLayerTreeGroup]:
    """Return them from the top down, without the root."""
    parent = node.parent()
    return [] if parent.parent() is None else [*_groups_above(parent), parent]


def _is_misplaced(node: QgsLayerTreeLayer, model: QgsLayerTreeLayer, revision: Revision) -> bool:
    """A layer that the user has put into a group of their own, or whose group they have renamed, stays there."""
    present, wanted = ([group.name() for group in _groups_above(one)] for one in (node, model))
    labels = {*revision.earlier.labels, *revision.new.labels}
    is_ours = present in ([], [SURFACES]) or (present[0] == SCENARIOS and labels.issuperset(present[1:2]))
    return present != wanted and is_ours


def _put(root: QgsLayerTreeGroup, node: QgsLayerTreeLayer, model: QgsLayerTreeLayer) -> None:
    parent = root
    for wanted in _groups_above(model):
        group = next((one for one in parent.findGroups() if one.name() == wanted.name()), None)
        if group is None:
            group = QgsLayerTreeGroup(wanted.name())
            _insert(parent, group, wanted)
            group.setIsMutuallyExclusive(wanted.isMutuallyExclusive())
        parent = group
    _insert(parent, node, model)


def _insert(parent: QgsLayerTreeGroup, node: QgsLayerTreeNode, model: QgsLayerTreeNode) -> None:
    """Insert a node below those that stand above its model. In a group that shows one at a time, it displaces none."""
    is_taken = parent.isMutuallyExclusive() and any(child.itemVisibilityChecked() for child in parent.children())
    node.setItemVisibilityChecked(model.itemVisibilityChecked() and not is_taken)
    node.setExpanded(model.isExpanded())
    siblings = model.parent().children()
    above = {one.name() for one in siblings[: siblings.index(model)]}
    places = (place for place, child in enumerate(parent.children(), 1) if child.name() in above)
    parent.insertChildNode(max(places, default=0), node)


def _remove(node: QgsLayerTreeNode) -> None:
    """Remove a node, and the groups that this leaves empty."""
    parent = node.parent()
    parent.removeChildNode(node)
    if parent.parent() is not None and not parent.children():
        _remove(parent)
