"""Short ways to chain algorithms on the sample site."""

from harness import Log, by_id, make_layer, run
from support import ROOT

QUAY = {"FREE_FACE": str(ROOT / "sample/quay.geojson"), "FACE_HEIGHT": 8}
SAMPLES = {"SAMPLES": make_layer([{"cpt_id": "SYN01", "top": top, "bottom": top + 1, "fc": 30} for top in range(2, 7)])}
SLS, ULS = ["SLS", 0.08], ["ULS", 0.5]
SMALL_SITE = {"MAX_LOGS": 0, "CELL_SIZE": 20, "WRITE_PROFILE": False}


def step(name, points, log=None, **parameters):
    return run(name, log, INPUT=points, **parameters)["OUTPUT"]


def logged(name, points, **parameters):
    """Return a step's points and its log."""
    log = Log()
    return step(name, points, log, **parameters), log.text


def column(layer, name):
    return {key: row[name] for key, row in by_id(layer).items()}


def numbers(layer):
    return {
        (key, name): value
        for key, row in by_id(layer).items()
        for name, value in row.items()
        if isinstance(value, float)
    }
