"""The platforms of a fleet, and which instance of the service watches each."""

from sqlalchemy import delete, select, update

from jacketwatch.store.repository import Repository
from jacketwatch.store.tables import Document, PlatformRow, SettingsRow


class Fleet(Repository):
    def all(self) -> list[PlatformRow]:
        return sorted(self._session.scalars(select(PlatformRow)), key=lambda row: row.name)

    def find(self, name: str) -> PlatformRow | None:
        return self._session.get(PlatformRow, name)

    def settings(self, sha256: str) -> Document:
        return self._session.get_one(SettingsRow, sha256).document

    def claim(self, name: str, sha256: str, settings: Document, *, instance: str, now_ns: int) -> None:
        self._session.merge(SettingsRow(sha256=sha256, document=settings))
        self._session.flush()
        self._session.merge(
            PlatformRow(name=name, settings_sha256=sha256, instance=instance, seen_ns=now_ns, released=False)
        )

    def renew(self, instance: str, now_ns: int, *, released: bool = False) -> set[str]:
        """Show a sign of life, and return the platforms that the instance still holds."""
        query = update(PlatformRow).filter_by(instance=instance).values(seen_ns=now_ns, released=released)
        self._session.execute(query)
        return set(self._session.scalars(select(PlatformRow.name).filter_by(instance=instance)))

    def forget(self, name: str) -> None:
        """Its results stay."""
        self._session.execute(delete(PlatformRow).filter_by(name=name))
