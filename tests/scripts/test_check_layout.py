import pytest

from check_layout import faults


@pytest.mark.parametrize(
    ("file", "code", "fault"),
    [
        ("core/soil/a.py", "from ..site.b import c", "core/soil imports core/site"),
        ("core/soil/a.py", "def f():\n    from .. import site", "core/soil imports core/site"),
        ("core/spreading/a.py", "from ..ground.b import c", "core/spreading imports core/ground"),
        ("core/soil/a.py", "from qgis.core import QgsProject", "core/soil imports qgis"),
        ("core/new/a.py", "", "core/new has no place in the order"),
        ("core/site/a.py", "from ..soil.b import c\nfrom ..arrays import Array", None),
        ("core/soil/a.py", "if TYPE_CHECKING:\n    from ..site.b import c", None),
    ],
)
def test_imports_go_downwards(save, tmp_path, file, code, fault):
    for folder in ("site", "soil", "ground"):
        save("", f"core/{folder}/b.py")
    save(code, file)
    assert [line.partition(": ")[2] for line in faults(tmp_path)] == ([fault] if fault else [])
