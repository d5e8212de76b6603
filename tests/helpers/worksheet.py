"""A layered sounding worked reading by reading from docs/methods.md, as an engineer's spreadsheet would do it.

It shares no code with the plugin: plain floats, and no import from it. The ground is synthetic.
"""

from dataclasses import dataclass
from math import erf, exp, log, log10, sin, sqrt
from statistics import NormalDist

STEP, UNIT_WEIGHT = 0.25, 18.0
WATER_TESTED, WATER_IN_EARTHQUAKE = 3.0, 0.5
FILL, FILL_WEIGHT = 1.0, 20.0
PGA, MW = 0.3, 7.0
LAYERS = [
    # bottom (m), qt (MPa), fs (kPa)
    (1.0, 0.35, 22.0),  # clay, half of it above the water
    (2.5, 2.2, 14.0),  # loose sand, dry when tested and shallow enough for the caps on the stress factors
    (4.0, 1.2, 28.0),  # silt in the doubtful band
    (7.0, 5.5, 70.0),  # silty sand
    (9.0, 0.9, 35.0),  # clay
    (11.0, 24.0, 140.0),  # dense sand
    (13.0, 12.5, 85.0),  # sand near FS 1
    (17.0, 7.0, 45.0),  # loose sand under more than an atmosphere; the sounding stops short of 20 m
]
READINGS = [
    (z, *next((qt, fs) for bottom, qt, fs in LAYERS if z < bottom)) for z in (STEP * (i + 0.5) for i in range(68))
]


def held(value, low, high):
    return min(max(value, low), high)


def between(x, points):
    """Linear between (x, y) points, and level beyond them."""
    x = held(x, points[0][0], points[-1][0])
    (x0, y0), (x1, y1) = next(pair for pair in zip(points, points[1:]) if x <= pair[1][0])
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def phi(x):
    return (1 + erf(x / sqrt(2))) / 2


class Reading:
    """Stresses in kPa. ``z`` counts from the top of the fill, and ``tested`` from the ground as tested."""

    def __init__(self, tested, qt, fs):
        self.tested, self.z, self.qt, self.fs = tested, tested + FILL, 1000 * qt, fs
        self.top, self.bottom = self.z - STEP / 2, min(self.z + STEP / 2, READINGS[-1][0] + FILL)
        self.net = self.qt - UNIT_WEIGHT * tested
        self.eff_tested = UNIT_WEIGHT * tested - 9.81 * max(tested - WATER_TESTED, 0)
        self.total = UNIT_WEIGHT * tested + FILL * FILL_WEIGHT
        self.eff = self.total - 9.81 * max(tested - WATER_IN_EARTHQUAKE, 0)
        self.fr = 100 * fs / self.net
        self.ic = self.index(self.net / self.eff_tested)
        self.n = 0.341 * self.ic**1.94 * (qt - 0.2) ** (1.34 - 0.0927 * self.ic)

    def index(self, q):
        return sqrt((3.47 - log10(q)) ** 2 + (log10(self.fr) + 1.22) ** 2)

    def stepped(self, pa):
        def at(n):
            return self.index(self.net / pa * (pa / self.eff_tested) ** n)

        n = 1 if at(1) > 2.6 else 0.5 if at(0.5) <= 2.6 else 0.75
        return at(n), n


@dataclass
class Verdict:
    """``fos`` is None where the reading cannot liquefy; ``q`` is the qc1Ncs behind its strains."""

    fos: float = None
    q: float = None
    probability: float = None


def bi2014_resistance(r, errors=0):
    pa = 101.325
    fc = held(80 * (r.stepped(pa)[0] + 0.29 * errors) - 137, 0, 100)
    q = 100
    for _ in range(200):
        qc1n = min(1.7, (pa / r.eff_tested) ** (1.338 - 0.249 * held(q, 21, 254) ** 0.264)) * r.qt / pa
        q = qc1n + (11.9 + qc1n / 14.6) * exp(1.63 - 9.7 / (fc + 2) - (15.7 / (fc + 2)) ** 2)
    return q


def bi2014_demand(r):
    rd = exp(-1.012 - 1.126 * sin(r.z / 11.73 + 5.133) + MW * (0.106 + 0.118 * sin(r.z / 11.28 + 5.142)))
    return 0.65 * PGA * r.total / r.eff * rd


def bi2014(r, errors):
    if r.stepped(101.325)[0] > 2.6:
        return Verdict()
    q = bi2014_resistance(r, errors)
    c = min(q, 211)
    crr = exp(c / 113 + (c / 1000) ** 2 - (c / 140) ** 3 + (c / 137) ** 4 - 2.80)
    msf = 1 + (min(2.2, 1.09 + (q / 180) ** 3) - 1) * (8.64 * exp(-MW / 4) - 1.325)
    k_sigma = min(1.1, 1 - min(0.3, 1 / (37.3 - 8.27 * c**0.264)) * log(r.eff / 101.325))
    fos = crr * msf * k_sigma / bi2014_demand(r)
    return Verdict(fos, q, phi(-1 - log(fos) / 0.2))


def rw1998_kc(ic, fr):
    if ic <= 1.64 or (ic < 2.36 and fr < 0.5):
        return 1
    return -0.403 * ic**4 + 5.581 * ic**3 - 21.63 * ic**2 + 33.75 * ic - 17.88


def rw1998_safety(r, q):
    """Without Kσ."""
    crr = 0.833 * q / 1000 + 0.05 if q < 50 else 93 * (q / 1000) ** 3 + 0.08
    rd = 1 - 0.00765 * r.z if r.z < 9.15 else 1.174 - 0.0267 * r.z
    return crr * 10**2.24 / MW**2.56 / (0.65 * PGA * r.total / r.eff * rd)


def rw1998(r, errors):
    ic, n = r.stepped(100)
    q = rw1998_kc(ic, r.fr) * min(1.7, (100 / r.eff_tested) ** n) * r.qt / 100
    if ic > 2.6 or q >= 160:
        return Verdict()
    f = held(1 - (-85 + 76 * log10(q)) / 200, 0.6, 0.8)
    fos = rw1998_safety(r, q) * min(1, (r.eff / 100) ** (f - 1))
    return Verdict(fos, q, phi(-(0.102 + log(fos)) / 0.276))


def robertson_index(r):
    """Qtn, its Ic, and Qtn,cs."""
    n = 1
    for _ in range(200):
        qtn = r.net / 100 * (100 / r.eff_tested) ** n
        ic = r.index(qtn)
        n = min(1, 0.381 * ic + 0.05 * r.eff_tested / 100 - 0.15)
    return qtn, ic, qtn * (rw1998_kc(ic, r.fr) if ic <= 2.5 else 6e-7 * ic**16.76)


def robertson2009(r, errors):
    _, ic, q = robertson_index(r)
    if ic > 2.6 or q >= 160:
        return Verdict()
    return Verdict(rw1998_safety(r, q), q, phi(-(0.102 + log(rw1998_safety(r, q))) / 0.276))


def moss2006(r, errors):
    if r.stepped(101.325)[0] > 2.6:
        return Verdict()
    rf, q = held(100 * r.fs / r.qt, 0.5, 5), r.qt / 1000
    for _ in range(200):
        c = 0.78 * q**-0.33 * (rf / log10(10 + q) ** 1.21) ** (0.32 * q**-0.35 - 0.49)
        q = r.qt / 1000 * min(1.7, (101.325 / r.eff_tested) ** c)

    def g(z):
        return 1 + (-9.147 - 4.173 * PGA + 0.652 * MW) / (
            10.567 + 0.089 * exp(0.089 * (78.576 - 3.28 * z - 7.76 * PGA))
        )

    csr = 0.65 * PGA * r.total / r.eff * g(r.z) / g(0) / (17.84 * MW**-1.43)
    state = q**1.045 + 0.11 * q * rf + 0.001 * rf + c * (1 + 0.85 * rf) - 0.848 * log(MW) - 0.002 * log(r.eff) - 20.923
    crr = exp((state + 1.632 * NormalDist().inv_cdf(0.15)) / 7.177)
    return Verdict(crr / csr, bi2014_resistance(r), phi(-(state - 7.177 * log(csr)) / 1.632))


def clay_safety(r):
    return 0.8 * r.net / 15 / r.eff * min(1.13, 1.12 * exp(-MW / 4) + 0.828) / bi2014_demand(r)


def dry_strain(r):
    _, ic, q = robertson_index(r)
    p, ratio = 2 * r.eff / 300, 0.65 * PGA * r.total * (1 - 0.00765 * r.z) / (0.0188 * 10 ** (0.55 * ic + 1.68) * r.net)
    a = 0.0389 * p + 0.124
    gamma = 100 * ratio * (1 + a * exp(6400 * p**-0.6 * ratio)) / (1 + a)
    return min(5, 2 * gamma * (q / (8.5 * (1 - ic / 4.6)) / 20) ** -1.2 * ((MW - 4) ** 2.17 / 15) ** 0.45)


def cyclic_strain(r):
    """From the rows of AIJ's table, for the stress ratios of this sounding."""
    ratios = (0.2, 0.3, 0.4)
    rows = [
        (0, 20.35, 25, 27.25),
        (0.5, 16.6, 20.75, 22.25),
        (1, 13.85, 16.5, 17.25),
        (2, 10, 11.05, 11.2),
        (4, 6.5, 6.55, 6.25),
    ]
    demand = 0.1 * (MW - 1) * PGA * r.total / r.eff * (1 - 0.015 * r.z)
    assert 0.2 <= demand <= 0.4
    na = r.n * sqrt(100 / r.eff_tested) + between(japanese_fines(r, 0), [(5, 0), (10, 6), (20, 8), (50, 11)])
    return next((strain for strain, *least in rows if na >= between(demand, list(zip(ratios, least)))), 8)


def japanese_fines(r, errors):
    """Fc, or None where neither code assesses the soil."""
    fc = held(min(r.ic**4.2, 100) + 19.8 * errors, 0, 100)
    return fc if fc <= 35 or r.ic <= 2.6 else None


def aij(r, errors):
    fc = japanese_fines(r, errors)
    if fc is None:
        return Verdict()
    na = min(r.n * sqrt(100 / r.eff_tested) + between(fc, [(5, 0), (10, 6), (20, 8), (50, 11)]), 40)
    resistance = 0.45 * 0.57 * (16 * sqrt(na) / 100 + (16 * sqrt(na) / 80) ** 14)
    return Verdict(resistance / (0.1 * (MW - 1) * PGA * r.total / r.eff * (1 - 0.015 * r.z)))


def jra(r, errors):
    """For type II motion."""
    fc = japanese_fines(r, errors)
    if fc is None:
        return Verdict()
    c_fc = 1 if fc < 10 else (fc + 20) / 30 if fc < 40 else (fc - 16) / 12
    na = min(c_fc * (170 * r.n / (r.eff_tested + 70) + 2.47) - 2.47, 40)
    rl = 0.0882 * sqrt((0.85 * na + 2.1) / 1.7) if na < 14 else 0.0882 * sqrt(na / 1.7) + 1.6e-6 * (na - 14) ** 4.5
    cw = 1 if rl <= 0.1 else 3.3 * rl + 0.67 if rl <= 0.4 else 2
    return Verdict(cw * rl / ((1 - 0.015 * r.z) * PGA * r.total / r.eff))


def volumetric_strain(fos, q):
    q = held(q, 33, 200)
    full = 102 * q**-0.82
    rows = [
        (0.5, full),
        (0.6, full if q <= 147 else 2411 * q**-1.45),
        (0.7, full if q <= 110 else 1701 * q**-1.42),
        (0.8, full if q <= 80 else 1690 * q**-1.46),
        (0.9, full if q <= 60 else 1430 * q**-1.48),
        (1.0, 64 * q**-0.93),
        (1.1, 11 * q**-0.65),
        (1.2, 9.7 * q**-0.69),
        (1.3, 7.6 * q**-0.71),
        (2.0, 0),
    ]
    return between(fos, rows)


def shear_strain(fos, q):
    rows = [
        (40, 3.31 * fos**-7.97 if fos >= 1 else 250 * (1 - fos) + 3.5 if fos >= 0.81 else 51.2),
        (50, 4.22 * fos**-6.39 if fos >= 0.72 else 34.1),
        (60, 3.58 * fos**-4.42 if fos >= 0.66 else 22.7),
        (70, 3.20 * fos**-2.89 if fos >= 0.59 else 14.5),
        (80, 3.22 * fos**-2.08 if fos >= 0.56 else 10),
        (90, 3.26 * fos**-1.80 if fos >= 0.70 else 6.2),
    ]
    return 0 if fos >= 2 else between(-85 + 76 * log10(q), rows)


def weight(top, bottom):
    """The integral of 10 - z/2."""
    return 10 * (bottom - top) - (bottom**2 - top**2) / 4


METHODS = {
    "bi2014": bi2014,
    "rw1998": rw1998,
    "aij": aij,
    "jra": jra,
    "moss2006": moss2006,
    "robertson2009": robertson2009,
}
OWN_IC = {
    **dict.fromkeys(("bi2014", "moss2006"), lambda r: r.stepped(101.325)[0]),
    **dict.fromkeys(("aij", "jra"), lambda r: r.ic),
    "rw1998": lambda r: r.stepped(100)[0],
    "robertson2009": lambda r: robertson_index(r)[1],
}


def rank(crust, lpi):
    if crust > 5:
        return "A"
    if crust > 3:
        return "B2" if lpi >= 5 else "B1"
    return "C" if lpi >= 5 else "B3"


def summary(method):
    """Return every summary field; those that the method does not define are None."""
    wet = [r for r in (Reading(*row) for row in READINGS) if r.tested > WATER_IN_EARTHQUAKE]

    def with_fos(errors):
        return [(r, verdict) for r in wet if (verdict := METHODS[method](r, errors)).fos is not None]

    def lpi_of(rows):
        return sum(max(0, 1 - verdict.fos) * weight(r.top, r.bottom) for r, verdict in rows)

    rows = with_fos(0)
    liquefied = [(r, verdict.fos) for r, verdict in rows if verdict.fos < 1]
    lpi, crust = lpi_of(rows), liquefied[0][0].top  # one reading is thicker than CRUST_RUN
    worst, verdict = min(rows, key=lambda row: row[1].fos)
    water = WATER_IN_EARTHQUAKE + FILL
    found = dict.fromkeys(
        ("lpi_lo", "lpi_hi", "lsn", "settle_cm", "ldi_cm", "rank", "lsn_class", "p_manif", "dcy_cm", "dcy_class")
    )
    clay = [r for r in wet if OWN_IC[method](r) > 2.6]
    found.update(
        lpi=lpi,
        lpi_class="very high" if lpi > 15 else "high" if lpi > 5 else "low",
        lpi_ish=sum(
            25.56 * (1 - fos) * log(r.bottom / r.top)
            for r, fos in liquefied
            if 5 / (25.56 * (1 - fos)) <= log(1 + 3 / crust)
        ),
        fos_min=verdict.fos,
        z_fos_min=worst.tested,
        p_max=None if verdict.probability is None else max(other.probability for _, other in rows),
        h_crust=crust,
        h_liq=sum(r.bottom - r.top for r, _ in liquefied),
        h_doubt=sum(r.bottom - r.top for r in wet if 2.6 <= r.ic <= 2.95),
        lpi_cover=100 * weight(water, wet[-1].bottom) / weight(water, 20),
        lpi_bound=int(weight(water, wet[-1].bottom) < 0.9 * weight(water, 20)),
        gwt_used=WATER_IN_EARTHQUAKE,
        pga_used=PGA,
        refusal=0,
        fos_clay=min(map(clay_safety, clay)),
        h_soft=sum(r.bottom - r.top for r in clay if clay_safety(r) < 1),
        dry_cm=sum(dry_strain(r) * STEP for r in (Reading(*row) for row in READINGS[:2]) if OWN_IC[method](r) <= 2.6),
    )
    if method == "bi2014":
        found["p_manif"] = phi(log(lpi / 4.095) / 1.774)
    if method == "aij":
        dcy = sum(cyclic_strain(r) * (r.bottom - r.top) for r, _ in liquefied)
        found.update(
            dcy_cm=dcy,
            dcy_class="very large" if dcy > 40 else "large" if dcy > 20 else "medium" if dcy > 10 else "small",
        )
    if method in ("bi2014", "aij", "jra"):
        three = [lpi_of(with_fos(errors)) for errors in (-1, 0, 1)]
        found.update(lpi_lo=min(three), lpi_hi=max(three))
    if method in ("aij", "jra"):
        found["rank"] = rank(crust, lpi)
    else:
        found.update(
            settle_cm=sum(volumetric_strain(v.fos, v.q) * (r.bottom - r.top) for r, v in rows),
            lsn=sum(10 * volumetric_strain(v.fos, v.q) * log(r.bottom / r.top) for r, v in rows),
            ldi_cm=sum(shear_strain(v.fos, v.q) * (r.bottom - r.top) for r, v in rows),
        )
        classes = ("little to none", "minor", "moderate", "moderate to severe", "major", "severe")
        found["lsn_class"] = classes[min(int(found["lsn"] // 10), 5)]
    return found
