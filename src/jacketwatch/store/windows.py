"""Analysed windows, with their trends and diagnoses."""

from typing import Any

from sqlalchemy import delete, func, select
from sqlalchemy.orm import contains_eager

from jacketwatch.store.repository import Repository
from jacketwatch.store.tables import DiagnosisRow, Document, SettingsRow, TrendRow, WindowRow


class Windows(Repository):
    """Lists are newest first by data time. `equal` filters on columns of the window."""

    def add_settings(self, sha256: str, document: Document) -> None:
        self._session.merge(SettingsRow(sha256=sha256, document=document))

    def add(self, window: WindowRow) -> WindowRow:
        return self._add(window)

    def add_trend(self, window: WindowRow, baseline_id: int, modes: list[Document | None]) -> None:
        row = TrendRow(baseline_id=baseline_id, start_ns=window.start_ns, window_id=window.id, modes=modes)
        self._session.merge(row)

    def add_diagnosis(self, window: WindowRow, verdict: str, summary: str, document: Document) -> None:
        self._add(DiagnosisRow(window_id=window.id, verdict=verdict, summary=summary, document=document))

    def newest(
        self, platform: str, limit: int, *, before_ns: int | None = None, since_ns: int = 0, **equal: Any
    ) -> list[WindowRow]:
        query = select(WindowRow).filter_by(platform=platform, **equal).where(WindowRow.start_ns >= since_ns)
        return self._newest(query, WindowRow.start_ns, before_ns, limit)

    def latest(self, platform: str, *, before_ns: int | None = None, **equal: Any) -> WindowRow | None:
        return next(iter(self.newest(platform, 1, before_ns=before_ns, **equal)), None)

    def count(self, platform: str, **equal: Any) -> int:
        return (
            self._session.scalar(select(func.count(WindowRow.id)).filter_by(platform=platform, **equal)) or 0
        )

    def covered(self, platform: str, start_ns: int, end_ns: int) -> list[tuple[int, int]]:
        """The starts and ends of the windows that may overlap a range, in time order."""
        mine = WindowRow.platform == platform
        first = self._session.scalar(
            select(func.max(WindowRow.start_ns)).where(mine, WindowRow.start_ns <= start_ns)
        )
        query = select(WindowRow.start_ns, WindowRow.end_ns).order_by(WindowRow.start_ns)
        rows = self._session.execute(query.where(mine, WindowRow.start_ns.between(first or 0, end_ns)))
        return [(start, end) for start, end in rows]

    def trend(self, baseline_id: int, limit: int, *, before_ns: int | None = None) -> list[TrendRow]:
        query = select(TrendRow).filter_by(baseline_id=baseline_id)
        return self._newest(query, TrendRow.start_ns, before_ns, limit)

    def diagnoses(
        self, platform: str, limit: int, *, before_ns: int | None = None, **equal: Any
    ) -> list[DiagnosisRow]:
        query = select(DiagnosisRow).join(WindowRow).filter_by(platform=platform, **equal)
        return self._newest(
            query.options(contains_eager(DiagnosisRow.window)), WindowRow.start_ns, before_ns, limit
        )

    def discard_before(self, platform: str, time_ns: int) -> None:
        self._session.execute(
            delete(WindowRow).filter_by(platform=platform).where(WindowRow.start_ns < time_ns)
        )
