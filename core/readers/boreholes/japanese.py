"""The boring exchange data of Japan's land ministry (ボーリング交換用データ), DTD 1.10 to 4.00."""

from __future__ import annotations

import re

from ...borehole import DRIVE, REFUSAL_N
from ...samples import Sample, Stratum
from ...text import listed
from ..formats.xmldocument import Document
from ..numbers import is_non_plastic, number
from . import counts
from .raw import RawBorehole, RawTest

DATUMS = {0: "EPSG:4301", 1: "EPSG:4612", 2: "EPSG:6668", 3: "EPSG:6668"}
STRATA = {
    "地質区分": ("深度", "地質名称1", "地質名称2"),
    "土質岩種区分": ("下端深度", "土質岩種区分1", "土質岩種区分2"),
    "岩石土区分": ("下端深度", "岩石土名"),
    "工学的地質区分名現場土質名": ("下端深度", "工学的地質区分名現場土質名"),
}
"""Each version's element of a stratum, with those of its base and its names."""
NO_WATER = 99.0
"""Markers such as −99.99 and 9999.99 lie beyond this."""


def matches(head: str) -> bool:
    """Tell whether the start of a file is such data."""
    return head.lstrip().startswith("<") and "<ボーリング情報" in head


def parse(text: str) -> list[RawBorehole]:
    """Return its one borehole. The tags that are present count for more than the version that it states."""
    document = Document(text)

    def records(name: str) -> list[dict[str, str]]:
        return [
            {document.names[cell].removeprefix(f"{name}_"): document.text(cell) for cell in document.below(element)}
            for element in document.find_all(name, 0)
        ]

    title = next(iter(records("標題情報")), {})
    raw = RawBorehole(id=title.get("ボーリング名", ""), elevation=number(title.get("孔口標高", "")), is_japanese=True)
    _place(raw, title)
    for name, (base, *names) in STRATA.items():
        if not raw.strata:
            _take_strata(raw, records(name), base, names)
    version = number(document.attribute(document.find("ボーリング情報", 0), "DTD_version")) or 0.0
    _take_tests(raw, records("標準貫入試験"), version)
    levels = (number(record.get("孔内水位", "")) for record in records("孔内水位"))
    raw.take_water([level for level in levels if level is not None and abs(level) < NO_WATER])
    raw.samples = [sample for sample in map(_sample, records("土質試験結果")) if sample]
    angle = number(title.get("掘進角度") or title.get("角度") or "") or 0.0
    if 10.0 < abs(angle) < 360.0 and abs(angle) != 90.0:
        raw.warn("inclined", f"the hole is inclined by {angle:g}°, and its lengths are taken as depths")
    return [raw]


def _place(raw: RawBorehole, title: dict[str, str]) -> None:
    def angle(axis: str) -> float | None:
        whole, minutes, seconds = (number(title.get(f"{axis}_{part}", "")) for part in "度分秒")
        return None if whole is None or minutes is None else whole + minutes / 60.0 + (seconds or 0.0) / 3600.0

    code = number(title.get("測地系", ""))
    raw.locate(angle("経度"), angle("緯度"), DATUMS.get(-1 if code is None else int(code), DATUMS[1]))
    if raw.position and code not in DATUMS:
        raw.warn("datum_assumed", "the datum is not stated, and is taken as JGD2000: on Tokyo's, it lies 460 m away")


def _take_strata(raw: RawBorehole, records: list[dict[str, str]], base: str, names: list[str]) -> None:
    """A stratum gives only its base. Its second name is the soil of a fill, or the other of two that are bedded."""
    bottoms = ((number(record.get(base, "")), record) for record in records)
    top = 0.0
    is_known = True
    for bottom, record in bottoms:
        if bottom is None or bottom <= top:
            raw.warn("log_unclear", f"the stratum below {top:g} m has no deeper base, so the next is not used either")
            is_known = False
            continue
        if is_known:
            raw.strata.append(Stratum(top, bottom, "・".join(filter(None, (record.get(name) for name in names)))))
        top, is_known = bottom, True


def _is_in_mm(raw: RawBorehole, records: list[dict[str, str]], version: float) -> bool:
    """Tell the unit of the penetrations: by the tags of cm, else by the usual drive, else by tags or version."""
    tags = {tag for record in records for tag in record}
    if "0_10打撃回数" in tags:
        return False
    has_tags_of_mm = "0_100打撃回数" in tags
    totals = ((_total(one, "打撃回数")[0], _total(one, "貫入量")[0]) for one in records)
    whole = [one for one in totals if one[1] and 0 < (one[0] or 0) < counts.LEAST_REFUSAL]
    if not whole:
        return has_tags_of_mm or version >= 4.0
    is_in_mm = counts.unit_of_drives(whole, False) == "mm"
    if has_tags_of_mm and not is_in_mm:
        raw.warn("unit_assumed", "the penetrations should be in mm, but are so short that they are taken as cm")
    return is_in_mm


def _take_tests(raw: RawBorehole, records: list[dict[str, str]], version: float) -> None:
    is_in_mm = _is_in_mm(raw, records, version)
    unlike, unread = [], []
    for index, record in enumerate(records, 1):
        start, remark = number(record.get("開始深度", "")), record.get("備考", "")
        if start is None:
            if any(record.values()):
                raw.problem = f"test {index} has no depth (標準貫入試験_開始深度)"
            continue
        (blows, is_odd), (length, is_long) = _total(record, "打撃回数"), _total(record, "貫入量")
        length = length if is_in_mm or length is None else 10.0 * length
        if blows:
            n: float | None = blows if length is None and blows < counts.LEAST_REFUSAL else counts.n_of(blows, length)
        elif counts.is_refusal(remark) and not length:
            n = REFUSAL_N
        else:
            n = 0.0 if blows == 0 or counts.SELF_SINKING.search(" ".join(record.values())) else None
        unlike += [f"{start:g}"] if is_odd or is_long else []
        unread += [f"{start:g}"] if n is None else []
        raw.tests.append(RawTest(start + (DRIVE if length is None else length) / 2000.0, n))
    if unlike:
        raw.warn("total_differs", f"a total differs from its parts at {listed(unlike, 4)} m: their sum is taken")
    if unread:
        raw.warn("not_a_number", f"no blows are given at {listed(unread, 4)} m, so that ground is unmeasured")


def _total(record: dict[str, str], quantity: str) -> tuple[float | None, bool]:
    """Return the sum of a test's parts, else its stated total; and whether the two differ."""
    total = number(record.get(f"合計{quantity}", ""))
    cells = (cell for tag, cell in record.items() if re.fullmatch(rf"\d+_\d+{quantity}", tag))
    parts = [value for value in map(number, cells) if value is not None]
    counted = (tag for tag, cell in record.items() if re.fullmatch(r"\d+_\d+打撃回数", tag) and number(cell))
    lacks_a_part = any(number(record.get(tag.replace("打撃回数", quantity), "")) is None for tag in counted)
    if not parts or (total and not any(parts)) or lacks_a_part:
        return total, False
    return sum(parts), total is not None and abs(total - sum(parts)) > 1e-6


def _sample(record: dict[str, str]) -> Sample | None:
    """Version 1.10 holds the laboratory's results. It may give all fines under silt and again under clay."""
    top, bottom, sand, ip = (number(record.get(tag, "")) for tag in ("上端深度", "下端深度", "粒度_砂", "塑性指数"))
    stones = sum(number(record.get(tag, "")) or 0.0 for tag in ("粒度_石", "粒度_礫"))
    fines = round(max(100.0 - sand - stones, 0.0), 6) if sand and sand > 0 else None
    ip = 0.0 if is_non_plastic(record.get("塑性指数", "")) else ip if ip and ip > 0 else None
    return None if top is None or (fines is None and ip is None) else Sample(top, bottom or top, fines, ip=ip)
