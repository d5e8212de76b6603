import numpy as np
import pytest
from pytest import approx

from liqscreen import LiqScreenError
from liqscreen.core.output.classes import encode
from liqscreen.core.output.columns import columns_of
from liqscreen.core.spatial.grid import Grid
from liqscreen.core.spatial.masks import Mask
from liqscreen.core.spatial.sampling import sample
from liqscreen.core.spatial.shared import SharedSearch
from liqscreen.core.spatial.surface import SurfaceOptions, exceedance, fit_surface
from liqscreen.core.spatial.variogram import Anisotropy
from support import random_field

FIXED = {"variogram": "exponential", "sill": 1.0, "range": 300.0, "nugget": 0.2}


def column(name):
    return columns_of([name])[name]


def test_kriging_between_two_points_by_hand():
    estimate, error = fit_surface([(0, 0), (200, 0)], [1, 3], SurfaceOptions(**FIXED)).predict([(100, 0)])
    # Equal weights: the variance is 1 + (1 + C(200))/2 − 2 C(100)
    assert estimate == approx(2)
    assert error**2 == approx(1 + (1 + 0.8 * np.exp(-2)) / 2 - 1.6 * np.exp(-1))


def test_the_error_at_a_point_includes_the_nugget():
    points, values = random_field(0, 30)
    assert (fit_surface(points, values, SurfaceOptions(**FIXED)).predict(points)[1] ** 2 > 0.2).all()


def test_idw_and_nearest_by_hand():
    points, values = [(0, 0), (30, 0)], [10, 20]
    assert fit_surface(points, values, SurfaceOptions("idw")).predict([(10, 0), (0, 0)])[0] == approx([12, 10])
    assert fit_surface(points, values, SurfaceOptions("nearest")).predict([(14, 0), (16, 0)])[0].tolist() == [10, 20]


def test_leave_one_out_is_a_fit_without_the_point():
    points, values = random_field(1, 40)
    options = SurfaceOptions(**FIXED)
    estimate, error = fit_surface(points[1:], values[1:], options).predict(points[:1])
    check = fit_surface(points, values, options).validation
    assert (check.predicted[0], check.error[0]) == approx((estimate[0], error[0]))


def test_coincident_points_do_not_validate_each_other():
    points, values = random_field(2, 40)
    twice = fit_surface(
        np.vstack((points, points + 0.01, [(1, 1)])), np.concatenate((values + 1, values - 1, [np.nan]))
    )
    assert (twice.skipped, twice.places.counts.tolist()) == (1, [2] * 40)
    assert twice.validation.rmse == approx(fit_surface(points, values).validation.rmse)


def test_noise_is_no_better_than_the_mean():
    points, values = random_field(3, 150)
    assert not fit_surface(points, values).validation.warnings()
    assert (
        "no better than the mean"
        in fit_surface(points, np.random.RandomState(3).permutation(values)).validation.warnings()[0]
    )


def test_anisotropy():
    points = [(0, 100), (0, -100), (100, 0), (-100, 0)]
    for azimuth, towards in ((0, 1), (90, -1)):
        surface = fit_surface(points, [1, 1, -1, -1], SurfaceOptions(**FIXED, anisotropy=Anisotropy(4, azimuth)))
        assert towards * surface.predict([(0, 0)])[0][0] > 0.2


@pytest.mark.parametrize("model", ["auto", "gaussian"])
def test_degenerate_input(model):
    options, line = SurfaceOptions(variogram=model, merge_distance=0), np.column_stack((np.arange(12.0), np.zeros(12)))
    assert fit_surface(line, np.full(12, 0.1), options).predict([(3, 3)]) == approx(np.array([[0.1], [0]]))
    assert fit_surface(line, np.arange(12.0), options).predict([(5.5, 0)])[0] == approx(5.5, abs=0.1)
    close = fit_surface(
        np.vstack((line, line + 1e-5)),
        np.arange(24.0),
        SurfaceOptions("kriging", 24, "gaussian", 1, 1e4, 0, merge_distance=0),
    )
    assert np.isfinite(close.predict([(3, 3)])).all()
    assert Mask.around(line).contains(np.array([5.0, 5.0]), np.array([0.2, 9.0])).tolist() == [True, False]
    with pytest.raises(LiqScreenError, match="Too few points: 3"):
        fit_surface(line[:3], [1, 2, 4], options)


@pytest.mark.parametrize("seed", range(30))
def test_small_sites_always_fit(seed):
    random = np.random.RandomState(seed)
    points = np.unique(random.randint(0, 4, (30, 2)), axis=0)[: 5 + seed % 6] * 10.0 ** random.randint(0, 4)
    values = np.append(random.choice([0, 0, 0, 7.5], len(points) - 1), 1)
    estimate, error = fit_surface(points, values).predict(points + 0.5)
    assert np.isfinite(estimate).all()
    assert (error > 0).all()


def test_bounds_and_probability():
    points, values = random_field(4, 60)
    surface = fit_surface(
        points, np.maximum(10 * values, 0) ** 2, SurfaceOptions(variogram="gaussian", bounds=column("lpi").bounds)
    )
    mask = Mask.around(points)
    sampled = sample(surface, Grid.over(mask.bounds, 20), mask, 5, lambda _: None)
    assert np.nanmin(sampled.estimate) == 0
    assert np.isnan(sampled.estimate[0, 0])
    assert column("fc_2_5").bounds == (0, 100)
    assert column("d_lpi").bounds == column("elev").bounds == (-np.inf, np.inf)
    assert exceedance(np.array([7.0, 4, 6]), np.array([2.0, 0, 0]), 5) == approx([0.841345, 0, 1], abs=1e-6)


def test_classes_are_never_averaged():
    values, classes = encode(column("lpi_class"), ["low", "very high", None, "low", "high"])
    surface = fit_surface([(0, 0), (9, 0), (5, 5), (0, 9), (0, 9)], values, classes=classes)
    assert [classes[code] for code in surface.predict([(4, 0), (5, 0), (0, 8)])[0]] == ["low", "very high", "high"]
    assert encode(column("sbt_2_5"), [3, 6])[1] == {3: "3 silty clay to clay", 6: "6 sand to silty sand"}
    assert encode(column("x"), ["1.5", "2,5", " "])[0] == approx([1.5, 2.5, np.nan], nan_ok=True)


def test_the_azimuth_runs_clockwise_from_north():
    along, across = np.array([[0.5, 0.75**0.5], [0.75**0.5, -0.5]])  # bearings of 30° and 120°
    stretched = Anisotropy(4, 30).stretch(np.array([along, across]))
    assert np.hypot(*stretched.T) == approx([1, 4])


def test_the_fast_surfaces_equal_the_plain_ones():
    surface, targets = fit_surface(*random_field(0, 60)), np.random.RandomState(0).uniform(0, 1000, (7000, 2))
    assert surface.estimate_alone(targets, SharedSearch(), lambda _: None) == approx(
        surface.predict(targets)[0], abs=1e-6
    )


def test_targets_that_share_their_neighbours_get_what_each_gets_alone():
    surface, targets = fit_surface(*random_field(0, 12)), np.random.RandomState(0).uniform(0, 1000, (40, 2))
    alone = [np.ravel(surface.predict(target[None])) for target in targets]
    assert np.transpose(surface.predict(targets)) == approx(np.array(alone))
