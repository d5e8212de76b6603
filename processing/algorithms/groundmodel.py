"""``liqscreen:groundmodel``."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...core.ground.steps import QUANTITIES
from ...core.ground.volume import Volume
from ...core.messages import report
from ...core.output import palettes
from ...core.output.map_remarks import on_far_ground
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.arguments import Arguments
from ..framework.delivery import Delivery
from ..framework.destinations import Destination
from ..framework.feedback import Feedback
from ..inputs.checks import ON_SOUNDINGS
from ..inputs.geometry.maps import far_parameter, grid_parameters, read_grid
from ..inputs.ground import ModelInput, model_parameters, read_model
from ..outputs import stored_styles, styles, surfaces
from ..outputs.stacks import check_stack_name, open_stack


@dataclass(frozen=True)
class Request:
    model: ModelInput
    outputs: list[Destination]
    """The estimate and, if it is asked for, its error."""
    far: Destination | None


class GroundModelAlgorithm(Algorithm):
    """The ground as a stack of level slices."""

    ID, TITLE, GROUP = "groundmodel", "Model the ground by level", "ground"
    CHECKS = ON_SOUNDINGS
    HELP = """Estimates a quantity between the soundings, as a raster with a band for each level from the top.

    Each step of level is kriged from the soundings that reach it. Nothing is estimated above the ground, below the
    soundings nearby, below MAX_DEPTH, or very far from every sounding. In a sounding's cell, liquefied is never less
    than it measured. All bands share one colour scale: while the model is the active layer, a toolbar steps through
    them. Each band's description and its metadata item 'level' give its middle.

    The log says how well left-out places are predicted, beside the nearest sounding and the site's mean profile.
    Soundings without a ground level are left out; if none has one, the model goes by depth. The limit is 200 million
    cells in all bands. Without a cell size, cells are twice as large as those of a map."""

    def declare(self) -> Iterable[Any]:
        return [
            *model_parameters(),
            *grid_parameters(),
            p.raster("OUTPUT", "Ground model", "A GeoTIFF with a band for each level."),
            p.raster("ERROR", "Standard error of the ground model", "With the same bands."),
            far_parameter(),
            QgsProcessingOutputNumber("CV_RMSE", "Error when places are left out"),
            QgsProcessingOutputNumber("CV_NEAREST", "That of the nearest sounding"),
            QgsProcessingOutputNumber("CV_COVERAGE", "Share inside the 95 % band (%)"),
        ]

    def read(self, arguments: Arguments) -> Request:
        outputs = list(filter(None, (arguments.required_destination("OUTPUT"), arguments.destination("ERROR"))))
        for output in outputs:
            check_stack_name(output.name, output.text)
        return Request(read_model(arguments, read_grid(arguments)), outputs, arguments.destination("FAR"))

    def execute(self, request: Request, log: Feedback, delivery: Delivery) -> None:
        model, plane, _ = request.model.build(log, log.progress(0, 25))
        volume = Volume(model, request.model.grid.cell_size, log.progress(25, 30))
        grid = volume.grid
        kriging = model.kriging()
        paths = [delivery.raster(output, log) for output in request.outputs]
        known = []
        with ExitStack() as opened:
            stacks = [opened.enter_context(open_stack(path, model, grid, plane)) for path in paths]
            for slices in volume.slices(log.progress(30, 100)):
                known.append(np.count_nonzero(~np.isnan(slices[0])))
                for stack, values in zip(stacks, slices):
                    stack.add(values)
        far = volume.far()
        report((*volume.on_smoothing(), *on_far_ground(far)), log)
        surfaces.write_far(request.far, far, grid, plane, log, delivery)
        # The top bands are mostly air, so the first that is well filled is shown.
        band = 1 + int(np.argmax(np.array(known) >= 0.9 * max(known)))
        spread = palettes.stepped_scale(
            0.0, 2.0 * kriging.validation.rmse if kriging.validation else 1.0, palettes.PURPLES
        )
        title = QUANTITIES[model.stepping.quantity].title
        names = (f"Ground model of {title}", f"Standard error of the ground model of {title}")
        for path, scale, name in zip(paths, (palettes.GROUND_SCALES[model.stepping.quantity], spread), names):
            stored_styles.deliver_raster(path, name, styles.stepped_raster(scale, band), log, delivery)
        log.info(
            f"{model.count} bands of {grid.cell:g} m cells, from level {model.levels[0]:g} to {model.levels[-1]:g} m."
        )
        check = kriging.validation
        delivery.results.update(
            CV_RMSE=check and check.rmse, CV_NEAREST=check and check.nearest, CV_COVERAGE=check and check.coverage
        )
