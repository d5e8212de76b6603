import doctest
import inspect
import subprocess
import sys

import pytest

import liqscreen

FUNCTIONS = [name for name in liqscreen.__all__ if inspect.isfunction(getattr(liqscreen, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (example,) = doctest.DocTestFinder().find(getattr(liqscreen, name))
    result = doctest.DocTestRunner().run(example)
    assert result.attempted
    assert not result.failed


def test_the_api_needs_only_numpy(tmp_path):
    code = (
        "import sys, liqscreen; "
        "print(sorted({'qgis', 'PyQt5', 'scipy', 'shapely', 'matplotlib', 'osgeo'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True).stdout == "[]\n"
