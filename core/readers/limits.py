"""Sizes past which input is refused. All lie well above real use."""

from __future__ import annotations

from ..errors import ReadError

FILE_BYTES = 200 * 2**20
UNPACKED_BYTES = 1000 * 2**20
READINGS = 1_000_000
XML_DEPTH = 100
COLUMNS = 1000
TITLE_ROWS = 500
DEPTH = 300.0


def check_readings(count: int) -> None:
    """Refuse a sounding with too many readings."""
    if count > READINGS:
        raise ReadError(f"{count:,} readings in one sounding; the limit is {READINGS:,}")
