"""The lines of a worked calculation, and those that several methods share. Every value is the run's own."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, cast

from ..arrays import Array
from ..soil.behaviour import PA
from ..soil.cone import cone_of
from ..soil.fines import LinearLaw, PowerLaw
from ..soil.spt.equations import diameter_factor, rod_factor
from ..soil.spt.profile import BoreholeProfile

if TYPE_CHECKING:
    from .assessment import Assessment


class Step(NamedTuple):
    """One line. Its equation names other lines by their symbols in braces; ``,e`` marks the state in the earthquake."""

    symbol: str
    value: float
    equation: str = ""
    """Empty for a value that is given or measured."""
    meaning: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Reading:
    """One reading of an assessment."""

    assessment: Assessment
    index: int

    def __call__(self, values: Array) -> float:
        """Return its value of an array."""
        return float(values[self.index])

    def __getitem__(self, name: str) -> float:
        """Return one of the method's intermediates."""
        return self(self.assessment.triggering.steps[name])

    @property
    def depth(self) -> float:
        """Below the finished surface, in m."""
        return self(self.assessment.loading.depth)

    @property
    def fines(self) -> float:
        """The Fc that the method takes, in %."""
        return self(self.assessment.fc)


def held(term: str, value: float, low: float, high: float) -> str:
    """Return a term with the limit that holds it, if one does."""
    return f"max({term}, {low:g})" if value < low else f"min({term}, {high:g})" if value > high else term


def cone_index(at: Reading, ic: Array, exponent: Array, pa: float, rule: str = "") -> Iterator[Step]:
    """Yield Ic on Qtn, with its stress exponent."""
    n, profile = at(exponent), cone_of(at.assessment.profile, "Ic")
    yield Step("n", n, rule, "Stress exponent" + (", iterated" if rule else ": 0.5 in sand, 1 in clay, 0.75 between"))
    qtn = at(profile.q_net) / pa * (pa / at(profile.sigma_eff)) ** n
    yield Step("Qtn", qtn, f"(1000 × {{qt}} − {{σv}})/{pa:g} × ({pa:g}/{{σ'v}})^{{n}}", "Normalised tip resistance")
    yield Step("Ic", at(ic), _index_of("{Qtn}", qtn), "Soil behaviour index")


def index_on_qt(at: Reading) -> Iterator[Step]:
    """Yield Ic as the Japanese relations take it."""
    profile = cone_of(at.assessment.profile, "Ic")
    yield Step("Qt", at(profile.q_norm), "(1000 × {qt} − {σv})/{σ'v}", "Normalised tip resistance")
    yield Step("Ic,t", at(profile.ic), _index_of("{Qt}", at(profile.q_norm)), "Soil behaviour index on Qt")


def _index_of(term: str, value: float) -> str:
    return f"√((3.47 − log({held(term, value, 1.0, 10.0**3.47)}))² + (log({{Fr}}) + 1.22)²)"


def fines_steps(at: Reading) -> Iterator[Step]:
    """Yield Fc, after the index that it rests on."""
    profile = at.assessment.profile
    if not math.isnan(at(profile.fc_lab)):
        yield Step("Fc", at.fines, "", "Fines content, from a laboratory sample", "%")
        return
    if isinstance(profile, BoreholeProfile):
        yield Step("Fc", at.fines, "", "Fines content, assumed from the soil's name", "%")
        return
    law = profile.options.fines_law(at.assessment.method.fines or "kato")
    yield from cone_index(at, *cone_of(profile, "Fc").stepped, PA) if law.on_qtn else index_on_qt(at)
    if isinstance(law, PowerLaw):
        equation = f"{law.a:.5g} × {{Ic,t}}^{law.b:.5g}"
    elif isinstance(law, LinearLaw):
        equation = f"{law.slope:g} × {{Ic}} − {law.offset:g}"
    else:
        equation = "" if at.fines in (0.0, 5.0, 100.0) else "1.75 × {Ic}^3.25 − 3.7"
    if equation and at.fines in (0.0, 100.0):
        equation = f"{'min' if at.fines else 'max'}({equation}, {at.fines:g})"
    yield Step("Fc", at.fines, equation, "Fines content, estimated", "%")


def n_at_60(at: Reading) -> Iterator[Step]:
    """Yield a borehole's N60."""
    profile = cast(BoreholeProfile, at.assessment.profile)
    yield Step("CB", at(diameter_factor(profile.column.of_tests(profile.sounding.diameter))), "", "For the diameter")
    yield Step("CR", at(rod_factor(profile.depth)), "", "For rods of the test's depth plus 1.5 m")
    yield Step("N60", at(profile.n60), "{N} × {ER}/60 × {CB} × {CR}", "N at 60 % energy")


def n_at_78(at: Reading) -> Iterator[Step]:
    """Yield the N that the Japanese codes take."""
    profile = at.assessment.profile
    if isinstance(profile, BoreholeProfile):
        yield Step("N78", at(profile.n78), "{N} × {ER}/78", "N of the Japanese hammer")
        return
    yield from index_on_qt(at)
    equation = {
        "suzuki": "0.341 × {Ic,t}^1.94 × max({qt} − 0.2, 0)^(1.34 − 0.0927 × {Ic,t})",
        "robertson": "60/78 × 10 × {qt}/10^(1.1268 − 0.2817 × {Ic,t})",
    }[profile.options.n_method]
    yield Step("N78", at(profile.n78), equation, "Equivalent N of the Japanese hammer")


def demand(at: Reading, divisor: str = "") -> Step:
    """Return the cyclic stress ratio of the simplified procedure."""
    return Step("CSR", at["csr"], "0.65 × {PGA} × {σv,e}/{σ'v,e} × {rd}" + divisor, "Cyclic stress ratio")


def safety(at: Reading, equation: str = "{CRR} × {MSF} × {Kσ}/{CSR}") -> Step:
    """Return the factor of safety."""
    return Step("FS", at(at.assessment.fos), equation, "Factor of safety")
