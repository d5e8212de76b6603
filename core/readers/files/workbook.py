"""Excel and OpenDocument workbooks as rows of cells, through OGR."""

from __future__ import annotations

import io
import os
import re
import tempfile
import uuid
import zipfile
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ...errors import NoTestError, ReadError, require
from .. import limits
from . import archives
from .delimited import Row

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OLD_WORD = "WordDocument".encode("utf-16-le")


def matches(data: bytes) -> bool:
    """Tell whether a file is packed as workbooks are."""
    return data.startswith((_ZIP, _OLE))


def read_sheets(data: bytes) -> dict[str, list[Row]]:
    """Return each sheet's rows, every cell as text."""
    driver = "XLS" if data.startswith(_OLE) else _zip_driver(data)
    gdal = require("osgeo.gdal", "Reading a workbook")
    if gdal.GetDriverByName(driver) is None:
        raise ReadError(f"this GDAL cannot read {driver} workbooks; save the sheet as CSV")
    # OGR's guess at a header row goes wrong under title rows.
    settings = {f"OGR_{driver}_HEADERS": "DISABLE", f"OGR_{driver}_FIELD_TYPES": "STRING"}
    before = {key: gdal.GetThreadLocalConfigOption(key, None) for key in settings}
    # The drivers go by the extension, and that of .xls needs a real file.
    path = os.path.join(tempfile.gettempdir(), f"liqscreen-{uuid.uuid4().hex}.{driver.lower()}")
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        for key, value in settings.items():
            gdal.SetThreadLocalConfigOption(key, value)
        with open(path, "xb") as stream:
            stream.write(data)
        return _sheets(gdal, path, driver)
    except RuntimeError as error:
        if _OLD_WORD in data:
            raise NoTestError("a Word document, not a sounding or table") from error
        raise ReadError("a damaged or protected workbook, or another Office document") from error
    finally:
        gdal.PopErrorHandler()
        with suppress(OSError):  # after an error, Windows may still hold it
            os.remove(path)
        for key, value in before.items():
            gdal.SetThreadLocalConfigOption(key, value)


def _sheets(gdal: Any, path: str, driver: str) -> dict[str, list[Row]]:
    book = gdal.OpenEx(path, gdal.OF_VECTOR, allowed_drivers=[driver])
    if book is None:
        raise RuntimeError(gdal.GetLastErrorMsg())
    sheets = {}
    for index in range(_patiently(gdal, book.GetLayerCount)):
        sheet = book.GetLayer(index)
        columns = range(min(_patiently(gdal, sheet.GetLayerDefn).GetFieldCount(), limits.COLUMNS))
        sheets[sheet.GetName()] = [
            (number, [row.GetFieldAsString(column) for column in columns]) for number, row in enumerate(sheet, 1)
        ]
    return sheets


def _patiently(gdal: Any, load: Callable[[], Any]) -> Any:
    """Take a step in which OGR parses a sheet, whether GDAL's exceptions are on (from QGIS 3.38) or off.

    A stray cell far below or beside the table is an error to OGR, but no damage: the rows before it have been read.
    """
    gdal.ErrorReset()
    try:
        found = load()
        problem = gdal.GetLastErrorMsg() if gdal.GetLastErrorType() >= gdal.CE_Failure else ""
    except RuntimeError as error:
        found = None
        problem = str(error)
    if problem and not re.search("big gap|number of fields", problem):
        raise RuntimeError(problem)
    gdal.ErrorReset()
    return load() if found is None else found


def _zip_driver(data: bytes) -> str:
    with archives.checked(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if "xl/workbook.xml" not in names and "content.xml" not in names:
            is_document = "word/document.xml" in names or "ppt/presentation.xml" in names
            raise (NoTestError if is_document else ReadError)(
                "a ZIP archive or a document, not a workbook; name a file in it, as in site.zip/samples.csv"
            )
        limits.check_archive(len(names), sum(member.file_size for member in archive.infolist()), 1)
        for name in names:
            with archive.open(name) as member:
                if b"<!ENTITY" in member.read(65536):
                    raise ReadError("XML entity declarations are not accepted")
                while member.read(2**20):  # reading to the end checks the CRC, which OGR does not
                    continue
    return "XLSX" if "xl/workbook.xml" in names else "ODS"
