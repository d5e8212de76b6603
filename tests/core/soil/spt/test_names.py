import pytest

from liqscreen.core.soil.spt.names import shown_kind, soil_named

KINDS = {
    "sand": (
        "シルト質砂|礫混じり砂|シルト混り細砂|埋土（砂）|盛土・粗砂|砂・シルト互層|粘土砂互層|砂質土|ｼﾗｽ|火山灰質砂|腐植物混じり砂|"
        "silty fine SAND|Sand with CLAY lenses|SAND WITH CLAY|interbedded CLAY and sand|CLAY with bands of SAND|"
        "sand and gravel|SP-SM|sm|clayey sand|Loose sand. Gravel is sandstone|SM, clay lenses|細砂 粘土挟む|"
        "中砂 粘土分多い|細砂腐植物点在|砂層 腐植物含む|SP-SM, shell and rock fragments|Fill (SM), concrete debris|"
        "Loose sand, CLAY at top|Sand (CLAY 5%)"
    ),
    "gravel": (
        "砂礫|粘土混じり砂礫|玉石|盛土（岩砕）|GW|sandy GRAVEL of mudstone|MADE GROUND: sandstone|Crushed rock|"
        "Fill, concrete and brick|Asphalt over hydraulic fill"
    ),
    "silt": "砂質シルト|砂混じりシルト|盛土・砂質シルト|ロ－ム|sandy SILT|ML|CL-ML|ML, clay pockets|Silty clay (CL-ML)",
    "clay": "礫混じり砂質粘土（盛土）|火山灰質粘性土|ローム質粘土|CH|sandy CLAY. Sand is fine|clay with sand lenses",
    "peat": "腐植土|泥炭|PEAT|Pt",
    "rock": "砂岩|風化花崗岩|シルト岩|Weak MUDSTONE. Joints have a clay fill|Weak SADNSTONE|Asphalt.",
    "fill": "盛土|埋土|表土|MADE GROUND|Hydraulic fill, clay balls|Sandy fill, clay lumps",
    "": "No recovery|不明|VOID|As",
}


@pytest.mark.parametrize(("name", "kind"), [(name, kind) for kind, names in KINDS.items() for name in names.split("|")])
def test_the_main_soil(name, kind):
    assert shown_kind(name) == kind


@pytest.mark.parametrize(
    ("names", "row"),
    [
        ("表土", (17, 15, 0.02, 80)),
        ("シルト|SILT", (17.5, 15.5, 0.025, 75)),
        ("砂質シルト|sandy SILT", (18, 16, 0.04, 65)),
        ("シルト質細砂|silty fine SAND|SM", (18, 16, 0.07, 50)),
        ("微細砂|very fine SAND", (18.5, 16.5, 0.10, 40)),
        ("細砂|シルト混じり細砂|Medium dense slightly silty fine SAND", (19.5, 17.5, 0.15, 30)),
        ("中砂|fine to medium SAND|fine to coarse SAND", (20, 18, 0.35, 10)),
        ("粗砂|coarse SAND", (20, 18, 0.6, 0)),
        ("砂礫|sandy GRAVEL", (21, 19, 2, 0)),
    ],
)
def test_the_table_of_the_road_association(names, row):
    assert {soil_named(name)[1:5] for name in names.split("|")} == {row}
