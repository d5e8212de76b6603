"""The stored form of the settings."""

import pytest

from liqscreen import LiqScreenError, Sample, Scenario, SoilOptions, Stratum, Units
from liqscreen.core.readers.options import ReadOptions
from liqscreen.core.workflow.settings import Origin, Settings
from liqscreen.core.workflow.stored import settings_from_text, settings_to_text

PARTS = {
    "scenarios": (Scenario(0.3, method="jra"),),
    "layers": (Stratum(0, 2, "As"), Stratum(2, 5, "AS")),
    "suffixes": {"AS": "AS_2"},
    "samples": (Sample(1, 2, 12),),
    "reading": ReadOptions(Units(qc="bar"), {"qc": "砂"}),
    "origin": Origin("name"),
}


def test_format_1_is_migrated():
    stored = (
        '{"format":1,"gwt":1.5,"soil":{"d50":0.2},"scenario":{"pga":0.3,"method":"jra"},'
        '"layers":[[0,2,"As"],[2,5,"AS"]],"samples":[{"top":1,"bottom":2,"fc":12}],"units":{"qc":"bar"},'
        '"origin":{"id_field":"name","columns":{"qc":"砂"}}}'
    )
    assert settings_from_text(stored) == Settings(1.5, SoilOptions(d50=0.2, min_sand=0), format=1, **PARTS)


def test_format_2():
    stored = (
        '{"format":2,"gwt":1.5,"soil":{"d50":0.2},"scenarios":[{"pga":0.3,"method":"jra"}],'
        '"layers":[[0,2,"As"],[2,5,"AS"]],"suffixes":{"AS":"AS_2"},"detect":0.5,'
        '"samples":[{"top":1,"bottom":2,"fc":12}],"units":{"qc":"bar"},"columns":{"qc":"砂"},'
        '"origin":{"id_field":"name"}}'
    )
    settings = Settings(1.5, SoilOptions(d50=0.2), detect=0.5, **PARTS)
    assert settings_from_text(stored) == settings
    assert settings_to_text(settings) == stored


@pytest.mark.parametrize(
    ("text", "message"), [('{"format":2,"gw', "Shapefile"), ("[]", "Shapefile"), ('{"format":3}', "later LiqScreen")]
)
def test_settings_that_cannot_be_read(text, message):
    with pytest.raises(LiqScreenError, match=message):
        settings_from_text(text)
