import os

import pytest
from monitor.rig import LEARNING, NAME, Rig
from support import run, run_json

from jacketwatch.errors import InputError
from jacketwatch.store.backup import restore_backup
from jacketwatch.store.folder import DataFolder
from jacketwatch.store.stores import StoreUrls


def contents(rig):
    samples = [stored.block.samples.tobytes() for stored in rig.context.waveforms.blocks(NAME)]
    alerts = [(alert.summary, len(alert.events)) for alert in rig.status.alerts]
    return samples, [row.observation for row in rig.windows], alerts, rig.status.baseline.content_id


def test_from_sqlite_to_the_servers_and_back_with_nothing_changed(rig, influx, postgres, tmp_path):
    rig.start(with_baseline=True).stream(range(LEARNING, LEARNING + 4), broken=True)
    assert run_json("backup", "--data", rig.folder.path, "-o", tmp_path / "first")["windows"] == 4
    servers = influx.new_database() | postgres.new_database()
    with Rig(tmp_path / "moved", servers) as moved, Rig(tmp_path / "back") as back:
        restore = "restore", tmp_path / "first", "--data", moved.folder.path
        assert run(*restore, env=os.environ | servers).returncode == 0
        again = run(*restore, env=os.environ | servers)
        assert (again.returncode, "not empty" in again.stderr) == (2, True)
        moved.now_ns = back.now_ns = rig.now_ns
        assert contents(moved.start()) == contents(rig)
        assert moved.standing == ["damage"]

        moved.stream([LEARNING + 4], broken=True)  # new rows get new ids
        done = run("backup", "--data", moved.folder.path, "-o", tmp_path / "second", env=os.environ | servers)
        assert done.returncode == 0, done.stderr
        restore_backup(tmp_path / "second", back.folder, StoreUrls(), warn=pytest.fail)
        assert contents(back.start()) == contents(moved)

    with pytest.raises(InputError, match="is a backup"), DataFolder(tmp_path / "first").claim():
        pass
    (tmp_path / "second/backup.json").unlink()
    with pytest.raises(InputError, match="not a complete backup"):
        restore_backup(tmp_path / "second", DataFolder(tmp_path / "new"), StoreUrls(), warn=pytest.fail)
