"""The waveform store: blocks of samples, kept exactly as they came."""

import heapq
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from sqlalchemy import BigInteger, Double, ForeignKey, Index, delete, func, select, tuple_, update
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

from jacketwatch.ingest.mqtt.block import Block
from jacketwatch.ingest.mqtt.timestamps import LATEST_NS
from jacketwatch.store.database import Database
from jacketwatch.store.overlap import check_agreement

PAGE_BLOCKS = 32


class WaveformTable(DeclarativeBase):
    pass


class _Layout(WaveformTable):
    """The channels that a run of blocks shares: in practice, one logger."""

    __tablename__ = "layouts"
    id: Mapped[int] = mapped_column(primary_key=True)
    platform: Mapped[str] = mapped_column(index=True)
    units: Mapped[str]  # a JSON object of channel name to unit, in column order
    longest_ns: Mapped[int] = mapped_column(BigInteger)  # bounds the search for blocks that reach a time


class _Block(WaveformTable):
    __tablename__ = "blocks"
    __table_args__ = (
        Index("ix_blocks_time", "layout_id", "start_ns"),
        Index("ix_blocks_pending", "layout_id", "pending"),
    )
    id: Mapped[int] = mapped_column(primary_key=True)
    layout_id: Mapped[int] = mapped_column(ForeignKey("layouts.id"))
    start_ns: Mapped[int] = mapped_column(BigInteger)
    end_ns: Mapped[int] = mapped_column(BigInteger)
    rate_hz: Mapped[float] = mapped_column(Double)
    received_ns: Mapped[int] = mapped_column(BigInteger)
    pending: Mapped[bool]
    sha256: Mapped[str]
    sample_bytes: Mapped[int]
    samples: Mapped[bytes]  # little-endian floats, row by row


@dataclass(frozen=True, eq=False)
class StoredBlock:
    block: Block
    units: dict[str, str]  # as the platform file declared them when the block came


@dataclass(frozen=True)
class Span:
    """What a block covers, without its samples."""

    id: int
    start_ns: int
    end_ns: int
    rate_hz: float
    received_ns: int
    channels: frozenset[str]


class WaveformStore:
    def __init__(self, path: Path) -> None:
        self._database = Database(path, "waveforms")

    def close(self) -> None:
        self._database.close()

    def add(
        self, platform: str, stored: StoredBlock, *, sha256: str, received_ns: int, pending: bool
    ) -> None:
        """Write a block durably, unless it is here already. `pending` queues it for analysis.

        Raises `RefusedError` when it contradicts stored samples: they are never overwritten.
        """
        block, units = stored.block, json.dumps(stored.units)
        with self._database.write() as session:
            layouts = _layouts(session, platform)
            for other in layouts:
                if stored.units.keys().isdisjoint(json.loads(other.units)):
                    continue
                for row in _rows(session, other, block.start_ns, block.end_ns):
                    if row.sha256 == sha256:
                        return
                    check_agreement(block, _stored(row, other).block)
            layout = next((known for known in layouts if known.units == units), None)
            if layout is None:
                layout = _Layout(platform=platform, units=units, longest_ns=0)
                session.add(layout)
                session.flush()
            layout.longest_ns = max(layout.longest_ns, block.end_ns - block.start_ns)
            width = block.samples.dtype.itemsize
            session.add(
                _Block(
                    layout_id=layout.id,
                    start_ns=block.start_ns,
                    end_ns=block.end_ns,
                    rate_hz=block.rate_hz,
                    received_ns=received_ns,
                    pending=pending,
                    sha256=sha256,
                    sample_bytes=width,
                    samples=block.samples.astype(f"<f{width}", copy=False).tobytes(),
                )
            )

    def blocks(self, platform: str, start_ns: int = 0, end_ns: int = LATEST_NS) -> Iterator[StoredBlock]:
        """The blocks that overlap a time range, by their start, read a few at a time."""
        with self._database.read() as session:

            def of(layout: _Layout) -> Iterator[StoredBlock]:
                return (_stored(row, layout) for row in _rows(session, layout, start_ns, end_ns))

            yield from heapq.merge(*map(of, _layouts(session, platform)), key=lambda s: s.block.start_ns)

    def platforms(self) -> list[str]:
        with self._database.read() as session:
            return sorted(session.scalars(select(_Layout.platform).distinct()))

    def units(self, platform: str) -> dict[str, str]:
        """Every stored channel, in order of arrival, with the unit last declared for it."""
        with self._database.read() as session:
            return {n: u for row in _layouts(session, platform) for n, u in json.loads(row.units).items()}

    def pending(self, platform: str) -> list[Span]:
        """The blocks that wait for analysis, by their start."""
        columns = _Block.id, _Block.start_ns, _Block.end_ns, _Block.rate_hz, _Block.received_ns
        spans = []
        with self._database.read() as session:
            for layout in _layouts(session, platform):
                channels = frozenset(json.loads(layout.units))
                rows = session.execute(select(*columns).filter_by(layout_id=layout.id, pending=True))
                spans += [Span(n, start, end, rate, came, channels) for n, start, end, rate, came in rows]
        return sorted(spans, key=lambda span: span.start_ns)

    def mark_analysed(self, ids: Sequence[int]) -> None:
        if ids:
            with self._database.write() as session:
                session.execute(update(_Block), [{"id": number, "pending": False} for number in ids])

    def last_received_ns(self, platform: str) -> int | None:
        """When a new block last came, whatever time it claimed."""
        with self._database.read() as session:
            newest = [
                session.scalar(select(func.max(_Block.id)).filter_by(layout_id=layout.id, pending=pending))
                for layout in _layouts(session, platform)
                for pending in (False, True)
            ]
            return session.scalar(
                select(_Block.received_ns).filter_by(id=max(filter(None, newest), default=0))
            )

    def discard_before(self, platform: str, time_ns: int) -> None:
        """Delete analysed blocks that end before a time. Their space is reused."""
        layouts = select(_Layout.id).filter_by(platform=platform)
        old = _Block.layout_id.in_(layouts), _Block.start_ns < time_ns, _Block.end_ns <= time_ns
        with self._database.write() as session:
            session.execute(delete(_Block).where(*old, ~_Block.pending))


def _layouts(session: Session, platform: str) -> Sequence[_Layout]:
    return session.scalars(select(_Layout).filter_by(platform=platform).order_by(_Layout.id)).all()


def _rows(session: Session, layout: _Layout, start_ns: int, end_ns: int) -> Iterator[_Block]:
    after = start_ns - layout.longest_ns, 0
    while True:
        query = select(_Block).where(
            _Block.layout_id == layout.id,
            tuple_(_Block.start_ns, _Block.id) > after,
            _Block.start_ns < end_ns,
            _Block.end_ns > start_ns,
        )
        page = session.scalars(query.order_by(_Block.start_ns, _Block.id).limit(PAGE_BLOCKS)).all()
        yield from page
        if len(page) < PAGE_BLOCKS:
            return
        after = page[-1].start_ns, page[-1].id


def _stored(row: _Block, layout: _Layout) -> StoredBlock:
    units = json.loads(layout.units)
    samples = np.frombuffer(row.samples, f"<f{row.sample_bytes}").reshape(-1, len(units))
    return StoredBlock(Block(row.start_ns, row.rate_hz, tuple(units), samples), units)
