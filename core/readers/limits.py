"""Sizes past which input is refused. All lie well above real use."""

from __future__ import annotations

from ..errors import ReadError

FILE_BYTES = 200 * 2**20
UNPACKED_BYTES = 1000 * 2**20
ARCHIVE_MEMBERS = 50_000
ARCHIVE_NESTING = 3
READINGS = 1_000_000
TESTS = 2000
XML_DEPTH = 100
COLUMNS = 1000
TITLE_ROWS = 500
DEPTH = 300.0


def check_readings(count: int) -> None:
    """Refuse a sounding with too many readings."""
    if count > READINGS:
        raise ReadError(f"{count:,} readings in one sounding; the limit is {READINGS:,}")


def check_tests(count: int) -> None:
    """Refuse a borehole with too many tests, strata or samples."""
    if count > TESTS:
        raise ReadError(f"{count:,} tests, strata or samples in one borehole; the limit is {TESTS:,}")


def check_size(size: int) -> None:
    """Refuse a file that is too large to be read whole."""
    if size > FILE_BYTES:
        raise ReadError(f"the file has {size / 2**20:.0f} MB; the limit is {FILE_BYTES // 2**20} MB")


class ArchiveLimitError(ReadError):
    """An archive is refused as a whole."""


def check_archive(members: int, unpacked: int, nesting: int) -> None:
    """Refuse an archive that is too large, those inside it included."""
    if members > ARCHIVE_MEMBERS:
        raise ArchiveLimitError(f"the archive holds more files than the limit of {ARCHIVE_MEMBERS:,}")
    if unpacked > UNPACKED_BYTES:
        raise ArchiveLimitError(f"it unpacks to more than the limit of {UNPACKED_BYTES // 2**20} MB")
    if nesting > ARCHIVE_NESTING:
        raise ArchiveLimitError(f"archives are nested deeper than the limit of {ARCHIVE_NESTING}")
