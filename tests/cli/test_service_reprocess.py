"""`reprocess`, on local processes and on a Dask cluster on loopback."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack

import pandas as pd
import psutil
import pytest
from distributed import Client
from monitor.rig import LEARNING, Rig, baseline, time_of, window
from monitor.servers import wait_for
from support import COMMAND, run, run_json

from jacketwatch.ingest.mqtt.broker import LOOPBACK, free_port
from jacketwatch.simulation.example import BROKEN_BRACE
from jacketwatch.updating.baseline_file import save_baseline

HEALTHY, BROKEN = range(LEARNING, LEARNING + 4), range(LEARNING + 4, LEARNING + 12)


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    save_baseline(baseline(), folder / "baseline.json")
    with Rig(folder / "data") as rig:
        rig.start(with_baseline=True).stream(HEALTHY)
        rig.stream(BROKEN, broken=True)
    return folder


@pytest.fixture
def cluster(tmp_path):
    """Two workers, which are not started again when they die."""
    port, dask = free_port(), [sys.executable, "-m", "distributed.cli"]
    address, local = f"tcp://{LOOPBACK}:{port}", ["--host", LOOPBACK, "--no-dashboard"]
    local += ["--dashboard-address", f"{LOOPBACK}:0"]
    worker = [*dask[:2], f"{dask[2]}.dask_worker", address, "--nthreads", "1", "--no-nanny", *local]
    scheduler = [*dask[:2], f"{dask[2]}.dask_scheduler", "--port", str(port), *local]
    with ExitStack() as stack:
        for command in scheduler, worker, worker:
            process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
        client = stack.enter_context(Client(address, timeout=90))
        client.wait_for_workers(2, 90)
        yield client


def test_a_cluster_that_loses_a_worker_gives_the_local_result(archive, cluster):
    arguments = "reprocess", archive / "baseline.json", "--data", archive / "data"
    local = run_json(*arguments, "--workers", 2)
    assert (local["windows"], [c["verdict"] for c in local["conclusions"]]) == (12, ["healthy", "damage"])
    assert BROKEN_BRACE in local["conclusions"][1]["members"][:3]

    workers = cluster.run(os.getpid)
    address, victim = next(iter(workers)), psutil.Process(next(iter(workers.values())))
    command = [*COMMAND, *map(str, arguments), "--scheduler", cluster.scheduler.address, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as job:

        def holds_work():
            assert job.poll() is None
            if cluster.processing()[address]:
                victim.kill()
                return True

        wait_for(holds_work, 120)
        output, _ = job.communicate(timeout=300)
    assert (job.returncode, len(cluster.nthreads())) == (0, 1)
    assert json.loads(output) == local


def test_record_files_must_be_in_time_order(archive, tmp_path):
    paths = [tmp_path / f"{index}.parquet" for index in HEALTHY]
    for index, path in zip(HEALTHY, paths, strict=True):
        record = window(index, broken=False)
        times = pd.date_range(time_of(index), periods=len(record.samples), freq="40ms", tz="UTC", name="time")
        pd.DataFrame(record.samples, times, record.names).reset_index().to_parquet(path)
    arguments = "reprocess", archive / "baseline.json", "--workers", 1
    assert run_json(*arguments, *paths)["diagnosis"]["verdict"] == "healthy"
    backwards = run(*arguments, *paths[1::-1])
    assert (backwards.returncode, "in time order" in backwards.stderr) == (2, True)
