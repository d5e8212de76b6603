"""``liqscreen:section``."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterFileDestination

from ...core.errors import LiqScreenError, check_range, require
from ...core.figures.export import figure_file
from ...core.figures.section import plot_section
from ...core.ground.section import BY_UNIT, DEFAULT_BUFFER, Section, cut
from ...core.messages import report
from ...core.output import fields
from ...core.spatial.lines import Line
from ...core.spatial.masks import Mask
from ...core.storage.seals import OwnFiles
from ...core.text import Namer, file_stem, id_key
from ...core.workflow.plan import Layering
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..framework.layers import InputLayer, attribute
from ..inputs import tables
from ..inputs.checks import ON_SOUNDINGS
from ..inputs.design.strata import LayeringInput
from ..inputs.geometry.lines import lines_of
from ..inputs.geometry.maps import GridInput, grid_parameters
from ..inputs.geometry.plane import Plane
from ..inputs.ground import ModelInput, model_parameters, read_model
from ..outputs.sinks import Layout, write_rows

KINDS = ("pdf", "png", "svg")
MOST_LINES = 100


@dataclass(frozen=True)
class Request:
    model: ModelInput
    lines: InputLayer
    buffer: float
    output: Destination
    table: Destination | None
    by_unit: bool


class SectionAlgorithm(Algorithm):
    """Cross-sections along lines."""

    ID, TITLE, GROUP = "section", "Draw cross-sections", "ground"
    CHECKS = ON_SOUNDINGS
    HELP = """Draws a cross-section along each line, by chainage and level.

    It shows the ground, the water table, and the soundings within the buffer with their qt. Behind them lies the
    estimate of 'Model the ground by level', to which every sounding contributes. It fades with its error, and is blank
    where nothing is known. Ground far from every sounding is hatched. With an earthquake, the ground that liquefies is
    marked: in a sounding's own column, never less than it measured. With strata, each sounding shows its units, and
    their boundaries are drawn across the tested ground.

    A line is named by its field 'name', else by its number. A PDF has a page for each line; as PNG or SVG, each further
    line gets a file beside the first."""

    def declare(self) -> Iterable[Any]:
        kinds = ";;".join(f"{kind.upper()} files (*.{kind})" for kind in KINDS)
        return [
            *model_parameters(
                p.layer("LINE", "Section lines", "In any CRS. Chainage runs from each line's start.", p.LINES, False),
                p.number("BUFFER", "Buffer (m)", "Soundings this near to a line are drawn on it.", DEFAULT_BUFFER),
                *tables.table_parameters("STRATA", "Strata table", "Empty: the strata that the points store, if any."),
                with_units=True,
            ),
            *p.advanced(*grid_parameters()[1:]),
            p.helped(
                QgsProcessingParameterFileDestination("OUTPUT", "Section", kinds), "PDF, PNG or SVG, on A4 landscape."
            ),
            p.sink("TABLE", "Section table", "The estimate and its error at each chainage and level.", p.TABLE),
        ]

    def read(self, arguments: Arguments) -> Request:
        output = arguments.required_destination("OUTPUT")
        if Path(output.text).suffix.lower()[1:] not in ("", *KINDS):
            raise LiqScreenError("OUTPUT must end in .pdf, .png or .svg.")
        check_range("BUFFER", arguments.number("BUFFER"), 0.0, 1e5, "m")
        strata = LayeringInput(Layering(()), tables.read_table(arguments, "STRATA"))
        model = read_model(arguments, GridInput(None, arguments.layer("MASK")), strata)
        return Request(
            model,
            arguments.required_layer("LINE"),
            arguments.number("BUFFER"),
            output,
            arguments.destination("TABLE"),
            arguments.choice("QUANTITY") == BY_UNIT,
        )

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        require("matplotlib", "A section")
        lines: dict[str, Line] = {}

        def along_the_lines(plane: Plane) -> Mask:
            lines.update(_lines(request.lines, plane, log))
            return Mask.along(line.vertices for line in lines.values())

        model, _, caption = request.model.build(log, log.progress(0, 60), along_the_lines)
        progress = log.progress(60, 80)
        sections = []
        for done, (name, line) in enumerate(lines.items()):
            progress(done / len(lines))
            sections.append(cut(model, line, name, request.buffer, lambda _: log.check_cancel()))
        empty = [one for one in sections if np.isnan(one.estimate).all() and not one.soundings]
        if len(empty) == len(sections):
            distance = min(line.distance(model.points).min() for line in lines.values())
            raise LiqScreenError(f"No line of LINE crosses the site: the nearest sounding is {distance:.0f} m away.")
        for one in sections:
            report(one.messages, log, f"Section {one.name}: ")
            if not one.soundings:
                log.warn(f"Section {one.name} has no sounding within BUFFER, {request.buffer:g} m.")
        _write_figures(Path(delivery.file(request.output, log)), sections, caption, request.by_unit, log)
        rows = ((row, None) for one in sections for row in one.rows())
        write_rows(request.table, Layout(fields.SECTION), rows, log, delivery)


def _lines(layer: InputLayer, plane: Plane, log: Feedback) -> dict[str, Line]:
    column = layer.fields.lookupField("name")
    namer = Namer("-")
    lines = {}
    for number, feature in enumerate(layer.features(log, plane.crs), 1):
        name = id_key(attribute(feature, column) if column >= 0 else None) or str(number)
        parts = list(lines_of(feature.geometry(), plane))
        if not parts:
            log.warn(f"LINE, feature {number} has no length, and is passed over.")
        lines.update({namer(name): line for line in parts})
    if not 0 < len(lines) <= MOST_LINES:
        raise LiqScreenError(f"LINE has {len(lines)} lines; it needs 1 to {MOST_LINES}.")
    return lines


def _write_figures(path: Path, sections: Sequence[Section], caption: str, by_unit: bool, log: Feedback) -> None:
    kind = path.suffix.lower()[1:] or "pdf"
    beside = OwnFiles(path.parent)
    figures = (plot_section(one, caption, by_unit=by_unit) for one in log.until_cancelled(sections))
    data = figure_file(kind, figures)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    for one, figure in zip(sections[1:], figures):
        written = beside.write(f"{path.stem}_{file_stem(one.name)}", path.suffix, figure_file(kind, [figure]))
        log.info(f"Section {one.name}: {written}")
