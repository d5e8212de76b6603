"""Write docs/algorithms.md and docs/fields.md from the algorithms and the field tables. Run by ``make docs``."""

from __future__ import annotations

import dataclasses
import inspect
from collections.abc import Iterator
from typing import Any

import headless
import liqscreen
from liqscreen.core.output import fields
from liqscreen.core.output.scenario_rows import named_fields
from package import ROOT

TABLES = {
    "importsoundings: OUTPUT": fields.IMPORTED,
    "importsoundings: READINGS": fields.READINGS,
    "importsoundings: REJECTED": fields.REJECTED,
    "characterize: OUTPUT, for each layer": fields.PER_LAYER,
    "characterize: OUTPUT, also, for each unit": fields.PER_UNIT,
    "characterize: OUTPUT, for each point": (
        fields.SRC_PATH,
        fields.READ_SET,
        fields.WATER_SOURCE,
        *fields.SOIL_STATUS,
    ),
    "characterize: LAYERS": fields.LAYERS,
    "characterize: PROFILE": fields.SOIL_PROFILE,
    "liquefaction: OUTPUT": (
        fields.SRC_PATH,
        fields.READ_SET,
        *fields.INDICES,
        fields.WATER_SOURCE,
        *fields.LIQUEFACTION_STATUS,
    ),
    "liquefaction: PROFILE": fields.LIQUEFACTION_PROFILE,
    "scenarios: OUTPUT": (*named_fields({"<name>": "<name>"}), *fields.SIDE_BY_SIDE[1:]),
    "scenarios: RESULTS, with all those of liquefaction": fields.BY_SCENARIO[:2],
    "lateralspread: OUTPUT": fields.SPREADING,
    "lateralspread: LIMITS": fields.ZONES[:2],
    "strata: OUTPUT": fields.STRATA,
    "strata: UNITS": fields.UNITS,
    "section: TABLE": fields.SECTION,
    "treatment: OUTPUT, with all those of liquefaction": fields.TREATMENT,
    "treatment: PROFILE": fields.ACCEPTANCE,
    "interpolate: ZONES": fields.ZONES,
    "interpolate: FAR": fields.FAR,
    "interpolate: RESIDUALS": fields.RESIDUALS,
    "screensite: layers, with all those of LAYERS": (fields.LPI_PART,),
    "screensite: settings": fields.SETTINGS,
    "calibratefines: OUTPUT": fields.PAIRS,
    "labdensity: OUTPUT": fields.LAB_DENSITY,
    "labdensity: OUTPUT, also, from INPUT_FILE": fields.SAMPLES,
    "compare: OUTPUT": fields.COMPARED,
    "compare: OUTPUT, for each layer": tuple(fields.LAYER_CHANGES.values()),
    "compare: CHANGES": fields.CHANGES,
}
GENERATED = "<!-- Written by `make docs` from the source; edit that, not this page. -->"
FIELDS_INTRO = """\
Unknown is NULL, never 0 or a marker. A result replaces an input field of the same name, in any case, with a warning;
but where your own column or a scenario's field is called `lpi_bound`, `bnd_<name>`, `cvr_<name>`, `ld_face`,
`ld_slope`, `top_<unit>`, `thk_<unit>` or `thb_<unit>`, it keeps the name, and ours gets a number.

A field "for each layer" is written as `<name>_<top>_<bottom>` (`fc_2_5`, `fc_2p5_4`) or, with strata, `<name>_<unit>`.
With whole-metre breaks under 100 m every name fits a Shapefile's 10 characters; longer ones are cut and kept distinct,
with a warning. A Shapefile also cuts text at 254 bytes. In a CSV output, text that a spreadsheet would run as a formula
starts with an apostrophe.

`screensite` writes the fields of all three steps to `points`, those of `LAYERS` to `layers`, those of both profiles to
`profile`, and those of `REJECTED` to `rejected`."""


def algorithms() -> list[Any]:
    """Return the algorithms, in the provider's own order."""
    provider = headless.start()[1].provider
    from liqscreen.processing.provider import ALGORITHMS

    return [provider.algorithm(algorithm.ID) for algorithm in ALGORITHMS]


def interface() -> Iterator[str]:
    """Yield a line for each public name, with what a script may rely on."""
    for algorithm in algorithms():
        for parameter in algorithm.parameterDefinitions():
            start = f"{algorithm.id()} {parameter.name()}"
            need = "optional" if parameter.flags() & parameter.Flag.FlagOptional else "required"
            yield f"{start} {parameter.type()} {need} default={parameter.defaultValue()}"
            yield from (
                f"{start} choice {word}" for word in (parameter.options() if parameter.type() == "enum" else ())
            )
        yield from (
            f"{algorithm.id()} output {output.name()} {output.type()}" for output in algorithm.outputDefinitions()
        )
    for title, table in TABLES.items():
        yield from (f"field {title}: {field.name} {field.kind.__name__} {field.unit}".rstrip() for field in table)
    for name in liqscreen.__all__:
        item = getattr(liqscreen, name)
        yield f"api {name}"
        if inspect.isfunction(item) or (dataclasses.is_dataclass(item) and name not in ("Assessment", "SoilProfile")):
            for place, argument in enumerate(inspect.signature(item).parameters.values()):
                yield f"api {name} {place} {argument.replace(annotation=argument.empty)}"


def _algorithm_section(algorithm: Any, seen: dict[tuple[str, str], str]) -> list[str]:
    lines = ["", f"## {algorithm.name()}", "", f"**{algorithm.displayName()}.** `{algorithm.id()}`"]
    for paragraph in algorithm.HELP.split("\n\n"):
        lines += ["", " ".join(paragraph.split())]
    lines += ["", "| Parameter | Meaning | Default |", "|---|---|---|"]
    shared: dict[str, list[str]] = {}
    for parameter in algorithm.parameterDefinitions():
        name = f"`{parameter.name()}`"
        first = seen.setdefault((name, parameter.help()), algorithm.name())
        if first != algorithm.name():
            shared.setdefault(first, []).append(name)
            continue
        choices = (
            f" One of {', '.join(f'`{word}`' for word in parameter.options())}." if parameter.type() == "enum" else ""
        )
        label = ("Output: " if parameter.isDestination() else "") + parameter.description()
        default = "" if parameter.defaultValue() is None else f"`{parameter.defaultValue()}`"
        lines.append(f"| {name} | {label}. {parameter.help()}{choices} | {default} |")
    for output in algorithm.outputDefinitions():
        if algorithm.parameterDefinition(output.name()) is None:
            lines.append(f"| `{output.name()}` | Returned: {output.description()}. | |")
    for other, names in shared.items():
        lines += ["", f"As in [{other}](#{other}): {', '.join(names)}."]
    return lines


def pages() -> dict[str, str]:
    """Return the text of each generated page."""
    listed = ["# Algorithms", "", GENERATED, "", "Choices are words, as in `METHOD='bi2014'`; an index is refused. "]
    listed[-1] += "[Fields](fields.md) lists the outputs' columns."
    seen: dict[tuple[str, str], str] = {}
    for algorithm in sorted(
        algorithms(), key=lambda algorithm: ("steps", "ground", "site", "checks").index(algorithm.groupId())
    ):
        listed += _algorithm_section(algorithm, seen)
    columns = ["# Fields", "", GENERATED, "", FIELDS_INTRO]
    for title, table in TABLES.items():
        columns += ["", f"## {title}", "", "| Field | Type | Alias | Meaning |", "|---|---|---|---|"]
        kinds = {float: "real", int: "integer", str: "text"}
        columns += [f"| `{field.name}` | {kinds[field.kind]} | {field.alias} | {field.meaning} |" for field in table]
    return {
        name: "\n".join(lines).replace("Dr*", "Dr\\*").replace("emin*", "emin\\*").replace("Δe*", "Δe\\*") + "\n"
        for name, lines in (("algorithms.md", listed), ("fields.md", columns))
    }


if __name__ == "__main__":
    for page, text in pages().items():
        (ROOT / "docs" / page).write_text(text, encoding="utf-8")
