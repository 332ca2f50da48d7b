"""The flags that settle what a record file leaves open, shared by the commands that read one."""

from typing import Annotated

import typer

_PANEL = "Reading files"

Rate = Annotated[
    float | None,
    typer.Option(
        "--rate", metavar="HZ", help="Sampling rate, for a file with no time base.", rich_help_panel=_PANEL
    ),
]
Group = Annotated[
    str | None,
    typer.Option("--group", help="TDMS group, MAT variable or miniSEED station.", rich_help_panel=_PANEL),
]
Sheet = Annotated[str | None, typer.Option("--sheet", help="Sheet of a workbook.", rich_help_panel=_PANEL)]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", help="Encoding of a text file, such as cp1251.", rich_help_panel=_PANEL),
]
Decimal = Annotated[
    str | None, typer.Option("--decimal", help="Decimal mark: . or ,", rich_help_panel=_PANEL)
]
DateOrder = Annotated[
    str | None, typer.Option("--date-order", help="dmy, mdy or ymd.", rich_help_panel=_PANEL)
]
TimeColumn = Annotated[
    str | None,
    typer.Option("--time-column", help="Name of the time column, or none.", rich_help_panel=_PANEL),
]
