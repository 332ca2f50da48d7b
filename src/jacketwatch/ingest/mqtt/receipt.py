"""The service's answer to each message. A broker's acknowledgement does not prove that a block is stored."""

import hashlib
import json
from dataclasses import asdict, dataclass
from typing import Literal

VERSION = 1


def digest(payload: bytes) -> str:
    return hashlib.sha256(payload).hexdigest()


@dataclass(frozen=True)
class Receipt:
    sha256: str  # of the message answered
    status: Literal["stored", "refused"]
    start: str | None = None  # the block's start, for loggers that cannot hash
    reason: str | None = None

    def encode(self) -> bytes:
        return json.dumps({"version": VERSION, **asdict(self)}).encode()

    @classmethod
    def decode(cls, payload: bytes) -> "Receipt | None":
        """Return None for anything but a receipt. Keys that later releases add are passed over."""
        try:
            data = json.loads(payload)
            if data["version"] == VERSION and data["status"] in ("stored", "refused"):
                return cls(str(data["sha256"]), data["status"], data.get("start"), data.get("reason"))
        except (ValueError, KeyError, TypeError, RecursionError):
            pass
        return None
