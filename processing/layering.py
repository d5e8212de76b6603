"""The layers of each point: between breaks, from a strata table, or detected."""

from __future__ import annotations

from dataclasses import replace

from ..core import fields, results
from ..core.errors import LiqScreenError
from ..core.recipe import Recipe
from ..core.samples import Stratum
from ..core.soil.detection import check_min_thickness, detect_layers
from ..core.soil.layers import check_strata, field_suffixes, layer_means, layers_from_breaks
from ..core.soil.profile import SoilProfile
from . import parameters as p
from . import styles, tables
from .batch import grouped
from .run import Run
from .source import Point


def layering_parameters() -> list[p.Parameter]:
    """The three ways to layers."""
    return [
        p.text("BREAKS", "Layer breaks (m)", "Rising depths. They give fields such as fc_2_5.", "0,2,5,10,20"),
        *tables.table_parameters(
            "STRATA", "Strata table", "Instead of breaks: cpt_id, top, bottom (m) and unit. Fields are named by unit."
        ),
        p.flag(
            "AUTO_LAYERS", "Detect layers from Ic and qt", "They go to the layers table; the points keep the breaks."
        ),
        *p.advanced(p.number("MIN_THICKNESS", "Thinnest detected layer (m)", "0.05 to 50.", 0.5)),
    ]


def check_layering(run: Run) -> None:
    """Refuse bad settings before the run."""
    layers_from_breaks(run.text("BREAKS"))
    check_min_thickness(run.number("MIN_THICKNESS"))
    if tables.is_given(run, "STRATA") and run.flag("AUTO_LAYERS"):
        raise LiqScreenError("Give STRATA or AUTO_LAYERS, not both.")


class Layering:
    """Gives each point its layer fields, and keeps the rows of ``LAYERS`` if they are wanted."""

    def __init__(self, run: Run, keep_rows: bool) -> None:
        self._breaks = layers_from_breaks(run.text("BREAKS"))
        self._min_thickness = run.number("MIN_THICKNESS") if run.flag("AUTO_LAYERS") else None
        self._strata = grouped(tables.read_strata(run)) if tables.is_given(run, "STRATA") else None
        named = (
            self._breaks
            if self._strata is None
            else [layer for layers in self._strata.values() for layer in layers if not layer.problem]
        )
        self.suffixes = field_suffixes(named)
        self.fields = [
            field.of_layer(suffix, label) for label, suffix in self.suffixes.items() for field in fields.PER_LAYER
        ]
        self.rows: list[tuple[results.Row, Point]] | None = [] if keep_rows else None

    def style(self) -> styles.Style | None:
        """Points by the soil class of the second layer, as the first is mostly fill above the water."""
        layers = list(self.suffixes.items())[:2]
        return styles.soil_points(layers[-1][1], layers[-1][0]) if layers else None

    def record(self, point: Point, recipe: Recipe, profile: SoilProfile) -> tuple[Stratum, ...]:
        """Enter the soil results in a point's row, and return the layers that its log shows."""
        if point.soil_problem:
            raise LiqScreenError(point.soil_problem)
        layers = self._breaks
        if self._strata is not None:
            layers = tuple(sorted(self._strata.get(point.id, ()), key=lambda layer: layer.top))
            if not layers:
                raise LiqScreenError(f"STRATA has no rows for the id '{point.id}'")
            check_strata(layers)
        point.row.update(results.soil_row(profile, layers, self.suffixes))
        if self._min_thickness is not None:
            layers = detect_layers(profile, self._min_thickness)
        point.row["soil_set"] = replace(recipe, scenario=None, layers=layers).to_text()
        if self.rows is not None:
            self.rows += [({"cpt_id": point.name, **means}, point) for means in layer_means(profile, layers)]
        return layers

    def layer_rows(self) -> list[tuple[results.Row, object]]:
        """Return the rows of ``LAYERS``, each with its point's feature."""
        return [(row, point.feature) for row, point in self.rows or ()]
