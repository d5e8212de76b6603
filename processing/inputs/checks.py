"""What a run on soundings may lack. They are tried once it is refused, so that its first failure names all."""

from __future__ import annotations

import time
from contextlib import suppress

from ...core.errors import CancelledError, LiqScreenError
from ..framework.arguments import Arguments
from ..framework.feedback import Feedback
from .design.dialog import read_dialog
from .survey import read_survey

FEW, PATIENCE = 30, 10.0
"""The soundings that are looked into while the user waits, and for how many seconds."""
NO_CRS = "The positions have no known coordinate system: give CRS."
NO_POSITIONS = "The files state no positions, and a map needs them: give LOCATIONS."


class _Impatient(Feedback):
    """Logs nothing, and gives up after a moment."""

    def __init__(self) -> None:
        super().__init__()
        self._end = time.monotonic() + PATIENCE

    def check_cancel(self) -> None:
        if time.monotonic() > self._end:
            raise CancelledError


def check_soundings(arguments: Arguments) -> None:
    """Refuse a whole site's run that has no soundings."""
    if arguments.has("FOLDER") and not arguments.text("FOLDER") and arguments.layer("INPUT") is None:
        raise LiqScreenError("Give FOLDER, a folder of CPT files, or INPUT, a point layer with attachments.")


def check_files(arguments: Arguments) -> None:
    """Name what the first files leave open, and the parameters do not give."""
    found = []
    if arguments.text("FOLDER") or arguments.raw("INPUT") is not None:
        with suppress(CancelledError):
            for one in read_survey(arguments).first(FEW, _Impatient()):
                found.append(one)
    lacks = []
    dry = [one.name for one in found if not one.has_water]
    if dry and arguments.raw("GWT") is None and arguments.raw("GWT_LEVEL") is None:
        lacks.append(f"No water depth is stated for some soundings, such as {dry[0]}: give GWT, or GWT_LEVEL.")
    if any(one.lacks_crs for one in found) and arguments.raw("CRS") is None:
        lacks.append(NO_CRS)
    if found and not any(one.has_position for one in found):
        lacks.append(NO_POSITIONS)
    if lacks:
        raise LiqScreenError("\n".join(lacks))


ON_SOUNDINGS = (check_soundings, read_dialog, check_files)
