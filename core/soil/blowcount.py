"""The equivalent SPT blow count N, for the Japanese hammer (78 % energy)."""

from __future__ import annotations

import numpy as np

from ..arrays import Array


def n_suzuki(qt: Array, ic: Array) -> Array:
    """Return N from qt (MPa) and Ic."""
    excess = np.maximum(qt - 0.2, 0.0)
    return 0.341 * ic**1.94 * excess ** np.maximum(1.34 - 0.0927 * ic, 1e-9)


def n_robertson(qt: Array, ic: Array) -> Array:
    """Return N from qt (MPa) and Ic by Robertson's N60 (2012), brought to 78 % energy."""
    return (60.0 / 78.0) * 10.0 * qt / 10.0 ** (1.1268 - 0.2817 * ic)


N_METHODS = {"suzuki": n_suzuki, "robertson": n_robertson}
