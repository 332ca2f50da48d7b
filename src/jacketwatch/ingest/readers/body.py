"""Sorting the rows under a header into samples and what else turns up there."""

import re
from collections import deque
from collections.abc import Iterable, Iterator

from jacketwatch.errors import InputError
from jacketwatch.ingest.readers.cells import kind
from jacketwatch.ingest.readers.layout import Layout, Row, is_comment, trimmed
from jacketwatch.ingest.readers.reading import Reading

_FOOTER_ROWS = 20
_DIGITS = frozenset("0123456789")


def samples(
    rows: Iterable[Row], above: list[Row], layout: Layout, reading: Reading, word: str
) -> Iterator[Row]:
    """Yield rows of samples, all of the layout's width, without comments, repeated headers or a footer."""
    width = len(layout.columns)
    needed = [
        i for i, own in enumerate(layout.kinds) if own in ("number", "stamp") and not layout.optional[i]
    ]
    headings = {tuple(trimmed(cells)) for _, cells in above}
    tail: deque[Row] = deque()
    blank = 0
    for number, cells in rows:
        if len(cells) != width or cells[needed[0]][-1:] not in _DIGITS or cells[0][:1] in "#%/":
            filled = trimmed(cells)
            if not filled:
                blank = blank or number
                continue
            if is_comment(filled[0]) or tuple(filled) in headings:
                continue
        if blank and "stamp" not in layout.kinds:
            reading.note("empty rows among the samples are skipped, not counted as missing samples")
        tail.append((number, cells))
        if len(tail) > _FOOTER_ROWS:
            yield _fitted(tail.popleft(), width, needed[-1], word)

    last = list(tail)
    _drop_footer(last, needed, layout, reading, word)
    if len(last) > 1 and _is_cut(last, needed[-1], word):
        reading.note(f"the file is truncated: {word} {last.pop()[0]} is incomplete and is left out")
    for row in last:
        yield _fitted(row, width, needed[-1], word)


def _fitted(row: Row, width: int, last_needed: int, word: str) -> Row:
    number, cells = row
    if len(cells) == width:
        return row
    if (len(cells) <= last_needed and word == "line") or any(cell.strip() for cell in cells[width:]):
        found = len(trimmed(cells))
        raise InputError(
            f"{word} {number} has {found} values where the other rows have {max(width * (found > width), last_needed + 1)}"
        )
    return number, cells[:width] + [""] * (width - len(cells))


def _drop_footer(last: list[Row], needed: list[int], layout: Layout, reading: Reading, word: str) -> None:
    """Remove closing rows, such as "End of data" or totals, that start with a word."""

    def is_footer(cells: list[str]) -> bool:
        leading = [kind(cell) for cell in cells[: needed[0] + 1]]
        return any(own == "text" and layout.kinds[i] != "text" for i, own in enumerate(leading)) or (
            len(cells) <= needed[0]
        )

    first = 0
    while last and is_footer(last[-1][1]):
        first = last.pop()[0]
    if first:
        reading.note(f"left out the end of the file from {word} {first}, which is a footer or is truncated")


def _is_cut(last: list[Row], last_needed: int, word: str) -> bool:
    """Whether the last line lacks cells, or ends in a number shorter than all those of fixed form above."""
    if word != "line":
        return False
    if len(last[-1][1]) <= last_needed:
        return True
    *forms, form = (
        re.sub(r"\d", "0", re.sub(r"^\s*[+-]?\d*", "", cells[-1].rstrip())).replace("+", "-")
        for _, cells in last
    )
    if re.fullmatch(r"[+-]|.*\d[eE][+-]?", last[-1][1][-1].strip()) and len(last[-1][1]) == last_needed + 1:
        return last[-1][1][-1].strip() != "-" or not any(cells[-1].strip() == "-" for _, cells in last[:-1])
    return (
        len(forms) >= 10
        and len(set(forms)) == 1
        and form != forms[0]
        and forms[0].startswith(form)
        and kind(last[-1][1][-1]) == "number"
    )
