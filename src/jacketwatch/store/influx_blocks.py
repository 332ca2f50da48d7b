"""Blocks of samples as InfluxDB points. The SQL index says which exist, so a lost one is never just a gap."""

import base64
import hashlib
from collections import defaultdict
from collections.abc import Sequence

from jacketwatch.store.influx import Influx, line, tag
from jacketwatch.store.waveform_tables import BlockRow, LayoutRow

MEASUREMENT = "blocks_v1"
PART_BYTES = 48_000  # 64,000 characters of base64; a string field stops at 64 KB


def write(influx: Influx, layout: LayoutRow, row: BlockRow, samples: bytes) -> None:
    """Writing again after a crash replaces the same points."""
    influx.write(
        line(
            MEASUREMENT,
            {"platform": layout.platform, "layout": _key(layout), "copy": str(row.copy), "part": str(part)},
            {"sha256": row.sha256, "samples": base64.b64encode(samples[at : at + PART_BYTES]).decode()},
            row.start_ns,
        )
        for part, at in enumerate(range(0, len(samples), PART_BYTES))
    )


def read(influx: Influx, layout: LayoutRow, rows: Sequence[BlockRow]) -> list[bytes]:
    """The samples of blocks that are in time order. Those that InfluxDB has lost come back short."""
    where = _where(layout, rows[0].start_ns, rows[-1].start_ns)
    parts: dict[str, dict[int, str]] = defaultdict(dict)
    for _, sha256, part, text in influx.query(f'SELECT "sha256", "part", "samples" FROM {where}'):
        parts[sha256][int(part)] = text or ""
    return [b"".join(base64.b64decode(text) for _, text in sorted(parts[r.sha256].items())) for r in rows]


def delete(influx: Influx, layout: LayoutRow, first_ns: int, last_ns: int) -> None:
    influx.query(f"DELETE FROM {_where(layout, first_ns, last_ns)}")


def _key(layout: LayoutRow) -> str:
    return hashlib.sha256(layout.units.encode()).hexdigest()[:16]


def _where(layout: LayoutRow, first_ns: int, last_ns: int) -> str:
    return (
        f"""{MEASUREMENT} WHERE "platform" = '{tag(layout.platform)}' AND "layout" = '{_key(layout)}' """
        f"AND time >= {first_ns} AND time <= {last_ns}"
    )
