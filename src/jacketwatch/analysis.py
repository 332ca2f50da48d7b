"""Baselines and diagnoses from records, for programs and notebooks."""

from collections.abc import Iterable

from jacketwatch.damage.diagnosis import FALSE_ALARM_PROBABILITY, diagnose_windows
from jacketwatch.damage.result import Diagnosis
from jacketwatch.structure.platform import Platform
from jacketwatch.updating.baseline import Baseline, learn_baseline
from jacketwatch.updating.windows import RecordSource, cut_windows, observe_windows


def build_baseline(platform: Platform, records: Iterable[RecordSource]) -> Baseline:
    """Learn a baseline from records, or paths of record files, of the healthy platform."""
    return learn_baseline(platform, observe_windows(platform, cut_windows(platform, records)))


def diagnose(
    baseline: Baseline,
    records: Iterable[RecordSource],
    *,
    false_alarm_probability: float = FALSE_ALARM_PROBABILITY,
) -> Diagnosis:
    """Compare records, or paths of record files, with a baseline."""
    windows = cut_windows(baseline.platform, records)
    return diagnose_windows(baseline, observe_windows(baseline.platform, windows), false_alarm_probability)
