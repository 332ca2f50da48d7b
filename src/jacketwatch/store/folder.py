"""The data folder: what is in it, and the lock that keeps it to one service."""

import json
import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from jacketwatch.errors import InputError
from jacketwatch.files import replacing

FOLDER_FORMAT = 1


@dataclass(frozen=True)
class DataFolder:
    path: Path

    @property
    def waveforms(self) -> Path:
        return self.path / "waveforms.sqlite"

    @property
    def results(self) -> Path:
        return self.path / "results.sqlite"

    @property
    def uploads(self) -> Path:
        return self.path / "uploads"

    @property
    def backup_marker(self) -> Path:
        return self.path / "backup.json"

    @property
    def _identity(self) -> Path:
        return self.path / "instance.json"

    @property
    def is_used(self) -> bool:
        return self._identity.exists() or self.results.exists()

    def check_database(self, database: str) -> None:
        """A forgotten setting must not quietly start the service on empty stores."""
        if self._identity.exists() and (used := self._read_identity()["database"]) != database:
            raise InputError(
                f"{self.path}: its results are in {used}, not {database}; check JACKETWATCH_DATABASE_URL. "
                "To move them, use `backup` and `restore`."
            )

    def instance(self, database: str) -> str:
        """The lasting name of the service that has claimed this folder."""
        if not self._identity.exists():
            identity = {"format": FOLDER_FORMAT, "instance": secrets.token_hex(6), "database": database}
            with replacing(self._identity) as partial, partial.open("w") as file:
                json.dump(identity, file)
                file.flush()
                os.fsync(file.fileno())
        return self._read_identity()["instance"]

    def _read_identity(self) -> dict[str, str]:
        try:
            identity = json.loads(self._identity.read_bytes())
            if identity["format"] == FOLDER_FORMAT:
                return {key: str(identity[key]) for key in ("instance", "database")}
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise InputError(f"{self._identity}: cannot be read: {error}") from None
        raise InputError(f"{self._identity}: written by a newer release of jacketwatch")

    @property
    def _demo_marker(self) -> Path:
        return self.path / "SIMULATED.txt"

    @contextmanager
    def claim(self, *, demo: bool = False) -> Iterator[None]:
        """Hold the folder for one service. A demo starts afresh, and never mixes with measured data."""
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            # SQLite's file lock is portable, and ends with the process however that ends.
            lock = sqlite3.connect(self.path / "service.lock", timeout=0, isolation_level=None)
        except (OSError, sqlite3.Error) as error:
            raise InputError(f"{self.path}: cannot be used as the data folder: {error}") from None
        with closing(lock):
            try:
                lock.execute("PRAGMA journal_mode = OFF")
                lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.Error as error:
                busy = error.sqlite_errorcode == sqlite3.SQLITE_BUSY
                cause = "another jacketwatch service is using this data folder" if busy else error
                raise InputError(f"{self.path}: {cause}") from None
            if demo:
                self._clear_for_demo()
            elif self._demo_marker.exists():
                raise InputError(f"{self.path}: holds the demo's simulated data; choose another folder")
            elif self.backup_marker.exists():
                raise InputError(f"{self.path}: is a backup; `restore` it into another folder")
            yield

    def _clear_for_demo(self) -> None:
        databases = self.waveforms, self.results
        if not self._demo_marker.exists() and self.is_used:
            raise InputError(f"{self.path}: holds a service's data; give the demo another folder")
        self._demo_marker.write_text("Simulated data. Each run of `jacketwatch demo` replaces them.\n")
        for path in databases:
            for suffix in ("-wal", "-shm", ""):
                path.with_name(path.name + suffix).unlink(missing_ok=True)
