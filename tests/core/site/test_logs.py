from liqscreen import Scenario
from screening import screened, with_sand

SITE = {
    "worst": (0, 0, with_sand(2, 9)),
    "its copy": (0, 0, with_sand(2, 9)),
    "its repeat": (0.2, 0, with_sand(2, 8)),
    "elsewhere": (50, 0, with_sand(2, 4)),
}


def test_logs_go_to_distinct_places_and_never_to_a_duplicate():
    def drawn(count):
        return [log.name for log in screened(SITE, Scenario(0.3), max_logs=count)[0].logs]

    assert drawn(0) == []
    assert drawn(2) == ["its copy", "elsewhere"]
    assert drawn(9) == ["its copy", "its repeat", "elsewhere"]
