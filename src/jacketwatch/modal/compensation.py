"""What temperature, tide and sea state do to a frequency, learned from healthy windows."""

from dataclasses import dataclass

import numpy as np

from jacketwatch.arrays import Flags, Floats

MIN_SLOPE_STD = 4e-4  # relative frequency change per unit of a condition that the data never rule out
ROBUST_DOF = 5.0
RANGE_MARGIN = 0.25  # of the range learned on, beyond which a prediction is an extrapolation


@dataclass(frozen=True, eq=False)
class Compensation:
    """A straight line for log frequency. Conditions are scaled so that 1 is an ordinary swing."""

    centre: Floats  # mean conditions
    slopes: Floats
    slope_covariance: Floats
    lowest: Floats  # the range learned on
    highest: Floats

    def effect(self, conditions: Floats) -> tuple[float, float]:
        """The change of log frequency from the centre, and its variance. NaN is an unknown condition."""
        unknown = np.isnan(conditions)
        offset = np.where(unknown, 0, conditions - self.centre)
        variance = offset @ self.slope_covariance @ offset + np.sum(self.slopes[unknown] ** 2)
        return float(self.slopes @ offset), float(variance)

    def extrapolates(self, conditions: Floats) -> Flags:
        margin = RANGE_MARGIN * np.maximum(self.highest - self.lowest, 0.2)
        return (conditions < self.lowest - margin) | (conditions > self.highest + margin)


def fit_compensation(log_frequencies: Floats, conditions: Floats, weights: Floats) -> Compensation:
    """Robust Bayesian regression of log frequencies on conditions (window x condition; NaN if unknown).

    Each slope has its own zero-mean prior, whose width is learned too (automatic relevance determination,
    MacKay 1992), so a condition that explains nothing adds no noise. Student-t weights ignore stray poles.
    """
    known = np.isfinite(conditions)
    centre = weights @ np.where(known, conditions, 0) / np.maximum(weights @ known, 1e-300)
    x = np.column_stack([np.ones(len(weights)), np.where(known, conditions - centre, 0)])
    y = log_frequencies - np.median(log_frequencies)
    weights = weights / weights.mean()
    prior, noise, trust = np.r_[1.0, np.full(len(centre), 0.01**2)], np.var(y) + 1e-12, np.ones(len(y))
    for _ in range(30):
        precision = weights * trust / noise
        covariance = np.linalg.inv(x.T * precision @ x + np.diag(1 / prior))
        mean = covariance @ (x.T * precision @ y)
        squares = weights * ((y - x @ mean) ** 2 + np.sum(x @ covariance * x, axis=1))
        trust = (ROBUST_DOF + 1) / (ROBUST_DOF + squares / noise)
        noise = np.mean(trust * squares) + 1e-12
        prior[1:] = np.maximum(mean**2 + covariance.diagonal(), MIN_SLOPE_STD**2)[1:]
    return Compensation(
        centre, mean[1:], covariance[1:, 1:], centre + x[:, 1:].min(axis=0), centre + x[:, 1:].max(axis=0)
    )
