import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from monitor.fixtures import on_stores

from jacketwatch.errors import InputError
from jacketwatch.store.database import Database
from jacketwatch.store.folder import DataFolder
from jacketwatch.store.stores import StoreUrls, open_stores
from jacketwatch.store.tables import ResultTable
from jacketwatch.store.waveform_tables import WaveformTable


@pytest.mark.parametrize(("schema", "tables"), [("results", ResultTable), ("waveforms", WaveformTable)])
@on_stores("sqlite", "postgres")
def test_migrations_give_the_tables_that_the_code_uses(tmp_path, environment, schema, tables):
    location = StoreUrls.from_environment(environment).database or tmp_path / "a ?%#.sqlite"
    with closing(Database(location, schema)) as database, database.engine.connect() as link:
        context = MigrationContext.configure(link, opts={"version_table": f"{schema}_version"})
        assert compare_metadata(context, tables.metadata) == []
        durability = link.exec_driver_sql("SHOW synchronous_commit" if environment else "PRAGMA synchronous")
        assert durability.scalar() in ("on", 2)  # 2 is FULL


@pytest.mark.parametrize(
    ("name", "url"),
    [
        ("DATABASE", "mysql://me:hidden@127.0.0.1/db"),
        ("DATABASE", "postgresql://me:hidden@127.0.0.1"),
        ("DATABASE", "postgresql://me:hidden@127.0.0.1/db?sslmode=require"),
        ("DATABASE", "postgresql://me:12/hidden@127.0.0.1/db"),
        ("INFLUXDB", "http://me:hidden@127.0.0.1:8086"),
        ("INFLUXDB", "http://me:hidden#@127.0.0.1:8086/db"),
    ],
)
def test_a_bad_url_is_named_but_not_repeated(name, url):
    with pytest.raises(InputError, match=f"JACKETWATCH_{name}_URL: expected") as raised:
        StoreUrls.from_environment({f"JACKETWATCH_{name}_URL": url})
    assert "hidden" not in str(raised.value)


@on_stores("postgres")
def test_a_wrong_password_or_a_forgotten_url_is_explained(tmp_path, environment):
    folder, urls = DataFolder(tmp_path), StoreUrls.from_environment(environment)
    with pytest.raises(InputError, match="password authentication failed") as raised:
        Database(urls.database.set(password="hidden"), "results")
    assert "hidden" not in str(raised.value)
    folder.instance(urls.database_kind)
    with pytest.raises(InputError, match="in PostgreSQL, not SQLite"), open_stores(folder, StoreUrls()):
        pass


def test_a_newer_or_foreign_file_is_left_alone(tmp_path):
    path = tmp_path / "results.sqlite"
    Database(path, "results").close()
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("UPDATE results_version SET version_num = 'results_9999'")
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
