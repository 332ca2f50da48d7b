"""Messages that were set aside: all are counted, and the latest are kept with their reason."""

from sqlalchemy import delete, func, select

from jacketwatch.store.repository import Repository
from jacketwatch.store.tables import RefusalRow

KEPT = 200
HEAD_BYTES = 1024
TEXT_LENGTH = 500


class Refusals(Repository):
    def add(self, topic: str, payload: bytes, reason: str, *, now_ns: int) -> None:
        row = RefusalRow(
            time_ns=now_ns,
            topic=topic[:TEXT_LENGTH],
            reason=reason[:TEXT_LENGTH],
            size_bytes=len(payload),
            head=payload[:HEAD_BYTES],
        )
        self._session.execute(delete(RefusalRow).where(RefusalRow.id <= self._add(row).id - KEPT))

    def count(self) -> int:
        return self._session.scalar(select(func.max(RefusalRow.id))) or 0

    def newest(self, limit: int, *, before: int | None = None) -> list[RefusalRow]:
        return self._newest(select(RefusalRow), RefusalRow.id, before, limit)
