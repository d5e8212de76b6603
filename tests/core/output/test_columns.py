import pytest

from liqscreen import Stratum
from liqscreen.core.output.columns import columns_of
from liqscreen.core.workflow.settings import Settings


@pytest.mark.parametrize(
    ("unit", "suffix"), [("Sd", "Sd"), ("Liq", "Liq"), ("5-1", "5_1"), ("2-5", "2_5"), ("lab", "lab")]
)
def test_a_unit_is_known_by_the_stored_settings(unit, suffix):
    names = [f"drs_{suffix}", f"fc_{suffix}"]
    columns = columns_of(names, [Settings(1, layers=(Stratum(0, 9, unit),))]).values()
    assert [(column.quantity, column.layer.label) for column in columns] == [("drs", unit), ("fc", unit)]


def test_without_settings_a_name_is_all_there_is():
    columns = columns_of(["drs_sd", "fc_2p5_4", "fc_lab", "elev"])
    assert [column.title for column in columns.values()] == [
        "Spread of Dr* (%)",
        "Fines content Fc, 2.5–4 m (%)",
        "fc_lab",
        "elev",
    ]
