"""Long-running commands as real processes."""

import os
import re
import subprocess
from contextlib import contextmanager

import httpx
from monitor.servers import wait_for
from support import COMMAND


class Running:
    def __init__(self, process, log, token):
        self.process, self._log, self.token = process, log, token

    @property
    def output(self):
        return self._log.read_text()

    def find(self, pattern):
        def search():
            assert self.process.poll() is None, self.output
            return re.search(pattern, self.output)

        return wait_for(search, 60)[1]

    def get(self, path, **query):
        url = self.find(r"(http://127\.0\.0\.1:\d+)/") + path
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        return httpx.get(url, params=query, headers=headers, timeout=60, trust_env=False)

    def items(self, name, **query):
        return self.get(f"/api/v1/{name}", **query).raise_for_status().json()["items"]


@contextmanager
def running(log, *arguments, token=""):
    environment = os.environ | {"JACKETWATCH_ADMIN_TOKEN": token}
    with log.open("w") as file:
        command = [*COMMAND, *map(str, arguments)]
        process = subprocess.Popen(command, stdout=file, stderr=file, env=environment, start_new_session=True)
    try:
        yield Running(process, log, token)
    finally:
        process.kill()
        process.wait()
