"""Weighing the rival causes against each other, singly and in pairs."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp

from jacketwatch.arrays import Floats
from jacketwatch.damage.causes import Cause, Causes, Kind
from jacketwatch.damage.comparison import Comparison
from jacketwatch.damage.evidence import Evidence, Scorer, block_squares, noise_limits

#: Given that something has changed. Each kind's share is spread evenly over its causes.
KIND_PRIORS: dict[Kind, float] = {"damage": 0.3, "mass_change": 0.35, "foundation": 0.1, "sensor_fault": 0.25}
AXIAL_PRIOR = 0.1  # soil seldom loses axial stiffness alone, and that mimics the lowest length of leg
WITH_DECK_LOAD, WITH_SECOND_CAUSE = 0.1, 0.02
SIZE_PENALTY = 3.0  # log of the range of sizes over their resolution, for a size that is held fixed
REFINED = 5
JUDGED_MODES = 6  # the lowest, which the model predicts best
TRY_PAIRS_ABOVE = 0.1  # unexplained share
PAIR_MUST_LEAVE = 0.6  # of what one cause left; model error always lets a second cause explain a little


@dataclass(frozen=True, eq=False)
class Explanation:
    """One cause or two. The last one's evidence is given the first's size, and so stands for both."""

    parts: tuple[Evidence, ...]
    log_weight: float  # log prior plus log Bayes factor over no change

    @property
    def kind(self) -> Kind:
        kinds = [part.cause.kind for part in self.parts if part.cause]
        return next(
            (kind for kind in ("damage", "foundation", "sensor_fault") if kind in kinds), "mass_change"
        )


class Ranking:
    def __init__(self, comparison: Comparison, causes: Causes) -> None:
        self._comparison, self._causes = comparison, causes
        self._scorers = {loaded: Scorer(comparison, deck_load=loaded) for loaded in (False, True)}
        self.unchanged = self._scorers[False].unchanged()
        every = causes.members + causes.others
        self.residuals = {cause: comparison.residuals(cause.prediction) for cause in every}
        shares = np.array([AXIAL_PRIOR if cause.detail == "axial spring" else 1.0 for cause in every])
        kinds = np.array([cause.kind for cause in every])
        self._log_priors = {
            (cause.kind, cause.where, cause.detail): float(
                np.log(KIND_PRIORS[cause.kind] * share / shares[kinds == cause.kind].sum())
            )
            for cause, share in zip(every, shares, strict=True)
        }
        singles = [
            self._single(self._scorers[loaded].score(cause, self.residuals[cause]))
            for cause in every
            for loaded in (False, True)[: 1 if cause.kind == "mass_change" else 2]
        ]
        singles.sort(key=lambda single: -single.log_weight)
        singles[:REFINED] = [self._single(self._refined(single.parts[0])) for single in singles[:REFINED]]
        singles.append(self._single(self._scorers[True].unchanged()))
        self.explanations = sorted(singles, key=lambda single: -single.log_weight)
        if self.unexplained(self.explanations[0].parts[-1]) > TRY_PAIRS_ABOVE:
            self.explanations = sorted(self.explanations + self._pairs(), key=lambda each: -each.log_weight)

    @property
    def log_bayes_factor(self) -> float:
        """For any change over none."""
        return float(logsumexp([explanation.log_weight for explanation in self.explanations]))

    def misfit(self, evidence: Evidence) -> float:
        """How far the lowest modes lie beyond noise, on a logarithmic scale; zero for a perfect fit."""
        ratios = block_squares(evidence.residual)[:JUDGED_MODES] / noise_limits(self._comparison.width)
        return float(np.log(np.maximum(ratios, 1)).sum())

    def unexplained(self, evidence: Evidence) -> float:
        """The share of the change that is left. A change that barely leaves the noise leaves none."""
        return self.misfit(evidence) / (self.misfit(self.unchanged) + 3)

    def _single(self, evidence: Evidence) -> Explanation:
        return Explanation((evidence,), self._log_prior(evidence) + self._log_factor(evidence))

    def _log_factor(self, evidence: Evidence) -> float:
        loaded = np.log(WITH_DECK_LOAD) if evidence.deck_load and evidence.cause else 0
        return evidence.log_likelihood - self.unchanged.log_likelihood + loaded

    def _log_prior(self, evidence: Evidence) -> float:
        cause = evidence.cause
        return (
            self._log_priors[cause.kind, cause.where, cause.detail]
            if cause
            else float(np.log(KIND_PRIORS["mass_change"]))
        )

    def _refined(self, evidence: Evidence) -> Evidence:
        """Score again with exact predictions around the likeliest size, in place of interpolated ones."""
        cause, size = evidence.cause, evidence.best_size
        assert cause is not None
        if size > cause.sizes[-1]:
            return evidence
        step = np.interp(size, (cause.sizes[1:] + cause.sizes[:-1]) / 2, np.diff(cause.sizes))
        extra = np.clip(size + step * np.array([-0.3, -0.1, 0, 0.1, 0.3]), cause.sizes[0], cause.sizes[-1])
        finer = replace(cause, sizes=np.union1d(cause.sizes, extra))
        return self._scorers[evidence.deck_load].score(finer, self._comparison.residuals(finer.prediction))

    def _pairs(self) -> list[Explanation]:
        """Add to the best single causes whichever second one most helps, then fit the two in turn."""
        best, scorer = self.explanations[0].parts[-1], self._scorers[False]
        firsts: dict[tuple[str, str], Evidence] = {}
        for explanation in self.explanations:
            if (cause := explanation.parts[0].cause) and len(firsts) < 3:
                firsts.setdefault((cause.kind, cause.where), explanation.parts[0])
        pairs: dict[frozenset[tuple[str, str]], Explanation] = {}
        for key, first in firsts.items():
            effect = self._effect(first)
            seconds = {
                cause: scorer.score(cause, nodes - effect)
                for cause, nodes in self.residuals.items()
                if (cause.kind, cause.where) != key
            }
            for cause in sorted(seconds, key=lambda cause: -seconds[cause].log_likelihood)[:3]:
                one, two = first, self._given(cause, first)
                for _ in range(4):
                    assert one.cause is not None
                    one, two = two, self._given(one.cause, two)
                weight = (
                    self._log_prior(one) + self._log_prior(two) + np.log(WITH_SECOND_CAUSE) - SIZE_PENALTY
                )
                if self.misfit(two) < PAIR_MUST_LEAVE * self.misfit(best):
                    pairs.setdefault(
                        frozenset([key, (cause.kind, cause.where)]),
                        Explanation((one, two), weight + self._log_factor(two)),
                    )
        return list(pairs.values())

    def _effect(self, evidence: Evidence) -> Floats:
        assert evidence.cause is not None
        alone = self._alone(evidence.cause).predict(np.array([evidence.best_size]))
        return self._comparison.change - self._comparison.residuals(alone)[0]

    def _alone(self, cause: Cause) -> Cause:
        return self._causes.members[self._member(cause)] if cause.kind == "damage" else cause

    def _member(self, cause: Cause) -> int:
        return self._comparison.anchored.frame.members.index(cause.where)

    def _given(self, cause: Cause, other: Evidence) -> Evidence:
        """Two members are reanalysed together; other pairs are superposed."""
        assert other.cause is not None
        if cause.kind == other.cause.kind == "damage":
            both = self._causes.member(self._member(cause), (self._member(other.cause), other.best_size))
            return self._scorers[False].score(both, self._comparison.residuals(both.prediction))
        return self._scorers[False].score(
            cause, self._comparison.residuals(cause.prediction) - self._effect(other)
        )
