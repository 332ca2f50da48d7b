"""Alembic's entry point. `store/database.py` passes the connection and picks the folder of revisions."""

from alembic import context

context.configure(**context.config.attributes, transactional_ddl=True)
with context.begin_transaction():
    context.run_migrations()
