import pytest

from liqscreen import Scenario, assess, interpret, plot_log
from liqscreen.core.figures.export import log_file
from liqscreen.core.storage import seals
from support import SAND, ground


@pytest.mark.parametrize("kind", ["png", "pdf"])
def test_a_sealed_file_is_ours_until_it_changes(tmp_path, kind):
    result = assess(interpret(ground((3, SAND)), 1), Scenario(0.3))
    data = log_file(kind, plot_log(result), result, "S")
    path = tmp_path / f"a.{kind}"
    for written, is_own in ((data, False), (seals.sealed(data), True), (seals.sealed(data) + b"note", False)):
        path.write_bytes(written)
        assert seals.is_own(path) == is_own
