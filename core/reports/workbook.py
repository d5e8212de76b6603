"""``summary.xlsx``. Every text is written as a string, so that none can be taken for a formula."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape

from ..site.findings import findings_of
from ..site.maps import SiteMap
from ..site.site import Site
from ..text import Namer
from . import tables
from .findings import CLASS_HEADINGS, class_rows, of_the_site, sentences
from .tables import ReportTable

SUMMARY = "summary.xlsx"
_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
MOST_DECIMALS = 6
TEXT, HEADING = MOST_DECIMALS + 2, MOST_DECIMALS + 3
"""Styles. Those before them are the default, and a number with 0, 1, … decimals."""


def summary_workbook(site: Site, maps: Sequence[SiteMap]) -> bytes:
    """Return the workbook of a screened site."""
    found = findings_of(site, maps)
    labels = list(site.plan.suffixes)
    classes = [(site.label(one.case) or None, *row) for one in found for row in class_rows(one)]
    about = [
        *tables.title_block(site),
        *(("Site", sentence) for sentence in of_the_site(site)),
        *(
            (site.label(one.case) or "Findings", text)
            for one in found
            for text in (site.plan.caption(one.case), *sentences(one))
        ),
    ]
    return workbook(
        [
            *(tables.hazard_table(site, case, in_full=True) for case in site.governing_first),
            *([tables.scenario_table(site)] if len(site.cases) > 1 else []),
            *([tables.unit_table(site, found, in_full=True)] if site.units else []),
            tables.soil_table(site, labels),
            ReportTable.of_rows("Classes", ("Scenario", *CLASS_HEADINGS), classes, (0, 0, 0, 0, 2, 0)).without_empty(),
            ReportTable.of_rows("Findings", ("Item", "Text"), [("Title", site.heading.title), *about]),
            tables.settings_table(site),
        ]
    )


def workbook(sheets: Sequence[ReportTable]) -> bytes:
    """Return a workbook with a sheet for each table."""
    namer = Namer(" ")
    namer("History")  # Excel keeps this name for itself
    sheets = [
        replace(one, title=namer(re.sub(r"[\\/*?:\[\]']", " ", one.title)[:27].strip() or "Sheet")) for one in sheets
    ]
    numbers = range(1, len(sheets) + 1)
    listed = "".join(f'<sheet name="{_text(one.title)}" sheetId="{n}" r:id="r{n}"/>' for n, one in zip(numbers, sheets))
    kinds = {"workbook": "sheet.main", "styles": "styles", **{f"worksheets/sheet{n}": "worksheet" for n in numbers}}
    overrides = "".join(
        f'<Override PartName="/xl/{part}.xml" ContentType="{_TYPE}.{kind}+xml"/>' for part, kind in kinds.items()
    )
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{overrides}</Types>',
        "_rels/.rels": _relations([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": (
            f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{listed}</sheets></workbook>"
        ),
        "xl/_rels/workbook.xml.rels": _relations(
            [*(("worksheet", f"worksheets/sheet{n}.xml") for n in numbers), ("styles", "styles.xml")]
        ),
        "xl/styles.xml": _styles(),
        **{f"xl/worksheets/sheet{n}.xml": "".join(_sheet(one)) for n, one in zip(numbers, sheets)},
    }
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n' + text)
    return stream.getvalue()


def _text(text: str) -> str:
    """Excel would decode ``_x0041_``, and holds 32,767 characters in a cell."""
    return escape(re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _NOT_XML.sub("\ufffd", text[:32_000])))


def _relations(targets: Sequence[tuple[str, str]]) -> str:
    items = (
        f'<Relationship Id="r{n}" Type="{_RELATIONS}/{kind}" Target="{to}"/>' for n, (kind, to) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{"".join(items)}</Relationships>'


def _styles() -> str:
    codes = {164 + places: f"{0:.{places}f}" for places in range(MOST_DECIMALS + 1)}
    formats = "".join(f'<numFmt numFmtId="{key}" formatCode="{code}"/>' for key, code in codes.items())
    plain = "".join(f'<xf numFmtId="{key}" fontId="0" applyNumberFormat="1"/>' for key in (0, *codes, 49))
    heading = '<xf numFmtId="49" fontId="1" applyFont="1" applyAlignment="1"><alignment wrapText="1"/></xf>'
    font = '<sz val="10"/><name val="Arial"/></font>'
    fills = "".join(f'<fill><patternFill patternType="{kind}"/></fill>' for kind in ("none", "gray125"))
    return (
        f"<styleSheet {_MAIN}><numFmts>{formats}</numFmts><fonts><font>{font}<font><b/>{font}</fonts>"
        f"<fills>{fills}</fills><borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>"
        f'<cellXfs>{plain}{heading}</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
        "</styleSheet>"
    )


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _sheet(table: ReportTable) -> Iterator[str]:
    frozen = '<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/>'
    yield f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">{frozen}</sheetView></sheetViews><cols>'
    for number, (_, values, _) in enumerate(table.columns, 1):
        width = min(max((12, *(len(value) + 2 for value in values if isinstance(value, str)))), 90)
        yield f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
    yield "</cols><sheetData>"
    letters = [_letters(column) for column in range(len(table.columns))]
    for row, values in enumerate(zip(*([heading, *values] for heading, values, _ in table.columns)), 1):
        yield f'<row r="{row}">'
        for letter, value, (_, _, places) in zip(letters, values, table.columns):
            if isinstance(value, str):
                text = f'<is><t xml:space="preserve">{_text(value)}</t></is>'
                yield f'<c r="{letter}{row}" s="{HEADING if row == 1 else TEXT}" t="inlineStr">{text}</c>'
            elif value is not None:
                yield f'<c r="{letter}{row}" s="{places + 1}"><v>{float(value):.{places}f}</v></c>'
        yield "</row>"
    yield "</sheetData></worksheet>"
