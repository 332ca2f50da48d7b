"""What temperature, tide and sea state do to a frequency, learned from healthy windows."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.signal import correlate

from jacketwatch.arrays import Flags, Floats

MIN_SLOPE_STD = 4e-4  # relative frequency change per unit of a condition that the data never rule out
UNLEARNED_SLOPE = 0.003  # the same, before anything is learned: twice the effect of 10 K on steel
ROBUST_DOF = 5.0
RANGE_MARGIN = 0.25  # of the range learned on, beyond which a prediction is an extrapolation
CURVATURE = 0.5  # of an effect beyond that range: no healthy window has shown that the line goes on straight


@dataclass(frozen=True, eq=False)
class Compensation:
    """A straight line for log frequency. Conditions are scaled so that 1 is an ordinary swing."""

    centre: Floats  # mean conditions
    slopes: Floats
    slope_covariance: Floats
    lowest: Floats  # the range learned on
    highest: Floats

    @classmethod
    def unlearned(cls, centre: Floats) -> "Compensation":
        """No effect, with a cautious doubt."""
        return cls(centre, np.zeros(len(centre)), UNLEARNED_SLOPE**2 * np.eye(len(centre)), centre, centre)

    def effect(self, conditions: Floats) -> tuple[Floats, Floats]:
        """The change of log frequency from the centre, and its variance, for each row of conditions.

        NaN is an unknown condition.
        """
        unknown = np.isnan(conditions)
        offset = np.where(unknown, 0, conditions - self.centre)
        variance = np.sum(offset @ self.slope_covariance * offset, axis=-1)
        variance += (unknown + (CURVATURE * self.beyond(conditions)) ** 2) @ self.slopes**2
        return offset @ self.slopes, variance

    def beyond(self, conditions: Floats) -> Floats:
        """How far each condition lies outside the range learned on."""
        return np.nan_to_num(conditions - np.clip(conditions, self.lowest, self.highest))

    def change(self, before: Floats, after: Floats) -> tuple[float, float]:
        """As `effect`, from one set of conditions to another."""
        moved = replace(
            self, centre=before, lowest=np.fmin(self.lowest, before), highest=np.fmax(self.highest, before)
        )
        effect, variance = moved.effect(np.where(np.isnan(before), np.nan, after))
        return float(effect), float(variance)

    def extrapolates(self, conditions: Floats) -> Flags:
        margin = RANGE_MARGIN * np.maximum(self.highest - self.lowest, 0.2)
        return (conditions < self.lowest - margin) | (conditions > self.highest + margin)


def fit_compensation(log_frequencies: Floats, conditions: Floats, weights: Floats) -> Compensation:
    """Robust Bayesian regression of log frequencies on conditions (window x condition; NaN if unknown).

    Each slope has its own zero-mean prior, whose width is learned too (automatic relevance determination,
    MacKay 1992), so a condition that explains nothing adds no noise. Student-t weights ignore stray poles.
    Windows come in time order, and count for less where their errors last, as those from deck stores do.
    """
    known = np.isfinite(conditions)
    centre = weights @ np.where(known, conditions, 0) / np.maximum(weights @ known, 1e-300)
    x = np.column_stack([np.ones(len(weights)), np.where(known, conditions - centre, 0)])
    y = log_frequencies - np.median(log_frequencies)
    weights = weights / weights.mean()
    prior, noise, trust = np.r_[1.0, np.full(len(centre), 0.01**2)], np.var(y) + 1e-12, np.ones(len(y))
    lasting = 1.0
    for step in range(30):
        precision = weights * trust / (noise * lasting)
        covariance = np.linalg.inv(x.T * precision @ x + np.diag(1 / prior))
        mean = covariance @ (x.T * precision @ y)
        squares = weights * ((y - x @ mean) ** 2 + np.sum(x @ covariance * x, axis=1) / lasting)
        if step % 10 == 3:
            lasting = _correlation_time((y - x @ mean) * np.sqrt(weights * trust))
        trust = (ROBUST_DOF + 1) / (ROBUST_DOF + squares / noise)
        noise = np.mean(trust * squares) + 1e-12
        prior[1:] = np.maximum(mean**2 + covariance.diagonal(), MIN_SLOPE_STD**2)[1:]
    return Compensation(
        centre, mean[1:], covariance[1:, 1:], centre + x[:, 1:].min(axis=0), centre + x[:, 1:].max(axis=0)
    )


def _correlation_time(errors: Floats) -> float:
    """How many windows count as one: 1 + 2 Σ ρ, up to the first lag that is not correlated."""
    products = correlate(errors, errors)[len(errors) - 1 :]
    correlations = np.r_[products[1:] / max(products[0], 1e-300), 0]
    return float(1 + 2 * correlations[: np.argmax(correlations <= 0)].sum())
