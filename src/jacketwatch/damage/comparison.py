"""Measured modes against a reference, in units of their own uncertainty.

The reference is the baseline, or the recent past. A change since the recent past is added to the baseline's modes,
so that the same predictions serve both, and whatever drifted before then cancels.

Each mode gives two blocks of residuals: its log frequency, and its shape across the measured one. Harmless
changes (tide, temperature, stores, soil, frost, the drift of sensors) are nuisance directions, which any
hypothesis may use at the cost of their prior.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import linear_sum_assignment

from jacketwatch.arrays import Flags, Floats, Indices
from jacketwatch.damage.noise import LONE_GAIN, LOUD, Blocks, absorber
from jacketwatch.damage.nuisance import DECK_LOAD, UNKNOWN_AGE_S, Sizes, sizes_after
from jacketwatch.damage.recognition import recognise
from jacketwatch.modal.chart import FROST_RISE
from jacketwatch.modal.pooling import Pool, PooledMode
from jacketwatch.modal.tracking import CLOSE
from jacketwatch.updating import harmless
from jacketwatch.updating.baseline import Baseline
from jacketwatch.updating.fitting import GLOBAL_MODES
from jacketwatch.updating.observation import CONDITION_SCALES, conditions, is_frosty

MIN_OVERLAP = 0.4  # cosine between two shapes, below which a predicted mode is another one
LASTING_SHARE = 0.02  # of one window's variance: bias that follows the weather, and so never averages out
LASTING_EXCESS = 0.3  # the same, for scatter that identification does not account for
BORROWED_COVARIANCE = 0.3  # from the baseline, so that a few windows' own is not too sure anywhere
FREQUENCY_FLOOR = 3e-4  # relative: a logger's clock
ENVIRONMENT_DOUBT = 0.5  # of the predicted effect of tide, temperature and sea state
# The two sways of a square jacket lie this close, and the waves' heading turns them by any angle in their plane.
TWINS, TURN_STDS = 0.04, 3.0  # relative frequency; the most standard deviations that such a turn counts for
ASIDE = 0.1  # of that doubt, for a higher mode's shape: the part in directions that were not predicted
WEATHER_BLENDING = 0.5  # of one window's error in the loud directions, per ordinary swing of the weather
FROZEN_SOIL = (
    0.5  # relative standard deviation of the supports' stiffness, while frost raises the frequencies
)
FAR_BEYOND = 2.5  # times a block's far limit, which leaves room for sensors that drift faster than expected
NEGLIGIBLE_NUISANCE = 0.05  # squared standard deviations; such directions are dropped, for speed
# The cost of pairing a predicted mode with a measured one.
FREQUENCY_SCALE, SHAPE_WEIGHT, SHAPE_FLOOR = 0.01, 1.5, 0.02
FAINT, FAINT_WEIGHT = 0.3, 3.0  # of the baseline mode's amplitude at the sensors


@dataclass(frozen=True, eq=False)
class Prediction:
    """A model's modes in each of several cases."""

    log_frequencies: Floats  # case x mode
    readings: Floats  # case x sensor x mode, of unit modal mass


class Comparison:
    def __init__(self, baseline: Baseline, pool: Pool, recent: Pool | None = None) -> None:
        self.baseline, self.anchored, self.recent = baseline, baseline.anchored, recent
        self.pool = pool.restricted(baseline.channels & (recent.channels if recent else True))
        self.channels = self.pool.channels
        self.width = int(self.channels.sum())  # residuals a mode: one frequency, and the shape less its scale
        found, references = self._recognised(), [m.measured.restricted(self.channels) for m in baseline.modes]
        before = (
            recognise(baseline, recent.restricted(self.channels)) if recent else dict(enumerate(references))
        )
        #: The baseline's modes that both sides show, and what was measured of them.
        self.modes: Indices = np.array(sorted(found.keys() & before.keys()), dtype=np.intp)
        self.blocks = Blocks(self.width, self.modes < GLOBAL_MODES)
        self.measured = [found[index] for index in self.modes]
        readings = self.anchored.modes.readings[self.channels][:, self.anchored.pairs[self.modes]]
        self._amplitudes = np.linalg.norm(readings, axis=0)
        count = len(self.modes)
        self.log_frequencies, self.frequency_stds = np.zeros(count), np.zeros(count)
        self._shapes = np.zeros((count, self.width))
        self._whiteners = np.zeros((count, max(self.width - 1, 0), self.width))
        self._offsets = np.zeros((count, baseline.environment.shape[1]))  # NaN where unknown
        self._frost = np.zeros(count)  # how far it may have raised each frequency
        self._signs = np.ones(count)  # that turn the baseline's shapes to the measured ones
        logs = self.anchored.log_frequencies
        gaps = np.abs(logs[self.anchored.pairs[self.modes], None] - logs[:GLOBAL_MODES])
        self._twins = (self.modes < GLOBAL_MODES)[:, None] & (gaps < TWINS)  # mode x global mode of the model
        self._turns = self._twins.sum(axis=1) > 1
        for row, index in enumerate(self.modes):
            self._compensate(row, references[index], before[index])
        self._has_shape = np.array([mode.has_shape for mode in self.measured], dtype=bool)

    @cached_property
    def healthy(self) -> Prediction:
        return Prediction(self.anchored.log_frequencies[None], self.anchored.modes.readings[None])

    @cached_property
    def change(self) -> Floats:
        """The residual if nothing has changed (mode x residual)."""
        return self.residuals(self.healthy)[0]

    @cached_property
    def left(self) -> Floats:
        """`change`, less the harmless changes that fit it best."""
        nuisance = self.nuisance(deck_load=False).reshape(self.change.size, -1)
        return self.change - (nuisance @ (absorber(nuisance) @ self.change.ravel())).reshape(
            self.change.shape
        )

    def uncorroborated(self, gains: Floats) -> Floats:
        """The part of one higher mode's gain in fit (last axis: mode) that no other mode comes near.

        Higher modes are dense, and now and then misread. One of them alone must not raise an alarm, nor a close
        pair, whose modes are misread together.
        """
        logs = self.anchored.log_frequencies[self.anchored.pairs[self.modes]]
        is_global = self.modes < GLOBAL_MODES
        starts = np.flatnonzero(is_global | (np.diff(logs, prepend=-np.inf) > CLOSE))
        gains = np.add.reduceat(gains, starts, axis=-1)
        ordered = np.sort(np.concatenate([gains, 0 * gains], axis=-1), axis=-1)
        alone = ~is_global[starts][gains.argmax(axis=-1)]
        return alone * np.maximum(ordered[..., -1] - 2 * ordered[..., -2] - LONE_GAIN, 0)

    @property
    def has_changed_shapes(self) -> bool:
        """Whether the quiet part of a global mode's shape is far beyond its noise and the harmless changes."""
        ratios = self.blocks.squares(self.left)[self.modes < GLOBAL_MODES, 1] / self.blocks.far_limits[1]
        return bool(self.blocks.sizes[1] > 1 and np.any(ratios > FAR_BEYOND))

    @property
    def is_within_wander(self) -> bool:
        """Whether the global modes' shapes, blending aside, have changed less than real ones do by themselves."""
        stds = 1 / np.linalg.norm(self._whiteners, axis=2)
        quiet = (self.left[:, 1:] * stds)[self.modes < GLOBAL_MODES, : max(self.width - 1 - LOUD, 1)]
        return bool(np.linalg.norm(quiet, axis=1).max(initial=0) < self._sizes.shape_wander)

    def residuals(self, prediction: Prediction) -> Floats:
        """Measured less predicted (case x mode x residual). Each case is paired with the measurements afresh."""
        readings = prediction.readings[:, self.channels].astype(float)
        amplitudes = np.linalg.norm(readings, axis=1, keepdims=True) + 1e-300
        units = readings / amplitudes
        overlap = self._shapes @ units
        errors = self.log_frequencies[:, None] - prediction.log_frequencies[:, None]
        faintness = np.maximum(np.log(FAINT * self._amplitudes[:, None] / amplitudes), 0)
        unlike = np.log(1 + SHAPE_FLOOR - overlap**2) * self._has_shape[:, None]
        cost = np.log1p((errors / FREQUENCY_SCALE) ** 2) + SHAPE_WEIGHT * unlike + FAINT_WEIGHT * faintness
        paired = np.array([linear_sum_assignment(case)[1] for case in cost])
        cases, modes = np.ogrid[: len(cost), : len(self.modes)]
        shapes = units[cases, :, paired] * np.copysign(1, overlap[cases, modes, paired])[..., None]
        across = -(self._whiteners @ shapes.transpose(1, 2, 0)).transpose(2, 0, 1)
        # With no match the sign is arbitrary, and residuals of opposite sign would interpolate to a perfect fit.
        unmatched = (np.abs(overlap[cases, modes, paired]) < MIN_OVERLAP) & ~self._turns
        across[unmatched] = np.sqrt(np.mean(across[unmatched] ** 2, axis=1, keepdims=True))
        return np.concatenate(
            [(errors[cases, modes, paired] / self.frequency_stds)[..., None], across], axis=2
        )

    def whitened(self, derivatives: Floats) -> Floats:
        """First-order effects (compared mode x direction x (log frequency, sensors)) as mode x residual x direction.

        They are of the baseline's shapes: of unit length on all of its sensors, and with its signs.
        """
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
        return self.whitened(harmless.gains(self._measured_shapes))[:, :, self.channels]

    @cached_property
    def tilts(self) -> Floats:
        """The rotation (joint x axis) of each joint's sensors since the reference, as far as gravity shows it."""
        before = self.recent.means_m_s2 if self.recent else self.baseline.means_m_s2
        changes = np.where(self.channels, self.pool.means_m_s2 - before, np.nan)
        return harmless.tilts(self.baseline.platform, changes)

    def nuisance(self, *, deck_load: bool, drift: float = 1.0) -> Floats:
        """Directions (mode x residual x direction) with standard normal amplitudes. `drift` scales the sensors'."""
        parts, effects, sizes = self.anchored.parts, self.part_directions, self._sizes
        masses, loads = effects[:, :, parts.masses], DECK_LOAD if deck_load else sizes.masses
        each = max(loads.each * np.sqrt(masses.shape[2]), sizes.masses.each) if deck_load else loads.each
        water = sizes.masses.water if self.recent else loads.water  # marine growth takes months
        directions = np.concatenate(
            [
                self._weather,
                drift * sizes.gain * self.gain_directions,
                drift * sizes.mounting * self._mountings,
                np.sum((self._mountings * self.tilts.ravel()).reshape(*masses.shape[:2], -1, 3), axis=3),
                max(loads.together, sizes.masses.together) * masses.sum(axis=2, keepdims=True),
                each * masses,
                effects[:, :, [parts.water, parts.level]] * [water, loads.waterline_m],
            ],
            axis=2,
        )
        flat = directions.reshape(-1, directions.shape[2])
        squares, axes = np.linalg.eigh(flat.T @ flat)
        return directions @ axes[:, squares > min(NEGLIGIBLE_NUISANCE, squares[-1] / 2)]

    @cached_property
    def _sizes(self) -> Sizes:
        platform, reference = self.baseline.platform, self.recent or self.baseline
        elapsed_s = abs(self.pool.time_s - reference.time_s)
        if np.isnan(elapsed_s) and not self.recent:
            elapsed_s = UNKNOWN_AGE_S
        shortest_s = (self.pool.windows + reference.windows) / 2 * platform.monitoring.window_s
        warming = [
            self._offsets[0, i] for i, (_, kind) in enumerate(conditions(platform)) if kind == "temperature"
        ]
        warming_k = CONDITION_SCALES["temperature"] * float(
            np.nan_to_num(np.abs(warming), nan=1).max(initial=0)
        )
        return sizes_after(self.baseline, float(np.fmax(elapsed_s, shortest_s)), warming_k)

    @cached_property
    def _weather(self) -> Floats:
        """The doubt in what was compensated for, and the soil's own changes."""
        variation, soil = self.baseline.variation, self.whitened(harmless.soil(self.anchored)[self.modes])
        doubts = np.nan_to_num(ENVIRONMENT_DOUBT * self._offsets, nan=1.0)
        sea = np.nan_to_num(self._offsets[:, variation.sea], nan=1.0)
        is_frozen = np.any(self._frost > 2 * np.sqrt(np.maximum(self.frequency_stds**2 - self._frost**2, 0)))
        return np.concatenate(
            [
                self.whitened(self.baseline.environment[self.modes]) * doubts[:, None],
                soil @ np.linalg.cholesky(variation.soil_slope_covariance) * sea[:, None, None],
                soil * (FROZEN_SOIL if is_frozen else self._sizes.soil),
            ],
            axis=2,
        )

    @cached_property
    def _mountings(self) -> Floats:
        return self.whitened(
            harmless.mountings(self.anchored, self.modes, self._measured_shapes, self.channels)
        )

    @cached_property
    def _scales(self) -> Floats:
        own = [self.baseline.modes[index].measured.shape[self.channels] for index in self.modes]
        return self._signs / np.linalg.norm(np.reshape(own, (len(own), self.width)), axis=1)

    @cached_property
    def _measured_shapes(self) -> Floats:
        """At the scale of the baseline's. A sensor's error acts on the motion as it is now."""
        shapes = np.zeros((len(self.modes), len(self.channels)))
        shapes[:, self.channels] = self._shapes / self._scales[:, None]
        return shapes

    def _recognised(self) -> dict[int, PooledMode]:
        return recognise(self.baseline, self.pool)

    def _turning(self, row: int, own: Floats) -> Floats:
        """A covariance that allows for the turn of a mode in its twins' plane, and for nothing out of that plane."""
        readings = (
            self.anchored.modes.readings[:, :GLOBAL_MODES][:, self._twins[row]] * self.channels[:, None]
        )
        plane = np.linalg.qr(readings).Q
        now = plane @ (plane[self.channels].T @ self._shapes[row])
        turn = own - now * (own @ now) / max(now @ now, 1e-12)
        return np.outer(turn, turn) / TURN_STDS**2

    def _moves_modes(self, index: int) -> Flags:
        """The conditions that move modes unequally: the sea all of them, and the tide the higher ones."""
        kinds = [kind for _, kind in conditions(self.baseline.platform)]
        moves = np.array([kind == "water_level" and index >= GLOBAL_MODES for kind in kinds] + [False])
        moves[self.baseline.variation.sea] = True
        return moves

    def _compensate(self, row: int, own: PooledMode, before: PooledMode) -> None:
        """Add a mode's change since `before` to the baseline's `own`, less the weather's, and find its uncertainty."""
        index, mode = self.modes[row], self.measured[row]
        scatter, platform = self.baseline.modes[index].scatter, self.baseline.platform
        self._offsets[row] = mode.conditions - before.conditions
        predicted = np.nan_to_num(self._offsets[row]) @ self.baseline.environment[index]
        learned, doubt = scatter.compensation.change(before.conditions, mode.conditions)
        change = mode.log_frequency - before.log_frequency - predicted[0] - learned
        self.log_frequencies[row] = own.log_frequency + change
        # Frost can have raised the present, or the recent past above both the present and the baseline.
        thaw = min(-change, before.log_frequency - own.log_frequency)
        rises = [
            rise for rise, side in ((change, mode), (thaw, before)) if is_frosty(platform, side.conditions)
        ]
        self._frost[row] = min(max([0, *rises]), 2 * FROST_RISE)
        unsure = ENVIRONMENT_DOUBT * (index >= GLOBAL_MODES)  # the model errs for each higher mode by itself
        lasting = 0.0 if self.recent else LASTING_SHARE * own.windows
        random = (
            mode.log_frequency_variance + before.log_frequency_variance + lasting * own.log_frequency_variance
        )
        self.frequency_stds[row] = np.sqrt(
            scatter.frequency_inflation * random
            + doubt
            + (unsure * predicted[0]) ** 2
            + scatter.frequency_drift_variance
            + FREQUENCY_FLOOR**2
            + self._frost[row] ** 2
        )

        self._signs[row] = np.copysign(1, mode.shape @ own.shape)
        drifted = np.copysign(1, before.shape @ own.shape) * before.shape - own.shape
        shape = (mode.shape - self._signs[row] * (predicted[1:] + drifted))[self.channels]
        self._shapes[row] = shape / np.linalg.norm(shape)
        few = 1 / mode.windows + (1 / before.windows if self.recent else 0)
        stated = mode.covariance + before.covariance
        typical = (
            own.covariance * _noise_level(stated, self.channels) / _noise_level(own.covariance, self.channels)
        )
        covariance = (
            (1 - BORROWED_COVARIANCE) * stated + BORROWED_COVARIANCE * typical + lasting * own.covariance
        )
        covariance *= scatter.shape_inflation
        covariance += scatter.shape_excess.T @ scatter.shape_excess * (LASTING_EXCESS + few)
        covariance += unsure**2 * np.outer(predicted[1:], predicted[1:])
        aside = ASIDE * unsure + np.linalg.norm(predicted[1:])  # with the error of a first-order prediction
        covariance += aside**2 * np.mean(predicted[1:] ** 2) * np.eye(len(covariance))
        if self._turns[row]:
            covariance += self._turning(row, own.shape)
        # The weather moves a mode against its neighbours, modelled or not, which changes how they blend.
        variances, axes = np.linalg.eigh(own.covariance * own.windows)
        swing = np.linalg.norm(np.nan_to_num(self._offsets[row]) * self._moves_modes(index))
        covariance += (WEATHER_BLENDING * swing) ** 2 * (axes * variances)[:, -LOUD:] @ axes[:, -LOUD:].T
        across = np.linalg.svd(self._shapes[row, :, None])[0][:, 1:]
        variances, axes = np.linalg.eigh(across.T @ covariance[np.ix_(self.channels, self.channels)] @ across)
        variances = np.maximum(variances, max(0.5 * np.median(variances), 1e-10))
        self._whiteners[row] = (across @ axes / np.sqrt(variances)).T


def _noise_level(covariance: Floats, channels: Flags) -> float:
    """The variance in a typical direction of a shape; the first is its scale, which has none."""
    variances = np.linalg.eigvalsh(covariance[np.ix_(channels, channels)])[1:]
    return max(float(variances[(len(variances) - 1) // 2]), 1e-300)
