"""What the columns of a result layer mean. A layer's fields are known by the row's stored settings."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import count, takewhile

from ..field import UNBOUNDED, Field
from ..samples import Stratum
from ..text import grouped
from ..workflow.scenarios import scenario_suffixes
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
_OF_UNITS = {field.name: field for field in fields.PER_UNIT}
_OTHERS = {field.name for field in (*fields.SOIL_PROFILE, *fields.TRIGGERING, *fields.PAIRS, *fields.LAB_DENSITY)}

INDICES, WORST, CRITICAL, TREATMENT, SPREADING = "lpi", "lpi_worst", "pga_lpi5", "z_treat", "ld_cm"
"""The groups of columns, by their leading fields. Each layer and each named scenario has one too."""
SPREADING_PARTS = ("ld_face", "ld_slope")
WITH_SETTINGS = ("lpi_cover", "lpi_bound")
"""These are in no group, as every step that writes ``liq_set`` writes them."""
_GROUPS = {
    **{field.name: INDICES for field in fields.INDICES if field.name not in WITH_SETTINGS},
    WORST: WORST,
    **dict.fromkeys(("pga_lpi5", "pga_lpi15"), CRITICAL),
    **{field.name: TREATMENT for field in fields.TREATMENT},
    **{field.name: SPREADING for field in fields.SPREADING},
}


@dataclass(frozen=True)
class Column:
    """A column of a layer, and the result that it holds if it is one of ours."""

    name: str
    field: Field | None = None
    suffix: str = ""
    layer: Stratum | None = None
    """For a layer's field. Only its label holds for every row: a unit's depths differ from point to point."""
    scenario: str = ""
    """The name of the scenario, for one of its own fields; without stored settings, what ends the field's name."""

    @classmethod
    def of(cls, quantity: str) -> Column:
        """Return the column of one of our results."""
        return cls(quantity, _RESULTS[quantity])

    @classmethod
    def of_layer(cls, quantity: str, suffix: str, layer: Stratum) -> Column:
        """Return the column of one result of a layer."""
        return cls(f"{quantity}_{suffix}", {**_OF_LAYERS, **_OF_UNITS}[quantity], suffix, layer)

    @classmethod
    def of_scenario(cls, prefix: str, suffix: str, name: str) -> Column:
        """Return the column of one result of a named scenario."""
        return cls(f"{prefix}_{suffix}", fields.PER_SCENARIO[prefix], suffix, scenario=name)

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

    @property
    def is_extent(self) -> bool:
        """True for the top and the thickness of a unit, which are no properties of its soil."""
        return self.layer is not None and self.quantity in _OF_UNITS

    @property
    def group(self) -> str:
        """The leading field, in lower case, of the columns that are always written together with this one."""
        if self.layer:
            return f"ic_{self.suffix}".lower()
        if self.scenario:
            return f"lpi_{self.suffix}".lower()
        return _GROUPS.get(self.quantity, "")

    def sibling(self, quantity: str) -> str:
        """Return the name of another result of the same layer."""
        return f"{quantity}_{self.suffix}" if self.suffix else quantity


def columns_of(names: Iterable[str], stored: Iterable[Settings] = ()) -> dict[str, Column]:
    """Return the meaning of each of a layer's columns, by its name in lower case."""
    layers: dict[str, Stratum] = {}
    lists: set[tuple[str, ...]] = set()
    renamed: dict[str, str] = {}
    formats: set[int] = set()
    has_levels: set[bool] = set()
    for settings in stored:
        has_levels.add(settings.elevation is not None)
        formats.add(settings.format if settings.scenarios else 0)
        layers.update((settings.suffix(layer).lower(), layer) for layer in settings.layers)
        lists.add(tuple(one.name for one in settings.scenarios))
        renamed.update((own.lower(), numbered.lower()) for own, numbered in settings.renamed.items())
    scenarios = {suffix.lower(): name for one in sorted(lists) for name, suffix in scenario_suffixes(one).items()}
    written = {name.lower(): name for name in names}
    columns = {lower: _column(name, layers, scenarios, written) for lower, name in written.items()}
    columns.update(_extents(columns, renamed, fields.TOP_DEPTH if has_levels == {False} else fields.TOP_LEVEL))
    theirs = set(renamed)
    if 0 < max(formats, default=0) < 3:
        theirs.add("lpi_bound")
    for part in SPREADING_PARTS:
        if not all(name in columns for name in (SPREADING, *SPREADING_PARTS)):
            theirs.add(part)
        elif (numbered := last_numbered(part, columns)) != part:
            theirs.add(part)
            renamed[part] = numbered
    for own, numbered in renamed.items():
        if numbered in columns and not columns[numbered].is_extent:
            meant = Column.of(own) if own in _RESULTS else _column(own, layers, scenarios, written)
            columns[numbered] = replace(meant, name=written[numbered])
    # Such a name may be that of a scenario's LPI, and else is the user's own.
    columns.update({name: Column(written[name]) for name in theirs & set(columns) if columns[name].quantity != "lpi"})
    return columns


def _extents(columns: Mapping[str, Column], renamed: Mapping[str, str], top: Field) -> dict[str, Column]:
    """Return the tops and thicknesses of the units that have all three fields: one alone is the user's own."""
    found = {}
    for cover in (one for one in columns.values() if one.quantity == "cov" and one.layer and one.layer.unit):
        own = {cover.sibling(field.name).lower(): field for field in (top, *fields.PER_UNIT[1:])}
        named = {renamed.get(name, name): field for name, field in own.items()}
        if all(name in columns for name in named):
            found.update({name: replace(cover, name=columns[name].name, field=named[name]) for name in named})
    return found


def _column(name: str, layers: dict[str, Stratum], scenarios: dict[str, str], present: Collection[str]) -> Column:
    lower = name.lower()
    quantity, _, suffix = name.partition("_")
    field = _OF_LAYERS.get(quantity.lower()) if suffix else None
    if field and suffix.lower() in layers:
        return Column(name, field, suffix, layers[suffix.lower()])
    if quantity.lower() in fields.PER_SCENARIO and suffix.lower() in scenarios:
        return Column(name, fields.PER_SCENARIO[quantity.lower()], suffix, scenario=scenarios[suffix.lower()])
    # The rest is for columns without stored settings: typed by hand, joined, or cut short by a Shapefile.
    has_coverage = f"cov_{suffix.lower()}" in present
    if field and (has_coverage or (lower not in _RESULTS and lower not in _OTHERS)):
        return Column(name, field, suffix, _layer_named(suffix))
    if suffix and quantity.lower() in fields.PER_SCENARIO and lower not in _RESULTS and "lpi_worst" in present:
        return Column(name, fields.PER_SCENARIO[quantity.lower()], suffix, scenario=suffix)
    return Column(name, _RESULTS.get(lower))


def _layer_named(suffix: str) -> Stratum:
    depths = suffix.replace("p", ".").split("_")
    if len(depths) == 2 and all(depth.replace(".", "", 1).isdecimal() for depth in depths):
        top, bottom = map(float, depths)
        if top < bottom:
            return Stratum(top, bottom)
    return Stratum(0.0, 0.0, suffix)


def groups_of(columns: Mapping[str, Column]) -> dict[str, list[Column]]:
    """Return a layer's groups of result columns. A column of the user's that only looks like ours is in none."""
    groups = grouped((column.group, column) for column in columns.values())
    return {
        leader: members
        for leader, members in groups.items()
        if leader in columns and (len(members) > 1 or not members[0].suffix)
    }


def last_numbered(name: str, present: Collection[str]) -> str:
    """Return the last of ``name``, ``name_2``, ``name_3`` and so on that a layer has; empty if it has none."""
    candidates = (name if number == 1 else f"{name}_{number}" for number in count(1))
    return ["", *takewhile(present.__contains__, candidates)][-1]
