"""Bearer tokens. Only their hashes are stored."""

import hashlib
import secrets

from sqlalchemy import select

from jacketwatch.errors import InputError
from jacketwatch.store.repository import SERVICE, Repository, StateError
from jacketwatch.store.tables import Role, TokenRow


def new_secret() -> str:
    """256 random bits, which is why a fast, unsalted hash is enough."""
    return f"jw_{secrets.token_urlsafe(32)}"


def _hash(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


class Tokens(Repository):
    def add(self, secret: str, name: str, role: Role, *, by: str, now_ns: int) -> TokenRow:
        return self._add(
            TokenRow(name=name, role=role, sha256=_hash(secret), created_by=by, created_ns=now_ns)
        )

    def valid(self, secret: str) -> TokenRow | None:
        return self._session.scalar(select(TokenRow).filter_by(sha256=_hash(secret), revoked_ns=None))

    def revoke(self, number: int, *, by: str, now_ns: int) -> TokenRow:
        token = self._get(TokenRow, number, "token")
        if token.revoked_ns is not None:
            raise StateError(f"token {number} is already revoked")
        token.revoked_by, token.revoked_ns = by, now_ns
        return token

    def newest(self, limit: int | None = None, *, before: int | None = None) -> list[TokenRow]:
        return self._newest(select(TokenRow), TokenRow.id, before, limit)

    def ensure_admin(self, given: str | None, *, now_ns: int) -> str | None:
        """See that an engineer can sign in. Returns a secret if one had to be made.

        A `given` secret that is new replaces the earlier admin token; one that was revoked stays revoked.
        """
        tokens = self.newest()
        live = [token for token in tokens if token.revoked_ns is None]
        if given and not (given.isascii() and given.isprintable() and " " not in given):
            raise InputError("JACKETWATCH_ADMIN_TOKEN: use ASCII letters, digits and signs, without spaces")
        if given and all(token.sha256 != _hash(given) for token in tokens):
            for token in live:
                if token.created_by == SERVICE:
                    self.revoke(token.id, by=SERVICE, now_ns=now_ns)
            self.add(given, "admin", "engineer", by=SERVICE, now_ns=now_ns)
        elif all(token.role != "engineer" for token in live):
            self.add(secret := new_secret(), "admin", "engineer", by=SERVICE, now_ns=now_ns)
            return secret
        return None
