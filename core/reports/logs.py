"""A folder with the log of every sounding of a site."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ..arrays import Progress
from ..errors import explain
from ..figures.export import log_file
from ..figures.logs.log import plot_site_log
from ..messages import Reporter
from ..site.logs import KeptSounding
from ..site.site import Site
from ..storage.seals import OwnFiles
from ..text import file_stem, listed


def write_logs(
    folder: Path, kind: str, site: Site, soundings: Sequence[KeptSounding], log: Reporter, progress: Progress
) -> None:
    """Write a ``pdf`` or ``png`` file for each sounding, beside whatever is the user's."""
    files = OwnFiles(folder)
    for done, kept in enumerate(soundings):
        progress(done / len(soundings))
        outcome = site.outcomes[kept.point]
        try:
            one = kept.log(outcome)
            data = log_file(kind, plot_site_log(site, one), one.result.profile, one.name)
        except Exception as error:  # its results stand all the same
            log.warn(f"The log of {outcome.name} cannot be drawn: {explain(error)}")
        else:
            files.write(file_stem(outcome.name), f".{kind}", data)
    if files.left_alone:
        log.warn(
            f"LOGS has files that are not LiqScreen's, or have been changed: {listed(files.left_alone)}. They "
            "are left alone, and the new logs are numbered."
        )
