"""A table of modes from other programs: a row per mode, with its time and the conditions then."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from os import PathLike
from pathlib import Path

import numpy as np

from jacketwatch.arrays import Flags, Floats
from jacketwatch.errors import InputError
from jacketwatch.ingest.readers import cells, decoding, layout, opened, text
from jacketwatch.ingest.readers.options import ReadOptions
from jacketwatch.ingest.readers.reading import Reading, listing
from jacketwatch.ingest.readers.stamps import StampParser

MAX_ROWS = 3_000_000
_TIME = re.compile(r"time|date", re.IGNORECASE)
_FREQUENCY = re.compile(r"(natural.)?(freq|f(n|_hz)?\b)", re.IGNORECASE)
_CONDITION = re.compile(r"temp|deg.?c|°c|tide|water.?level|wave|\bhs(\b|_)|wind", re.IGNORECASE)
_SPREADSHEET_1970 = 25569  # its day number
_SPREAD = re.compile(r"std|dev|var", re.IGNORECASE)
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
        table = _Cells(reading)
        header = table.header
        if unknown := [name for name in conditions or () if name not in header]:
            raise InputError(f"has no column {listing(unknown)}; its columns are {listing(header)}")
        times, frequencies = table.seconds(), table.numbers([table.frequency])[:, 0]
        table.require(
            (frequencies > 0) & (frequencies < 1e6), table.frequency, "a frequency must be above zero"
        )
        shapes = table.numbers([i for i, name in enumerate(header) if _SHAPE.match(name)])
        if shapes.size:
            table.require(
                np.linalg.norm(shapes, axis=1) > 0, table.frequency, "this mode's shape is missing or zero"
            )
        wanted = [
            i
            for i, name in enumerate(header)
            if (name in conditions if conditions else _CONDITION.search(name))
        ]
        values = {header[i]: column for i, column in zip(wanted, table.numbers(wanted).T, strict=True)}
        for name in [name for name, column in values.items() if not np.isfinite(column).any()]:
            reading.note(f"column {name} holds no values, and is not used")
            del values[name]
        known = np.reshape(
            [np.where(np.isfinite(v), v, np.nan) for v in values.values()], (len(values), len(times))
        ).T
        order = np.lexsort([frequencies, times])
        return ModeTable(
            times[order],
            frequencies[order],
            tuple(values),
            known[order],
            shapes[order] if shapes.size else None,
            tuple(reading.notes),
        )


class _Cells:
    """The rows that hold a frequency, under the first row that names one."""

    def __init__(self, reading: Reading) -> None:
        lines = list(islice(decoding.lines(reading), MAX_ROWS + 1))
        if len(lines) > MAX_ROWS:
            raise InputError(f"has more than the limit of {MAX_ROWS} lines")
        split = text.split(lines, text.find_separator(lines[: layout.HEAD_ROWS], reading))
        rows = [
            (line, row)
            for line, raw in split
            if (row := layout.trimmed(raw)) and not layout.is_comment(row[0])
        ]
        start = next(
            (i for i, (_, row) in enumerate(rows[:100]) if len(row) > 1 and any(map(_FREQUENCY.match, row))),
            0,
        )
        self._reading, self.header = reading, rows[start][1]
        self.frequency, *others = self._find(_FREQUENCY.match, "frequency")
        if others:
            raise InputError("has several frequency columns; give each mode a row of its own")
        self._lines: list[int] = []
        self._rows: list[list[str]] = []
        for line, row in rows[start + 1 :]:
            if len(row) > len(self.header):
                raise InputError(f"line {line}: more cells than the header's {len(self.header)}")
            row += [""] * (len(self.header) - len(row))
            is_label = not any(
                cells.kind(cell) in ("number", "stamp") for cell in row
            )  # units, or the header again
            if not is_label and cells.kind(row[self.frequency]) != "missing":
                self._lines.append(line)
                self._rows.append(row)
        if not self._rows:
            raise InputError("holds no frequencies")
        self._mark = reading.options.decimal or cells.decimal_mark(
            [cell for row in self._rows[:500] for cell in row]
        )

    def numbers(self, columns: list[int]) -> Floats:
        parsed = [
            cells.numbers([row[i] for row in self._rows], self._mark, partial(self._place, i))
            for i in columns
        ]
        return np.reshape(parsed, (len(columns), len(self._rows))).T

    def seconds(self) -> Floats:
        first, *rest = self._find(_TIME.search, "time")
        if cells.kind(self._rows[0][first]) == "number":
            values = self.numbers([first])[:, 0]
            values = np.where(
                (values > 2e4) & (values < 8e4), np.round((values - _SPREADSHEET_1970) * 86400), values
            )
            self.require(
                (values > 1e8) & (values < 2e10), first, "the time must be a date, or seconds since 1970"
            )
            return values
        columns = slice(
            first, first + 1 + (first + 1 in rest)
        )  # a date column may be followed by a time column
        parser = StampParser(self._reading)
        seconds = parser.seconds([" ".join(row[columns]) for row in self._rows], partial(self._place, first))
        if (origin := parser.origin()) is None:
            raise InputError(
                f"{self._place(first, 0)}: the date is missing or ambiguous; give --date-order dmy or mdy"
            )
        return seconds + origin.timestamp()

    def require(self, good: Flags, column: int, cause: str) -> None:
        if not good.all():
            raise InputError(f"{self._place(column, int(good.argmin()))}: {cause}")

    def _place(self, column: int, row: int) -> str:
        return f"line {self._lines[row]}, column {self.header[column]}"

    def _find(self, matches: Callable[[str], object], what: str) -> list[int]:
        found = [i for i, name in enumerate(self.header) if matches(name) and not _SPREAD.search(name)]
        if not found:
            raise InputError(f"has no {what} column; its columns are {listing(self.header)}")
        return found
