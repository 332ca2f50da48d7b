"""Tracking and compensating a table of modes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from jacketwatch.arrays import Flags, Floats, Indices
from jacketwatch.errors import InputError
from jacketwatch.ingest.readers.mode_table import ModeTable
from jacketwatch.modal.compensation import Compensation, fit_compensation
from jacketwatch.modal.tracking import link

MIN_PRESENCE, MIN_POINTS = 0.2, 5  # share of the windows, and count, that make a track
MIN_LEARNING_POINTS = 12


@dataclass(frozen=True, eq=False)
class Trend:
    """One tracked mode. The arrays have an entry per sighting."""

    rows: Indices
    times_s: Floats
    frequencies_hz: Floats
    compensated_hz: Floats
    learned: Flags  # in the period that compensation was fitted to
    extrapolated: Flags
    jumps_s: tuple[float, ...]
    slopes: dict[str, float] | None  # relative change per unit of each condition; None if too few points

    def to_json(self) -> dict[str, Any]:
        """Scatter is the relative standard deviation over the sightings that were not learned on."""
        later = ~self.learned
        raw, compensated = (
            float(np.std(np.log(f[later]))) if later.sum() > 2 else None
            for f in (self.frequencies_hz, self.compensated_hz)
        )
        return {
            "frequency_hz": float(np.median(self.frequencies_hz)),
            "windows": len(self.rows),
            "scatter": raw,
            "compensated_scatter": compensated if self.slopes else None,
            "slopes": self.slopes,
            "extrapolated_windows": int(self.extrapolated.sum()),
        }


def find_trends(table: ModeTable, learn_until_s: float) -> list[Trend]:
    """Track the table's modes, and compensate each with a law learned up to `learn_until_s`.

    The weather moves a close pair further than its two modes lie apart. So the tracks are linked again with
    the effect that all modes share taken out.
    """
    times, first = np.unique(table.times_s, return_index=True)
    if len(times) < MIN_POINTS:
        raise InputError(
            f"tracking needs at least {MIN_POINTS} different times, and the table has {len(times)}"
        )
    windows = np.split(np.arange(len(table.times_s)), first[1:])
    spreads = [
        np.std(known) if len(known := column[np.isfinite(column)]) else 0 for column in table.conditions.T
    ]
    scales = 2 * np.where(spreads, spreads, 1.0)
    conditions, shared = table.conditions / scales, np.zeros(len(table.times_s))
    for _ in range(2):
        levelled = table.frequencies_hz * np.exp(-shared)
        tracks = link(
            ((levelled[rows], None if table.shapes is None else table.shapes[rows]) for rows in windows),
            follow_jumps=True,
        )
        trends, laws = [], []
        for track in tracks:
            if len(track.points) >= max(MIN_PRESENCE * len(times), MIN_POINTS):
                rows = np.array([windows[window][mode] for window, mode in track.points])
                trend, law = _trend(
                    table, rows, conditions[rows], scales, learn_until_s, tuple(times[track.jumps].tolist())
                )
                trends.append(trend)
                laws += [law] if law else []
        if not laws:
            break
        shared = np.median([np.nan_to_num(conditions - laws[0].centre) @ law.slopes for law in laws], axis=0)
    return sorted(trends, key=lambda trend: float(np.median(trend.frequencies_hz)))


def _trend(
    table: ModeTable,
    rows: Indices,
    conditions: Floats,
    scales: Floats,
    learn_until_s: float,
    jumps_s: tuple[float, ...],
) -> tuple[Trend, Compensation | None]:
    times, frequencies = table.times_s[rows], table.frequencies_hz[rows]
    learned = times <= min(
        (learn_until_s, *(jump - 1e-3 for jump in jumps_s))
    )  # a step is no effect of the weather
    if learned.sum() < MIN_LEARNING_POINTS or not table.condition_names:
        return Trend(
            rows, times, frequencies, frequencies, learned, np.zeros_like(learned), jumps_s, None
        ), None
    law = fit_compensation(np.log(frequencies[learned]), conditions[learned], np.ones(learned.sum()))
    compensated = frequencies * np.exp(-np.nan_to_num(conditions - law.centre) @ law.slopes)
    slopes = dict(zip(table.condition_names, (law.slopes / scales).tolist(), strict=True))
    return Trend(
        rows,
        times,
        frequencies,
        compensated,
        learned,
        np.asarray(law.extrapolates(conditions).any(axis=1)),
        jumps_s,
        slopes,
    ), law
