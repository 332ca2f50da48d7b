"""Real brokers on loopback, and waiting for things to happen."""

import socket
import subprocess
import time

from support import program

from jacketwatch.ingest.mqtt.broker import LOOPBACK, free_port
from jacketwatch.ingest.mqtt.connection import BrokerAddress


def wait_for(condition, timeout_s=30):
    deadline = time.monotonic() + timeout_s
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still not true after {timeout_s} s"
        time.sleep(0.1)
    return result


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


class Mosquitto:
    def __init__(self, folder):
        self.address = BrokerAddress(LOOPBACK, free_port())
        self._config = folder / "mosquitto.conf"
        self._config.write_text(
            f"listener {self.address.port} {LOOPBACK}\nallow_anonymous true\nlog_dest none\n"
        )

    def start(self):
        self._process = subprocess.Popen([program("mosquitto"), "-c", self._config])
        wait_for(lambda: is_listening(self.address.port))

    def stop(self):
        self._process.kill()
        self._process.wait()
