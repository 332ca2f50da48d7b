"""The tables of the waveform store. Change them only together with a migration."""

from sqlalchemy import BigInteger, Double, ForeignKey, Index
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from jacketwatch.store.columns import NEVER_REUSE_IDS, Serial


class WaveformTable(DeclarativeBase):
    pass


class LayoutRow(WaveformTable):
    """The channels that a run of blocks shares: in practice, one logger."""

    __tablename__ = "layouts"
    id: Mapped[int] = mapped_column(primary_key=True)
    platform: Mapped[str] = mapped_column(index=True)
    units: Mapped[str]  # a JSON object of channel name to unit, in column order
    longest_ns: Mapped[int] = mapped_column(BigInteger)  # bounds the search for blocks that reach a time
    received_ns: Mapped[int] = mapped_column(BigInteger)  # when its last new block came


class BlockRow(WaveformTable):
    """A platform's blocks are numbered in their order of arrival."""

    __tablename__ = "blocks"
    __table_args__ = (
        Index("ix_blocks_time", "layout_id", "start_ns"),
        Index("ix_blocks_pending", "layout_id", "pending"),
        NEVER_REUSE_IDS,
    )
    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    layout_id: Mapped[int] = mapped_column(ForeignKey("layouts.id"))
    start_ns: Mapped[int] = mapped_column(BigInteger)
    end_ns: Mapped[int] = mapped_column(BigInteger)
    copy: Mapped[int]  # tells apart the blocks of one layout and start
    rate_hz: Mapped[float] = mapped_column(Double)
    received_ns: Mapped[int] = mapped_column(BigInteger)
    pending: Mapped[bool]  # waits for analysis
    sha256: Mapped[str]  # of its message
    sample_bytes: Mapped[int]
    size_bytes: Mapped[int]
    samples: Mapped[bytes | None]  # little-endian floats, row by row; None if they are in InfluxDB


class KeptRow(WaveformTable):
    """The time of an event, whose samples retention spares."""

    __tablename__ = "kept"
    platform: Mapped[str] = mapped_column(primary_key=True)
    start_ns: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    end_ns: Mapped[int] = mapped_column(BigInteger, primary_key=True)
