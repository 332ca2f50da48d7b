"""Baselines: numbered for each platform, never changed, and at most one of them active."""

from sqlalchemy import func, select

from jacketwatch.store.repository import Repository, StateError
from jacketwatch.store.tables import BaselineRow


class Baselines(Repository):
    def propose(self, baseline: BaselineRow) -> BaselineRow:
        last = self._session.scalar(
            select(func.max(BaselineRow.version)).filter_by(platform=baseline.platform)
        )
        baseline.version, baseline.state = (last or 0) + 1, "proposed"
        return self._add(baseline)

    def approve(self, number: int, *, by: str, now_ns: int, comment: str) -> BaselineRow:
        baseline = self.get(number)
        if baseline.state != "proposed":
            raise StateError(f"baseline {number} is {baseline.state}; only a proposed one can be approved")
        if active := self.active(baseline.platform):
            active.state = "superseded"
        baseline.state = "active"
        baseline.approved_by, baseline.approved_ns, baseline.approval_comment = by, now_ns, comment
        return baseline

    def get(self, number: int) -> BaselineRow:
        return self._get(BaselineRow, number, "baseline")

    def active(self, platform: str) -> BaselineRow | None:
        return self._session.scalar(select(BaselineRow).filter_by(platform=platform, state="active"))

    def newest(
        self, platform: str, limit: int | None = None, *, before: int | None = None
    ) -> list[BaselineRow]:
        return self._newest(select(BaselineRow).filter_by(platform=platform), BaselineRow.id, before, limit)
