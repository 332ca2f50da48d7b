"""The monitor's logic over simulated healthy days, then after a small loss in one brace."""

import argparse
from collections import Counter

import numpy as np
from structures import DESIGNS, observe_hours, submerged_members
from threadpoolctl import threadpool_limits

from jacketwatch.damage.watch import Watch
from jacketwatch.simulation.as_built import AsBuilt, Changes
from jacketwatch.simulation.jackets import build_jacket
from jacketwatch.updating.baseline import learn_baseline

STORES_STD, STORES_HOURS = 0.03, 120.0  # each lumped mass wanders by this share, over about this time


def main(design, seed, days, loss):
    platform, rng = build_jacket(DESIGNS[design]), np.random.default_rng(seed)
    structure, masses_kg = AsBuilt(platform, seed), np.array(list(platform.masses.values()))
    brace = rng.choice(
        [name for name in submerged_members(platform) if platform.members[name].role == "brace"]
    )
    drift, learned = np.zeros(len(masses_kg)), platform.monitoring.baseline_windows

    def window(index, losses):
        drift[:] += -drift / (6 * STORES_HOURS) + rng.normal(
            0, STORES_STD * np.sqrt(2 / (6 * STORES_HOURS)), len(drift)
        )
        changes = Changes(losses, dict(zip(platform.masses, drift * masses_kg, strict=True)))
        return observe_hours(structure, changes, [index / 6], rng)[0]

    watch = Watch(learn_baseline(platform, [window(index, {}) for index in range(learned)]))
    verdicts, broken_at = Counter(), learned + 144 * days
    for index in range(learned, broken_at):
        if diagnosis := watch.add(window(index, {})):
            verdicts[diagnosis.verdict] += 1
            if diagnosis.verdict not in ("healthy", "mass_change"):
                print(
                    f"  day {index / 144:.1f}, {diagnosis.windows} windows: {diagnosis.summary}", flush=True
                )
    print(f"{days} healthy days: {dict(verdicts)}")
    for index in range(broken_at, broken_at + 3 * 144):
        if (diagnosis := watch.add(window(index, {brace: loss}))) and diagnosis.verdict == "damage":
            return print(
                f"{loss:.0%} lost in {brace}, flagged after {(index - broken_at + 1) / 6:.1f} h: {diagnosis.summary}"
            )
    print(f"{loss:.0%} lost in {brace} was not flagged in three days")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--design", choices=DESIGNS, default="four-leg")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--days", type=int, default=30)
    parser.add_argument("--loss", type=float, default=0.15)
    with threadpool_limits(1):
        main(**vars(parser.parse_args()))
