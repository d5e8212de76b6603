"""The ground that each reading stands for."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Flags, hold

GAP = 0.25
ALWAYS_GAP = 2.0


@dataclass(frozen=True, eq=False)
class Slices:
    """The top and bottom, in m, of each reading's slice of ground."""

    depth: Array
    top: Array
    bottom: Array
    are_logged: bool = False
    """True if their limits are known, as a borehole's are, and do not only lie between readings."""

    @classmethod
    def around(cls, depth: Array) -> Slices:
        """Reach to the midpoints between readings, but not into a gap or past the ends.

        A gap is a step over both 0.25 m and three median steps, or any over 2 m. A first reading
        one step below the surface reaches up to it.
        """
        top, bottom = depth.copy(), depth.copy()
        if depth.size > 1:
            steps = depth[1:] - depth[:-1]
            half = 0.5 * steps
            if steps.max() > GAP:
                half[steps > min(max(GAP, 3.0 * float(np.median(steps))), ALWAYS_GAP) + 1e-9] = 0.0
            bottom[:-1] += half
            top[1:] = np.where(half > 0, bottom[:-1], top[1:])
            if depth[0] <= min(1.01 * steps[0], GAP):
                top[0] = 0.0
        return cls(depth, top, bottom)

    def within(self, top: float, bottom: float) -> Array:
        """Return the thickness of each slice that lies between two depths."""
        return np.maximum(np.minimum(self.bottom, bottom) - np.maximum(self.top, top), 0.0)

    def integral(self, values: Array, edges: Array) -> Array:
        """Return the integral of the readings' values between each two of some rising depths."""
        parts = values * (self.bottom - self.top)
        below = np.cumsum(parts)
        depths = np.column_stack((self.top, self.bottom)).ravel()
        return np.diff(np.interp(edges, depths, np.column_stack((below - parts, below)).ravel()))

    def cut(self, top: float, bottom: float) -> Slices:
        """Give the ground between two depths to the readings between them, and none to the others.

        Where a limit falls between two neighbours, the one inside reaches exactly to it. Logged slices are only cut.
        """
        if self.are_logged:
            bottom = max(top, bottom)
            return Slices(self.depth, hold(self.top, top, bottom), hold(self.bottom, top, bottom), True)
        upper, lower = self.top.copy(), self.bottom.copy()
        first = int(np.searchsorted(self.depth, top, "left"))
        end = int(np.searchsorted(self.depth, bottom, "right"))
        if first < end:
            if upper[first] < self.depth[first]:
                upper[first] = top
            if lower[end - 1] > self.depth[end - 1]:
                lower[end - 1] = bottom
        for outside in (slice(0, first), slice(max(first, end), None)):
            upper[outside] = lower[outside] = self.depth[outside]
        return Slices(self.depth, upper, lower)

    def covering(self, top: float, bottom: float) -> Flags:
        """Flag the readings between two depths or, if there is none, the one whose slice holds them."""
        inside = (self.depth >= top - 1e-9) & (self.depth <= bottom + 1e-9)
        if inside.any():
            return inside
        middle = 0.5 * (top + bottom)
        return (self.top <= middle) & (middle < self.bottom)


def weighted_mean(values: Array, weights: Array) -> float | None:
    """Return the thickness-weighted mean over the readings that have a value."""
    product = float(values @ weights)
    if product != product:  # some are unknown
        good = ~np.isnan(values)
        weights = weights[good]
        product = float(values[good] @ weights)
    total = float(weights.sum())
    return product / total if total > 0 else None


def thickest(codes: Array, weights: Array) -> int | None:
    """Return the whole-number code with the greatest thickness."""
    good = ~np.isnan(codes) & (weights > 0)
    return int(np.bincount(codes[good].astype(int), weights[good]).argmax()) if good.any() else None
