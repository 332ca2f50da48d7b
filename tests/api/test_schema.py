"""schemathesis, against the running service on loopback."""

import os
import subprocess
import sys

from monitor.fixtures import on_stores
from monitor.rig import LEARNING, NAME, SENSOR

# For a thorough run, set SCHEMATHESIS_EXAMPLES=100. That adds the cases at the schema's boundaries too.
EXAMPLES = os.environ.get("SCHEMATHESIS_EXAMPLES")

# Without a real platform, most requests would end at 404.
HOOKS = f"""
import schemathesis

@schemathesis.hook
def map_case(context, case):
    for part in case.query, case.body:
        if isinstance(part, dict):
            for key, value in ("platform", {NAME!r}), ("channel", {SENSOR!r}):
                if isinstance(part.get(key), str) and len(part[key]) % 4 != 3:
                    part[key] = value
    return case

@schemathesis.hook
def before_call(context, case, kwargs):
    if case.path.endswith("/events"):
        case.query = {{"duration_s": 0}}
    if case.method == "DELETE" and str((case.path_parameters or {{}}).get("id")).lstrip("+0") == "3":
        case.path_parameters["id"] = 1  # not the token in use
"""


@on_stores("influx+postgres", *(["sqlite"] if EXAMPLES else []))
def test_no_request_gives_a_server_error(rig, serve, tmp_path):
    rig.start(with_baseline=True).stream(range(LEARNING, LEARNING + 5), broken=True)
    api = serve()
    (tmp_path / "hooks.py").write_text(HOOKS)
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{api.url}openapi.json", "--seed=1"]
    command += ["--checks=not_a_server_error,response_schema_conformance", "--mode=all"]
    command += ["--phases=coverage,fuzzing" if EXAMPLES else "--phases=fuzzing"]
    command += [
        f"--max-examples={EXAMPLES or 10}",
        "--suppress-health-check=all",
        "-H",
        "Authorization: Bearer engineer",
    ]
    environment = os.environ | {
        "SCHEMATHESIS_HOOKS": "hooks",
        "PYTHONPATH": str(tmp_path),
        "NO_PROXY": "*",
        "no_proxy": "*",
    }
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    print(done.stdout[-1500:])
    assert done.returncode == 0, done.stdout + done.stderr
    assert len(api.items("jobs")) > 1  # it got past the token and the platform's name
