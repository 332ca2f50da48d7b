"""`jacketwatch publish`."""

import itertools
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jacketwatch.cli.export import time_option
from jacketwatch.cli.output import JsonFlag, print_json, with_progress
from jacketwatch.errors import InputError

if TYPE_CHECKING:
    from jacketwatch.ingest.readers import ReadOptions
    from jacketwatch.ingest.record import Record

PIECE_S = 600.0


def publish(
    platform_file: Annotated[Path, typer.Argument(metavar="PLATFORM", help="The platform file.")],
    record_file: Annotated[Path, typer.Argument(metavar="RECORD", help="The record to send.")],
    broker: Annotated[str, typer.Option(metavar="mqtt://HOST:PORT", help="The service's broker.")],
    rate: Annotated[float | None, typer.Option(help="Samples a second, if the record does not say.")] = None,
    start: Annotated[
        str | None,
        typer.Option(
            help="The time of the first sample, such as 2026-01-31T12:00:00Z, if the record does not say.",
            show_default="so that the record ends when its file was last changed",
        ),
    ] = None,
    timeout: Annotated[float, typer.Option(help="Give up after this many seconds without a receipt.")] = 30.0,
    as_json: JsonFlag = False,
) -> None:
    """Send a record as a logger would. Exits 0 only when the service has stored all of it."""
    from jacketwatch.ingest.mqtt.connection import BrokerAddress
    from jacketwatch.ingest.mqtt.publisher import DeliveryError, Publisher
    from jacketwatch.ingest.mqtt.record_blocks import record_blocks
    from jacketwatch.ingest.mqtt.timestamps import format_time
    from jacketwatch.ingest.readers import ReadOptions
    from jacketwatch.structure.platform_file import load_platform

    if not (math.isfinite(timeout) and 0 < timeout <= 1e6):
        raise InputError(f"--timeout must be above 0 and at most 1e6 seconds, not {timeout}")
    address, platform = BrokerAddress.parse(broker), load_platform(platform_file)
    options = ReadOptions(rate_hz=rate, channels=platform.channel_names)
    pieces = _pieces(record_file, options, None if start is None else time_option("--start", start))
    first_ns, first = next(pieces)
    absent = [name for name in platform.channel_names if name not in first.names]
    for note in [*first.notes, *([f"the record has no {', '.join(absent)}"] if absent else [])]:
        print(f"note: {note}", file=sys.stderr)
    blocks = (
        block
        for start_ns, record in itertools.chain([(first_ns, first)], pieces)
        for block in record_blocks(platform, record, start_ns)
    )
    blocks_checked = itertools.chain([next(blocks)], blocks)  # bad input is reported before any waiting
    with Publisher(address, platform.name, timeout_s=timeout) as publisher:
        try:
            publisher.send(with_progress(blocks_checked, "Sending"))
        except DeliveryError as error:
            print(f"error: {record_file} is not fully stored: {error}", file=sys.stderr)
            print(f"{publisher.confirmed} blocks are confirmed. Sending again is harmless.", file=sys.stderr)
            raise typer.Exit(1) from None
    if as_json:
        print_json({"platform": platform.name, "start": format_time(first_ns), "blocks": publisher.confirmed})
    else:
        print(f"Stored {publisher.confirmed} blocks of {platform.name}, from {format_time(first_ns)}.")


def _pieces(path: Path, options: "ReadOptions", start_ns: int | None) -> Iterator[tuple[int, "Record"]]:
    """The record in pieces, each with the time of its first sample."""
    from jacketwatch.ingest.mqtt.timestamps import NS_PER_S, to_ns
    from jacketwatch.ingest.readers import read_record, read_windows

    windows = read_windows(path, PIECE_S, options)
    try:
        first = next(windows)
    except InputError as error:
        try:
            first = read_record(path, options)  # a slow channel may have less than a sample in each piece
        except InputError:
            raise error from None
    if first.start is None:
        record = read_record(path, options)  # whole: without times, a piece after a long gap has no place
        if start_ns is None:
            start_ns = (int(path.stat().st_mtime) - math.ceil(record.duration_s)) * NS_PER_S
        yield start_ns, record
        return
    if start_ns is not None:
        raise InputError(f"--start is for a record without times, but {path} starts at {first.start}")
    for record in itertools.chain([first], windows):
        assert record.start is not None
        # Count samples, since a piece's own start is rounded to a microsecond.
        index = round((record.start - first.start).total_seconds() * first.rate_hz)
        yield to_ns(first.start) + round(index * NS_PER_S / first.rate_hz), record
