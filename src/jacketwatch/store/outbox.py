"""Messages that wait for delivery. Each stays until it is delivered, however long that takes."""

from sqlalchemy import delete, func, select, update

from jacketwatch.store.repository import Repository
from jacketwatch.store.tables import ChannelRow, Document, OutboxRow

CLOCK_SET_BACK_NS = 900 * 10**9  # no message is ever put off for this long


class Outbox(Repository):
    def add(self, channel: str, document: Document) -> None:
        self._add(OutboxRow(channel=channel, document=document, due_ns=0, attempts=0, error=None))

    def last_event_id(self, channel: str) -> int | None:
        """Of the alert events that were queued for a channel; None if it is new."""
        return self._session.scalar(select(ChannelRow.last_event_id).filter_by(name=channel))

    def advance(self, channel: str, event_id: int) -> None:
        self._session.merge(ChannelRow(name=channel, last_event_id=event_id))

    def next_due(self, channel: str, now_ns: int) -> OutboxRow | None:
        """Those not tried yet come first, oldest first."""
        is_due = (OutboxRow.due_ns <= now_ns) | (OutboxRow.due_ns > now_ns + CLOCK_SET_BACK_NS)
        query = select(OutboxRow).filter_by(channel=channel).where(is_due)
        return self._session.scalar(query.order_by(OutboxRow.due_ns, OutboxRow.id).limit(1))

    def delivered(self, number: int) -> None:
        self._session.execute(delete(OutboxRow).filter_by(id=number))

    def failed(self, number: int, error: str, *, retry_ns: int) -> None:
        self._session.execute(update(OutboxRow).filter_by(id=number).values(error=error, due_ns=retry_ns))

    def error(self, channel: str) -> str | None:
        """Why a message that is still here could not be delivered."""
        query = select(OutboxRow.error).filter_by(channel=channel).where(OutboxRow.error.is_not(None))
        return self._session.scalar(query.limit(1))

    def counts(self) -> dict[str, int]:
        rows = self._session.execute(select(OutboxRow.channel, func.count()).group_by(OutboxRow.channel))
        return {channel: count for channel, count in rows}  # noqa: C416
