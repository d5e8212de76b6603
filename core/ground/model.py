"""The ground of a site, step by step: where an estimate may be made, and what it is."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Flags, Indices, Progress, round_up
from ..errors import LiqScreenError
from ..messages import Message, note, warning
from ..output.palettes import GROUND_SCALES
from ..spatial.estimators import Neighbourhood, usual_spacing
from ..spatial.masks import Mask
from ..spatial.places import Spots, group_coincident
from ..spatial.reach import Reach, reach_of
from ..text import counted, listed
from .estimator import StepKriging, fit_steps
from .steps import QUANTITIES, Quantity, SteppedSounding, Stepping

SAME_PLACE = 0.5
"""In m. Soundings this close are averaged, and are left out of the validation together."""
NEARBY = 3
"""Nothing is estimated below the deepest of so many nearest places."""
MOST_STEPS = 2000
MOST_VALUES = 20_000_000
"""Of all soundings in all steps."""
NOTICEABLE = 1.0
"""A sounding is named where the estimate is too safe over so many m."""


@dataclass(frozen=True, eq=False)
class Columns:
    """The levels that bound the known ground under some points."""

    points: Array
    ground: Array
    water: Array
    base: Array


def weights_by_distance(places: Array, points: Array, most: int = 12) -> tuple[Indices, Array]:
    """Return the places nearest to each point, the nearest first, and their weights, which add up to 1."""
    distance, index = Neighbourhood(places, most).around(points)
    # The weight falls to nothing at the last neighbour, so that a surface has no steps where neighbours change.
    last = distance[:, -1:] if len(places) > most else np.inf
    weights = (1.0 / np.maximum(distance, 1e-6) - 1.0 / last) ** 2 + 1e-30
    return index, weights / weights.sum(axis=1, keepdims=True)


class GroundModel:
    """Made from the stepped soundings of a site, and their positions on the plane."""

    def __init__(
        self,
        soundings: Sequence[SteppedSounding],
        points: Array,
        stepping: Stepping,
        progress: Progress,
        mask: Mask | None = None,
    ) -> None:
        is_borehole = np.array([one.logged is not None for one in soundings], dtype=bool)
        if stepping.or_fines and is_borehole.any():
            stepping = replace(stepping, quantity="fc")
        self.stepping, self._progress = stepping, progress
        is_placed = ~np.isnan(points[:, 0])
        has_level = np.array([one.elevation is not None for one in soundings], dtype=bool)
        self.by_level = bool((has_level & is_placed).any())
        """False if no sounding has a level: every ground then counts as level 0."""
        used = is_placed & (has_level | (not self.by_level))
        self._left_out = {
            "a position": [one.name for one, placed in zip(soundings, is_placed) if not placed],
            "a ground level": [one.name for one, left in zip(soundings, is_placed & ~used) if left],
        }
        lacks_cone = used & is_borehole & self.quantity.needs_cone
        self.bystanders = [(one, point) for one, point, lacks in zip(soundings, points, lacks_cone) if lacks]
        """The boreholes that are only drawn, as the quantity needs a cone; each with its position."""
        used &= ~lacks_cone
        self.soundings = [one for one, use in zip(soundings, used) if use]
        self.points = points[used]
        nothing: Indices = np.zeros(0, int)
        self._place: Indices
        firsts, self._place = group_coincident(self.points, SAME_PLACE) if used.any() else (nothing, nothing)
        self.places = self.points[firsts]
        if firsts.size < 2:
            left = " ".join(self._on_left_out())
            raise LiqScreenError(
                f"Too few soundings: {counted(firsts.size, 'place')}, and the ground between needs 2. {left}".strip()
            )
        self._first = min(one.first for one in self.soundings)
        self.count = max(one.first + one.measured.size for one in self.soundings) - self._first
        """The number of steps."""
        if self.count > MOST_STEPS:
            raise LiqScreenError(
                f"The levels span {self.count} steps; the limit is {MOST_STEPS}. Raise STEP, and check the ground "
                "levels."
            )
        if self.count * len(self.soundings) > MOST_VALUES:
            raise LiqScreenError(
                f"{len(self.soundings)} soundings in {self.count} steps make too many values; the limit is "
                f"{MOST_VALUES:,}. Raise STEP, or take fewer soundings."
            )
        self._measured = self._by_place([np.where(one.measured, 1.0, np.nan) for one in self.soundings]) > 0
        self._fitted: dict[str, StepKriging] = {}
        self.reach = Reach(self.places, reach_of(self.places))
        self.area = mask or Mask.around(self.places, self.reach)
        """Where an estimate is made."""

    @classmethod
    def at_spots(
        cls,
        soundings: Mapping[int, SteppedSounding],
        spots: Spots,
        stepping: Stepping,
        progress: Progress,
        mask: Mask | None = None,
    ) -> GroundModel:
        """Return the model of some of a layer's features, which are given by their numbers."""
        if spots.obstacle:
            raise LiqScreenError(spots.obstacle)
        elsewhere = spots.off_the_map
        rows = [row for row, owner in enumerate(spots.owners) if owner in soundings and owner not in elsewhere]
        return cls([soundings[spots.owners[row]] for row in rows], spots.points[rows], stepping, progress, mask)

    @property
    def quantity(self) -> Quantity:
        """What is estimated."""
        return QUANTITIES[self.stepping.quantity]

    @property
    def has_scenario(self) -> bool:
        """True if ``liquefied`` can be estimated."""
        return "liquefied" in self.soundings[0].means

    @cached_property
    def levels(self) -> Array:
        """The middle of each step, from the top."""
        return np.round(-(self._first + np.arange(self.count) + 0.5) * self.stepping.step, 9)

    @property
    def usual_buffer(self) -> float:
        """A round distance from a line within which a good share of the soundings beside it lie."""
        return round_up(max(0.75 * usual_spacing(self.places), 0.02 * float(np.hypot(*np.ptp(self.places, axis=0)))))

    def kriging(self, quantity: str = "") -> StepKriging:
        """Return the fitted estimator of the model's quantity, or of another."""
        quantity = quantity or self.stepping.quantity
        if quantity not in self._fitted:
            values = self._by_place([one.means[quantity] for one in self.soundings])
            if np.isnan(values).all():
                raise LiqScreenError(f"No sounding has a value of {QUANTITIES[quantity].title}.")
            self._fitted[quantity] = fit_steps(self.places, values, QUANTITIES[quantity].bounds, self._progress)
        return self._fitted[quantity]

    def _by_place(self, columns: Sequence[Array]) -> Array:
        total, count = np.zeros((2, len(self.places), self.count))
        for one, place, values in zip(self.soundings, self._place, columns):
            steps = slice(one.first - self._first, one.first - self._first + values.size)
            total[place, steps] += np.nan_to_num(values)
            count[place, steps] += values == values
        return total / np.where(count > 0, count, np.nan)

    def columns(self, points: Array) -> Columns:
        """Return the ground and the water by inverse distance, and the base from the soundings nearby."""
        ground, gwt, end = np.array([(one.ground, one.gwt, one.end) for one in self.soundings]).T
        base = np.full(len(self.places), np.inf)
        np.minimum.at(base, self._place, ground - end)
        index, weights = weights_by_distance(self.places, points)

        def between(levels: Array) -> Array:
            own = np.bincount(self._place, levels) / np.bincount(self._place)
            return (weights * own[index]).sum(axis=1)

        return Columns(points, between(ground), between(ground - gwt), base[index[:, :NEARBY]].min(axis=1))

    def steps_under(self, columns: Columns) -> tuple[Indices, Indices]:
        """Return the first step, and that past the last, at which the ground under some points is known."""
        top = np.searchsorted(-self.levels, -columns.ground - 1e-9)
        return top, np.searchsorted(-self.levels, -columns.base + 1e-9, "right")

    def estimate(self, step: int, points: Array, progress: Progress, quantity: str = "") -> tuple[Array, Array]:
        """Return one step's estimate and standard error under some points; NaN where the quantity does not exist."""
        kriging = self.kriging(quantity)
        exists = self._exists(kriging, step, points)
        estimate, error = np.full((2, len(points)), np.nan)
        estimate[exists], error[exists] = kriging.predict(step, points[exists], progress)
        return estimate, error

    def measured(self, quantity: str = "") -> Array:
        """Return each sounding's own values, soundings × steps."""
        values = np.full((len(self.soundings), self.count), np.nan)
        for row, one in zip(values, self.soundings):
            own = one.means[quantity or self.stepping.quantity]
            row[one.first - self._first :][: own.size] = own
        return values

    def on_smoothing(self, soundings: Indices, estimates: Array) -> Iterator[Message]:
        """Name those of some soundings where the estimates, soundings × steps, are a class safer than their own.

        Looser, sandier and cleaner ground is the less safe. ``liquefied`` is never below a sounding's own.
        """
        if self.stepping.quantity == "liquefied":
            return
        own, breaks = self.measured()[soundings], GROUND_SCALES[self.stepping.quantity].breaks
        is_safer = (np.searchsorted(breaks, estimates) > np.searchsorted(breaks, own)) & ~np.isnan(own + estimates)
        thickness = self.stepping.step * is_safer.sum(axis=1)
        order = [row for row in np.argsort(-thickness, kind="stable") if thickness[row] >= NOTICEABLE - 1e-9]
        if order:
            where = listed(f"{self.soundings[soundings[row]].name} ({thickness[row]:.1f} m)" for row in order)
            yield warning(
                "smoothed_away", f"The estimate is a class too high over part of {where}: trust the soundings."
            )

    def _exists(self, kriging: StepKriging, step: int, points: Array) -> Flags:
        """A density does not exist where the nearest measured ground is not sand."""
        measured = self._measured[:, step]
        has_value = ~np.isnan(kriging.values[measured, step])
        if has_value.all() or not len(points):
            return np.ones(len(points), bool)
        return has_value[Neighbourhood(self.places[measured], 1).around(points)[1][:, 0]]

    def _on_left_out(self) -> Iterator[Message]:
        for lack, names in self._left_out.items():
            if names:
                yield warning("left_out", f"Left out for want of {lack}: {listed(names, 100)}.")
        if self.bystanders:
            yield warning(
                "needs_cone",
                f"{self.quantity.title} needs a cone, so the estimate leaves out "
                f"{counted(len(self.bystanders), 'borehole')}. For both kinds, choose Fc, Dr* or the liquefied share.",
            )

    def messages(self) -> Iterator[Message]:
        """Say what the model rests on, and how good it is."""
        if not self.by_level:
            yield warning(
                "by_depth",
                "No sounding has a ground level, so the ground is modelled by depth, as if it were flat at level 0.",
            )
        yield from self._on_left_out()
        kriging = self.kriging()
        yield from (
            kriging.validation.messages()
            if kriging.validation
            else [warning("poor_model", "No two places share a level, so the estimate cannot be validated.")]
        )
        yield note(
            "variogram",
            f"{counted(len(self.soundings), 'sounding')} at {len(self.places)} places. Variogram: {kriging.variogram}.",
        )
