import random

from liqscreen.core.readers.formats.dutch.decimals import read_block


def test_the_fast_path_gives_pythons_own_floats():
    chance = random.Random(0)
    cells = [
        f"{chance.uniform(-1, 1) * 10 ** chance.randrange(6):{chance.choice((0, 12))}.{chance.randrange(8)}f}"
        for _ in range(3000)
    ]
    block = ";".join(",".join(cells[i : i + 3]) for i in range(0, 3000, 3))
    assert read_block(block, ",", ";", 3, [2, 0]).tolist() == [list(map(float, cells[i::3])) for i in (2, 0)]
    for flawed in ("1,2;3", "1;2,3,4", "1,;3,4", "1,2 2", "1,1.2.3", "1,1-2", "1,--2", "1,- 2", "1,1e3", "1,-", "1,."):
        assert read_block(flawed, ",", ";", 2, [1]) is None
