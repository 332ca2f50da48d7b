"""The commands of the running service."""

import typer

from jacketwatch.cli.backup import backup, restore
from jacketwatch.cli.demo import demo
from jacketwatch.cli.export import export
from jacketwatch.cli.publish import publish
from jacketwatch.cli.reprocess import reprocess
from jacketwatch.cli.serve import serve


def register(app: typer.Typer) -> None:
    for command in demo, serve, publish, export, reprocess, backup, restore:
        app.command()(command)
