"""The stored form of the settings."""

from dataclasses import replace

import pytest

from liqscreen import LiqScreenError, Sample, Scenario, SoilOptions, Stratum, Units
from liqscreen.core.readers.options import ReadOptions
from liqscreen.core.workflow.settings import Origin, Settings
from liqscreen.core.workflow.stored import settings_from_text, settings_if_whole, settings_to_text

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
    assert settings_from_text(stored) == Settings(1.5, SoilOptions(d50=0.2), detect=0.5, format=2, **PARTS)


def test_format_3():
    stored = (
        '{"format":3,"gwt":1.5,"soil":{"d50":0.2},"scenarios":[{"pga":0.3,"method":"jra"}],'
        '"samples":[{"top":1,"bottom":2,"fc":12}],"units":{"qc":"bar"},"columns":{"qc":"砂"},'
        '"layers":[[0,2,"As"],[2,5,"AS"]],"suffixes":{"AS":"AS_2"},"detect":0.5,"pga_field":"g","contradicted":["B"],'
        '"origin":{"id_field":"name"},"renamed":{"cvr_A":"cvr_A_2"},'
        '"outdated":[{"groups":["z_treat","ld_cm"],"gwt":2.0,"scenarios":[{"pga":0.1}]},{"groups":["lpi_uls"]}]}'
    )
    earlier = Settings(2.0, scenarios=(Scenario(0.1),), origin=Origin("name"))
    outdated = {"z_treat": earlier, "ld_cm": earlier, "lpi_uls": None}
    newer = {"pga_field": "g", "contradicted": ("B",), "renamed": {"cvr_A": "cvr_A_2"}}
    settings = Settings(1.5, SoilOptions(d50=0.2), detect=0.5, outdated=outdated, **newer, **PARTS)
    assert settings_from_text(stored) == settings
    assert settings_to_text(settings) == stored
    record = stored.index(',"outdated"')
    assert {settings_if_whole(stored[:end]) for end in range(12, record)} == {None}
    for end in range(record + 4, len(stored)):
        assert settings_if_whole(stored[:end]) == replace(settings, outdated={}, format=2)


@pytest.mark.parametrize(
    ("text", "message"), [('{"format":2,"gw', "Shapefile"), ("[]", "Shapefile"), ('{"format":4}', "later LiqScreen")]
)
def test_settings_that_cannot_be_read(text, message):
    with pytest.raises(LiqScreenError, match=message):
        settings_from_text(text)
