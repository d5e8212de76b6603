"""Agreement with other libraries. These run in the environment that has them."""

import re
import runpy

import numpy as np
import pygef
import pytest
from pykrige.ok import OrdinaryKriging
from pytest import approx

import liqscreen
from liqscreen.core.spatial.surface import SurfaceOptions, fit_surface
from support import ROOT, random_field, real


@pytest.mark.parametrize(
    "pattern",
    [
        "gef/cpt.gef",
        "gef/cpt[234].gef",
        "gef/cpt_[cw]*.gef",
        "gef/example.gef",
        "gef/*_A.gef",
        "bro-xml/example.xml",
        "bro-xml/*283.xml",
        "gef-and-xml/*",
        "tholen/CPT0000000926[0-4]*.xml",
    ],
)
def test_values_agree_with_pygef(pattern):
    folder, name = pattern.split("/")
    paths = sorted(real(folder).glob(name))
    assert paths
    for path in paths:
        ours, theirs = liqscreen.read(path), pygef.read_cpt(str(path))
        table = theirs.data
        has_depth = path.suffix == ".xml" or re.search(rb"COLUMNINFO.*, *11\s", path.read_bytes())
        depth = np.abs(table["depth" if "depth" in table.columns else "penetrationLength"].to_numpy())
        if not has_depth and any(note.code == "inclined" for note in ours.notes):
            # Both correct the length for the inclination, but pygef only by a resultant, and from the top.
            other = np.abs(depth - ours.depth[:, None]).argmin(axis=1)
            mine = np.flatnonzero(np.abs(depth[other] - ours.depth) < 0.004)
            other = other[mine]
        else:
            _, mine, other = np.intersect1d(ours.depth.round(4), depth.round(4), return_indices=True)
        assert mine.size >= 0.98 * ours.depth.size
        for values, column, factor in (
            (ours.qc, "coneResistance", 1),
            (ours.fs, "localFriction", 1000),
            (ours.u2, "porePressureU2", 1000),
        ):
            if values is not None:
                known = ~np.isnan(values[mine])  # pygef interpolates voids
                assert values[mine][known] == approx(factor * table[column].to_numpy()[other][known])
        assert (ours.position.x, ours.position.y) == approx((theirs.delivered_location.x, theirs.delivered_location.y))


@pytest.mark.parametrize("model", ["spherical", "exponential", "gaussian"])
@pytest.mark.parametrize("neighbours", [12, 60])
def test_kriging_equals_pykrige(model, neighbours):
    points, values = random_field(0, 60)
    targets = np.random.RandomState(1).uniform(0, 1000, (200, 2))
    variogram = {"sill": 2.0, "range": 400.0, "nugget": 0.3}
    estimate, error = fit_surface(points, values, SurfaceOptions("kriging", neighbours, model, **variogram)).predict(
        targets
    )
    peer = OrdinaryKriging(*points.T, values, model, variogram)
    expected, variance = peer.execute("points", *targets.T, backend="loop", n_closest_points=neighbours)
    assert estimate == approx(np.array(expected), abs=1e-7)
    assert error**2 == approx(np.array(variance), abs=1e-7)


@pytest.mark.parametrize("nugget", [0.0, 0.25])
@pytest.mark.parametrize("model", ["spherical", "exponential", "gaussian"])
def test_accuracy_on_withheld_points(model, nugget):
    kriging, idw, pykrige, inside = runpy.run_path(str(ROOT / "benchmarks/kriging_accuracy.py"))["trial"](
        150, model, nugget, 6
    )
    assert kriging <= min(idw, pykrige)
    assert 92 <= inside <= 98


def test_alameda_agrees_with_liquepy():
    compare = runpy.run_path(str(ROOT / "benchmarks/against_liquepy.py"))["compare"]
    for path in sorted(real("alameda").glob("*.txt")):
        found = compare(path)
        assert np.median(found.differences) < 0.03
        assert np.median(found.same_stresses) < 0.005
        assert found.lpi == approx(found.peer_lpi, rel=0.1, abs=1.0)
