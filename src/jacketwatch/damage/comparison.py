"""Measured modes against the baseline, in units of their own uncertainty.

Each mode gives two blocks of residuals: its log frequency, and its shape across the measured one. Harmless
changes (tide, temperature, stores, the drift of sensors' gains) are nuisance directions, which any
hypothesis may use at the cost of their prior.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import linear_sum_assignment

from jacketwatch.arrays import Floats, Indices
from jacketwatch.modal.pooling import Pool, PooledMode
from jacketwatch.updating.baseline import Baseline, BaselineMode
from jacketwatch.updating.fitting import GLOBAL_MODES
from jacketwatch.updating.pairing import pair_modes

MIN_PRESENCE = 0.5  # share of the windows
PAIRING_TOLERANCE = 0.04
MIN_OVERLAP = 0.4  # cosine between two shapes
LASTING_SHARE = 0.02  # of one window's variance: bias that follows the weather, and so never averages out
LASTING_EXCESS = 0.3  # the same, for scatter that identification does not account for
FREQUENCY_FLOOR = 3e-4
ENVIRONMENT_DOUBT = 0.5  # of the predicted effect of tide and temperature
GAIN_DRIFT = 0.002
# Deviations of: all lumped masses together; each by itself; the added water, which marine growth raises; and
# mass at the waterline, as metres of tide. First what is ordinary, then what counts as a change of mass.
STORES = 0.005, 0.01, 0.005, 0.05
DECK_LOAD = 0.04, 0.03, 0.1, 1.0  # here each mass's is relative to the total


@dataclass(frozen=True, eq=False)
class Prediction:
    """A model's modes in each of several cases."""

    log_frequencies: Floats  # case x mode
    readings: Floats  # case x sensor x mode, of unit modal mass


class Comparison:
    def __init__(self, baseline: Baseline, pool: Pool) -> None:
        self.baseline, self.anchored = baseline, baseline.anchored
        self.pool = pool.restricted(baseline.channels)
        self.channels = self.pool.channels
        self.width = int(self.channels.sum())  # residuals a mode: one frequency, and the shape less its scale
        self.modes, self.measured = self._paired()  # indices of baseline modes, and what was measured of them
        readings = self.anchored.modes.readings[self.channels][:, self.anchored.pairs[self.modes]]
        self._amplitudes = np.linalg.norm(readings, axis=0)
        count = len(self.modes)
        self.log_frequencies, self.frequency_stds = np.zeros(count), np.zeros(count)
        self._shapes, self._whiteners = (
            np.zeros((count, self.width)),
            np.zeros((count, self.width - 1, self.width)),
        )
        self._offsets = np.zeros((count, self.anchored.environment.shape[1]))
        for row, (index, mode) in enumerate(zip(self.modes, self.measured, strict=True)):
            self._compensate(row, baseline.modes[index], mode, self.anchored.environment[index])
        # Derivatives are of shapes of unit length on all of the baseline's sensors, with its signs.
        own = np.array([baseline.modes[index].measured.shape[self.channels] for index in self.modes])
        own = own.reshape(count, self.width)
        self._own_shapes = own
        self._scales = np.copysign(1 / np.linalg.norm(own, axis=1), np.sum(own * self._shapes, axis=1))

    @cached_property
    def healthy(self) -> Prediction:
        return Prediction(self.anchored.log_frequencies[None], self.anchored.modes.readings[None])

    @cached_property
    def change(self) -> Floats:
        """The residual if nothing has changed (mode x residual)."""
        return self.residuals(self.healthy)[0]

    def residuals(self, prediction: Prediction) -> Floats:
        """Measured less predicted (case x mode x residual). Each case is paired with the measurements afresh."""
        readings = prediction.readings[:, self.channels].astype(float)
        amplitudes = np.linalg.norm(readings, axis=1, keepdims=True) + 1e-300
        units = readings / amplitudes
        overlap = self._shapes @ units
        errors = self.log_frequencies[:, None] - prediction.log_frequencies[:, None]
        faintness = np.maximum(np.log(0.3 * self._amplitudes[:, None] / amplitudes), 0)
        cost = np.log1p((errors / 0.01) ** 2) + 1.5 * np.log(1.02 - overlap**2) + 3 * faintness
        paired = np.array([linear_sum_assignment(case)[1] for case in cost])
        cases, modes = np.ogrid[: len(cost), : len(self.modes)]
        shapes = units[cases, :, paired] * np.copysign(1, overlap[cases, modes, paired])[..., None]
        across = -(self._whiteners @ shapes.transpose(1, 2, 0)).transpose(2, 0, 1)
        # With no match the sign is arbitrary, and residuals of opposite sign would interpolate to a perfect fit.
        unmatched = np.abs(overlap[cases, modes, paired]) < MIN_OVERLAP
        across[unmatched] = np.sqrt(np.mean(across[unmatched] ** 2, axis=1, keepdims=True))
        return np.concatenate(
            [(errors[cases, modes, paired] / self.frequency_stds)[..., None], across], axis=2
        )

    def whitened(self, derivatives: Floats) -> Floats:
        """First-order effects (compared mode x direction x (log frequency, sensors)) as mode x residual x direction."""
        shapes = derivatives[:, :, 1:][:, :, self.channels] * self._scales[:, None, None]
        frequencies = derivatives[:, None, :, 0] / self.frequency_stds[:, None, None]
        return np.concatenate([frequencies, self._whiteners @ shapes.mT], axis=1)

    @cached_property
    def part_directions(self) -> Floats:
        """The first-order effect of each part of the frame."""
        return self.whitened(self.anchored.derivatives[self.modes])

    @cached_property
    def gain_directions(self) -> Floats:
        """The first-order effect of each sensor's gain."""
        shapes = self._whiteners * (self._own_shapes * self._scales[:, None])[:, None]
        return np.pad(shapes, ((0, 0), (1, 0), (0, 0)))

    def nuisance(self, *, deck_load: bool) -> Floats:
        """Directions (mode x residual x direction) with standard normal amplitudes."""
        parts, effects = self.anchored.parts, self.part_directions
        masses = effects[:, :, parts.masses]
        together, each, growth, splash = DECK_LOAD if deck_load else STORES
        directions = np.concatenate(
            [
                self.whitened(self.anchored.environment[self.modes]) * self._offsets[:, None],
                GAIN_DRIFT * self.gain_directions,
                together * masses.sum(axis=2, keepdims=True),
                each * masses * (np.sqrt(masses.shape[2]) if deck_load else 1),
                effects[:, :, [parts.water, parts.level]] * [growth, splash],
            ],
            axis=2,
        )
        flat = directions.reshape(-1, directions.shape[2])
        squares, axes = np.linalg.eigh(flat.T @ flat)
        return directions @ axes[:, squares > min(0.05, squares[-1] / 2)]

    def _paired(self) -> tuple[Indices, list[PooledMode]]:
        found = self.pool.recurring(MIN_PRESENCE) if self.width >= 2 else []
        if not found:
            return np.empty(0, dtype=np.intp), []
        # Every model mode takes part, so that a mode which the baseline lacks is not forced on one that it has.
        readings = self.anchored.modes.readings * self.channels[:, None]
        pairs, agreement = pair_modes(
            found, self.anchored.log_frequencies, readings, PAIRING_TOLERANCE, self.anchored.pairs
        )
        shifts = [mode.log_frequency for mode in found] - self.anchored.log_frequencies[pairs]
        is_global = (
            np.isin(pairs, self.anchored.pairs[:GLOBAL_MODES]) & (agreement > 0.3) & (abs(shifts + 0.3) < 0.6)
        )
        # A higher mode has many neighbours to be mistaken for. It may move far only with the global modes, or
        # downwards with its shape intact.
        reach = 0.02 + 2 * np.abs(shifts[is_global]).max(initial=0)
        accepted = (
            is_global | (agreement > 0) & (abs(shifts) < 0.01) | (agreement > 0.3) & (abs(shifts) < reach)
        )
        accepted |= (agreement > 0.8) & (shifts > -0.12) & (shifts < 0)
        partners = {pairs[i]: found[i] for i in np.flatnonzero(accepted)}
        modes = np.flatnonzero([paired in partners for paired in self.anchored.pairs])
        return modes, [partners[paired] for paired in self.anchored.pairs[modes]]

    def _compensate(self, row: int, reference: BaselineMode, mode: PooledMode, environment: Floats) -> None:
        """Bring a measured mode to the baseline's conditions, and find its uncertainty against the baseline."""
        own, scatter = reference.measured.restricted(self.channels), reference.scatter
        offset = mode.conditions - own.conditions
        self._offsets[row] = np.where(np.isnan(offset), 1.0, ENVIRONMENT_DOUBT * offset)
        predicted = np.nan_to_num(offset) @ environment
        learned, doubt = scatter.compensation.effect(mode.conditions)
        self.log_frequencies[row] = mode.log_frequency - predicted[0] - learned
        own_share = 1 + LASTING_SHARE * own.windows
        random = scatter.frequency_inflation * (
            mode.log_frequency_variance + own_share * own.log_frequency_variance
        )
        self.frequency_stds[row] = np.sqrt(
            random + doubt + scatter.frequency_drift_variance + FREQUENCY_FLOOR**2
        )

        shape = (mode.shape - np.copysign(1, mode.shape @ own.shape) * predicted[1:])[self.channels]
        self._shapes[row] = shape / np.linalg.norm(shape)
        # A few windows give a rough covariance; a share of the baseline's keeps it from being too sure anywhere.
        own_share += 0.2 * own.windows / mode.windows
        excess = scatter.shape_excess.T @ scatter.shape_excess * (LASTING_EXCESS + 1 / mode.windows)
        covariance = scatter.shape_inflation * (mode.covariance + own_share * own.covariance) + excess
        across = np.linalg.svd(self._shapes[row, :, None])[0][:, 1:]
        variances, axes = np.linalg.eigh(across.T @ covariance[np.ix_(self.channels, self.channels)] @ across)
        variances = np.maximum(variances, max(0.5 * np.median(variances), 1e-10))
        self._whiteners[row] = (across @ axes / np.sqrt(variances)).T
