"""The running service: the stores, the broker link, and the threads for analysis and housekeeping."""

import hashlib
import logging
import socket
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import partial

from threadpoolctl import threadpool_limits

from jacketwatch.ingest.mqtt import topics
from jacketwatch.ingest.mqtt.broker import EmbeddedBroker
from jacketwatch.ingest.mqtt.connection import BrokerAddress
from jacketwatch.ingest.mqtt.subscriber import Subscriber
from jacketwatch.monitor.analyst import Analyst
from jacketwatch.monitor.context import Clock, Context
from jacketwatch.monitor.intake import accept
from jacketwatch.monitor.status import check_silence
from jacketwatch.store.folder import DataFolder
from jacketwatch.store.results import ResultStore
from jacketwatch.store.waveforms import WaveformStore
from jacketwatch.structure.platform import Platform

IDLE_S = 0.25
HOUSEKEEPING_S = 2.0
TURN_WINDOWS = 8  # one platform's backlog must not hold up the others

log = logging.getLogger(__name__)


@contextmanager
def open_context(
    platforms: Sequence[Platform], folder: DataFolder, clock: Clock = time.time_ns
) -> Iterator[Context]:
    """Open the stores of a folder that the caller has claimed."""
    with (
        closing(WaveformStore(folder.waveforms)) as waveforms,
        closing(ResultStore(folder.results)) as results,
    ):
        yield Context({platform.name: platform for platform in platforms}, waveforms, results, clock, clock())


class Service:
    """Runs while it is entered as a context manager."""

    def __init__(self, context: Context, folder: DataFolder, broker: BrokerAddress | EmbeddedBroker) -> None:
        self.context = context
        self._embedded = broker if isinstance(broker, EmbeddedBroker) else None
        self.broker = broker.address if isinstance(broker, EmbeddedBroker) else broker
        is_shared = self._embedded is None
        filters = (
            [topics.samples_topic(n, "#") for n in context.platforms] if is_shared else [topics.ALL_SAMPLES]
        )
        self._subscriber = Subscriber(
            self.broker, _client_id(folder), filters, partial(accept, context, shared_broker=is_shared)
        )
        self._analysts = {name: Analyst(context, platform) for name, platform in context.platforms.items()}
        self._failures: dict[str, str] = {}
        self._stopping = threading.Event()
        self._running = ExitStack()

    @property
    def problems(self) -> list[str]:
        """What keeps the service itself from working just now."""
        return [*filter(None, [self._subscriber.problem]), *self._failures.copy().values()]

    def wait_until_subscribed(self, timeout_s: float) -> bool:
        return self._subscriber.subscribed.wait(timeout_s)

    def __enter__(self) -> "Service":
        with ExitStack() as stack:
            stack.enter_context(threadpool_limits(1))  # the matrices are small, and ingest needs a core
            if self._embedded:
                self._embedded.start()
                stack.callback(self._embedded.stop)
            for work in self._analyse, self._keep_house:
                thread = threading.Thread(target=work, name=work.__name__, daemon=True)
                thread.start()
                stack.callback(thread.join)
            stack.callback(self._stopping.set)
            self._subscriber.start()
            stack.callback(self._subscriber.stop)
            self._running = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._running.close()

    def _analyse(self) -> None:
        def take_turn(analyst: Analyst) -> bool:
            due = analyst.due_windows()[:TURN_WINDOWS]
            for window in due:
                if not self._stopping.is_set():
                    analyst.analyse(window)
            return bool(due)

        while not self._stopping.is_set():
            busy = [
                self._attempt(f"the analysis of {n}", partial(take_turn, a))
                for n, a in self._analysts.items()
            ]
            if not any(busy):
                self._stopping.wait(HOUSEKEEPING_S if self._failures else IDLE_S)

    def _keep_house(self) -> None:
        """Apart from the analysis, so that a stalled analysis is noticed too."""
        previous: list[str] = []
        while not self._stopping.wait(HOUSEKEEPING_S):
            if self._embedded and not self._embedded.is_running:
                self._attempt("restarting the embedded broker", self._embedded.start)
            for name, platform in self.context.platforms.items():
                self._attempt(
                    f"the check for silence of {name}", partial(check_silence, self.context, platform)
                )
            if (problems := self.problems) != previous:
                log.warning("%s", "; ".join(problems) or "The service is working again")
                previous = problems

    def _attempt(self, what: str, work: Callable[[], bool | None]) -> bool | None:
        """Do work that is tried again later. A failure is shown until it succeeds, and logged once."""
        try:
            result = work()
        except Exception as error:
            if what not in self._failures:
                log.exception("%s failed", what)
            self._failures[what] = f"{what} failed: {str(error).partition(chr(10))[0]}"
            return None
        self._failures.pop(what, None)
        return result


def _client_id(folder: DataFolder) -> str:
    """The same after a restart, so that the broker hands over what it queued. 23 characters are portable."""
    place = f"{socket.gethostname()} {folder.path.resolve()}"
    return "jacketwatch" + hashlib.sha256(place.encode(errors="replace")).hexdigest()[:12]
