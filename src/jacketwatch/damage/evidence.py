"""How well a cause explains the measurements: its marginal likelihood over sizes and nuisances.

Near zero a block's loss is Gaussian. Past what noise can give, it grows only as a logarithm: such a residual
is model error or a misread mode, which has few degrees of freedom, and one bad mode must not outvote the
rest. The loss is minimised by iterated reweighting, and the sizes are integrated at the final weights.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from jacketwatch.arrays import Floats
from jacketwatch.damage.causes import Cause
from jacketwatch.damage.comparison import Comparison
from jacketwatch.updating.fitting import GLOBAL_MODES

MODEL_ERROR = 0.05  # of a change: the least by which its prediction is taken to be out
FIRST_GUESS_ERROR = 0.3
TAIL_DOF = 2.0, 6.0  # of a frequency's and a shape's block
ITERATIONS = 4
STEPS = 24  # between two nodes of a cause's sizes
LONE_GAIN = 6.0
SEVERED_PRIOR = 0.25


@dataclass(frozen=True, eq=False)
class Evidence:
    cause: Cause | None  # None for no change at all
    deck_load: bool  # whether the deck's masses were free to change as well
    log_likelihood: float
    sizes: Floats
    posterior: Floats  # over `sizes`
    residual: Floats  # mode x residual, at the likeliest size and nuisances
    weights: Floats  # mode x residual
    losses: Floats  # mode: its share of minus twice the log likelihood

    @property
    def size(self) -> float:
        return self.quantile(0.5)

    @property
    def best_size(self) -> float:
        return float(self.sizes[self.posterior.argmax()])

    def quantile(self, share: float) -> float:
        return float(
            self.sizes[min(int(np.searchsorted(np.cumsum(self.posterior), share)), len(self.sizes) - 1)]
        )


def block_squares(residual: Floats) -> Floats:
    """Sums of squares (... x mode x 2) of the frequency's and the shape's residuals."""
    return np.stack([residual[..., 0] ** 2, np.sum(residual[..., 1:] ** 2, axis=-1)], axis=-1)


def noise_limits(width: int) -> Floats:
    """The most that noise gives each block, to three deviations."""
    sizes = np.array([1, width - 1])
    return sizes + 3 * np.sqrt(2 * sizes)


def block_loss(squares: Floats, limits: Floats) -> Floats:
    """Minus twice the log likelihood of each block."""
    beyond = np.maximum(squares - limits, 0)
    return squares - beyond + np.array(TAIL_DOF) * np.log1p(beyond / TAIL_DOF)


def uncorroborated(gains: Floats) -> Floats:
    """The part of one higher mode's gain in fit (last axis: mode) that no other mode comes near.

    Higher modes are dense, and now and then misread. One of them alone must not raise an alarm.
    """
    ordered = np.sort(gains, axis=-1)
    alone = gains.argmax(axis=-1) >= GLOBAL_MODES
    return alone * np.maximum(ordered[..., -1] - 2 * np.maximum(ordered[..., -2], 0) - LONE_GAIN, 0)


def absorber(nuisance: Floats) -> Floats:
    """The matrix that gives the likeliest amplitudes of `nuisance` (residual x direction) for a residual."""
    return np.linalg.solve(nuisance.T @ nuisance + np.eye(nuisance.shape[1]), nuisance.T)


class Scorer:
    def __init__(self, comparison: Comparison, *, deck_load: bool) -> None:
        self.comparison, self.deck_load = comparison, deck_load
        directions = comparison.nuisance(deck_load=deck_load)
        self.directions = directions.reshape(-1, directions.shape[2])
        self._repeats = np.array([1, comparison.width - 1])
        self._limits = noise_limits(comparison.width)
        self._grams = np.stack([part.mT @ part for part in (directions[:, :1], directions[:, 1:])], axis=1)
        self._grams = self._grams.reshape(2 * len(directions), -1)
        beyond = np.maximum(block_squares(comparison.change) - self._limits, 0) / self._repeats
        beyond[:, 0] += (
            0.1 * np.mean(beyond[:, 0] * comparison.frequency_stds**2) / comparison.frequency_stds**2
        )
        self._variances = 1 + MODEL_ERROR**2 * beyond
        self._first_weights = 1 / (1 + FIRST_GUESS_ERROR**2 * beyond)

    def unchanged(self) -> Evidence:
        return self._score(None, self.comparison.change[None], np.zeros(1), np.ones((1, 1)), np.zeros(1))

    def score(self, cause: Cause, residuals: Floats) -> Evidence:
        """`residuals` (node x mode x residual) are at the cause's sizes, then at its states."""
        return self._score(cause, residuals, *size_grid(cause))

    def _score(
        self, cause: Cause | None, nodes: Floats, sizes: Floats, blend: Floats, log_prior: Floats
    ) -> Evidence:
        flat, count = nodes.reshape(len(nodes), -1), self.directions.shape[1]
        tail = np.array(TAIL_DOF)
        # Start from the node that fits most modes, so that one mode paired amiss cannot lead the search astray.
        rough = block_squares(nodes) * self._first_weights
        start = rough[block_loss(rough, self._limits).sum(axis=(1, 2)).argmin()]
        weights = self._first_weights / (1 + np.maximum(start - self._limits, 0) / tail)
        for iteration in range(ITERATIONS):
            spread = np.repeat(weights, self._repeats, axis=1)
            weighted = flat * spread.ravel()
            projected = weighted @ self.directions
            root, amplitudes, _ = lapack.dposv(
                (weights.ravel() @ self._grams).reshape(count, count) + np.eye(count), projected.T
            )
            squares = np.sum(blend @ (weighted @ flat.T - projected @ amplitudes) * blend, axis=1)
            log_posterior = log_prior - squares / 2
            best = blend[log_posterior.argmax()]
            residual = (best @ flat - self.directions @ (amplitudes @ best)).reshape(nodes.shape[1:])
            blocks = block_squares(residual)
            beyond = np.maximum(blocks / self._variances - self._limits, 0)
            if iteration == ITERATIONS - 1:
                break
            weights, previous = 1 / (1 + beyond / tail) / self._variances, weights
            if np.abs(weights / previous - 1).max() < 0.02:
                weights = previous
                break
        loss = block_loss(blocks / self._variances, self._limits)
        posterior = np.exp(log_posterior - log_posterior.max())
        log_likelihood = log_posterior.max() + np.log(posterior.sum()) - np.log(root.diagonal()).sum()
        log_likelihood -= np.sum(loss - weights * blocks) / 2
        return Evidence(
            cause,
            self.deck_load,
            float(log_likelihood),
            sizes,
            posterior / posterior.sum(),
            residual,
            spread,
            loss.sum(axis=1),
        )


def size_grid(cause: Cause) -> tuple[Floats, Floats, Floats]:
    """Fine sizes, the matrix that interpolates the nodes to them, and their log prior, which favours the small."""
    nodes, states = cause.sizes, len(cause.states)
    position = (np.arange(STEPS * (len(nodes) - 1)) + 0.5) / STEPS
    blend = np.zeros((len(position) + states, len(nodes) + states))
    blend[: len(position), : len(nodes)] = np.maximum(
        1 - np.abs(position[:, None] - np.arange(len(nodes))), 0
    )
    blend[len(position) :, len(nodes) :] = np.eye(states)
    sizes = blend @ np.r_[nodes, cause.states]
    typical = min(0.15 * np.abs(nodes).max(), 0.3 if cause.neutral else np.inf)
    prior = np.repeat(np.diff(nodes), STEPS) / (typical + np.abs(sizes[: len(position)] - cause.neutral))
    prior = np.r_[
        prior / prior.sum() * (1 - SEVERED_PRIOR * bool(states)),
        np.full(states, SEVERED_PRIOR / max(states, 1)),
    ]
    return sizes, blend, np.log(prior)
