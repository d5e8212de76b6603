import pytest

import liqscreen


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def write(content, name="file.dat", encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def read(save):
    """Read the one sounding of some text."""
    return lambda content, encoding="utf-8", **options: liqscreen.read(save(content, encoding=encoding), **options)
