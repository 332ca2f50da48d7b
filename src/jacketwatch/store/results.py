"""The results store: windows, baselines, diagnoses, alerts, tokens and refused messages."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy.orm import Session

from jacketwatch.store.alerts import Alerts
from jacketwatch.store.baselines import Baselines
from jacketwatch.store.database import Database
from jacketwatch.store.refusals import Refusals
from jacketwatch.store.tokens import Tokens
from jacketwatch.store.windows import Windows


class Results:
    """One transaction, so that a window, its diagnosis and its alerts are stored together or not at all."""

    def __init__(self, session: Session) -> None:
        self.windows = Windows(session)
        self.baselines = Baselines(session)
        self.alerts = Alerts(session)
        self.tokens = Tokens(session)
        self.refusals = Refusals(session)


class ResultStore:
    def __init__(self, path: Path) -> None:
        self._database = Database(path, "results")

    @contextmanager
    def read(self) -> Iterator[Results]:
        with self._database.read() as session:
            yield Results(session)

    @contextmanager
    def write(self) -> Iterator[Results]:
        with self._database.write() as session:
            yield Results(session)

    def close(self) -> None:
        self._database.close()
