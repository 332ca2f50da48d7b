"""What long-running commands need of their process: a port, signals and a log."""

import json
import logging
import os
import signal
import socket
import sys
import threading
import time
from typing import Annotated, NoReturn

import typer

from jacketwatch.errors import InputError

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8000
PORT_HELP = "The port of the page and the API; 0 takes a free one."
PortOption = Annotated[int, typer.Option(min=0, max=65535, help=PORT_HELP)]


def listen(host: str, port: int) -> socket.socket:
    """Take the port before anything slow is done. Early visitors wait in its queue."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else error
        raise InputError(f"cannot listen on port {port} of {host}: {cause}. Check --port.") from None


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def stop_on_signals() -> threading.Event:
    """An event that SIGINT or SIGTERM sets. A second signal ends the process at once."""
    stop = threading.Event()

    def handle(number: int, _: object) -> None:
        signal.signal(number, signal.SIG_DFL)
        # From another thread: the interrupted one may be holding the event's lock.
        threading.Thread(target=stop.set).start()

    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, handle)
    return stop


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": self.formatTime(record, self.datefmt),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
        }
        if record.exc_info and record.exc_info[0]:
            entry["traceback"] = self.formatException(record.exc_info)
        return json.dumps(entry)


def start_logging(*, as_json: bool = False) -> None:
    kind = _JsonLines if as_json else logging.Formatter
    formatter = kind("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%dT%H:%M:%SZ")
    formatter.converter = time.gmtime
    handler = logging.StreamHandler()
    handler.setFormatter(formatter)
    logging.basicConfig(level=logging.WARNING, handlers=[handler])
    logging.getLogger("jacketwatch").setLevel(logging.INFO)


def fail(cause: str) -> NoReturn:
    """End with status 1: the input was good, but the work could not be done."""
    print(f"error: {cause}", file=sys.stderr)
    raise typer.Exit(1)


def say(text: str) -> None:
    print(text, flush=True)
