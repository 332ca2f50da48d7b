"""Diagnosis of a stream of windows, with evidence that builds over time.

A change may have begun at any time, so spans from half an hour to a week back are tested, and the one with the
most evidence is diagnosed: a window-limited generalised likelihood-ratio test, which is CUSUM for a change of
unknown size and place. A large loss shows in the shortest span, and a small one once a long span is filled.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from jacketwatch.damage.comparison import Comparison
from jacketwatch.damage.detectability import probability_per_look
from jacketwatch.damage.diagnosis import Diagnoser, standing_faults
from jacketwatch.damage.result import Diagnosis
from jacketwatch.damage.screen import suspicion, vanished
from jacketwatch.modal.pooling import Pool, merge
from jacketwatch.updating.baseline import Baseline
from jacketwatch.updating.observation import Observation

SHORTEST, HOUR, DAY, WEEK = 3, 6, 24, 7  # windows, windows an "hour", hours a day, days a week
SUSPICIOUS = 5.0  # standard score; the full test needs 6 or more at any usable false-alarm rate
CONFIRMATIONS = 2
KEEP_PROBABILITY = 0.02


class Watch:
    HISTORY_WINDOWS = HOUR * DAY * WEEK

    def __init__(self, baseline: Baseline) -> None:
        self._baseline, self._diagnoser = baseline, Diagnoser(baseline)
        self._probability = probability_per_look(baseline.platform)
        self._recent: deque[Observation] = deque(maxlen=HOUR)
        self._windows: deque[Pool] = deque(maxlen=HOUR)
        self._hours: deque[Pool] = deque(maxlen=DAY)
        self._days: deque[Pool] = deque(maxlen=WEEK)
        self._count = 0  # usable windows since the history began
        self._named: dict[str, str] = {}  # sensors whose fault only a diagnosis shows
        self._reported: tuple[object, ...] | None = None
        self._pending: list[tuple[object, ...]] = []

    def restore(self, observations: Iterable[Observation]) -> None:
        """Refill the history after a restart, without diagnosing."""
        for observation in observations:
            self._remember(observation)

    def add(self, observation: Observation) -> Diagnosis | None:
        """Take the next window. Returns a conclusion when one is new, and otherwise every sixth window."""
        self._remember(observation)
        faults = standing_faults(self._baseline, self._recent)
        if not observation.usable:
            if len(self._recent) < HOUR or any(each.usable for each in self._recent):
                return None
            return self._report(
                self._diagnoser.not_assessed(observation.problem or "", 0, self._probability, faults)
            )
        if len(self._windows) < SHORTEST:
            return None
        hourly = self._count % HOUR == 0
        if hourly and self._named:  # has the sensor been mended?
            named = self._diagnoser.diagnose(merge(self._windows), self._probability, faults).faulty_sensors
            self._named = {name: reason for name, reason in named.items() if name in self._named}
        faults = self._named | faults
        pool, suspicious = self._most_telling(faults, long=hourly or bool(self._pending))
        settled = self._reported is not None and self._reported[1] == frozenset(faults)
        if settled and not (hourly or suspicious or self._pending):
            return None
        # Damage once reported is withdrawn only when far less evidence remains than it took to report it.
        standing = self._damage_stands
        diagnosis = self._diagnoser.diagnose(
            pool, KEEP_PROBABILITY if standing else self._probability, faults
        )
        if standing and diagnosis.verdict != "damage" and not (hourly or self._pending):
            return None  # a short span may miss what the long ones have shown
        return self._confirmed(diagnosis, hourly, faults)

    @property
    def _damage_stands(self) -> bool:
        return self._reported is not None and self._reported[0] == "damage"

    def _confirmed(self, diagnosis: Diagnosis, hourly: bool, known: dict[str, str]) -> Diagnosis | None:
        """Hold a new conclusion back until the next window agrees, so that one odd window raises nothing."""
        state = _state(diagnosis)
        if state == self._reported or (self._reported is None and diagnosis.verdict == "healthy"):
            settled, self._pending = hourly or self._reported is None, []
            return self._report(diagnosis) if settled else None
        self._pending.append(state)
        # A window astride the change fits no cause, so doubt has to last longer before it is reported.
        # So does the withdrawal of damage.
        withdrawn = self._damage_stands and diagnosis.verdict != "damage"
        needed = HOUR if withdrawn or diagnosis.verdict == "inconclusive" else CONFIRMATIONS
        if self._pending[-needed:] != [state] * needed and len(self._pending) < 2 * HOUR:
            return None
        self._named |= {
            name: reason for name, reason in diagnosis.faulty_sensors.items() if name not in known
        }
        return self._report(diagnosis)

    def _report(self, diagnosis: Diagnosis) -> Diagnosis:
        self._reported, self._pending = _state(diagnosis), []
        return replace(diagnosis, sources=tuple(dict.fromkeys(each.source for each in self._recent)))

    def _remember(self, observation: Observation) -> None:
        self._recent.append(observation)
        if not observation.usable:
            return
        self._count += 1
        self._windows.append(observation.pool(self._baseline.platform))
        if self._count % HOUR == 0:
            self._hours.append(merge(self._windows).restricted(self._sound(self._named)))
        if self._count % (HOUR * DAY) == 0:
            self._days.append(merge(self._hours))

    def _sound(self, faults: dict[str, str]) -> np.ndarray:
        return np.array([name not in faults for name in self._baseline.platform.sensors])

    def _spans(self, long: bool) -> Iterator[Pool]:
        windows, hours, days = list(self._windows), list(self._hours), list(self._days)
        yield merge(windows[-SHORTEST:])
        if len(windows) > SHORTEST:
            yield merge(windows)
        if not long:
            return
        since_hour = windows[len(windows) - self._count % HOUR :]
        for length in (2, 4, 8, DAY):
            if len(hours) > length // 2:
                yield merge(hours[-length:] + since_hour)
        since_day = hours[len(hours) - self._count // HOUR % DAY :]
        for length in (2, WEEK):
            if len(days) > length // 3:
                yield merge(days[-length:] + since_day + since_hour)

    def _most_telling(self, faults: dict[str, str], *, long: bool) -> tuple[Pool, bool]:
        """The span to diagnose, and whether anything in it is suspicious."""
        spans = [span.restricted(self._sound(faults)) for span in self._spans(long)]
        comparisons = [Comparison(self._baseline, span) for span in spans]
        looks = [suspicion(comparison) for comparison in comparisons]
        for scores in ([look.member for look in looks], [look.any_cause for look in looks]):
            if max(scores) > SUSPICIOUS or self._damage_stands:
                return spans[int(np.argmax(scores))], max(scores) > SUSPICIOUS
        hour = min(1, len(spans) - 1)
        if vanished(comparisons[hour]) or not len(comparisons[hour].modes):
            return spans[hour], True
        return spans[-1], False


def _state(diagnosis: Diagnosis) -> tuple[object, ...]:
    return diagnosis.verdict, frozenset(diagnosis.faulty_sensors)
