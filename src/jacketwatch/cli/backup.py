"""`jacketwatch backup` and `jacketwatch restore`."""

import os
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jacketwatch.cli.output import JsonFlag, print_json
from jacketwatch.cli.process import fail
from jacketwatch.cli.stored import DataOption, existing_stores, explaining_outages

if TYPE_CHECKING:
    from jacketwatch.store.backup import Copied


def backup(
    data: DataOption,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to make.")],
    as_json: JsonFlag = False,
) -> None:
    """Copy all samples and results into a new folder, whether or not the service is running."""
    from jacketwatch.store.backup import make_backup

    with existing_stores(data) as stores:
        copied = make_backup(stores, output, warn=_warn)
    _report(copied, f"Backed up to {output}", as_json)


def restore(
    source: Annotated[Path, typer.Argument(metavar="BACKUP", help="A folder made by `backup`.")],
    data: DataOption,
    as_json: JsonFlag = False,
) -> None:
    """Fill empty stores, of any kind, from a backup."""
    from jacketwatch.store.backup import restore_backup
    from jacketwatch.store.folder import DataFolder
    from jacketwatch.store.stores import StoreUrls

    with explaining_outages():
        copied = restore_backup(source, DataFolder(data), StoreUrls.from_environment(os.environ), warn=_warn)
    _report(copied, f"Restored for {data}", as_json)


def _warn(text: str) -> None:
    print(f"warning: {text}", file=sys.stderr)


def _report(copied: "Copied", what: str, as_json: bool) -> None:
    if as_json:
        print_json(asdict(copied))
    else:
        print(f"{what}: {copied.blocks} blocks, {copied.windows} windows and {copied.alerts} alerts.")
    if copied.lost_blocks:
        fail(f"{copied.lost_blocks} blocks were already lost, and are left out")
