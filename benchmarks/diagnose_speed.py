"""Time and memory of the `baseline` and `diagnose` commands, start-up included, on simulated records."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from structures import DESIGNS, submerged_members
from threadpoolctl import threadpool_limits

from jacketwatch.simulation.ambient import simulate_record, weather_at
from jacketwatch.simulation.as_built import AsBuilt, Changes
from jacketwatch.simulation.example_files import write_parquet
from jacketwatch.simulation.jackets import build_jacket
from jacketwatch.structure.platform_file import platform_yaml


def timed(*arguments):
    start = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, "-m", "jacketwatch", *arguments, "--json"], stdout=subprocess.PIPE
    )
    result = json.load(child.stdout)
    usage = os.wait4(child.pid, 0)[2]
    cost = f"{time.perf_counter() - start:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of CPU), {usage.ru_maxrss / 1024:.0f} MB"
    return result, cost


def main(design):
    platform, rng = build_jacket(DESIGNS[design]), np.random.default_rng(0)
    structure, member = AsBuilt(platform, 0), rng.choice(submerged_members(platform))
    Path("platform.yaml").write_text(platform_yaml(platform))
    for name, changes, count in (
        ("baseline", Changes(), 18),
        ("healthy", Changes(), 6),
        ("severed", Changes({member: 1}), 6),
    ):
        write_parquet(
            Path(f"{name}.parquet"),
            (simulate_record(structure, changes, weather_at(i / 6, rng), rng) for i in range(count)),
        )
    print(f"{design}, {len(platform.members)} members")
    print(
        "  baseline of three hours:",
        timed("baseline", "platform.yaml", "baseline.parquet", "-o", "baseline.json")[1],
    )
    for name in ("healthy", "severed"):
        result, cost = timed("diagnose", "baseline.json", f"{name}.parquet")
        named = [candidate["member"] for candidate in result["candidates"][:3]]
        print(
            f"  diagnose one hour, {name} {member if name == 'severed' else ''}: {cost}; {result['verdict']} {named}",
            flush=True,
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        os.chdir(folder)
        for design in ("four-leg", "large"):
            main(design)
