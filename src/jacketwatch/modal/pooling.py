"""Averages of modes over many windows. Pools merge into pools, so a week needs no more memory than a day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from jacketwatch.arrays import Flags, Floats
from jacketwatch.modal.result import Mode
from jacketwatch.modal.tracking import link


@dataclass(frozen=True, eq=False)
class PooledMode:
    log_frequency: float
    log_frequency_variance: float
    damping_ratio: float
    shape: Floats  # real, of unit length
    covariance: Floats  # of the shape
    conditions: Floats  # the mean environment, weighted as the mode is; NaN where unknown
    weight: float
    windows: int

    @property
    def frequency_hz(self) -> float:
        return float(np.exp(self.log_frequency))

    def restricted(self, channels: Flags) -> "PooledMode":
        """The mode as the flagged channels alone show it."""
        if not self.shape[~channels].any():
            return self
        length = max(float(np.linalg.norm(self.shape[channels])), 1e-12)
        shape = self.shape * channels / length
        across = (np.diag(channels.astype(float)) - np.outer(shape, shape)) / length
        return replace(self, shape=shape, covariance=across @ self.covariance @ across)


@dataclass(frozen=True, eq=False)
class Pool:
    modes: tuple[PooledMode, ...]  # ascending
    windows: int
    channels: Flags  # those that were sound in every window

    def restricted(self, channels: Flags) -> "Pool":
        channels = channels & self.channels
        return Pool(tuple(mode.restricted(channels) for mode in self.modes), self.windows, channels)

    def recurring(self, share: float) -> list[PooledMode]:
        """The modes found in more than `share` of the windows."""
        return [mode for mode in self.modes if mode.windows > share * self.windows]


def pool_of(modes: Sequence[Mode], channels: Flags, conditions: Floats) -> Pool:
    """The pool of one window, from those of its modes that have uncertainties."""
    pooled = []
    for mode in modes:
        if mode.shape_errors is None or mode.frequency_std_hz is None:
            continue
        length = np.linalg.norm(mode.shape.real)
        shape = mode.shape.real / length
        errors = (mode.shape_errors - np.outer(mode.shape_errors @ shape, shape)) / length
        # The largest errors are mixing with other modes, the typical ones sensor noise: weigh by both.
        spread = np.linalg.svd(errors[:, channels], compute_uv=False) + 1e-6
        pooled.append(
            PooledMode(
                log_frequency=float(np.log(mode.frequency_hz)),
                log_frequency_variance=(mode.frequency_std_hz / mode.frequency_hz) ** 2,
                damping_ratio=mode.damping_ratio,
                shape=shape,
                covariance=errors.T @ errors,
                conditions=conditions,
                weight=float(1 / (np.linalg.norm(spread) * spread[(len(spread) - 1) // 2])),
                windows=1,
            )
        )
    return Pool(tuple(pooled), 1, channels)


def group(pools: Sequence[Pool]) -> tuple[list[list[PooledMode]], Flags]:
    """The sightings of each mode across `pools`, on the channels that all of them have."""
    channels = np.all([pool.channels for pool in pools], axis=0)
    modes = [pool.restricted(channels).modes if channels.any() else () for pool in pools]
    tracks = link(
        (np.array([m.frequency_hz for m in part]), np.array([m.shape for m in part])) for part in modes
    )
    return [[modes[pool][index] for pool, index in track.points] for track in tracks], channels


def average(sightings: Sequence[PooledMode]) -> PooledMode:
    if len(sightings) == 1:
        return sightings[0]
    weights = np.array([mode.weight for mode in sightings])
    shares = weights / weights.sum()
    shapes = np.array([mode.shape for mode in sightings])
    shape = shares * np.sign(shapes @ shapes[weights.argmax()]) @ shapes
    conditions = np.array([mode.conditions for mode in sightings])
    known = shares @ np.isfinite(conditions)
    return PooledMode(
        log_frequency=float(shares @ [mode.log_frequency for mode in sightings]),
        log_frequency_variance=float(shares**2 @ [mode.log_frequency_variance for mode in sightings]),
        damping_ratio=float(shares @ [mode.damping_ratio for mode in sightings]),
        shape=shape / np.linalg.norm(shape),
        covariance=np.tensordot(shares**2, [mode.covariance for mode in sightings], 1),
        conditions=shares @ np.nan_to_num(conditions) / np.where(known > 0.5, known, np.nan),
        weight=float(weights.sum()),
        windows=sum(mode.windows for mode in sightings),
    )


def merge(pools: Sequence[Pool]) -> Pool:
    if len(pools) == 1:
        return pools[0]
    sightings, channels = group(pools)
    windows = sum(pool.windows for pool in pools)
    common = [part for part in sightings if sum(mode.windows for mode in part) > 0.1 * windows]
    return Pool(tuple(sorted(map(average, common), key=lambda mode: mode.log_frequency)), windows, channels)
