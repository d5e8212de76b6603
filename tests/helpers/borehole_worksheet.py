"""A layered borehole worked test by test from docs/boreholes.md, without the plugin. The ground is synthetic.

It has the two water tables, the fill and the earthquake of ``worksheet``.
"""

from math import exp, log, log10, sqrt
from types import SimpleNamespace

from worksheet import FILL, FILL_WEIGHT, MW, PGA, WATER_IN_EARTHQUAKE, WATER_TESTED, between, bi2014_demand, held

ENERGY = 66.0
LOG = ((1.0, "CLAY"), (6.0, "fine SAND"), (9.0, "CLAY"), (10.0, "SILT"), (12.0, "sandy GRAVEL"), (17.0, "SAND"))
WEIGHTS = ((1, 16.5), (3, 17.5), (6, 19.5), (9, 16.5), (10, 17.5), (12, 21.0), (17, 19.5))
"""Down to each depth, by the table of names."""
SAMPLES = ({"top": 11.0, "bottom": 11.0, "fc": 4.0, "d50": 6.0}, {"top": 13.0, "bottom": 13.0, "fc": 28.0})
TESTS = (
    # depth, N, the ground that it stands for, Fc, D50
    (2.0, 3, 1.0, 2.75, 15, 0.15),
    (3.5, 9, 2.75, 4.25, 15, 0.15),
    (5.0, 0, 4.25, 6.0, 15, 0.15),
    (11.0, 14, 10.0, 12.0, 4, 6.0),
    (12.5, 11, 12.0, 14.0, 28, 0),
    (16.5, 45, 15.0, 17.0, 28, 0),
)
SILT_TEST = (9.5, 2)
"""It is doubtful, and so in no index here. Nothing is known from 14 to 15 m."""


class Blows:
    def __init__(self, tested, n, top, bottom, fc, d50):
        self.z, self.top, self.bottom, self.fc, self.d50 = tested + FILL, top + FILL, bottom + FILL, fc, d50
        tops = (0, *(base for base, _ in WEIGHTS))
        soil = sum(gamma * max(min(tested, base) - start, 0) for start, (base, gamma) in zip(tops, WEIGHTS))
        self.eff_tested = soil - 9.81 * max(tested - WATER_TESTED, 0)
        self.total = soil + FILL * FILL_WEIGHT
        self.eff = self.total - 9.81 * (tested - WATER_IN_EARTHQUAKE)
        rods = tested + 1.5
        self.n60 = n * ENERGY / 60 * (0.8 if rods < 4 else 0.85 if rods < 6 else 0.95 if rods < 10 else 1)
        self.n78 = n * ENERGY / 78


def bi2014(r):
    x = 20
    for _ in range(200):
        cn = min(1.7, (101.325 / r.eff_tested) ** (0.784 - 0.0768 * sqrt(held(x, 1, 46))))
        x = cn * r.n60 + exp(1.63 + 9.7 / (r.fc + 0.01) - (15.7 / (r.fc + 0.01)) ** 2)
    if x >= 37.5:
        return None, x
    crr = exp(x / 14.1 + (x / 126) ** 2 - (x / 23.6) ** 3 + (x / 25.4) ** 4 - 2.8)
    msf = 1 + (min(2.2, 1.09 + (x / 31.5) ** 2) - 1) * (8.64 * exp(-MW / 4) - 1.325)
    k_sigma = min(1.1, 1 - min(0.3, 1 / (18.9 - 2.55 * sqrt(x))) * log(r.eff / 101.325))
    return crr * msf * k_sigma / bi2014_demand(r), x


def rw1998(r):
    n1 = min(1.7, sqrt(100 / r.eff_tested)) * r.n60
    x = n1 if r.fc <= 5 else exp(1.76 - 190 / r.fc**2) + (0.99 + r.fc**1.5 / 1000) * n1
    if x >= 30:
        return None, x
    crr = 1 / (34 - x) + x / 135 + 50 / (10 * x + 45) ** 2 - 1 / 200
    k_sigma = min(1, (r.eff / 100) ** (held(1 - sqrt(n1 / 46) / 2, 0.6, 0.8) - 1))
    rd = 1 - 0.00765 * r.z if r.z < 9.15 else 1.174 - 0.0267 * r.z
    return crr * 10**2.24 / MW**2.56 * k_sigma / (0.65 * PGA * r.total / r.eff * rd), x


def jra(r):
    n1 = 170 * r.n78 / (r.eff_tested + 70)
    c_fc = 1 if r.fc < 10 else (r.fc + 20) / 30
    na = min(40, (1 - 0.36 * log10(r.d50 / 2)) * n1 if r.d50 >= 2 else c_fc * (n1 + 2.47) - 2.47)
    rl = 0.0882 * sqrt((0.85 * na + 2.1) / 1.7) if na < 14 else 0.0882 * sqrt(na / 1.7) + 1.6e-6 * (na - 14) ** 4.5
    return rl / ((1 - 0.015 * r.z) * PGA * r.total / r.eff), None


def aij(r):
    na = min(40, r.n78 * sqrt(100 / r.eff_tested) + between(r.fc, ((5, 0), (10, 6), (20, 8), (50, 11))))
    resistance = 0.45 * 0.57 * (16 * sqrt(na) / 100 + (16 * sqrt(na) / 80) ** 14)
    return resistance / (0.1 * (MW - 1) * PGA * r.total / r.eff * (1 - 0.015 * r.z)), None


def strains(fos, x):
    """εv and γmax, in %."""
    limit, y = held(1.859 * (1.1 - sqrt(x / 46)) ** 3, 0, 0.5), max(x, 7)
    f = 0.032 + 0.69 * sqrt(y) - 0.13 * y
    shear = 0 if fos >= 2 else limit if fos <= f else min(limit, 0.035 * (2 - fos) * (1 - f) / (fos - f))
    return 150 * exp(-0.369 * sqrt(x)) * min(0.08, shear), 100 * shear


def weight(top, bottom):
    return (bottom - top) * (10 - 0.25 * (top + bottom))


def summary(method):
    found = SimpleNamespace(lpi=0, h_liq=0, settle_cm=None, lsn=None, ldi_cm=None)
    if method in ("bi2014", "rw1998"):
        found.settle_cm = found.lsn = found.ldi_cm = 0
    for r in (Blows(*test) for test in TESTS):
        fos, x = globals()[method](r)
        if fos is not None and fos < 1:
            found.lpi += (1 - fos) * weight(r.top, r.bottom)
            found.h_liq += r.bottom - r.top
        if fos is not None and x is not None:
            volumetric, shear = strains(fos, x)
            found.settle_cm += volumetric * (r.bottom - r.top)
            found.lsn += 10 * volumetric * log(r.bottom / r.top)
            found.ldi_cm += shear * (r.bottom - r.top)
    missing = weight(14 + FILL, 15 + FILL) + weight(17 + FILL, 20)
    return {**vars(found), "h_doubt": 1, "lpi_cover": 100 * (1 - missing / weight(WATER_IN_EARTHQUAKE + FILL, 20))}
