"""Expected values are the worked examples of docs/validation.md, or are worked out beside the assertion."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from liqscreen import (
    LiqScreenError,
    Sounding,
    Stratum,
    detect_layers,
    interpret,
    layer_means,
    layers_from_breaks,
)
from liqscreen.core.soil.layers import field_suffixes
from liqscreen.core.soil.thickness import Slices
from liqscreen.core.workflow.evaluate import Outcome, evaluate
from liqscreen.core.workflow.settings import Settings
from support import CLAY, DENSE, SAND, ground


def test_slices_do_not_cross_gaps():
    slices = Slices.around(np.array([1.0, 1.1, 1.2, 3.0, 3.1, 3.2]))
    assert slices.bottom - slices.top == approx([0.05, 0.1, 0.05, 0.05, 0.1, 0.05])
    assert (slices.cut(1.03, 3.12).bottom - slices.cut(1.03, 3.12).top) == approx([0, 0.12, 0.05, 0.05, 0.07, 0])


def test_means_weigh_by_thickness():
    depth = np.concatenate((np.arange(2, 3, 0.01), np.arange(3, 4.01, 0.1)))
    profile = interpret(Sounding("S", depth, np.where(depth < 2.999, 2.0, 10.0), np.full(depth.size, 30.0)), 1)
    upper, lower = layer_means(profile, [Stratum(2, 4), Stratum(4, 6)])
    assert upper["qt"] == approx((0.995 * 2 + 1.005 * 10) / 2)
    assert upper["sh_undr"] is None
    assert (lower["cov"], lower["fc"], lower["cls"]) == (0, None, None)


@pytest.mark.parametrize("text", ["0,5,2", "0,2,2", "5", "-1,2", "0,a", "0,nan", "0,inf", ""])
def test_bad_breaks(text):
    with pytest.raises(LiqScreenError, match="BREAKS"):
        layers_from_breaks(text)


def test_field_suffixes():
    assert list(field_suffixes(layers_from_breaks("0; 2,5; 4")).values()) == ["0_2p5", "2p5_4"]
    units = [Stratum(0, 1, name) for name in ("As", "AS", "loose sand!", "埋土", "?")]
    assert list(field_suffixes(units).values()) == ["As", "AS_2", "loose_sand", "埋土", "unit"]


@pytest.mark.parametrize("step", [0.01, 0.05])
def test_detected_layers(step):
    sounding = ground((4, SAND), (4.7, CLAY), (9, SAND), (9.1, CLAY), (12, SAND), (18, DENSE), step=step)
    noisy = replace(sounding, qc=sounding.qc * np.exp(0.1 * np.random.RandomState(1).randn(sounding.qc.size)))
    layers = detect_layers(interpret(noisy, 1), 0.5)
    assert all(min(abs(layer.bottom - depth) for layer in layers) < 0.06 for depth in (4, 4.7, 12, 18))
    assert min(layer.bottom - layer.top for layer in layers) >= 0.5 - 1e-6
    assert len(layers) <= 7


def test_a_seam_gives_clay_no_density():
    sounding = ground((5, CLAY), (5.5, SAND), (10, CLAY))
    seam, whole = layer_means(interpret(sounding, 1), [Stratum(4, 6), Stratum(2, 10)])
    assert (seam["snd"], whole["snd"]) == approx((25, 100 * 0.5 / 8))
    assert [seam[name] is None for name in ("dr", "drs", "dcs")] == [False] * 3
    assert [whole[name] for name in ("dr", "drs", "dcs", "drs_sd")] == [None] * 4


def test_a_layer_at_the_cap_is_noted():
    result = evaluate(ground((5, SAND), (10, DENSE)), Settings(1, layers=(Stratum(2, 5), Stratum(5, 10))))
    assert Outcome.of("S", result).soil_messages == ("Dr* is mostly at its cap of 100 % in 5–10 m: see dcs",)


def test_a_class_goes_by_thickness_not_by_count():
    depth = np.concatenate((np.arange(1, 101) * 0.01, 1 + np.arange(1, 21) * 0.1))  # 100 readings in 1 m, 20 in 2 m
    qc, fs = np.where(depth[:, None] <= 1.0, (12.0, 50.0), (0.3, 20.0)).T
    (layer,) = layer_means(interpret(Sounding("S", depth, qc, fs), 0.5), [Stratum(0, 3)])
    assert (layer["cls"], layer["sbt"]) == ("clay", 3)
