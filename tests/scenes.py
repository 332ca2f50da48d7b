"""Simulated platforms and their windows, made once and shared by the analysis tests.

The simulated structure has a finer mesh than the analysis model, and other walls, masses, soil and sensors.
"""

from functools import cache

import numpy as np

from jacketwatch.simulation.ambient import simulate_record, weather_at
from jacketwatch.simulation.as_built import AsBuilt, Changes
from jacketwatch.simulation.example import example_platform
from jacketwatch.updating.baseline import learn_baseline
from jacketwatch.updating.observation import observe

HEALTHY = Changes()


@cache
def structure():
    return AsBuilt(example_platform(), seed=7)


def record(index, changes=HEALTHY, built=None):
    rng = np.random.default_rng([7, index])
    return simulate_record(built or structure(), changes, weather_at(index / 6, rng), rng)


def windows(first, count, changes=HEALTHY, built=None):
    platform = (built or structure()).platform
    return [observe(platform, record(index, changes, built)) for index in range(first, first + count)]


@cache
def baseline_windows():
    return windows(0, 18)


@cache
def healthy_windows():
    """Two hours, three days after the baseline."""
    return windows(430, 12)


@cache
def baseline():
    return learn_baseline(example_platform(), baseline_windows())
