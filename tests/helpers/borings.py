"""Synthetic boreholes: as records, as tables, as AGS and as the Japanese XML."""

import numpy as np

from liqscreen import Borehole, Scenario, SoilOptions, Stratum, assess, interpret
from support import ags_group


def hole(tests, *log, **facts):
    """Return a borehole from {depth: N}, and strata given as (bottom, name)."""
    tops = (0.0, *(bottom for bottom, _ in log))
    strata = tuple(Stratum(top, bottom, name) for top, (bottom, name) in zip(tops, log))
    return Borehole("B", np.array(list(tests), float), np.array(list(tests.values()), float), strata, **facts)


def every_metre(n, first=1, last=20):
    return dict.fromkeys(range(first, last + 1), n)


def assessed(borehole, gwt=1.0, samples=(), options=None, **scenario):
    profile = interpret(borehole, gwt, SoilOptions(**{"energy_ratio": 78, **(options or {})}), samples)
    return assess(profile, Scenario(0.3, **scenario))


def as_table(name, x, y, n=5, soil="SAND", title=("Water depth,1", "Energy ratio,78")):
    """Return the file of 20 m of one soil, near the sample site."""
    head = (f"Borehole,{name}", f"x,{398000 + x}", f"y,{3930000 + y}", "CRS,EPSG:32654", *title, "depth,N,soil")
    return "\n".join((*head, *(f"{z},{n},{soil}" for z in range(1, 21)), ""))


def as_ags(*tests, name="BH1"):
    """Each test is ISPT_TOP, _SEAT, _MAIN, _NPEN, _NVAL, _REP and _ERAT."""
    headings = "LOCA_ID ISPT_TOP ISPT_SEAT ISPT_MAIN ISPT_NPEN ISPT_NVAL ISPT_REP ISPT_ERAT"
    return ags_group("ISPT", headings, ("", "m", "", "", "mm", "", "", "%"), *((name, *test) for test in tests))


STRATUM_TAGS = {
    "1.10": ("地質区分", "深度", "地質名称1", "地質名称2"),
    "2.10": ("土質岩種区分", "下端深度", "土質岩種区分1", "土質岩種区分2"),
    "3.00": ("岩石土区分", "下端深度", "岩石土名"),
    "4.00": ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名"),
}


def element(name, **children):
    return (
        f"<{name}>" + "".join(f"<{name}_{tag}>{text}</{name}_{tag}>" for tag, text in children.items()) + f"</{name}>"
    )


def as_japanese(version, tests, log=((9.0, "細砂"),), datum="1", water=(1.5,), more="", seconds=(11.2, 0.97)):
    """Return the bytes of a file. Each test is its start (m), its parts as (blows, mm), and any stated total blows."""
    step, per_mm = (100, 1) if version == "4.00" else (10, 0.1)
    stratum, *tags = STRATUM_TAGS[version]
    body = "".join(element(stratum, **dict(zip(tags, one))) for one in log)
    for start, parts, *total in tests:
        cells = {"開始深度": start}
        for number, (blows, length) in enumerate(parts):
            span = f"{number * step}_{(number + 1) * step}"
            cells.update({f"{span}打撃回数": blows, f"{span}貫入量": round(length * per_mm)})
        cells["合計打撃回数"] = total[0] if total else sum(int(blows) for blows, _ in parts)
        cells["合計貫入量"] = round(sum(length for _, length in parts) * per_mm)
        body += element("標準貫入試験", **cells)
    body += "".join(element("孔内水位", 孔内水位=depth) for depth in water)
    place = (
        f"<経度_度>139</経度_度><経度_分>39</経度_分><経度_秒>{seconds[0]}</経度_秒>"
        f"<緯度_度>35</緯度_度><緯度_分>30</緯度_分><緯度_秒>{seconds[1]}</緯度_秒><測地系>{datum}</測地系>"
    )
    return (
        '<?xml version="1.0" encoding="Shift_JIS"?>\n<!DOCTYPE ボーリング情報 SYSTEM "BED.DTD">\n'
        f'<ボーリング情報 DTD_version="{version}"><標題情報><調査基本情報><調査名>Synthetic</調査名>'
        f"<ボーリング名>合成№①</ボーリング名></調査基本情報><経度緯度情報>{place}</経度緯度情報>"
        "<ボーリング基本情報><孔口標高>3.92</孔口標高></ボーリング基本情報></標題情報>"
        f"<コア情報>{body}{more}</コア情報></ボーリング情報>"
    ).encode("cp932")
