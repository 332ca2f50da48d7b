"""A table of modes from other programs: a row per mode, with its time and the conditions then."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from itertools import islice
from os import PathLike
from pathlib import Path

import numpy as np

from jacketwatch.errors import InputError
from jacketwatch.ingest.readers import cells, decoding, layout, opened, text
from jacketwatch.ingest.readers.options import ReadOptions
from jacketwatch.ingest.readers.reading import Floats, Reading, listing
from jacketwatch.ingest.readers.stamps import StampParser

MAX_ROWS = 3_000_000
_TIME = re.compile(r"time|date", re.IGNORECASE)
_FREQUENCY = re.compile(r"(natural.)?(freq|f(n|_hz)?\b)", re.IGNORECASE)
_CONDITION = re.compile(r"temp|deg.?c|°c|tide|water.?level|wave|\bhs(\b|_)|wind", re.IGNORECASE)
_SHAPE = re.compile(r"shape_", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class ModeTable:
    """Rows in time order. Times are seconds since 1970 in UTC."""

    times_s: Floats
    frequencies_hz: Floats
    condition_names: tuple[str, ...]
    conditions: Floats  # row x condition; NaN where unknown
    shapes: Floats | None  # row x channel
    notes: tuple[str, ...] = ()


def read_mode_table(
    path: str | PathLike[str], conditions: Sequence[str] | None, options: ReadOptions
) -> ModeTable:
    """`conditions` names the columns to compensate for; None takes those named as temperature, tide, waves or wind."""
    with opened(Path(path), options, whole=True) as reading:
        header, lines, columns = _cells(reading)
        filled = [
            i
            for i, cell in enumerate(columns[_find(header, _FREQUENCY, "frequency")])
            if cells.kind(cell) != "missing"
        ]
        if not filled:
            raise InputError("holds no frequencies")
        lines, columns = [lines[i] for i in filled], [[column[i] for i in filled] for column in columns]
        mark = options.decimal or cells.decimal_mark([cell for column in columns for cell in column[:500]])

        def place(column: int, row: int) -> str:
            return f"line {lines[row]}, column {header[column]}"

        def numbers(*chosen: int) -> Floats:
            parsed = [cells.numbers(columns[i], mark, partial(place, i)) for i in chosen]
            return np.reshape(parsed, (len(chosen), len(lines))).T

        if unknown := [name for name in conditions or () if name not in header]:
            raise InputError(f"has no column {listing(unknown)}; its columns are {listing(header)}")
        time, frequency = _find(header, _TIME, "time"), _find(header, _FREQUENCY, "frequency")
        names = [name for name in header if (name in conditions if conditions else _CONDITION.search(name))]
        stamps = [cell.strip() for cell in columns[time]]
        if time + 1 < len(header) and _TIME.search(header[time + 1]):  # a date column, then a time column
            stamps = [f"{day} {hour.strip()}" for day, hour in zip(stamps, columns[time + 1], strict=True)]
        times = (
            numbers(time)[:, 0]
            if cells.kind(stamps[0]) == "number"
            else _seconds(stamps, reading, partial(place, time))
        )
        frequencies, shapes = (
            numbers(frequency)[:, 0],
            numbers(*(i for i, name in enumerate(header) if _SHAPE.match(name))),
        )
        for bad, column, cause in (
            (~(np.abs(times) < 2e10), time, "the time must be a date, or seconds since 1970"),
            (~((frequencies > 0) & (frequencies < 1e6)), frequency, "a frequency must be above zero"),
            (
                ~(np.linalg.norm(shapes, axis=1) > 0) & bool(shapes.size),
                frequency,
                "this mode's shape is missing or zero",
            ),
        ):
            if bad.any():
                raise InputError(f"{place(column, int(bad.argmax()))}: {cause}")
        order = np.lexsort([frequencies, times])
        values = numbers(*map(header.index, names))
        values[~np.isfinite(values)] = np.nan
        return ModeTable(
            times[order],
            frequencies[order],
            tuple(names),
            values[order],
            shapes[order] if shapes.size else None,
            tuple(reading.notes),
        )


def _cells(reading: Reading) -> tuple[list[str], list[int], list[list[str]]]:
    """The header, each row's line number, and the columns."""
    lines = list(islice(decoding.lines(reading), MAX_ROWS + 1))
    if len(lines) > MAX_ROWS:
        raise InputError(f"has more than the limit of {MAX_ROWS} lines")
    split = text.split(lines, text.find_separator(lines[: layout.HEAD_ROWS], reading))
    rows = [
        (number, row)
        for number, raw in split
        if (row := layout.trimmed(raw)) and not layout.is_comment(row[0])
    ]
    start = next(
        (i for i, (_, row) in enumerate(rows[:100]) if len(row) > 1 and any(map(_FREQUENCY.match, row))), 0
    )
    header, body = (
        rows[start][1],
        [(number, row) for number, row in rows[start + 1 :] if row != rows[start][1]],
    )
    if long := next((number for number, row in body if len(row) > len(header)), None):
        raise InputError(f"line {long}: more cells than the header's {len(header)}")
    return (
        header,
        [number for number, _ in body],
        [[row[i] if i < len(row) else "" for _, row in body] for i in range(len(header))],
    )


def _find(header: list[str], pattern: re.Pattern[str], what: str) -> int:
    found = [
        i for i, name in enumerate(header) if (pattern.search if pattern is _TIME else pattern.match)(name)
    ]
    found = [i for i in found if not re.search("std|dev|var", header[i], re.IGNORECASE)]
    if not found:
        raise InputError(f"has no {what} column; its columns are {listing(header)}")
    if what == "frequency" and len(found) > 1:
        raise InputError(
            f"has several frequency columns ({listing(header[i] for i in found)}); give each mode a row"
        )
    return found[0]


def _seconds(stamps: list[str], reading: Reading, place: partial[str]) -> Floats:
    parser = StampParser(reading)
    seconds = parser.seconds(stamps, place)
    origin = parser.origin()
    if origin is None:
        raise InputError(f"{place(0)}: the date is missing or ambiguous; give --date-order dmy or mdy")
    return seconds + (origin - datetime(1970, 1, 1, tzinfo=UTC)).total_seconds()
