"""The expression that gives a page of the print layout its layers, whichever are switched on."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsExpression, QgsLayoutObject

MAP_LAYERS = QgsLayoutObject.DataDefinedProperty.MapLayers
_RESULT = (
    r"[/\\](screening[.]gpkg[|]layername=(points(_[^|]*)?|far)([|].*)?"
    r"|(lpi|(lpi|set|settle|fc|drs|dcs|top|thk)_[^/\\]*)[.]tif)$"
)
"""The source of a result, or of a user's copy of one. It belongs on no other result's page."""
_RANKS = r"\n9(?s:.*)|\n\d"
_UNCLEAR = r"(?m)^[1-8](.*[|]|(.*)$(?s:.*)^9\2$)"
"""QGIS draws every layer of each name, and parts names at a bar. Such a page is left to its locked layers."""


def page_layers(own: Sequence[str], results: Sequence[str], basemap: str) -> str:
    """Return it from ids: the page's own results lie between the user's points and lines and their other layers.

    Each layer gives a line of its rank and its name. The lines are sorted, and those of rank 9 are left out.
    Opening a project parses and evaluates this hundreds of times, so it has few functions; and without a layer of
    the user's it is NULL at once, which leaves the page to its locked layers.
    """
    quoted = QgsExpression.quotedString
    ours = ", ".join(map(quoted, (*results, basemap)))
    ranked = (*zip(own, "234"), (basemap, "8"))
    rank = (
        "CASE "
        + "".join(f"WHEN layer_property(@element, 'id') = {quoted(one)} THEN '{rank}' " for one, rank in ranked if one)
        + f"WHEN layer_property(@element, 'id') IN ({ours}) "
        f"OR regexp_match(layer_property(@element, 'source'), {quoted(_RESULT)}) THEN '9' "
        "WHEN layer_property(@element, 'geometry_type') IN ('Point', 'Line') THEN '1' ELSE '7' END"
    )
    lines = f"array_to_string(array_sort(array_foreach(@layers, {rank} || layer_property(@element, 'name'))), '\\n')"
    names = f"regexp_replace('\\n' || @lines, {quoted(_RANKS)}, '|') || '|'"
    shown = f"with_variable('lines', {lines}, CASE WHEN NOT regexp_match(@lines, {quoted(_UNCLEAR)}) THEN {names} END)"
    return f"CASE WHEN NOT array_all(array({ours}), @layer_ids) THEN {shown} END" if own else shown


def is_ours(expression: str) -> bool:
    """Tell whether any release of LiqScreen wrote an expression."""
    return "screening[.]gpkg" in expression
