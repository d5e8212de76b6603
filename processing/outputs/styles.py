"""Renderers for outputs, in the colours of ``core.palettes``."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsColorRampShader,
    QgsExpression,
    QgsFillSymbol,
    QgsLinePatternFillSymbolLayer,
    QgsMarkerSymbol,
    QgsPalettedRasterRenderer,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRendererCategory,
    QgsRuleBasedRenderer,
    QgsSimpleMarkerSymbolLayer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from ...core.borehole import SPT
from ...core.output.columns import last_numbered
from ...core.output.fields import TEST
from ...core.output.maps import CoverageRule
from ...core.output.palettes import (
    BOREHOLE_LABEL,
    BOUND_COLOURS,
    BOUND_LABELS,
    CLASS_COLOURS,
    DISPLACEMENT,
    LPI_COLOURS,
    LPI_LABELS,
    UNKNOWN,
    Scale,
    class_colours,
)
from ...core.output.zones import Zone

Style = Callable[[Any], None]
"""Sets a layer's renderer."""

Rule = tuple[str, str, str, str]
"""A legend label, a filter, a marker shape and a colour."""
_LPI_RANGES = dict(zip(LPI_COLOURS, ((-1, 0), (0, 5), (5, 15), (15, 1e9))))


def _marker(shape: str, colour: str, level: int) -> QgsMarkerSymbol:
    """Return a marker with a white halo, so that a dark point shows on a dark surface."""
    common = {"name": shape, "color": colour, "size": "2.6" if shape == "circle" else "3.2"}
    common["angle"] = "45" if shape == "cross_fill" else "0"
    symbol = QgsMarkerSymbol.createSimple({**common, "outline_color": "#ffffff", "outline_width": "0.8"})
    face = QgsSimpleMarkerSymbolLayer.create({**common, "outline_color": "#1a1a1a", "outline_width": "0.25"})
    symbol.appendSymbolLayer(face)
    for part in range(2):
        symbol.symbolLayer(part).setRenderingPass(2 * level + part)
    return symbol


def _frame() -> QgsMarkerSymbol:
    """Return an open square that goes round a marker, with the same halo."""
    common = {"name": "square", "size": "4.2", "color": "0,0,0,0"}
    symbol = QgsMarkerSymbol.createSimple({**common, "outline_color": "#ffffff", "outline_width": "0.7"})
    line = QgsSimpleMarkerSymbolLayer.create({**common, "outline_color": "#1a1a1a", "outline_width": "0.3"})
    symbol.appendSymbolLayer(line)
    return symbol


def by_rules(rules: Sequence[Rule], otherwise: str) -> Style:
    """Return a point style. Later rules draw on top; a point that meets none is a grey cross. Boreholes get a frame."""

    def style(layer: QgsVectorLayer) -> None:
        root = QgsRuleBasedRenderer.Rule(None)
        rest = "NOT coalesce(" + " OR ".join(f"({rule[1]})" for rule in rules) + ", false)"
        for level, (label, expression, shape, colour) in enumerate((*rules, (otherwise, rest, "cross_fill", UNKNOWN))):
            symbol = _marker(shape, colour, level)
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, expression, label))
        column = last_numbered(TEST.name, layer.fields().names())
        if column and SPT in layer.uniqueValues(layer.fields().lookupField(column), 4):
            is_borehole = QgsExpression.createFieldEqualityExpression(column, SPT)
            root.appendChild(QgsRuleBasedRenderer.Rule(_frame(), 0, 0, is_borehole, BOREHOLE_LABEL))
        layer.setRenderer(QgsRuleBasedRenderer(root))

    return style


def _in_class(name: str, value: str, cover: str, rule: CoverageRule, is_short: bool) -> str:
    column, coverage = QgsExpression.quotedColumnRef(name), QgsExpression.quotedColumnRef(cover)
    return f"{column} = '{value}' AND {coverage} {'<' if is_short else '>='} {rule.least:g}"


def is_any_set(flags: Sequence[str]) -> str:
    """Return the expression for a point that has 1 in any of some fields."""
    return " OR ".join(f"coalesce({QgsExpression.quotedColumnRef(name)}, 0) = 1" for name in flags)


def lpi_points(bounds: Sequence[str], column: str = "") -> Style:
    """Points by ``lpi_class``, or by the class of a column of LPI. One that a field flags as a bound is a triangle."""

    def in_class(name: str) -> str:
        return _between(column, *_LPI_RANGES[name]) if column else f"\"lpi_class\" = '{name}'"

    is_bound = is_any_set(bounds)
    whole = [
        (LPI_LABELS[name], f"{in_class(name)} AND NOT ({is_bound})", "circle", colour)
        for name, colour in LPI_COLOURS.items()
    ]
    least = [
        (BOUND_LABELS[name], f"{in_class(name)} AND ({is_bound})", "triangle", colour)
        for name, colour in BOUND_COLOURS.items()
    ]
    return by_rules([*whole, *least[1:], least[0]], "failed or unknown")


def _between(column: str, low: float, high: float) -> str:
    name = QgsExpression.quotedColumnRef(column)
    return f"{name} > {low:g} AND {name} <= {high:g}"


def scaled_points(column: str, scale: Scale, is_bound: str, *more: Rule) -> Style:
    """Points in the classes of a scale. Where the expression ``is_bound`` holds, they are triangles."""
    classes = list(zip(scale.labels(), (-1.0, *scale.breaks), (*scale.breaks, 1e9), scale.colours))
    rules = [
        (label, f"{_between(column, low, high)} AND NOT ({is_bound})", "circle", colour)
        for label, low, high, colour in classes
    ]
    bounds = [
        (
            f"at least {label}",
            f"{_between(column, low, high)} AND ({is_bound})",
            "triangle",
            colour if low >= 0 else "#ffffff",
        )
        for label, low, high, colour in classes
    ]
    return by_rules([*rules, *bounds, *more], "failed or unknown")


SPREADING = scaled_points(
    "ld_cm",
    DISPLACEMENT,
    '"ld_bound" = 1',
    ("outside the model's range", '"ld_cm" IS NULL AND "ld_stat" <> \'failed\'', "square", UNKNOWN),
)


def soil_points(suffix: str = "", label: str = "") -> Style:
    """Points by the soil class of one layer."""

    def style(layer: QgsVectorLayer) -> None:
        name, cover = (f"{base}_{suffix}" if suffix else base for base in ("cls", "cov"))
        rule = CoverageRule()
        rules = [
            (f"{value}, {label}" if label else value, _in_class(name, value, cover, rule, False), "circle", colour)
            for value, colour in CLASS_COLOURS.items()
        ]
        short = " OR ".join(f"({_in_class(name, value, cover, rule, True)})" for value in CLASS_COLOURS)
        if all(layer.fields().lookupField(one) >= 0 for one in (name, cover)):  # a Shapefile may have cut them
            by_rules([*rules, (f"coverage under {rule.least:g} %", short, "triangle", "#ffffff")], "failed or unknown")(
                layer
            )

    return style


def _hatching(*angles: int) -> QgsFillSymbol:
    symbol = QgsFillSymbol.createSimple({})
    for angle in angles:
        pattern = {"angle": str(angle), "distance": "1.8", "line_width": "0.2", "color": "#404040"}
        symbol.appendSymbolLayer(QgsLinePatternFillSymbolLayer.create(pattern))
    symbol.deleteSymbolLayer(0)
    return symbol


def hatched(layer: QgsVectorLayer) -> None:
    """Hatch polygons, so that what lies below still shows."""
    layer.setRenderer(QgsSingleSymbolRenderer(_hatching(45)))


def hatched_zones(labels: Mapping[int, str]) -> Style:
    """Polygons of three kinds by their ``zone``: cross-hatched, and hatched in two ways."""

    def style(layer: QgsVectorLayer) -> None:
        kinds = zip(labels.items(), (_hatching(45, 135), _hatching(90), _hatching(0)))
        categories = [QgsRendererCategory(zone, symbol, label) for (zone, label), symbol in kinds]
        layer.setRenderer(QgsCategorizedSymbolRenderer("zone", categories))

    return style


def soil_layer_points(suffixes: Mapping[str, str]) -> Style | None:
    """Points by the soil class of the second layer, as the first is mostly fill above the water."""
    layers = list(suffixes.items())[:2]
    return soil_points(layers[-1][1], layers[-1][0]) if layers else None


COMPARISON = by_rules(
    [
        ("passed", '"passed" = 1', "circle", "#4393c3"),
        ("missed a target", '"passed" = 0', "circle", "#b2182b"),
        ("paired, no verdict", '"pairing" = \'paired\' AND "passed" IS NULL', "triangle", "#ffffff"),
    ],
    "unpaired",
)


def zones(classes: Sequence[Zone]) -> Style:
    """Polygons by their ``zone``."""

    def style(layer: QgsVectorLayer) -> None:
        outline = {"outline_color": "#555555", "outline_width": "0.15"}
        categories = [
            QgsRendererCategory(one.zone, QgsFillSymbol.createSimple({"color": one.colour, **outline}), one.label)
            for one in classes
        ]
        layer.setRenderer(QgsCategorizedSymbolRenderer("zone", categories))

    return style


def stepped_raster(scale: Scale, band: int = 1) -> Style:
    """A raster in the classes of a scale."""

    def style(layer: QgsRasterLayer) -> None:
        ramp = QgsColorRampShader(scale.breaks[0], scale.breaks[-1])
        ramp.setColorRampType(QgsColorRampShader.Type.Discrete)
        items = zip((*scale.breaks, float("inf")), scale.colours, scale.labels())
        ramp.setColorRampItemList(
            [QgsColorRampShader.ColorRampItem(top, QColor(colour), label) for top, colour, label in items]
        )
        shader = QgsRasterShader()
        shader.setRasterShaderFunction(ramp)
        renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band, shader)
        renderer.setClassificationMin(scale.breaks[0])
        renderer.setClassificationMax(scale.breaks[-1])
        layer.setRenderer(renderer)

    return style


def class_raster(classes: Mapping[int, str]) -> Style:
    """A raster of class numbers."""

    def style(layer: QgsRasterLayer) -> None:
        items = zip(classes.items(), class_colours(list(classes.values())))
        entries = [QgsPalettedRasterRenderer.Class(code, QColor(colour), label) for (code, label), colour in items]
        layer.setRenderer(QgsPalettedRasterRenderer(layer.dataProvider(), 1, entries))

    return style
