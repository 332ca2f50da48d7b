"""What every part of a running service shares."""

from collections.abc import Callable
from dataclasses import dataclass

from jacketwatch.store.repository import NotFoundError
from jacketwatch.store.results import ResultStore
from jacketwatch.store.waveforms import WaveformStore
from jacketwatch.structure.platform import Platform

Clock = Callable[[], int]  # ns since 1970


@dataclass(frozen=True)
class Context:
    platforms: dict[str, Platform]
    waveforms: WaveformStore
    results: ResultStore
    clock: Clock
    started_ns: int

    def platform(self, name: str) -> Platform:
        if name not in self.platforms:
            raise NotFoundError(f"this service does not watch a platform named {name!r}")
        return self.platforms[name]
