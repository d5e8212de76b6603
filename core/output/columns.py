"""What the columns of a result layer mean. A layer's fields are known by the row's stored settings."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..field import UNBOUNDED, Field
from ..samples import Stratum
from ..workflow.settings import Settings
from . import fields

_FLAGS = (field for field in (*fields.SOIL_PROFILE, *fields.PAIRS, *fields.COMPARED) if field.classes)
_RESULTS = {
    field.name: field
    for field in (
        *_FLAGS,
        *fields.INDICES,
        *fields.LAYER_RESULTS,
        *fields.INDEX_CHANGES.values(),
        *fields.SIDE_BY_SIDE[:3],
        *fields.SPREADING,
        *fields.TREATMENT,
    )
}
_OF_LAYERS = {field.name: field for field in (*fields.PER_LAYER, *fields.LAYER_CHANGES.values())}
_OTHERS = {field.name for field in (*fields.SOIL_PROFILE, *fields.TRIGGERING, *fields.PAIRS, *fields.LAB_DENSITY)}


@dataclass(frozen=True)
class Column:
    """A column of a layer, and the result that it holds if it is one of ours."""

    name: str
    field: Field | None = None
    suffix: str = ""
    layer: Stratum | None = None
    """For a layer's field. Only its label holds for every row: a unit's depths differ from point to point."""
    scenario: str = ""
    """For a named scenario's field."""

    @classmethod
    def of(cls, quantity: str) -> Column:
        """Return the column of one of our results."""
        return cls(quantity, _RESULTS[quantity])

    @classmethod
    def of_layer(cls, quantity: str, suffix: str, layer: Stratum) -> Column:
        """Return the column of one result of a layer."""
        return cls(f"{quantity}_{suffix}", _OF_LAYERS[quantity], suffix, layer)

    @classmethod
    def of_scenario(cls, prefix: str, suffix: str, name: str) -> Column:
        """Return the column of one result of a named scenario."""
        return cls(f"{prefix}_{suffix}", fields.PER_SCENARIO[prefix], scenario=name)

    @property
    def quantity(self) -> str:
        """The result's own name, as ``drs`` for ``drs_2_5``; empty for a column that is not ours."""
        return self.field.name if self.field else ""

    @property
    def title(self) -> str:
        """The alias, or else the name."""
        if self.field is None:
            return self.name
        label = self.layer.label if self.layer else self.scenario
        return (self.field.of_layer(self.suffix, label) if label else self.field).alias

    @property
    def unit(self) -> str:
        """Empty if it has none, or is not ours."""
        return self.field.unit if self.field else ""

    @property
    def bounds(self) -> tuple[float, float]:
        """The values that it can take."""
        return self.field.bounds if self.field else UNBOUNDED

    @property
    def is_density(self) -> bool:
        """True for a result that only sand has."""
        return self.quantity in ("dr", "drs", "dcs")

    def sibling(self, quantity: str) -> str:
        """Return the name of another result of the same layer."""
        return f"{quantity}_{self.suffix}" if self.suffix else quantity


def columns_of(names: Iterable[str], stored: Iterable[Settings] = ()) -> dict[str, Column]:
    """Return the meaning of each of a layer's columns, by its name in lower case."""
    names = list(names)
    layers = {settings.suffix(layer).lower(): layer for settings in stored for layer in settings.layers}
    present = {name.lower() for name in names}
    return {name.lower(): _column(name, layers, present) for name in names}


def _column(name: str, layers: dict[str, Stratum], present: set[str]) -> Column:
    lower = name.lower()
    quantity, _, suffix = name.partition("_")
    field = _OF_LAYERS.get(quantity.lower()) if suffix else None
    if field and suffix.lower() in layers:
        return Column(name, field, suffix, layers[suffix.lower()])
    # The rest is for columns without stored settings: typed by hand, joined, or cut short by a Shapefile.
    has_coverage = f"cov_{suffix.lower()}" in present
    if field and (has_coverage or (lower not in _RESULTS and lower not in _OTHERS)):
        return Column(name, field, suffix, _layer_named(suffix))
    if suffix and quantity.lower() in fields.PER_SCENARIO and lower not in _RESULTS and "lpi_worst" in present:
        return Column(name, fields.PER_SCENARIO[quantity.lower()], scenario=suffix)
    return Column(name, _RESULTS.get(lower))


def _layer_named(suffix: str) -> Stratum:
    depths = suffix.replace("p", ".").split("_")
    if len(depths) == 2 and all(depth.replace(".", "", 1).isdecimal() for depth in depths):
        top, bottom = map(float, depths)
        if top < bottom:
            return Stratum(top, bottom)
    return Stratum(0.0, 0.0, suffix)
