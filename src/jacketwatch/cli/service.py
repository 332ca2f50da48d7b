"""The commands of the running service."""

import typer

from jacketwatch.cli.demo import demo
from jacketwatch.cli.export import export
from jacketwatch.cli.publish import publish
from jacketwatch.cli.serve import serve


def register(app: typer.Typer) -> None:
    for command in demo, serve, publish, export:
        app.command()(command)
