"""The embedded broker: iotcore's rumqttd in a child process, which ends when this process does."""

import signal
import socket
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from iotcore import Broker

from jacketwatch.errors import InputError
from jacketwatch.ingest.mqtt.connection import BrokerAddress

LOOPBACK = "127.0.0.1"

# The payload limit is far above the message's, so that an oversized message is refused with a reason and
# not by a dropped connection. Each topic filter keeps a log in memory, here of eight 16 MiB segments.
_CONFIG = """\
id = 0
[router]
max_connections = 1000
max_outgoing_packet_count = 200
max_segment_size = 16777216
max_segment_count = 8
[v4.1]
name = "jacketwatch"
listen = "{host}:{port}"
next_connection_delay_ms = 1
[v4.1.connections]
connection_timeout_ms = 60000
max_payload_size = 16777216
max_inflight_count = 100
dynamic_filters = true
"""


class EmbeddedBroker:
    """Listens on loopback only, as it checks no passwords. Port 0 takes a free one."""

    def __init__(self, port: int) -> None:
        self.address = BrokerAddress(LOOPBACK, port or free_port())
        self._broker: Broker | None = None

    @property
    def is_running(self) -> bool:
        return self._broker is not None and self._broker.is_running

    def start(self) -> None:
        """Start the broker, or start it again after it has died."""
        self.stop()
        with tempfile.TemporaryDirectory(prefix="jacketwatch-") as folder, _children_deaf_to_ctrl_c():
            config = Path(folder) / "broker.toml"
            config.write_text(_CONFIG.format(host=LOOPBACK, port=self.address.port))
            try:
                self._broker = Broker(config_path=str(config)).start(timeout=30)
            except (OSError, RuntimeError) as error:
                raise InputError(
                    f"the embedded broker cannot listen on port {self.address.port}: {error}. "
                    "Choose another with --mqtt-port, or use a running broker with --broker."
                ) from None

    def stop(self) -> None:
        if self._broker is not None:
            self._broker.stop()
            self._broker = None


def free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def _children_deaf_to_ctrl_c() -> Iterator[None]:
    """Ctrl-C reaches the whole process group, but the broker has to outlast the service's last receipt."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
