"""Column types that behave alike on SQLite and PostgreSQL."""

from typing import Any

from sqlalchemy import BigInteger, Integer, String, TypeDecorator

# For keys that years of running could take past 2**31. SQLite numbers only INTEGER keys, which have 64 bits.
Serial = BigInteger().with_variant(Integer, "sqlite")
NEVER_REUSE_IDS = {"sqlite_autoincrement": True}


class Text(TypeDecorator[str]):
    """PostgreSQL cannot hold NUL, and neither can hold a lone surrogate. Such text must not fail a write."""

    impl = String
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Any) -> str | None:
        return value and value.replace("\0", "\ufffd").encode(errors="replace").decode()
