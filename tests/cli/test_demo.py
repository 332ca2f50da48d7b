import os
import signal

from monitor.commands import Running
from monitor.servers import wait_for

from jacketwatch.simulation.example import BROKEN_BRACE


def test_the_demo_finds_its_broken_brace_and_runs_again(tmp_path):
    arguments = "demo", "--port", 0, "--data", tmp_path / "data"
    with Running(tmp_path / "log", *arguments) as demo:
        assert demo.get("/api/v1/service").json()["simulated"]
        (alert,) = wait_for(lambda: [a for a in demo.items("alerts") if a["kind"] == "damage"], 300)
        assert BROKEN_BRACE in alert["members"][:3]
        broke_at = demo.find(rf"Brace {BROKEN_BRACE} breaks now, at (\S+Z)")
        assert all(other["raised_at"] > broke_at for other in demo.items("alerts"))
        os.killpg(demo.process.pid, signal.SIGINT)  # as Ctrl-C does, to its broker too
        assert demo.process.wait(20) == 0
        assert "Traceback" not in demo.output
    with Running(tmp_path / "log", *arguments) as demo:
        assert demo.items("alerts") == []
