"""The service's end of the link: hand each message over, and only then acknowledge and answer it."""

import logging
import threading
from collections.abc import Callable, Sequence
from typing import Any

from paho.mqtt.client import Client, MQTTMessage, topic_matches_sub
from paho.mqtt.reasoncodes import ReasonCode

from jacketwatch.ingest.mqtt.connection import BrokerAddress, close_client, connect_failure, new_client
from jacketwatch.ingest.mqtt.receipt import Receipt
from jacketwatch.ingest.mqtt.topics import platform_of, reply_topic, samples_topic

RETRY_S = 1.0

log = logging.getLogger(__name__)


class Subscriber:
    """Calls `accept(topic, payload)` for one message at a time, on the network thread.

    `accept` returns once the message is durably dealt with. While it raises (a full disk, say) it is called
    again, and the message and all behind it stay unacknowledged with the broker.
    """

    def __init__(
        self,
        address: BrokerAddress,
        client_id: str,
        filters: Sequence[str],
        accept: Callable[[str, bytes], Receipt | None],
    ) -> None:
        self.subscribed = threading.Event()
        self._address = address
        self._filters = filters
        self._accept = accept
        self._stopping = threading.Event()
        self._link_problem = f"not connected to the broker at {address}"
        self._store_problem: str | None = None
        self._client = new_client(address, client_id, keep_session=True)
        self._client.on_connect = self._on_connect
        self._client.on_connect_fail = self._on_connect_fail
        self._client.on_subscribe = self._on_subscribe
        self._client.on_disconnect = self._on_disconnect
        self._client.on_message = self._on_message
        self._client.enable_logger(log)
        self._client.suppress_exceptions = True  # logged; the network thread must outlive them

    @property
    def problem(self) -> str | None:
        """Why samples cannot come in just now."""
        return self._store_problem or (None if self.subscribed.is_set() else self._link_problem)

    def start(self) -> None:
        self._client.loop_start()

    def stop(self) -> None:
        self._stopping.set()
        self._client.disable_logger()  # paho calls a clean disconnection an error
        close_client(self._client)

    def _on_connect(self, client: Client, _: Any, flags: Any, reason: ReasonCode, properties: Any) -> None:
        if reason.is_failure:
            self._link_problem = f"the broker at {self._address} refused the connection: {reason}"
        else:
            client.subscribe([(topic, 1) for topic in self._filters])

    def _on_connect_fail(self, *_: Any) -> None:
        self._link_problem = f"the broker at {self._address} {connect_failure()}"

    def _on_subscribe(self, client: Client, _: Any, mid: int, reasons: list[ReasonCode], __: Any) -> None:
        if any(reason.is_failure for reason in reasons):
            self._link_problem = f"the broker at {self._address} refused the subscription"
        else:
            self._link_problem = f"the connection to the broker at {self._address} is lost"
            self.subscribed.set()

    def _on_disconnect(self, *_: Any) -> None:
        self.subscribed.clear()

    def _on_message(self, client: Client, _: Any, message: MQTTMessage) -> None:
        topic = message.topic
        own = samples_topic(platform_of(topic), "#")
        if own not in self._filters and not any(topic_matches_sub(f, topic) for f in self._filters):
            client.unsubscribe(own)  # the session remembers a platform that has moved to another instance
        while not self._stopping.is_set():
            try:
                receipt = self._accept(topic, bytes(message.payload))
            except Exception as error:
                if self._store_problem is None:
                    log.exception("Samples cannot be stored; trying again")
                self._store_problem = f"samples cannot be stored: {str(error).partition(chr(10))[0]}"
                self._stopping.wait(RETRY_S)
                continue
            self._store_problem = None
            client.ack(message.mid, message.qos)
            if receipt is not None:
                client.publish(reply_topic(topic), receipt.encode(), qos=1)
            return
