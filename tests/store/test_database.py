import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from jacketwatch.errors import InputError
from jacketwatch.store.database import Database
from jacketwatch.store.folder import DataFolder
from jacketwatch.store.tables import ResultTable
from jacketwatch.store.waveforms import WaveformTable


@pytest.mark.parametrize(("schema", "tables"), [("results", ResultTable), ("waveforms", WaveformTable)])
def test_migrations_give_the_tables_that_the_code_uses(tmp_path, schema, tables):
    with closing(Database(tmp_path / "a ?%#.sqlite", schema)) as database, database.engine.connect() as link:
        assert compare_metadata(MigrationContext.configure(link), tables.metadata) == []
        assert link.exec_driver_sql("PRAGMA synchronous").scalar() == 2  # FULL


def test_a_newer_or_foreign_file_is_left_alone(tmp_path):
    path = tmp_path / "results.sqlite"
    Database(path, "results").close()
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = 'results_9999'")
    with pytest.raises(InputError, match="newer release"):
        Database(path, "results")
    path.write_text("not a database, " * 100)
    with pytest.raises(InputError, match="cannot be opened"):
        Database(path, "results")


def test_one_service_holds_a_folder_at_a_time(tmp_path):
    folder = DataFolder(tmp_path / "new")
    for _ in range(2):
        with folder.claim(), pytest.raises(InputError, match="another jacketwatch service"), folder.claim():
            pass


def test_the_demo_clears_its_own_data_and_no_other(tmp_path):
    real, demo = DataFolder(tmp_path / "real"), DataFolder(tmp_path / "demo")
    with real.claim(), demo.claim(demo=True):
        real.results.touch()
        demo.results.touch()
    with pytest.raises(InputError, match="holds a service's data"), real.claim(demo=True):
        pass
    with pytest.raises(InputError, match="simulated data"), demo.claim():
        pass
    with demo.claim(demo=True):
        assert real.results.exists()
        assert not demo.results.exists()
