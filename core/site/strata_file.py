"""``strata.csv``: a site's strata, for the engineer to correct in a spreadsheet and give back."""

from __future__ import annotations

import csv
import io
from itertools import count
from pathlib import Path

from ..messages import Reporter
from ..output import fields
from ..output.rows import strata_rows
from ..storage.files import same_file
from ..storage.staging import Staging
from ..text import spreadsheet_text
from .site import Site

STRATA_FILE = "strata.csv"


def strata_csv(site: Site) -> bytes:
    """Return the table. Its byte order mark tells Excel that it is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(field.name for field in fields.STRATA)
    for row in strata_rows(site.outcomes):
        writer.writerow(spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row.values())
    return text.getvalue().encode("utf-8-sig")


def stage_strata(staging: Staging, site: Site, given: str, log: Reporter) -> None:
    """Write the table among a site's results. One that the user gave or changed stays, unless new strata were found."""
    path = staging.folder / STRATA_FILE
    is_theirs = path.is_file() and not staging.earlier().is_unchanged(path)
    is_given = bool(given) and same_file(given, path)
    if is_given or (is_theirs and not site.found):
        staging.leave(STRATA_FILE)
        if not is_given and site.units:
            log.warn(f"{STRATA_FILE} in the output folder is yours, and is left alone. It is not what this run used.")
    elif site.units:
        table = strata_csv(site)
        Path(staging.path(STRATA_FILE)).write_bytes(table)
        if is_theirs and path.read_bytes() != table:
            log.warn(
                f"The strata were found anew, without your changes to {STRATA_FILE}. To use those, give its backup as "
                "STRATA_FILE."
            )


def write_beside(folder: Path, site: Site) -> Path:
    """Write the table under a name that is free, or that holds just this already."""
    data = strata_csv(site)
    paths = (folder / (STRATA_FILE if number == 1 else f"strata_{number}.csv") for number in count(1))
    path = next(one for one in paths if not one.exists() or (one.is_file() and one.read_bytes() == data))
    if not path.exists():
        path.write_bytes(data)
    return path
