"""The layer tree of a project that shows earlier results: where the new ones go, and which scenario is seen."""

from __future__ import annotations

from collections.abc import Mapping

from qgis.core import QgsLayerTree, QgsLayerTreeGroup, QgsLayerTreeLayer, QgsLayerTreeNode

from .revision import SCENARIOS, SURFACES, Revision, is_of_a_scenario


def arrange(
    root: QgsLayerTreeGroup, ids: Mapping[str, str], fresh: Mapping[str, QgsLayerTreeLayer], revision: Revision
) -> None:
    """Put each layer into its scenario's group. If the scenarios have changed, show the governing one alone.

    ``ids`` are the project's layers, and ``fresh`` a new project's nodes, both by their keys.
    """
    has_changed = revision.has_other_scenarios
    for key, model in fresh.items():
        node = root.findLayer(ids[key]) if key in ids else None
        if node is None and key in ids and key in revision.added:
            _put(root, QgsLayerTreeLayer(ids[key], model.name()), model)
        elif node is not None and is_of_a_scenario(key) and _is_misplaced(node, model):
            _put(root, node.clone(), model)
            _remove(node)
            has_changed = True
    if not has_changed:
        return
    nodes = {key: root.findLayer(ids[key]) for key in fresh if key in ids and is_of_a_scenario(key)}
    for key, node in nodes.items():
        if node is not None and fresh[key].isVisible():
            node.setItemVisibilityCheckedParentRecursive(True)
    for key, node in nodes.items():
        if node is not None and node.isVisible() and not fresh[key].isVisible():
            node.setItemVisibilityChecked(False)


def _groups_above(node: QgsLayerTreeNode) -> list[QgsLayerTreeGroup]:
    """Return them from the top down, without the root."""
    parent = node.parent()
    return [] if parent.parent() is None else [*_groups_above(parent), parent]


def _is_misplaced(node: QgsLayerTreeLayer, model: QgsLayerTreeLayer) -> bool:
    """A layer that the user has put into a group of their own stays there."""
    present, wanted = ([group.name() for group in _groups_above(one)] for one in (node, model))
    return present != wanted and (present in ([], [SURFACES]) or present[0] == SCENARIOS)


def _put(root: QgsLayerTreeGroup, node: QgsLayerTreeLayer, model: QgsLayerTreeLayer) -> None:
    parent = root
    for wanted in _groups_above(model):
        groups = (child for child in parent.children() if QgsLayerTree.isGroup(child))
        group = next((one for one in groups if one.name() == wanted.name()), None)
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
