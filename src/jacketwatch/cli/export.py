"""`jacketwatch export`."""

from pathlib import Path
from typing import Annotated

import typer

from jacketwatch.cli.output import JsonFlag, print_json
from jacketwatch.cli.stored import DataOption, EndOption, StartOption, existing_stores, time_range
from jacketwatch.errors import InputError


def export(
    name: Annotated[str, typer.Argument(help="The platform's name, as in its file.")],
    data: DataOption,
    output: Annotated[Path, typer.Option("--output", "-o", help="The Parquet file to write.")],
    start: StartOption = None,
    end: EndOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Write a platform's stored samples as Parquet, whether or not the service is running."""
    from jacketwatch.store.export import export_parquet

    start_ns, end_ns = time_range(start, end)
    if output.suffix.lower() not in (".parquet", ".pq"):
        raise InputError(f"{output}: the export is Parquet, so its name must end in .parquet")
    with existing_stores(data) as stores:
        rows = export_parquet(stores.waveforms, name, output, start_ns, end_ns)
    if as_json:
        print_json({"platform": name, "rows": rows, "file": str(output)})
    else:
        print(f"Wrote {rows} rows to {output}.")
