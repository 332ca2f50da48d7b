"""What the parts of the results store share."""

from typing import Any, TypeVar

from sqlalchemy import Select
from sqlalchemy.orm import InstrumentedAttribute, Session

Row = TypeVar("Row")

SERVICE = "jacketwatch"  # who acted, in audit trails, when no person did


class StoreError(Exception):
    """A store is out of order, or has lost something."""


class NotFoundError(LookupError):
    """The thing asked for is not stored."""


class StateError(Exception):
    """The change asked for does not apply to the thing as it now is."""


class Repository:
    def __init__(self, session: Session) -> None:
        self._session = session

    def _add(self, row: Row) -> Row:
        self._session.add(row)
        self._session.flush()
        return row

    def _get(self, table: type[Row], number: int, what: str) -> Row:
        if (row := self._session.get(table, number)) is None:
            raise NotFoundError(f"there is no {what} {number}")
        return row

    def _newest(
        self, query: Select[Any], key: InstrumentedAttribute[int], before: int | None, limit: int | None
    ) -> list[Any]:
        """One page, by falling key."""
        if before is not None:
            query = query.where(key < before)
        return list(self._session.scalars(query.order_by(key.desc()).limit(limit)))
