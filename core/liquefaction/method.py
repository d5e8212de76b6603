"""What every triggering method declares."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

from ..arrays import Array, Flags
from ..borehole import CPT
from ..field import Field
from ..messages import Message
from ..sources import ZHANG_2002, ZHANG_2004, Source
from .consequences.strains import zhang_strains

if TYPE_CHECKING:
    from .scenario import Scenario
    from .steps import Reading, Step


@dataclass(frozen=True, eq=False)
class Loading:
    """The earthquake, and the ground as it is during it: with any fill, and that day's water table."""

    pga: float
    mw: float
    motion: str
    depth: Array
    """m below the finished surface."""
    sigma_v: Array
    sigma_eff: Array

    def stress_ratio(self, rd: Array) -> Array:
        """Return the cyclic stress ratio of the simplified procedure."""
        return 0.65 * self.pga * self.sigma_v / self.sigma_eff * rd


@dataclass(frozen=True, eq=False)
class Triggering:
    """A method's arithmetic for every reading, before dry and clay-like ones are set aside."""

    fos: Array
    """NaN for a usable reading means too dense to liquefy."""
    ic: Array
    """The behaviour index that the cut-off applies to."""
    steps: dict[str, Array]
    """Intermediates, by their ``PROFILE`` field names."""
    clean_sand: Array | None = None
    """The resistance behind the strains, for a method that gives them: qc1Ncs, or (N1)60cs."""
    as_clay: dict[str, Array] | None = None
    """The steps that differ for a reading that cannot liquefy. They are shown, and feed no index."""


class Gives(Enum):
    """What only some methods define. A consequence names the one that it needs."""

    STRAINS = auto()
    RANK = auto()
    CYCLIC_STRAIN = auto()
    """Its steps have AIJ's ``na`` and ``csr``."""
    MANIFESTATION = auto()


@dataclass(frozen=True)
class Method:
    """A triggering method: what it needs, and what it gives. No other module asks which one it is."""

    label: str
    about: str
    """A few words for the help."""
    limits: str
    """What a reader of the report should know."""
    trigger: Callable[[Any, Array, Loading], Triggering]
    """Takes the profile of its own kind of test at testing, Fc (%) and the loading."""
    working: Callable[[Reading], Iterable[Step]]
    """Gives the same arithmetic for one reading, line by line, for a report."""
    source: Source
    susceptible: Callable[[Any, Array, Flags, Scenario], Flags]
    """Flags the soil that can liquefy, given Fc (%) and where Ic is within the cut-off."""
    fines: str | None
    """Its own Fc relation; None if it uses no Fc."""
    max_depth: float
    gives: tuple[Gives, ...]
    options: tuple[str, ...] = ("mw",)
    """Those that it uses of the settings that some methods lack: ``mw``, ``motion`` and ``fc_only``."""
    probability: Callable[[Array], Array] | None = None
    """Of triggering, from the factor of safety."""
    remarks: Callable[[Scenario, float], Iterable[Message]] = lambda scenario, water: ()
    """Takes the scenario and the depth of the saturated ground."""
    columns: tuple[Field, ...] = ()
    """Those of its steps that ``PROFILE`` has for no other method."""
    strains: Callable[[Array, Array], tuple[Array, Array]] = zhang_strains
    """Gives the volumetric and the greatest shear strain, in %, from FS and the clean-sand resistance."""
    strain_sources: tuple[Source, ...] = (ZHANG_2002, ZHANG_2004)
    for_boreholes: Method | None = None
    """Its form for measured N; None if it takes only CPTs."""

    def form_for(self, test: str) -> Method | None:
        """Return the form that takes a kind of test, if there is one."""
        return self if test == CPT else self.for_boreholes

    def check(self, found: Triggering) -> None:
        """Raise if a result lacks what the method declares. Its strains would otherwise pass for 0."""
        needed = ["csr", *(column.name for column in self.columns)]
        if Gives.CYCLIC_STRAIN in self.gives:
            needed.append("na")
        missing = [name for name in needed if name not in found.steps]
        if Gives.STRAINS in self.gives and found.clean_sand is None:
            missing.append("qc1ncs")
        if missing:
            raise TypeError(f"the method {self.label} does not give what it declares: {', '.join(missing)}")
