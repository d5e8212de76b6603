"""The expression that gives a page of the print layout its layers, whichever are switched on."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsExpression, QgsLayoutObject

MAP_LAYERS = QgsLayoutObject.DataDefinedProperty.MapLayers
_RESULT = (
    r"/(screening[.]gpkg[|]layername=(points(_[^|]*)?|far)([|].*)?"
    r"|(lpi|(lpi|set|settle|fc|drs|dcs|top|thk)_[^/]*)[.]tif)$"
)
"""The source of a user's copy of a result, which belongs on no other result's page."""


def page_layers(own: Iterable[str], results: Iterable[str], basemap: str) -> str:
    """Return it from ids: the page's own results lie between the user's points and lines and their other layers."""
    # A bare id would be looked up in the open project, which need not be this one.
    layer = "array_get(@layers, array_find(@layer_ids, @element))"
    source = f"replace(layer_property({layer}, 'source'), char(92), '/')"
    is_copy = f"regexp_match({source}, {QgsExpression.quotedString(_RESULT)})"
    users = f"array_filter(@layer_ids, NOT array_contains({_array((*results, basemap))}, @element) AND NOT {is_copy})"
    is_over = f"coalesce(layer_property({layer}, 'geometry_type') IN ('Point', 'Line'), false)"
    over, under = (f"array_filter(@users, {test})" for test in (is_over, f"NOT {is_over}"))
    ids = f"array_cat({over}, {_array(own)}, {under}, {_array([basemap])})"
    names = f"array_foreach(array_filter({ids}, array_contains(@layer_ids, @element)), layer_property({layer}, 'name'))"
    # QGIS draws every layer of each name. Where that would be others too, NULL leaves the page to its locked layers.
    drawn = "array_filter(@layers, array_contains(@names, layer_property(@element, 'name')))"
    is_clear = f"array_length({drawn}) = array_length(@names) AND NOT regexp_match(array_to_string(@names), '[|]')"
    listed = f"if(array_length(@names) = 0 OR ({is_clear}), concat(array_to_string(@names, '|'), '|'), NULL)"
    return f"with_variable('users', {users}, with_variable('names', {names}, {listed}))"


def is_ours(expression: str) -> bool:
    """Tell whether any release of LiqScreen wrote an expression."""
    return "screening[.]gpkg" in expression


def _array(ids: Iterable[str]) -> str:
    return f"array({', '.join(QgsExpression.quotedString(one) for one in ids if one)})"
