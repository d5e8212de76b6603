"""``SETTINGS``: whether the points are worked with the dialog's settings, or with those stored in their rows."""

from __future__ import annotations

from ....core.errors import LiqScreenError
from ....core.workflow.design_case import no_earthquake
from ....core.workflow.plan import MODES, Dialog
from ...framework import parameters as p
from ...framework.arguments import Arguments
from .earthquake import read_earthquakes, read_template


def settings_parameter() -> p.Parameter:
    """The choice between the two."""
    tip = (
        "stored: each point's soil, samples, layers, water and scenarios from the earlier steps; a parameter that is "
        "not at its default overrides. dialog: only what is set here, with a warning of what that drops. auto: stored "
        "if an earthquake is needed and none is given, else dialog."
    )
    return p.optional(p.choice("SETTINGS", "Settings to work with", tip, MODES))


def read_dialog(arguments: Arguments) -> Dialog:
    """Return what the user has set. A run that lacks an earthquake is refused unless its points may store one."""
    takes_earthquake = arguments.has("MW")
    needs_earthquake = takes_earthquake and arguments.raw("QUANTITY") in (None, "liquefied")
    record = arguments.for_the_record()
    dialog = Dialog(
        mode=arguments.choice("SETTINGS"),
        offered=frozenset(record),
        given=arguments.given(),
        lacks_earthquake=needs_earthquake and not read_earthquakes(arguments),
        template=read_template(arguments) if takes_earthquake else None,
    )
    points = None if arguments.text("FOLDER") else arguments.layer("INPUT")
    may_store = points is not None and points.fields.lookupField("liq_set") >= 0
    if dialog.lacks_earthquake and may_store and dialog.mode == "dialog":
        raise LiqScreenError(f"{no_earthquake(dialog)} For the one stored with the points, set SETTINGS to stored.")
    if dialog.lacks_earthquake and not may_store:
        raise LiqScreenError(no_earthquake(dialog))
    return dialog
