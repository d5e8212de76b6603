"""The synthetic inputs that LiqScreen and its peers are both timed on, and the stopwatch."""

from __future__ import annotations

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

SAMPLE = Path(__file__).resolve().parents[1] / "sample" / "soundings"
PGA, MW, GWT = 0.35, 7.0, 1.5


def best_of(repeats: int, work: Callable[[], Any]) -> tuple[float, Any]:
    """Return the least time in seconds, and the result. Each repeat starts from the bare input."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def readings() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return 1,000 readings of a sample sounding: depth (m), qt (MPa) and fs (kPa)."""
    table = np.loadtxt(SAMPLE / "SYN19.csv", delimiter=",", skiprows=9)
    depth = np.arange(1, 1001) * 0.02
    return depth, np.interp(depth, table[:, 0], table[:, 1]), np.interp(depth, table[:, 0], table[:, 2])


def field() -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return 6,000 points and their noisy values, and 200 × 200 targets with the true surface there."""

    def surface(points: np.ndarray) -> np.ndarray:
        return np.sin(points[:, 0] / 300) + np.cos(points[:, 1] / 200)

    random = np.random.RandomState(1)
    points = random.uniform(0, 5000, (6000, 2))
    targets = np.stack(np.meshgrid(*[np.arange(12.5, 5000, 25)] * 2), axis=-1).reshape(-1, 2)
    return points, surface(points) + 0.2 * random.randn(6000), targets, surface(targets)
