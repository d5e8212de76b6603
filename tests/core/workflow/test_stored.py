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
    earlier = Settings(2.0, scenarios=(Scenario(0.1),), origin=Origin("name"), format=3)
    outdated = {"z_treat": earlier, "ld_cm": earlier, "lpi_uls": None}
    newer = {"pga_field": "g", "contradicted": ("B",), "renamed": {"cvr_A": "cvr_A_2"}}
    settings = Settings(1.5, SoilOptions(d50=0.2), detect=0.5, outdated=outdated, format=3, **newer, **PARTS)
    assert settings_from_text(stored) == settings
    assert settings_to_text(settings) == stored.replace('"format":3', '"format":5')
    record = stored.index(',"outdated"')
    assert {settings_if_whole(stored[:end]) for end in range(12, record)} == {None}
    for end in range(record + 4, len(stored)):
        assert settings_if_whole(stored[:end]) == replace(settings, outdated={}, format=2)


def test_format_4_keeps_the_numbers_of_units():
    stored = '{"format":4,"gwt":1.5,"strata_id":"0a","layers":[[0,2,"U1"],[2,5,"U3",3],[5,6,"U1"]]}'
    settings = settings_from_text(stored)
    assert [(layer.unit, layer.number) for layer in settings.layers] == [("U1", 1), ("U3", 3), ("U1", 1)]
    assert settings.strata_id == "0a"
    assert settings_to_text(settings) == stored.replace('"format":4', '"format":5')


def test_format_5_says_that_a_point_is_a_borehole():
    stored = '{"format":5,"gwt":1.5,"soil":{"energy_ratio":72,"spt_fines":"jra_table"},"test":"spt"}'
    settings = settings_from_text(stored)
    assert (settings.test, settings.soil) == ("spt", SoilOptions(energy_ratio=72, spt_fines="jra_table"))
    assert settings_to_text(settings) == stored


@pytest.mark.parametrize(
    ("text", "message"), [('{"format":2,"gw', "Shapefile"), ("[]", "Shapefile"), ('{"format":6}', "later LiqScreen")]
)
def test_settings_that_cannot_be_read(text, message):
    with pytest.raises(LiqScreenError, match=message):
        settings_from_text(text)
