"""The data folder: what is in it, and the lock that keeps it to one service."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from jacketwatch.errors import InputError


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
            yield

    def _clear_for_demo(self) -> None:
        databases = self.waveforms, self.results
        if not self._demo_marker.exists() and any(path.exists() for path in databases):
            raise InputError(f"{self.path}: holds a service's data; give the demo another folder")
        self._demo_marker.write_text("Simulated data. Each run of `jacketwatch demo` replaces them.\n")
        for path in databases:
            for suffix in ("-wal", "-shm", ""):
                path.with_name(path.name + suffix).unlink(missing_ok=True)
