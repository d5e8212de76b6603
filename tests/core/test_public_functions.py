import doctest
import inspect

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
