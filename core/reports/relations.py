"""The relations that a screening used, with their authors."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .. import sources
from ..borehole import CPT, SPT
from ..liquefaction.method import Gives
from ..liquefaction.scenario import METHODS
from ..output.columns import SPREADING
from ..site.site import Site
from ..soil.options import SoilOptions
from ..sources import Source
from . import earlier

FINES = {
    "kato": sources.KATO,
    "sanematsu": sources.SANEMATSU,
    "bi2014": sources.BOULANGER_IDRISS,
    "robertson": sources.ROBERTSON_WRIDE,
    "maurer": sources.MAURER,
}
BLOWS = {"suzuki": sources.SUZUKI, "robertson": sources.ROBERTSON_2012}
DENSITIES = {
    "cubrinovski": sources.CUBRINOVSKI,
    "bray_olaya": sources.BRAY_OLAYA,
    "idriss_boulanger": sources.IDRISS_BOULANGER,
    "robertson": sources.ROBERTSON_DENSITY,
    "baldi": sources.BALDI,
    "jamiolkowski": sources.JAMIOLKOWSKI,
}


class Relation(NamedTuple):
    """What is worked out, and after whom."""

    quantity: str
    sources: tuple[Source, ...]
    own: str = ""
    """What of it is not theirs."""

    @property
    def after(self) -> str:
        """Its authors in words."""
        return "; ".join((*(one.cited_as for one in self.sources), *filter(None, [self.own])))


def relations_of(site: Site) -> list[Relation]:
    """Return each once: those of the hazard, then those of the soil."""
    used = [one.settings for one in site.outcomes if one.settings]
    cases = dict.fromkeys((one.test, scenario.method, one.soil) for one in used for scenario in one.scenarios)
    every = (
        *(relation for case in cases for relation in _of_triggering(*case)),
        *_of_consequences(site),
        *(relation for test, _, options in cases for relation in _of_soil(test, options)),
    )
    return list(dict.fromkeys(every))


def _fines(quantity: str, options: SoilOptions, default: str) -> Relation:
    name = options.fines_name(default)
    if name in FINES:
        return Relation(quantity, (FINES[name],))
    return Relation(quantity, (), f"this site's own law, Fc = {options.fc_a:g} Ic^{options.fc_b:g}")


def _of_triggering(test: str, name: str, options: SoilOptions) -> Iterator[Relation]:
    method, where = METHODS[name].form_for(test), "CPT" if test == CPT else "borehole"
    if method is None:
        return
    yield Relation(f"Factor of safety at a {where}", (method.source,))
    if method.fines and test == CPT:
        yield _fines(f"Fines content behind the factor of safety by {name}", options, method.fines)
    if Gives.STRAINS in method.gives:
        yield Relation(f"Strains and settlement at a {where}", method.strain_sources)
        yield Relation("Liquefaction severity number LSN", (sources.VAN_BALLEGOOY,))
    if Gives.CYCLIC_STRAIN in method.gives:
        yield Relation("Displacement Dcy", (method.source,))
    if Gives.RANK in method.gives:
        yield Relation("Rank of residential land", (sources.MLIT,))


def _of_consequences(site: Site) -> Iterator[Relation]:
    def is_given(quantity: str) -> bool:
        return any(np.nansum(site.numbers(quantity, case)) > 0 for case in site.cases)

    yield Relation("Liquefaction potential index LPI", (sources.IWASAKI,))
    if is_given("p_manif"):
        yield Relation("Probability of manifestation, in the workbook", (sources.GEYIN_MAURER,))
    if is_given("fos_clay"):
        yield Relation("Softening of clay", (sources.BOULANGER_IDRISS_2007,))
    if is_given("dry_cm"):
        yield Relation("Settlement of dry sand", (sources.PRADEL, sources.ROBERTSON_SHAO))
    if earlier.holds(site, SPREADING):
        yield Relation("Lateral spreading", (sources.ZHANG_2004,))


def _of_soil(test: str, options: SoilOptions) -> Iterator[Relation]:
    if test == SPT:
        yield Relation(
            "Fines and weight from a logged name", (sources.JRA,), "LiqScreen's own values where that has none"
        )
    else:
        if options.unit_weight is None:
            yield Relation("Unit weight", (sources.ROBERTSON_CABAL,))
        yield Relation("Behaviour charts and index Ic", (sources.ROBERTSON_1990, sources.ROBERTSON_WRIDE))
        yield _fines("Fines content Fc in the tables, maps and logs", options, "kato")
        yield Relation("Fuzzy memberships in the logs", (sources.ZHANG_TUMAY,))
        yield Relation("Equivalent N", (BLOWS[options.n_method],))
    yield Relation("Relative density Dr", (DENSITIES[options.dr_method],))
    yield Relation("Corrected density Dr*", (sources.CORRECTED_DENSITY,), "the chain to it is LiqScreen's own")
    yield Relation("Clean-sand density dcs", (sources.IDRISS_BOULANGER,), "its use is LiqScreen's own")
