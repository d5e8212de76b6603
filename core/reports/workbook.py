"""``summary.xlsx``. Every text is written as a string, so that none can be taken for a formula."""

from __future__ import annotations

import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from html import escape

from ..site.findings import Findings
from ..site.maps import SiteMap
from ..site.site import Site
from ..text import Namer
from ..workflow.batch import on_governing
from . import earlier, summary, tables
from .design_case import design_case_table
from .findings import sentences
from .tables import ReportTable

SUMMARY = "summary.xlsx"
_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
MOST_DECIMALS = 6
TEXT, ONE_LINE, HEADING = range(MOST_DECIMALS + 2, MOST_DECIMALS + 5)
"""Styles. Those before them are the default, and a number with 0, 1, … decimals."""
MOST_LINES = 31
"""Excel's tallest row holds so many."""
WIDEST, PAGE_WIDTH = 70, 165
"""In letters: longer text wraps, and a wider sheet prints on more than one page across."""


def summary_workbook(site: Site, maps: Sequence[SiteMap], found: Sequence[Findings]) -> bytes:
    """Return the workbook of a screened site. ``found`` has the findings of each scenario."""
    about = [
        ("Title", site.heading.title),
        *tables.title_block(site),
        ("Verdict", summary.verdict_in_words(found)[0]),
        *(("Site", text) for text in dict.fromkeys((*summary.of_the_site(site), *site.assumptions, *site.on_strata))),
        *(
            (site.label(one.case) or "Findings", text)
            for one in found
            for text in (site.plan.caption(one.case), *sentences(one))
        ),
    ]
    if len(found) > 1:
        about.append(("Site", on_governing(site.plan, site.governing)))
    return workbook(
        [
            *(tables.hazard_table(site, case, in_full=True) for case in site.governing_first),
            *([tables.scenario_table(site)] if len(site.cases) > 1 else []),
            *([tables.unit_table(site, found, in_full=True)] if site.units else []),
            tables.soil_table(site, list(site.plan.suffixes)),
            _by_scenario(site, {one.case: tables.class_table(one) for one in found}),
            ReportTable.of_rows("Findings", ("Item", "Text"), about),
            tables.settings_table(site),
            design_case_table(site),
            _by_scenario(site, {one.case: tables.follow_up_table(site, one, maps) for one in found}),
            *filter(None, (earlier.table_of(site, step) for step in earlier.TITLES)),
            tables.note_table(site),
            tables.map_table(maps, in_full=True),
        ]
    )


def _by_scenario(site: Site, each: Mapping[int, ReportTable]) -> ReportTable:
    """Return the tables of all scenarios under one another. One without a map lacks the last columns."""
    widest = max(each.values(), key=lambda table: len(table.columns))
    rows = [
        (site.label(case) or None, *row, *[None] * len(widest.columns))
        for case, table in each.items()
        for row in zip(*(values for _, values, _ in table.columns))
    ]
    headings, _, places = zip(*widest.columns)
    table = ReportTable.of_rows(widest.title, ("Scenario", *headings), rows, (0, *places))
    return table if site.suffixes else ReportTable(table.title, table.columns[1:])


def workbook(sheets: Sequence[ReportTable]) -> bytes:
    """Return a workbook with a sheet for each table."""
    namer = Namer(" ")
    namer("History")  # Excel keeps this name for itself
    sheets = [
        replace(one, title=namer(re.sub(r"[\\/*?:\[\]']", " ", one.title)[:27].strip() or "Sheet")) for one in sheets
    ]
    numbers = range(1, len(sheets) + 1)
    listed = "".join(f'<sheet name="{_text(one.title)}" sheetId="{n}" r:id="r{n}"/>' for n, one in zip(numbers, sheets))
    printed = "".join(_print_ranges(index, one) for index, one in enumerate(sheets))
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
            f"<sheets>{listed}</sheets><definedNames>{printed}</definedNames></workbook>"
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


def _print_ranges(index: int, table: ReportTable) -> str:
    """Return what of a sheet prints, and that its first row and column print on every page."""
    sheet = f"'{_text(table.title)}'"
    corner = f"${_letters(len(table.columns) - 1 - table.ends_with_notes)}${len(table.columns[0][1]) + 1}"
    ranges = {"Area": f"{sheet}!$A$1:{corner}", "Titles": f"{sheet}!$A:$A,{sheet}!$1:$1"}
    return "".join(
        f'<definedName name="_xlnm.Print_{name}" localSheetId="{index}">{cells}</definedName>'
        for name, cells in ranges.items()
    )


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
    looks = (*((key, 0) for key in (0, *codes)), (49, 1), (49, 0))
    plain = "".join(
        f'<xf numFmtId="{key}" fontId="0" applyNumberFormat="1" applyAlignment="1">'
        f'<alignment vertical="top" wrapText="{wraps}"/></xf>'
        for key, wraps in looks
    )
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
    yield f'<worksheet {_MAIN}><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
    yield f'<sheetViews><sheetView workbookViewId="0">{frozen}</sheetView></sheetViews><cols>'
    widths = [_width(*column) for column in table.columns]
    for number, width in enumerate(widths, 1):
        yield f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
    yield "</cols><sheetData>"
    styles = [TEXT] * len(widths)
    if table.ends_with_notes:
        styles[-1] = ONE_LINE
        widths.pop()
    letters = [_letters(column) for column in range(len(table.columns))]
    for row, values in enumerate(zip(*([heading, *values] for heading, values, _ in table.columns)), 1):
        # Not every program fits a row to its wrapped text.
        lines = min(max(map(_lines, values, widths)), MOST_LINES)
        yield f'<row r="{row}" ht="{13 * lines}" customHeight="1">' if lines > 1 else f'<row r="{row}">'
        for letter, value, (_, _, places), style in zip(letters, values, table.columns, styles):
            if isinstance(value, str):
                text = f'<is><t xml:space="preserve">{_text(value)}</t></is>'
                yield f'<c r="{letter}{row}" s="{HEADING if row == 1 else style}" t="inlineStr">{text}</c>'
            elif value is not None:
                yield f'<c r="{letter}{row}" s="{places + 1}"><v>{float(value):.{places}f}</v></c>'
        yield "</row>"
    yield '</sheetData><printOptions gridLines="1"/>'
    yield '<pageMargins left="0.4" right="0.4" top="0.5" bottom="0.6" header="0.3" footer="0.3"/>'
    across = math.ceil(sum(widths) / PAGE_WIDTH)
    yield f'<pageSetup paperSize="9" orientation="landscape" fitToWidth="{across}" fitToHeight="0"/>'
    yield "<headerFooter><oddFooter>&amp;L&amp;A&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter></worksheet>"


def _width(heading: str, values: Sequence[object], places: int) -> int:
    """Return a column's width in letters. Its heading wraps between words."""
    cells = (value if isinstance(value, str) else f"{value:.{places}f}" for value in values if value is not None)
    return min(round(1.1 * max(map(len, (*heading.split(), *cells)))) + 2, WIDEST)


def _lines(value: object, width: int) -> int:
    """Return how many lines a cell may need."""
    if not isinstance(value, str) or len(value) <= width - 2:
        return 1
    return min(math.ceil(len(value) / max(0.9 * width - 3, 1)), max(len(value.split()), math.ceil(len(value) / WIDEST)))
