"""InfluxDB through `/write` and `/query`, which versions 1 to 3 have. The client's own calls need 2."""

import base64
import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from jacketwatch.store.repository import StoreError

TIMEOUT_MS = 30_000
_HARMLESS = frozenset("-._~")


@dataclass(frozen=True)
class InfluxAddress:
    url: str  # without credentials
    database: str
    username: str = ""
    password: str = field(default="", repr=False)


def tag(name: str) -> str:
    """A name as a tag value that needs no escaping in line protocol or InfluxQL.

    >>> tag("渤海 A'/2")
    '渤海%20A%27%2F2'
    """
    return "".join(
        c if c.isalnum() or c in _HARMLESS else "".join(f"%{byte:02X}" for byte in c.encode()) for c in name
    )


def line(measurement: str, tags: dict[str, str], fields: dict[str, float | str], time_ns: int) -> str:
    """One point. Numbers must be finite, and strings free of quotes and backslashes."""
    labels = "".join(f",{key}={tag(value)}" for key, value in sorted(tags.items()))
    values = ",".join(f'{k}="{v}"' if isinstance(v, str) else f"{k}={float(v)!r}" for k, v in fields.items())
    return f"{measurement}{labels} {values} {time_ns}"


class Influx:
    def __init__(self, address: InfluxAddress) -> None:
        from influxdb_client.client.influxdb_client import InfluxDBClient  # slow to import

        self._address = address
        self._client = InfluxDBClient(address.url, timeout=TIMEOUT_MS)
        self._headers = {"Content-Type": "text/plain; charset=utf-8", "Accept": "application/json"}
        if address.username:
            credentials = base64.b64encode(f"{address.username}:{address.password}".encode()).decode()
            self._headers["Authorization"] = f"Basic {credentials}"

    def close(self) -> None:
        self._client.close()

    def write(self, lines: Iterable[str]) -> None:
        """Returns once every point is in the server's write-ahead log."""
        self._post("/write", {"precision": "ns"}, "\n".join(lines).encode())

    def query(self, statement: str) -> list[list[Any]]:
        """The rows of one statement, with times in ns."""
        body = self._post("/query", {"q": statement, "epoch": "ns"}, None)
        try:
            (result,) = json.loads(body)["results"]
        except (ValueError, KeyError, TypeError):
            raise self._error("its answer cannot be read") from None
        if "error" in result or result.get("partial"):  # both come with status 200
            raise self._error(result.get("error", "it cut an answer short; raise max-row-limit"))
        return [row for series in result.get("series", []) for row in series["values"]]

    def _post(self, path: str, query: dict[str, str], body: bytes | None) -> bytes:
        from influxdb_client.rest import ApiException
        from urllib3.exceptions import HTTPError

        try:
            response = self._client.api_client.call_api(
                path,
                "POST",
                query_params=[("db", self._address.database), *query.items()],
                header_params=dict(self._headers),
                body=body or " ",
                _preload_content=False,
                _return_http_data_only=True,
            )
            return bytes(response.data)
        except ApiException as error:
            text = error.body.decode(errors="replace") if isinstance(error.body, bytes) else error.body
            raise self._error(f"status {error.status}: {str(text or error.reason).strip()[:200]}") from None
        except (HTTPError, OSError) as error:
            raise self._error(f"it does not answer ({type(error).__name__})") from None

    def _error(self, cause: str) -> StoreError:
        return StoreError(f"InfluxDB at {self._address.url}: {cause}")
