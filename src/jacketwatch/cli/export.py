"""`jacketwatch export`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from jacketwatch.cli.output import JsonFlag, print_json
from jacketwatch.errors import InputError


def time_option(flag: str, text: str) -> int:
    from jacketwatch.ingest.mqtt.timestamps import parse_time

    try:
        return parse_time(text)
    except ValueError as error:
        raise InputError(f"{flag}: {error}") from None


def export(
    name: Annotated[str, typer.Argument(help="The platform's name, as in its file.")],
    data: Annotated[Path, typer.Option(help="The service's data folder.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The Parquet file to write.")],
    start: Annotated[str | None, typer.Option(help="From this time, such as 2026-01-31T12:00:00Z.")] = None,
    end: Annotated[str | None, typer.Option(help="Up to, but not including, this time.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Write a platform's stored samples as Parquet, whether or not the service is running."""
    from jacketwatch.ingest.mqtt.timestamps import LATEST_NS
    from jacketwatch.store.export import export_parquet
    from jacketwatch.store.folder import DataFolder
    from jacketwatch.store.waveforms import WaveformStore

    start_ns = 0 if start is None else time_option("--start", start)
    end_ns = LATEST_NS if end is None else time_option("--end", end)
    if output.suffix.lower() not in (".parquet", ".pq"):
        raise InputError(f"{output}: the export is Parquet, so its name must end in .parquet")
    if not (path := DataFolder(data).waveforms).is_file():
        raise InputError(f"{data}: not a service's data folder: it holds no {path.name}")
    with closing(WaveformStore(path)) as store:
        rows = export_parquet(store, name, output, start_ns, end_ns)
    if as_json:
        print_json({"platform": name, "rows": rows, "file": str(output)})
    else:
        print(f"Wrote {rows} rows to {output}.")
