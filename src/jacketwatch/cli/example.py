"""The `example` command."""

from pathlib import Path
from typing import Annotated

import typer

from jacketwatch.cli.output import JsonFlag, print_json


def example(
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write to.")],
    as_json: JsonFlag = False,
) -> None:
    """Write the demo's platform file and simulated records."""
    from jacketwatch.simulation.example import BROKEN_BRACE
    from jacketwatch.simulation.example_files import write_example

    files = write_example(output)
    if as_json:
        return print_json(
            {"files": [str(path) for path in files], "broken_member": BROKEN_BRACE, "simulated": True}
        )
    print(f"Wrote {', '.join(path.name for path in files)} to {output}.")
    print(
        f"The records are simulated. In damaged.parquet, brace {BROKEN_BRACE} is severed. In that folder, try:"
    )
    print("  jacketwatch baseline platform.yaml baseline.parquet -o baseline.json")
    print("  jacketwatch diagnose baseline.json damaged.parquet")
