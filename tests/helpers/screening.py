"""Screen a synthetic site without QGIS."""

import numpy as np

from liqscreen.core.site.findings import findings_of
from liqscreen.core.site.maps import MapOptions, site_maps
from liqscreen.core.site.screening import screen_site
from liqscreen.core.site.site import Positions, SiteOptions
from liqscreen.core.workflow.earthquake import Earthquake
from liqscreen.core.workflow.jobs import Job
from liqscreen.core.workflow.plan import Plan
from support import CLAY, DENSE, SAND, ground


class Lines(list):
    """Keeps a log."""

    info = warn = list.append


def with_sand(top, bottom, end=21.0):
    """Return a sounding with loose sand between two depths, under clay and over dense sand."""
    return ground((top, CLAY), (bottom, SAND), (end, DENSE))


def screened(soundings, *scenarios, **options):
    """Return a site and its findings by scenario name. The soundings are given as {name: (x, y, sounding)}."""
    jobs = [Job(name, name, sounding, "unreadable") for name, (_, _, sounding) in soundings.items()]
    positions = Positions.in_metres(np.array([(x, y) for x, y, _ in soundings.values()], dtype=float))
    plan = Plan(gwt=1.0, earthquakes=tuple(map(Earthquake, scenarios)))
    site = screen_site(jobs, lambda: positions, plan, SiteOptions(**options), Lines())
    maps = list(site_maps(site, MapOptions(cell_size=5.0), lambda _: None))
    return site, {plan.names[one.case]: one for one in findings_of(site, maps)}
