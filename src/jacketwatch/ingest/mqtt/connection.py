"""A broker's address, and the client settings that both ends of the link share."""

import socket
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from jacketwatch.errors import InputError

DEFAULT_PORT = 1883
KEEPALIVE_S = 30


@dataclass(frozen=True)
class BrokerAddress:
    host: str
    port: int

    @classmethod
    def parse(cls, url: str) -> "BrokerAddress":
        if "@" in url:  # the text is not repeated: it may hold a password
            raise InputError("--broker: user names and passwords are not supported; give mqtt://HOST:PORT")
        try:
            parts = urlsplit(url)
            plain = parts.path in ("", "/") and not parts.query and not parts.fragment
            if parts.scheme == "mqtt" and parts.hostname and parts.port != 0 and plain:
                parts.hostname.encode("idna")
                return cls(parts.hostname, parts.port or DEFAULT_PORT)
        except ValueError:
            pass
        raise InputError(f"--broker: expected mqtt://HOST:PORT, got {url!r}")

    def __str__(self) -> str:
        return f"mqtt://[{self.host}]:{self.port}" if ":" in self.host else f"mqtt://{self.host}:{self.port}"


def new_client(address: BrokerAddress, client_id: str, *, keep_session: bool, max_queued: int = 0) -> Client:
    """An MQTT 3.1.1 client that connects, and reconnects, once its loop is started.

    It acknowledges nothing by itself: call `ack` for each message, in order.
    """
    client = Client(CallbackAPIVersion.VERSION2, client_id, clean_session=not keep_session, manual_ack=True)
    client.reconnect_delay_set(1, 4)
    client.max_queued_messages_set(max_queued)  # 0 is no limit
    client.on_socket_open = _send_at_once
    client.connect_async(address.host, address.port, KEEPALIVE_S)
    return client


def close_client(client: Client) -> None:
    client.disconnect()
    client.loop_stop()


def _send_at_once(client: Client, userdata: Any, sock: Any) -> None:
    """Nagle's algorithm would hold each small acknowledgement back."""
    sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
