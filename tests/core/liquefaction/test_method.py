from dataclasses import replace

import pytest

from liqscreen import Scenario, assess
from liqscreen.core.field import Field
from liqscreen.core.liquefaction.method import Gives
from liqscreen.core.liquefaction.scenario import METHODS
from support import at_five_metres


@pytest.mark.parametrize(
    ("name", "promise", "missing"),
    [
        ("aij", {"gives": (Gives.STRAINS,)}, "qc1ncs"),
        ("bi2014", {"gives": (Gives.CYCLIC_STRAIN,)}, "na"),
        ("bi2014", {"columns": (Field("extra", float, "Extra", "", ""),)}, "extra"),
    ],
)
def test_a_method_that_does_not_give_what_it_declares_raises(monkeypatch, name, promise, missing):
    monkeypatch.setitem(METHODS, name, replace(METHODS[name], **promise))
    with pytest.raises(TypeError, match=f"does not give what it declares: {missing}"):
        assess(at_five_metres(4, 25), Scenario(0.3, method=name))
