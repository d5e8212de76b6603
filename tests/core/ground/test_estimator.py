import numpy as np
import pytest
from pytest import approx

from liqscreen.core.ground.estimator import fit_steps
from support import random_field


@pytest.mark.parametrize("deviation", [0.05, 20.0])
@pytest.mark.parametrize("withheld", [300, 600], ids=["at once", "in batches"])
def test_the_standard_error_is_the_size_of_the_real_errors(deviation, withheld):
    """Errors over their true standard error have a root mean square of 1, whatever the variance of the field."""
    points, field = random_field(0, withheld + 300, nugget=0.2)
    values = deviation * field
    kriging = fit_steps(points[withheld:], values[withheld:, None], (-np.inf, np.inf), lambda _: None)
    estimate, error = kriging.predict(0, points[:withheld], lambda _: None)
    scores = (estimate - values[:withheld]) / error
    assert np.sqrt(np.mean(scores**2)) == approx(1, abs=0.15)
    assert np.mean(np.abs(scores) <= 1.96) == approx(0.95, abs=0.04)
