"""Long-running commands as real processes."""

import os
import re
import subprocess

import httpx
from monitor.servers import wait_for
from support import COMMAND


class Running:
    """Runs while it is entered. `stop` is kill -9, and `start` runs the same command again."""

    def __init__(self, log, *arguments, token="", environment=None):
        self._log, self._arguments, self.token = log, arguments, token
        self._environment = os.environ | {"JACKETWATCH_ADMIN_TOKEN": token} | (environment or {})

    def __enter__(self):
        self._client = httpx.Client(timeout=60, trust_env=False)
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        self._client.close()

    def start(self):
        command = [*COMMAND, *map(str, self._arguments)]
        with self._log.open("w") as file:
            self.process = subprocess.Popen(
                command, stdout=file, stderr=file, env=self._environment, start_new_session=True
            )

    def stop(self):
        self.process.kill()
        self.process.wait()

    @property
    def output(self):
        return self._log.read_text()

    def find(self, pattern):
        def search():
            assert self.process.poll() is None, self.output
            return re.search(pattern, self.output)

        return wait_for(search, 600)[1]

    def request(self, method, path, **options):
        url = self.find(r"(?:Open|API:) (http://127\.0\.0\.1:\d+)/") + path
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        return self._client.request(method, url, headers=headers, **options)

    def get(self, path, **query):
        return self.request("GET", path, params=query)

    def items(self, name, **query):
        return self.get(f"/api/v1/{name}", limit=1000, **query).raise_for_status().json()["items"]

    def metric(self, name):
        return float(re.search(rf"^{re.escape(name)} (\S+)$", self.get("/metrics").text, re.MULTILINE)[1])
